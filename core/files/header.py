"""Finding the table among titles, notes and totals, in rows of text from a file or a sheet."""

import itertools
import re
from collections import Counter
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from ..arrays import Array
from ..columns.names import check_distinct, tidy
from ..errors import InputError, count, quote
from .numbers import parse

Row = list[str]
HEAD_ROWS = 200
_TOTAL = re.compile(r"(grand |sub)?(totals?|totaal|totale|sum|summe|gesamt|average|mean):?", re.I)
_ROW_COUNT = re.compile(r"\(?[\d,]+ (rows?|records?)\b.*", re.I)  # as databases end an export


def filled(row: Row) -> list[int]:
    return [index for index, cell in enumerate(row) if cell.strip()]


def no_data(name: str) -> InputError:
    return InputError(f"There is no data in {name}: it is empty. Choose another file.")


def _classify(rows: list[Row], width: int) -> tuple[Array, Array]:
    """Which cells are numbers, and which are other text."""
    parsed = parse(pa.array([cell for row in rows for cell in (row + [""] * width)[:width]], "str"))
    shape = len(rows), width
    return parsed.number.reshape(shape), (~parsed.number & ~parsed.gap).reshape(shape)


@dataclass(frozen=True)
class Layout:
    start: int  # the first row below the header
    width: int
    columns: dict[str, int]
    numeric: list[int]


def find_header(rows: list[Row], name: str, notes: list[str]) -> Layout:
    """The header is the row that best names the columns: words above numbers, all different."""
    used = [index for index, row in enumerate(rows) if filled(row)]
    if not used:
        raise no_data(name)
    widths = Counter(len(rows[index]) for index in used if len(filled(rows[index])) > 1)
    if widths.total() < len(used) / 3:
        widths = Counter(len(rows[index]) for index in used)
    width = max(widths, key=lambda size: (widths[size], size))
    number, text = _classify(rows, width)
    numeric = number.sum(axis=0) > np.maximum(text.sum(axis=0) - 3, 0) * 2
    numeric &= number.sum(axis=0) >= min(2, len(used) - 1)
    columns = int(((number | text).sum(axis=0) > len(used) / 2).sum())

    def merit(index: int) -> tuple[int, ...]:
        row = rows[index]
        cells = {cell.strip() for cell in row}
        alone = index + 1 < len(rows) and not filled(rows[index + 1])
        return (
            len(filled(row)) > columns / 2,
            int(text[index, numeric].sum()),
            len(cells),
            not alone,
        )

    # A title is never a full row of data, so the search ends at the second such row.
    data = [i for i in used if len(rows[i]) == width and merit(i)[0] and number[i, numeric].all()]
    data = [index for index in data if len(filled(rows[index])) >= columns]
    last = data[1] if numeric.any() and width > 2 and len(data) > 1 else used[:40][-1]
    candidates = [index for index in used if index <= last]
    top = max(candidates, key=merit)
    full = next(index for index in candidates if merit(index)[0] or index == top)
    # Units or names in every column outscore a header with a blank or a year in it.
    if full < top and width > 2 and _names_columns(rows[full], columns) and full not in data[1:]:
        top = full
    if numeric.any() and not text[top, numeric].any():
        top = full
        below = {cell for row in rows[top + 1 :] for cell in row}
        words = [cell for cell, word in zip(rows[top], text[top]) if word]
        years = all(cell.strip().isdigit() for cell, yes in zip(rows[top], number[top]) if yes)
        if not words or not years or below.intersection(words):
            raise InputError(
                f"There is no header in {name}: its first row holds data. "
                "Add a first row that names the columns."
            )
    if above := [index for index in used if index < top]:
        first = rows[above[0]][filled(rows[above[0]])[0]]
        notes.append(f"Skipped {count(len(above), 'line')} above the header: {quote(first)}.")

    header, start = [tidy(cell) for cell in rows[top]], top + 1
    while start < min(len(rows), top + 3) and _describes(number[start], text[start], numeric):
        notes.append(f"Skipped a row of labels below the header: {quote(' '.join(rows[start]))}.")
        start += 1
    body = [row for row in rows[start:] if len(row) == width and filled(row)]
    first_cells = [row[0] for row in body]
    distinct = len(set(first_cells)) == len(body) > 1
    if len(header) == width - 1 and distinct and all(row[-1].strip() for row in body[:3]):
        header = ["", *header]  # R leaves the row names' column out of the header
    header += [""] * (width - len(header))
    while len(header) > width and not header[-1]:
        header.pop()
    spare = (f"Unnamed: {k}" for k in itertools.count(len(header)))
    names = [
        cell or (next(spare) if f"Unnamed: {index}" in header else f"Unnamed: {index}")
        for index, cell in enumerate(header)
    ]
    check_distinct(names, name)
    found = {column: index for index, column in enumerate(names)}
    if not header[0] and len(header) > 1 and distinct:
        del found[names[0]]
        notes.append("Skipped the first column, an unnamed row index.")
    return Layout(start, len(header), found, np.flatnonzero(numeric).tolist())


def _names_columns(row: Row, columns: int) -> bool:
    cells = [row[index].strip() for index in filled(row)]
    return len(set(cells)) == len(cells) >= max(columns - 1, 3)


def _describes(number: Array, text: Array, numeric: Array) -> bool:
    """Whether a row holds units or descriptions: words above numbers, and no number."""
    return bool(not number.any() and text[numeric].sum() >= 2)


def count_footer(rows: list[Row], layout: Layout, notes: list[str]) -> int:
    """How many of the last rows are blanks, notes or totals."""
    rows = rows[-HEAD_ROWS:]
    number, text = _classify(rows, layout.width)
    seen = Counter((index, cell) for row in rows for index, cell in enumerate(row))
    numeric = [index for index in layout.numeric if index < layout.width]
    blanks = [index for index, row in enumerate(rows) if not filled(row)]

    def is_footer(at: int) -> bool:
        row, cells = rows[at], filled(rows[at])
        first = cells[0]
        if len(cells) == 1 and _ROW_COUNT.fullmatch(row[first].strip()):
            return True
        if first >= layout.width or seen[first, row[first]] > 1:
            return False
        if not text[at, first] and not re.search(r" [^\W\d]{4}", row[first]):  # “2 Estimated”
            return False
        if _TOTAL.fullmatch(row[first].strip()) and text[at].sum() == 1:
            return True
        set_apart = any(at - 10 <= blank < at for blank in blanks)
        if layout.width == 1:
            return set_apart or (bool(numeric) and len(row[first]) > 12)
        sparse = len(cells) <= layout.width / 2 or len(row) != layout.width
        if set_apart and sparse:
            return True
        if len(row) != layout.width and first in numeric and " " in row[first].strip():
            return True  # a sentence, cut at its commas
        return sparse and not number[at, numeric].any()

    end = len(rows)
    while end and (not filled(rows[end - 1]) or is_footer(end - 1)):
        end -= 1
    if skipped := [row[filled(row)[0]] for row in rows[end:] if filled(row)]:
        notes.append(f"Skipped {count(len(skipped), 'line')} below the table: {quote(skipped[0])}.")
    return len(rows) - end
