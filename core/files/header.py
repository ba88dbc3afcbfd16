"""Finding the header among titles, group headings and units, in the first rows of a table."""

import itertools
import re
from collections import Counter
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from ..arrays import Array
from ..errors import InputError
from ..notes import Note, info
from .cells import tidy
from .numbers import DURATION, parse
from .two_rows import holds_answers, joined_names

Row = list[str]
HEAD_ROWS = 200
HEAD_CELLS = 100_000  # a very wide table is judged by fewer rows
_BARE_NUMBER = re.compile(r"-?[0-9]+([.,][0-9]+)?")
_YEAR = re.compile(r"(1[89]|2[01])\d\d")


def filled(row: Row) -> list[int]:
    return [index for index, cell in enumerate(row) if cell.strip()]


def no_data(name: str) -> InputError:
    return InputError(f"There is no data in {name}: it is empty. Choose another file.")


def rows_to_judge(width: int) -> int:
    return min(HEAD_ROWS, max(HEAD_CELLS // max(width, 1), 20))


def classify(rows: list[Row], width: int) -> tuple[Array, Array]:
    """Which cells are numbers, and which are other text."""
    # Most cells are bare numbers or repeats, and one of each kind is enough to parse.
    places: dict[str, int] = {}
    codes = [
        places.setdefault("0" if _BARE_NUMBER.fullmatch(cell) else cell, len(places))
        for row in rows
        for cell in (row + [""] * width)[:width]
    ]
    parsed = parse(pa.array(list(places), "str"))
    number = parsed.number | (parsed.form == DURATION)
    text = ~number & ~parsed.gap
    return number[codes].reshape(len(rows), width), text[codes].reshape(len(rows), width)


@dataclass(frozen=True)
class Layout:
    start: int  # the first row below the header
    header: Row  # a name for each column, with "Unnamed: k" for a blank
    numeric: list[int]  # the columns that mostly hold numbers
    has_index: bool  # the first column only numbers or names the rows

    @property
    def width(self) -> int:
        return len(self.header)


def find_header(rows: list[Row], name: str, notes: list[Note]) -> Layout:
    rows = rows[: rows_to_judge(max(map(len, rows), default=1))]
    used = [index for index, row in enumerate(rows) if filled(row)]
    if not used:
        raise no_data(name)
    width = _usual_width([rows[index] for index in used])
    number, text = classify(rows, width)
    numeric = number.sum(axis=0) > np.maximum(text.sum(axis=0) - 3, 0) * 2
    numeric &= number.sum(axis=0) >= min(2, len(used) - 1)
    top = _header_row(rows, used, number, text, numeric, name)
    header, first, start = [tidy(cell) for cell in rows[top]], top, top + 1

    holds_data = np.asarray((number | text)[start + 1 :].any(axis=0))
    labels_below = start < len(rows) and not number[start].any() and text[start, numeric].any()
    answers_below = holds_answers(rows[top:]) and not number[start].any()
    upper = rows[top - 1] if top and filled(rows[top - 1]) != [0] else []  # that is a title
    heads = len(filled(upper)) > 1 and _heads(upper, header, holds_data)
    if (labels_below or answers_below) and _completes(rows[start], header, holds_data):
        header, start = joined_names(header, rows[start]), start + 1
    elif heads or (upper and holds_answers(rows[top - 1 :])):
        header, first = joined_names(upper, header), top - 1
    elif answers_below:
        start += 1
    if above := [index for index in used if index < first]:
        title = rows[above[0]][filled(rows[above[0]])[0]]
        notes.append(info("lines_above", size=len(above), text=title))
    if start - first > 1:
        notes.append(info("two_row_header", names=header[:8]))
    while start < min(len(rows), top + 3) and _describes(number[start], text[start], numeric):
        notes.append(info("row_of_labels", text=" ".join(rows[start])))
        start += 1

    body = [row for row in rows[start:] if len(row) == width and filled(row)]
    distinct = len({row[0] for row in body}) == len(body) > 1
    if len(header) == width - 1 and distinct and all(row[-1].strip() for row in body[:3]):
        header = ["", *header]  # R leaves the row names' column out of the header
    header += [""] * (width - len(header))
    while len(header) > width and not header[-1]:
        header.pop()
    has_index = not header[0] and len(header) > 1 and distinct
    if has_index:
        notes.append(info("row_index"))
    return Layout(start, _with_blanks_named(header), np.flatnonzero(numeric).tolist(), has_index)


def _usual_width(rows: list[Row]) -> int:
    widths = Counter(len(row) for row in rows if len(filled(row)) > 1)
    if widths.total() < len(rows) / 3:
        widths = Counter(len(row) for row in rows)
    return max(widths, key=lambda size: (widths[size], size))


def _header_row(
    rows: list[Row], used: list[int], number: Array, text: Array, numeric: Array, name: str
) -> int:
    """The row that best names the columns: words above numbers, all different."""
    width = number.shape[1]
    columns = int(((number | text).sum(axis=0) > len(used) / 2).sum())

    def is_full(index: int) -> bool:
        return len(filled(rows[index])) > columns / 2

    def merit(index: int) -> tuple[int, ...]:
        above_blank = index + 1 < len(rows) and not filled(rows[index + 1])
        different = len({cell.strip() for cell in rows[index]})
        return is_full(index), int(text[index, numeric].sum()), different, not above_blank

    # A title is never a full row of data, so the search ends at the second such row.
    data = [i for i in used if len(rows[i]) == width and is_full(i) and number[i, numeric].all()]
    data = [index for index in data if len(filled(rows[index])) >= columns]
    last = data[1] if numeric.any() and len(data) > 1 else used[:40][-1]
    if width <= 2 and len(data) > 3:
        last = data[3]  # a narrow table's title may look like data
    candidates = [index for index in used if index <= last]
    top = max(candidates, key=merit)
    full = next(index for index in candidates if is_full(index) or index == top)
    # Units or names in every column outscore a header with a blank or a year in it.
    if full < top and width > 2 and _names_columns(rows[full], columns) and full not in data[1:]:
        top = full
    if not numeric.any() or text[top, numeric].any():
        return top
    below = {cell for row in rows[full + 1 :] for cell in row}
    words = [cell for cell, word in zip(rows[full], text[full]) if word]
    whole = all(cell.strip().isdigit() for cell, yes in zip(rows[full], number[full]) if yes)
    if (words and whole and not below.intersection(words)) or _only_years(rows[full:]):
        return full
    raise InputError(
        f"There is no header in {name}: its first row holds data. "
        "Add a first row that names the columns."
    )


def _only_years(rows: list[Row]) -> bool:
    """Whether the first row holds different years, above cells that are mostly no years."""
    first = [cell.strip() for cell in rows[0] if cell.strip()]
    below = [cell.strip() for row in rows[1:] for cell in row if cell.strip()]
    alike = sum(bool(_YEAR.fullmatch(cell)) for cell in below)
    all_years = all(_YEAR.fullmatch(cell) for cell in first)
    return all_years and len(set(first)) == len(first) > 1 and alike < len(below) / 2


def _names_columns(row: Row, columns: int) -> bool:
    cells = [row[index].strip() for index in filled(row)]
    return len(set(cells)) == len(cells) >= max(columns - 1, 3)


def _describes(number: Array, text: Array, numeric: Array) -> bool:
    """Whether a row holds units or descriptions: words above numbers, and no number."""
    return bool(not number.any() and text[numeric].sum() >= 2)


def _completes(row: Row, header: Row, holds_data: Array) -> bool:
    """Whether `row` names a column that `header` leaves blank, or only repeats a heading over."""
    before = ["", *header]
    return any(
        cell.strip() and holds and own in ("", left)
        for cell, own, left, holds in zip(row, header, before, holds_data)
    )


def _heads(row: Row, header: Row, holds_data: Array) -> bool:
    """Whether `header` needs the row above it: for a blank, or to tell equal names apart."""
    names = [cell for cell in header if cell]
    blank = any(
        cell.strip() and not own and holds for cell, own, holds in zip(row, header, holds_data)
    )
    return blank or len(set(names)) < len(names)


def _with_blanks_named(header: Row) -> Row:
    spare, taken = (f"Unnamed: {k}" for k in itertools.count(len(header))), set(header)
    return [
        cell or (next(spare) if f"Unnamed: {index}" in taken else f"Unnamed: {index}")
        for index, cell in enumerate(header)
    ]
