"""Reads HTTP/1.1 and HTTP/2 from the two byte streams of a connection."""
