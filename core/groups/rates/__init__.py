"""Groups with a yes/no or count response: passes over the rows, and the fit that they settle on."""
