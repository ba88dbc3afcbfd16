"""A look at raw tables before any fit: how they are read, and a first model."""
