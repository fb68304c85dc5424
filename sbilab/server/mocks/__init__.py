"""Mocks of the APIs that sbilab does not implement: their resources, replies and callbacks."""
