"""The page of many groups."""
