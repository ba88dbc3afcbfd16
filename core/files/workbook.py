"""Spreadsheets, read whole by calamine."""

import io
import re
import zipfile
from typing import IO

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from ..errors import InputError, listing, quote
from ..limits import UNPACKED_BYTES
from ..notes import info, warning
from .body import Body, columns_of
from .cells import Chunk, cell_text
from .footer import count_footer
from .header import HEAD_ROWS, Row, filled, find_header
from .one_pass import Pass

CELL_BYTES = 32  # calamine holds every cell of the rectangle around a sheet's values
_DIMENSION = re.compile(rb'<dimension ref="\w+:([A-Z]+)(\d+)"')
_VALUE = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]*(?<!/)>\s*<(?:v|is|f)\b')
Merged = list[tuple[tuple[int, int], tuple[int, int]]]  # each range's first and last (row, column)


def unpacked_size(data: bytes) -> int:
    if not zipfile.is_zipfile(io.BytesIO(data)):
        return len(data)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(part.file_size for part in archive.infolist())
        for part in archive.namelist() if size <= UNPACKED_BYTES else ():
            with archive.open(part) as stream:
                size = max(size, _rectangle_bytes(stream))
        return size


def _rectangle_bytes(sheet: IO[bytes]) -> int:
    """The size that a sheet states also counts formatted blanks, so a vast one is checked."""
    head = sheet.read(4000)
    size = _bytes_within(_DIMENSION.findall(head))
    return size if size <= UNPACKED_BYTES else _bytes_within(_VALUE.findall(head + sheet.read()))


def _bytes_within(cells: list[tuple[bytes, bytes]]) -> int:
    letters = max((column for column, _ in cells), key=lambda text: (len(text), text), default=b"")
    width = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))
    return width * max((int(row) for _, row in cells), default=0) * CELL_BYTES


def _open(data: bytes, name: str) -> CalamineWorkbook:
    try:
        return CalamineWorkbook.from_filelike(io.BytesIO(data))
    except CalamineError:
        raise InputError(
            f"Cannot open {name} as a workbook. If it is a zip archive, unpack it; if it has a "
            "password or is damaged, save it again as .xlsx or CSV."
        ) from None


def sheet_names(data: bytes, name: str) -> list[str]:
    return [
        sheet.name
        for sheet in _open(data, name).sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
    ]


def _rows(book: CalamineWorkbook, title: str, name: str) -> tuple[list[Row], Merged]:
    """A sheet's cells, and its merged ranges counted from the first of them."""
    try:
        sheet = book.get_sheet_by_name(title)
        cells = sheet.to_python()
    except CalamineError:
        raise InputError(f"Sheet {quote(title)} of {name} is damaged. Save it again.") from None
    except BaseException as error:  # a panic in calamine is no Exception, and cannot be imported
        if not isinstance(error, OverflowError) and type(error).__name__ != "PanicException":
            raise
        raise InputError(
            f"Sheet {quote(title)} of {name} has a cell that is formatted as a date or a time, but "
            "is too large to be one. A spreadsheet shows it as ####. Format it as a number."
        ) from None
    top, left = sheet.start or (0, 0)
    merged = [
        ((first[0] - top, first[1] - left), (last[0] - top, last[1] - left))
        for first, last in sheet.merged_cell_ranges or []
    ]
    return [[cell_text(cell) for cell in row] for row in cells], merged


def _height(book: CalamineWorkbook, title: str) -> int:
    try:
        return book.get_sheet_by_name(title).height
    except CalamineError:
        return 0


def _fill_merged(rows: list[Row], merged: Merged, start: int) -> bool:
    """Gives each row below the header the value that is merged down over it."""
    changed = False
    for (top, left), (bottom, _) in merged:
        if start <= top < len(rows) and 0 <= left < len(rows[top]):
            for row in rows[top + 1 : bottom + 1]:
                if filled(row):
                    row[left], changed = rows[top][left], True
    return changed


def read_sheet(data: bytes, name: str, sheet: str | None, state: Pass) -> Chunk:
    book, titles = _open(data, name), sheet_names(data, name)
    if sheet is not None and sheet not in book.sheet_names:
        raise InputError(f"There is no sheet {quote(sheet)} in {name}. Choose {listing(titles)}.")
    rows: list[Row] = []
    merged: Merged = []
    chosen = sheet
    for title in titles if sheet is None else [sheet]:
        found, ranges = _rows(book, title, name)
        if sum(len(filled(row)) for row in found) > sum(len(filled(row)) for row in rows):
            rows, merged, chosen = found, ranges, title
        if sum(len(filled(row)) > 1 for row in rows) >= 10:
            break  # a table, and no cover sheet
    if sheet is None and len(titles) > 1:
        later = titles[titles.index(chosen) + 1 :] if chosen else []
        has_rival = any(_height(book, title) >= 10 for title in later[:10])
        tell = warning if has_rival else info
        state.notes.append(tell("sheet", chosen=chosen, sheets=titles))
    layout = find_header(rows[:HEAD_ROWS], name, state.notes)
    if _fill_merged(rows, merged, layout.start):
        state.notes.append(info("merged_cells"))
    body = rows[layout.start :]
    body = body[: len(body) - count_footer(body, layout, state)]
    return Body(layout, state).cases(columns_of(body, layout.width), last=True)
