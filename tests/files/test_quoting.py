"""A table that a spreadsheet took for one column, and saved with each line in quotation marks."""

import csv
import io

from core import read_table


def written(rows):
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def test_quoted_cells_inside_wrapped_lines_come_back_as_they_were():
    rows = [[size, f'Lee, the "{size}th"', size / 2] for size in range(4, 12)]
    lines = written([["size", "name", "half"], *rows]).splitlines()
    assert read_table(written([line] for line in lines).encode()).to_numpy().tolist() == rows
