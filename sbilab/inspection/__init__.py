"""Judges the exchanges of a capture, and says who sent what was wrong. Private.

`inspector.Inspector` judges each exchange and keeps a record of it. `reports/` reads the records.
"""
