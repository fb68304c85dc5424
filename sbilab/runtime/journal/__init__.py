"""The record of recent traffic, and the totals that outlast it."""
