"""Writes findings and exchanges as JSON, text, JUnit XML and HTML, with credentials hidden."""
