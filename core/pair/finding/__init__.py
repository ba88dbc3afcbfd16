"""What the analyst came for: the overall mean or rate, or one term's effect, as plain data."""
