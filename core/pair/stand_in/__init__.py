"""A big sample that has only a stand-in for the response, and some rows that have both."""
