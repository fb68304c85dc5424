"""Checks anyone's server against the standards. It shares no rule with our own server."""
