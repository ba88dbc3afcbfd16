"""A rule's risk in a scenario, exact or simulated."""
