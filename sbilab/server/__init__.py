"""Turns HTTP into handler calls and refusals into ProblemDetails. Private."""
