"""The analytics events: a table of them all, and the rules of each."""
