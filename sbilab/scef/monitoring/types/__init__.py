"""The monitoring types: a table of them all, and what makes each one report."""
