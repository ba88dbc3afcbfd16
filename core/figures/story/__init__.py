"""The figures and sentences of the story."""
