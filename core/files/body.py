"""From the rows below a header to chunks of cases: no blanks, further headers or totals."""

import numpy as np
import pyarrow as pa

from ..arrays import Array
from ..notes import add_once, info, warning
from .cells import Cells, Chunk, named, tidy
from .header import Layout, Row, filled
from .reading_state import ReadingState
from .totals import find_totals


def columns_of(rows: list[Row], width: int) -> list[Cells]:
    return [Cells(pa.array([row[at] or None for row in rows], pa.string())) for at in range(width)]


class Body:
    """Takes a table's blocks in order, since a second header holds for all that follow it."""

    def __init__(self, layout: Layout, state: ReadingState) -> None:
        self.layout, self.state = layout, state
        self.numeric = [place for place in layout.numeric if place < layout.width]
        self.order = list(range(layout.width))  # where each column stands under the latest header
        self.first, self.ended = True, False

    def cases(self, columns: list[Cells], *, last: bool) -> Chunk:
        if self.ended:
            columns = _taken(columns, np.arange(0))
        elif self._each_row_has_a_number(columns):  # so none is blank, and none a header
            columns = [columns[place] for place in self.order]
        else:
            columns = self._under_one_header(columns)
        last = last or self.ended
        totals = find_totals(columns, self.numeric, self.state, first=self.first, last=last)
        if totals:
            columns = _taken(columns, np.delete(np.arange(len(columns[0])), totals))
        self.first = False
        skip = int(self.layout.has_index)
        return named(self.layout.header[skip:], columns[skip:])

    def _each_row_has_a_number(self, columns: list[Cells]) -> bool:
        leading = (columns[self.order[place]] for place in self.numeric[:3])
        return any(cells.plain and not cells.gaps().any() for cells in leading)

    def _under_one_header(self, columns: list[Cells]) -> list[Cells]:
        blank = _blank_rows(columns)
        parts, start = [], 0
        for at in self._wordy_rows(columns):
            row = [tidy(cells.text(at)) for cells in columns]
            order, top = self._order_of(row), _title_above(columns, at, start, blank)
            names = [row[place] for place in filled(row)]
            if order is None and (top == at or len(set(names)) < max(len(names), 2)):
                continue  # a case with words in place of its numbers
            parts.append(self._section(columns, start, top, blank))
            if order is None:
                self.state.notes.append(warning("second_table", names=names[:8]))
                self.ended = True
                break
            kind = "repeated_header" if order == sorted(order) else "reordered_header"
            add_once(self.state.notes, info(kind))
            self.order, start = order, at + 1
        if not self.ended:
            parts.append(self._section(columns, start, len(blank), blank))
        return [Cells.joined(list(pieces)) for pieces in zip(*parts)]

    def _section(self, columns: list[Cells], start: int, stop: int, blank: Array) -> list[Cells]:
        rows = start + np.flatnonzero(~blank[start:stop])
        if self.state.predicting and len(columns) == 1 and len(rows) > (stop - start) / 2:
            rows = np.arange(rows[0], rows[-1] + 1)  # in a single column, a blank line is a gap
        ordered = [columns[place] for place in self.order]
        return ordered if len(rows) == len(blank) else _taken(ordered, rows)

    def _wordy_rows(self, columns: list[Cells]) -> list[int]:
        """Rows with words where numbers belong, and no number, as a header has."""
        numeric = [columns[self.order[place]] for place in self.numeric]
        if len(columns) == 1 or all(cells.plain for cells in numeric[:3]):
            return []
        words, numbers = np.zeros((2, len(columns[0])), dtype=bool)
        for cells in numeric:
            is_number = ~np.isnan(cells.numbers(unit=None))
            words |= ~is_number & ~cells.gaps()
            numbers |= is_number
        return np.flatnonzero(words & ~numbers)[:2000].tolist()

    def _order_of(self, row: Row) -> list[int] | None:
        """Where each column stands, if `row` holds the header's names."""
        own = [
            "" if name.startswith("Unnamed: ") else name.casefold() for name in self.layout.header
        ]
        found = [cell.casefold() for cell in row]
        if found == own:
            return list(range(len(own)))
        if sorted(found) != sorted(own):
            return None
        return [found.index(name) if own.count(name) == 1 else at for at, name in enumerate(own)]


def _taken(columns: list[Cells], rows: Array) -> list[Cells]:
    return [cells[rows] for cells in columns]


def _blank_rows(columns: list[Cells]) -> Array:
    blank = np.ones(len(columns[0]), dtype=bool)
    for cells in columns:
        blank &= cells.empty()
        if not blank.any():
            break
    return blank


def _title_above(columns: list[Cells], header: int, start: int, blank: Array) -> int:
    """The first of the blank rows and one-cell titles that lead up to a header."""
    top = header
    while top > max(start, header - 6):
        row = [cells.text(top - 1) for cells in columns]
        alone = [row[place] for place in filled(row)]
        if not blank[top - 1] and (len(alone) > 1 or not any(map(str.isalpha, alone[0]))):
            break
        top -= 1
    return top
