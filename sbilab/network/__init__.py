"""Simulated UEs, cells and slices. The network publishes events and serves no API. Private."""
