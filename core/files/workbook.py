"""Spreadsheets, read whole by calamine."""

import io
import re
import zipfile

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from ..errors import InputError, listing, quote
from ..limits import UNPACKED_BYTES
from .cells import Chunk, cell_text
from .delimited import chunk_of
from .header import HEAD_ROWS, Row, count_footer, filled, find_header

CELL_BYTES = 32  # calamine holds every cell of a sheet's rectangle, empty or not


def unpacked_size(data: bytes) -> int:
    if not zipfile.is_zipfile(io.BytesIO(data)):
        return len(data)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(part.file_size for part in archive.infolist())
        for part in archive.namelist() if size <= UNPACKED_BYTES else ():
            with archive.open(part) as stream:
                corner = re.search(rb'<dimension ref="\w+:([A-Z]+)(\d+)"', stream.read(4000))
            if corner:
                width = sum((letter - 64) * 26**i for i, letter in enumerate(corner[1][::-1]))
                size = max(size, width * int(corner[2]) * CELL_BYTES)
        return size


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


def read_sheet(data: bytes, name: str, sheet: str | None, notes: list[str]) -> Chunk:
    book, names = _open(data, name), sheet_names(data, name)
    if sheet is not None and sheet not in book.sheet_names:
        raise InputError(f"There is no sheet {quote(sheet)} in {name}. Choose {listing(names)}.")
    best: list[Row] = []
    chosen = sheet
    for title in names if sheet is None else [sheet]:
        try:
            cells = book.get_sheet_by_name(title).to_python()
        except CalamineError:
            raise InputError(f"Sheet {quote(title)} of {name} is damaged. Save it again.") from None
        rows = [[cell_text(cell) for cell in row] for row in cells]
        if sum(len(filled(row)) for row in rows) > sum(len(filled(row)) for row in best):
            best, chosen = rows, title
        if sum(len(filled(row)) > 1 for row in best) >= 10:
            break  # a table, and no cover sheet
    if sheet is None and len(names) > 1:
        notes.append(f"Read sheet {quote(chosen)} of {listing(names)}. Choose another if need be.")
    layout = find_header(best[:HEAD_ROWS], name, notes)
    body = best[layout.start :]
    body = body[: len(body) - count_footer(body, layout, notes)]
    return chunk_of([row for row in body if filled(row)], layout)
