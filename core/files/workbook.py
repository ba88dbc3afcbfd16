"""Spreadsheets, read whole by calamine."""

import re
from contextlib import suppress

from ..errors import InputError, listing, quote
from ..notes import info, warning
from .body import Body, columns_of
from .cells import Chunk, cell_text
from .footer import count_footer
from .header import HEAD_ROWS, Row, filled, find_header
from .isolation import DIED, Isolated, ReaderError
from .reading_state import ReadingState

SWELLING = 20  # bytes of memory that calamine may take for each unpacked byte
SMALL_SHEET, CELLS_A_BYTE = 200_000, 10  # a sheet past both is nearly all blanks or repeats
_VAST = re.compile(f"{DIED}|MemoryError|limit exceeded")
TABLE_ROWS = 10  # fewer may be a cover sheet
Merged = list[tuple[int, int, int]]  # each range's column, first row, and the row past its last


class Workbook:
    def __init__(self, data: bytes, unpacked: int, name: str) -> None:
        self.reader, self.name = Isolated("calamine", SWELLING * unpacked, unpacked), name
        self.most_cells = max(SMALL_SHEET, CELLS_A_BYTE * unpacked)
        try:
            self.sheets: dict[str, bool] = self.reader.call("open", data)
        except ReaderError as error:
            self.close()
            if _VAST.search(str(error)):
                raise _too_sparse(name) from None
            raise InputError(
                f"Cannot open {name} as a workbook or a zip archive of one table. If it has a "
                "password or is damaged, save it again as .xlsx or CSV."
            ) from None
        self.titles = [title for title, visible in self.sheets.items() if visible]

    def rows(self, title: str) -> tuple[list[Row], Merged]:
        sheet = f"sheet {quote(title)} of {self.name}"
        try:
            cells, merged = self.reader.call("cells", title, self.most_cells)
        except ReaderError as error:
            if _VAST.search(str(error)):
                raise _too_sparse(sheet) from None
            if str(error).startswith(("OverflowError", "PanicException")):
                raise InputError(
                    f"A cell in {sheet} is formatted as a date or a time, but is too large to be "
                    "one. A spreadsheet shows it as ####. Format it as a number."
                ) from None
            raise InputError(f"Cannot read {sheet}: it is damaged. Save it again.") from None
        return [[c if type(c) is str else cell_text(c) for c in row] for row in cells], merged

    def may_hold_a_table(self, title: str) -> bool:
        try:
            return self.reader.call("height", title) >= TABLE_ROWS
        except ReaderError as error:
            return bool(_VAST.search(str(error)))

    def close(self) -> None:
        self.reader.close()


def _too_sparse(what: str) -> InputError:
    return InputError(
        f"Cannot read {what}: a cell lies very far from the rest, or the file is damaged. "
        "Delete such cells (Ctrl+End finds the last), or copy the table to a new workbook."
    )


def _fill_merged(rows: list[Row], merged: Merged, start: int) -> bool:
    """Gives each row below the header the value that is merged down over it."""
    changed, reached = False, (0, 0)
    for column, top, stop in sorted(merged):
        if start <= top < len(rows) and (column, top) >= reached:  # no two may overlap
            reached = column, stop
            for row in filter(filled, rows[top + 1 : stop]):
                row[column], changed = rows[top][column], True
    return changed


def read_sheet(book: Workbook, sheet: str | None, state: ReadingState) -> Chunk:
    name, titles = book.name, book.titles
    if sheet is not None and sheet not in book.sheets:
        raise InputError(f"There is no sheet {quote(sheet)} in {name}. Choose {listing(titles)}.")
    rows: list[Row] = []
    merged: Merged = []
    chosen, most = sheet, 0
    for title in titles if sheet is None else [sheet]:
        found, ranges = book.rows(title)
        widths = [len(filled(row)) for row in found]
        if sum(widths) > most:
            rows, merged, chosen, most = found, ranges, title, sum(widths)
            if sum(width > 1 for width in widths) >= TABLE_ROWS:
                break
    if sheet is None and len(titles) > 1:
        later = titles[titles.index(chosen) + 1 :] if chosen else []
        tell = warning if any(map(book.may_hold_a_table, later[:10])) else info
        state.notes.append(tell("sheet", chosen=chosen, sheets=titles))
    with suppress(ReaderError):  # another sheet may be damaged
        if any("" in row for row in rows) and book.reader.call("lacks_results"):
            state.notes.append(warning("uncomputed"))
    layout = find_header(rows[:HEAD_ROWS], name, state.notes)
    if _fill_merged(rows, merged, layout.start):
        state.notes.append(info("merged_cells"))
    body = rows[layout.start :]
    body = body[: len(body) - count_footer(body, layout, state)]
    return Body(layout, state).cases(columns_of(body, layout.width), last=True)
