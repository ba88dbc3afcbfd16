"""The figures, tables, sentences and report of a fit to data."""
