"""The parts of the fit page: getting data in, choosing a model, and showing the results."""
