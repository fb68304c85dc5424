"""Puts TCP segments in order, and tells the readers of a connection what is missing."""
