"""The figures, sentences and report of a fit of many groups."""
