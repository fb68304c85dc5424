"""The store: collections and time series, in SQLite or PostgreSQL."""
