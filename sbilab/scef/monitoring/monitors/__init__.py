"""Applies subscriptions to UEs and slices, and sends their reports."""
