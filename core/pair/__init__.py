"""A small sample that borrows from a big one. `fit.py` is the way in."""
