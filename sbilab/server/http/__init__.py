"""HTTP itself: the engines, requests and responses, routing and ProblemDetails."""
