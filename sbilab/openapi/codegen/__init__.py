"""Writes Python from a document, for `sbilab generate`."""
