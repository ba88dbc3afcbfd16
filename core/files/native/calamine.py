"""A workbook's cells. calamine holds the whole rectangle around them, however few they are."""

import io
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

WIDEST_GAP = 30  # empty rows or columns: a longer run of them says no more about the layout


class Reader:
    def open(self, data: bytes) -> dict[str, bool]:
        """Each sheet's name, and whether it is a visible worksheet."""
        self.book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        shown = (SheetTypeEnum.WorkSheet, SheetVisibleEnum.Visible)
        return {s.name: (s.typ, s.visible) == shown for s in self.book.sheets_metadata}

    def height(self, title: str) -> int:
        return self.book.get_sheet_by_name(title).height

    def cells(self, title: str, most: int) -> tuple[list[list[Any]], list[tuple[int, int, int]]]:
        """The rows, and each merged range's (column, first row, row past the last) among them."""
        sheet = self.book.get_sheet_by_name(title)
        rows = sheet.to_python()
        down = _near(rows)
        rows = [rows[at] for at in down]
        across = _near(zip(*rows))
        if len(down) * len(across) > most:
            raise MemoryError
        if len(across) < sheet.width:
            rows = [[row[at] for at in across] for row in rows]
        top, left = sheet.start or (0, 0)
        place = {left + column: at for at, column in enumerate(across)}
        return rows, [
            (place[column], bisect_left(down, first - top), bisect_right(down, last - top))
            for (first, column), (last, _) in sheet.merged_cell_ranges or []
            if column in place and first >= top
        ]


def _near(lines: Iterable[Sequence[object]]) -> list[int]:
    """The places of the filled rows or columns, and of up to `WIDEST_GAP` before each."""
    filled = [at for at, cells in enumerate(lines) if cells.count("") < len(cells)]
    runs = zip([-1, *filled], filled)
    return [at for last, own in runs for at in range(max(last + 1, own - WIDEST_GAP), own + 1)]
