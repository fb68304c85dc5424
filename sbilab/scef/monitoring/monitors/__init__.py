"""Applies subscriptions to UEs, slices and areas, and sends their reports."""
