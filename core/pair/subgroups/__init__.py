"""The same mean or rate for each subgroup, borrowing the big sample's pattern."""
