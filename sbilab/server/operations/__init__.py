"""Serves one operation: decodes the request, and calls its handler or its mock."""
