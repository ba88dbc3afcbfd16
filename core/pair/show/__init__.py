"""The figures, sentences and report of a fit, all made from its `Model`."""
