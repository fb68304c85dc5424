"""Reads NF profiles (TS 29.510 clause 6.1.6), for management, discovery and tokens alike."""
