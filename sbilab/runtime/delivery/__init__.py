"""Delivers notifications: queued in the store, sent in order, and retried."""
