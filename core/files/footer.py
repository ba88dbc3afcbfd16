"""Finding the notes below a table."""

import re
from collections import Counter

from ..notes import info
from .header import Layout, Row, classify, filled, rows_to_judge
from .reading_state import ReadingState
from .totals import is_summary_label

_ROW_COUNT = re.compile(r"\(?[\d,]+ (rows?|records?)\b.*", re.I)  # as databases end an export


def count_footer(rows: list[Row], layout: Layout, state: ReadingState) -> int:
    """How many of the last rows are blanks or notes. Totals are left to `totals`."""
    rows = rows[-rows_to_judge(layout.width) :]
    number, text = classify(rows, layout.width)
    seen = Counter((index, cell) for row in rows for index, cell in enumerate(row))
    numeric = [index for index in layout.numeric if index < layout.width]
    blanks = [index for index, row in enumerate(rows) if not filled(row)]

    def is_note(at: int) -> bool:
        row, cells = rows[at], filled(rows[at])
        first = cells[0]
        if len(cells) == 1 and _ROW_COUNT.fullmatch(row[first].strip()):
            return True
        if first >= layout.width or seen[first, row[first]] > 1 or state.is_category(row[first]):
            return False
        if not text[at, first] and not re.search(r" [^\W\d]{4}", row[first]):  # “2 Estimated”
            return False
        set_apart = any(at - 10 <= blank < at for blank in blanks)
        if layout.width == 1:
            return set_apart or (bool(numeric) and len(row[first]) > 12)
        ragged = len(row) != layout.width
        sparse = len(cells) <= layout.width / 2 or ragged
        if sparse and (set_apart or (ragged and is_summary_label(row[first]))):
            return True
        if ragged and first in numeric and " " in row[first].strip():
            return True  # a sentence, cut at its commas
        if not ragged and (state.predicting or not numeric):
            return False  # it may be a case with gaps
        return sparse and not number[at, numeric].any()

    end = len(rows)
    while end and (not filled(rows[end - 1]) or is_note(end - 1)):
        end -= 1
    if skipped := [row[filled(row)[0]] for row in rows[end:] if filled(row)]:
        state.notes.append(info("lines_below", size=len(skipped), text=skipped[0]))
    return len(rows) - end
