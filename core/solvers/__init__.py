"""Arrays → coefficients. Nothing here knows a file, a column's name or a sentence."""
