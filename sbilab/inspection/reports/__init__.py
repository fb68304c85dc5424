"""Reads the records of an inspection, and writes them as text, JSON, JUnit XML and HTML."""
