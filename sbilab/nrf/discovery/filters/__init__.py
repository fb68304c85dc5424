"""The query parameters that narrow a search (TS 29.510 table 6.2.3.2.3.1-1), by their subject."""
