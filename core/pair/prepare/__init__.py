"""From two tables to checked samples in working units."""
