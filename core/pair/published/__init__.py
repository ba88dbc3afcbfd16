"""A published model as the big sample: its terms are matched, and its information is rebuilt."""
