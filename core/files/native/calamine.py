"""A workbook's cells. calamine holds the whole rectangle around them, however few they are."""

import datetime
import io
import re
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

WIDEST_GAP = 30  # empty rows or columns: a longer run of them says no more about the layout
# What calamine does not tell of a cell in .xlsx: a negative time, and a formula with no result.
_NEGATIVE = rb'<c r="([A-Z]+)(\d+)"[^>]*>(?:<f[^>]*>(?:[^<]*</f>)?)?<v>(-[\d.eE-]+)<'
_UNCOMPUTED = rb'<c (?![^>]*t="str")[^>]*><f>[^<]*</f>(?:<v ?/>|<v></v>|</c>)'


class Reader:
    def open(self, data: bytes) -> dict[str, bool]:
        """Each sheet's name, and whether it is a visible worksheet."""
        self.data, self.book = data, CalamineWorkbook.from_filelike(io.BytesIO(data))
        shown = (SheetTypeEnum.WorkSheet, SheetVisibleEnum.Visible)
        return {s.name: (s.typ, s.visible) == shown for s in self.book.sheets_metadata}

    def height(self, title: str) -> int:
        return self.book.get_sheet_by_name(title).height

    def cells(self, title: str, most: int) -> tuple[list[list[Any]], list[tuple[int, int, int]]]:
        """The rows, and each merged range's (column, first row, row past the last) among them."""
        sheet = self.book.get_sheet_by_name(title)
        rows = sheet.to_python()
        top, left = sheet.start or (0, 0)
        if any(datetime.time in map(type, row) for row in rows):
            self._restore_negative_times(rows, top, left)
        down = _near(rows)
        rows = [rows[at] for at in down]
        across = _near(zip(*rows))
        if len(down) * len(across) > most:
            raise MemoryError
        if len(across) < sheet.width:
            rows = [[row[at] for at in across] for row in rows]
        place = {left + column: at for at, column in enumerate(across)}
        return rows, [
            (place[column], bisect_left(down, first - top), bisect_right(down, last - top))
            for (first, column), (last, _) in sheet.merged_cell_ranges or []
            if column in place and first >= top
        ]

    def lacks_results(self) -> bool:
        """Whether some formula was never computed, as in a workbook that a program wrote."""
        return b"<f>" in (xml := self._xml()) and bool(re.search(_UNCOMPUTED, xml))

    def _restore_negative_times(self, rows: list[list[Any]], top: int, left: int) -> None:
        """calamine makes 21:00 of −3:00. A cell of another sheet would not give the same time."""
        for letters, line, stored in re.findall(_NEGATIVE, self._xml()):
            across = sum((letter - 64) * 26**at for at, letter in enumerate(letters[::-1]))
            row, column = int(line) - 1 - top, across - 1 - left
            cell = rows[row][column] if 0 <= row < len(rows) and 0 <= column < len(rows[0]) else ""
            if isinstance(cell, datetime.time):
                seconds = 3600 * cell.hour + 60 * cell.minute + cell.second
                if abs(float(stored) % 1 * 86_400 - seconds) < 1:
                    rows[row][column] = datetime.timedelta(days=float(stored))

    def _xml(self) -> bytes:
        if not zipfile.is_zipfile(file := io.BytesIO(self.data)):
            return b""
        parts = zipfile.ZipFile(file)
        return b"".join(parts.read(n) for n in parts.namelist() if n.startswith("xl/worksheets/"))


def _near(lines: Iterable[Sequence[object]]) -> list[int]:
    """The places of the filled rows or columns, and of up to `WIDEST_GAP` before each."""
    filled = [at for at, cells in enumerate(lines) if cells.count("") < len(cells)]
    runs = zip([-1, *filled], filled)
    return [at for last, own in runs for at in range(max(last + 1, own - WIDEST_GAP), own + 1)]
