"""Data collection: what the NWDAF remembers, and statistics over it."""
