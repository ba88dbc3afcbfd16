"""The numbers of a fit, as plain tables in the data's units."""
