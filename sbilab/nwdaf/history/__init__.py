"""Data collection (TS 23.288 clause 6.2): the history from which analytics are computed."""
