"""What all events share: the query, its target period, and its computed or supplied result."""
