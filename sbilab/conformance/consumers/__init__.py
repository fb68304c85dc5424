"""The steps that the cases of one API share, from the side of its consumer."""
