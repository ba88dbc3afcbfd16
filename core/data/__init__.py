"""From bytes to a table, to typed columns, to a design matrix, to a summary."""
