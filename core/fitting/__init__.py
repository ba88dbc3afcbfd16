"""The front door: `fit`, and the result that it returns."""
