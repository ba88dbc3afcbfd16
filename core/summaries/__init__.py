"""A big sample reduced to its moments: streaming, Dask, and the stored format."""
