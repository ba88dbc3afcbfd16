"""Cells → typed columns → design matrix, by a schema that is decided once."""
