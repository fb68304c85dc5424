"""Reads NF profiles. Management, discovery, subscriptions and tokens all use it."""
