"""Simulated UEs, cells and slices. Emits events and knows no API. Private."""
