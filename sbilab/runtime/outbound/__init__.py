"""The HTTP requests that the lab makes, and the rule on where they may go."""
