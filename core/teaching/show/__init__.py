"""The figures and sentences of the teaching pages."""
