"""The analytics events: a table of them all, and a file for each that has rules of its own.

In such a file, `compute` works out the items of the result from the history. `compare` holds one
item, computed or supplied, against the thresholds of a request.
"""
