"""Scenario files, and the timeline that they can hold."""
