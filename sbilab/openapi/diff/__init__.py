"""Compares two releases of an API, for `sbilab diff`."""
