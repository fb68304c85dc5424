"""Cells, slices, and the areas that cells cover."""
