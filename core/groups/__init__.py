"""Many groups of one table, each borrowing from the rest. `fit.py` is the way in."""
