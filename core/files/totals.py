"""Finding totals, subtotals and rows of statistics, anywhere in a table.

A label alone proves little, since “Average” is also a grade. So the arithmetic is checked too.
"""

import re
from bisect import bisect
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pyarrow.compute as pc

from ..arrays import Array
from ..limits import LARGEST_NUMBER
from ..notes import add_once, info, warning
from .cells import Cells, tidy
from .numbers import flags
from .reading_state import ReadingState

ROUNDING = 1e-6  # relative: what a sum in single precision may be off by
_SUM = (
    r"(grand |sub-? ?)?(totals?|totaal|totale|sum|summe|gesamt|insgesamt|ergebnis)|合計|总计|итого"
)
_TOTAL = rf"({_SUM})( .{{1,40}})?|.{{1,40}} ({_SUM})"
_STATISTICS: dict[str, list[Callable[[Array], float]]] = {
    r"mean|average|avg|mittelwert|moyenne|media": [np.mean],
    r"median|50%": [np.median],
    r"s\.?d|std|st\.? ?dev|std\.? ?dev|standard deviation": [np.std, lambda x: x.std(ddof=1)],
    r"var|variance": [np.var, lambda x: x.var(ddof=1)],
    r"se|sem|std\.? ?err(or)?|standard error": [lambda x: x.std(ddof=1) / np.sqrt(len(x))],
    r"min|minimum": [np.min],
    r"max|maximum": [np.max],
    r"range": [np.ptp],
    r"n|count|anzahl": [len],
    r"all|overall": [np.sum, np.mean],
}
_LABEL = rf"(?i)^\s*({_TOTAL}|{'|'.join(_STATISTICS)})[.:]?\s*$"
MOST_CANDIDATES = 1000  # in one chunk; beyond that they are plainly data
LONGEST_RUN = 20_000  # rows under one subtotal
FEWEST_TERMS = 4  # rows that an unlabelled total must add up, since 1 + 2 = 3 by chance


def is_summary_label(text: str) -> bool:
    return bool(re.match(_LABEL, text))


@dataclass(frozen=True)
class Label:
    text: str
    times: int  # how often its column holds it
    among_numbers: bool

    def matches(self, pattern: str) -> bool:
        return bool(re.fullmatch(f"({pattern})[.:]?", self.text, re.I))


def _labelled_rows(
    columns: list[Cells], numeric: list[int], state: ReadingState
) -> dict[int, Label]:
    found: dict[int, Label] = {}
    for place, cells in enumerate(columns):
        if (place in numeric and place > 0) or cells.plain:
            continue
        codes, texts = cells.distinct
        labels = np.flatnonzero(flags(pc.match_substring_regex(texts, _LABEL)))
        for code in labels[:MOST_CANDIDATES]:
            text, rows = tidy(texts[code].as_py()), np.flatnonzero(codes == code)
            label = Label(text, len(rows), place in numeric)
            if not state.is_category(text) and (len(rows) == 1 or label.matches(_TOTAL)):
                found |= dict.fromkeys(rows[:MOST_CANDIDATES].tolist(), label)
    return found


def _agrees(row: Array, run: Array, statistic: Callable[[Array], float], fewest: int = 1) -> bool:
    """Whether most numbers of `row` are that statistic of `run`, as far as they show digits."""
    hits = misses = 0
    for value, column in zip(row, run.T):
        column = column[np.isfinite(column)]
        if not np.isfinite(value) or not len(column):
            continue
        if len(column) < 2 and statistic is not np.sum:
            continue
        exact = float(statistic(column))
        digits = len(f"{value:.6f}".rstrip("0").partition(".")[2])
        shown = min(0.51 * 10.0**-digits, 0.05 * abs(exact))
        if abs(value - exact) > shown + ROUNDING * abs(exact):
            misses += 1
        elif value:
            hits += 1
    return hits >= fewest and hits >= misses


def find_totals(
    columns: list[Cells], numeric: list[int], state: ReadingState, *, first: bool, last: bool
) -> list[int]:
    """The rows to skip. `first` and `last` say whether the table starts and ends in this chunk."""
    size = len(columns[0])
    labels = _labelled_rows(columns, numeric, state)
    unlabelled = [] if state.predicting else _unlabelled_rows(columns, numeric, first, last)
    whole = first and last and not state.predicting and FEWEST_TERMS < size <= LONGEST_RUN
    if not numeric or not (labels or unlabelled):
        return []
    mark = "," if any(columns[at].mark[0] == "," for at in numeric) else "."
    values = np.column_stack([columns[at].numbers(mark, None) for at in numeric])
    is_data = np.ones(size, dtype=bool)
    is_data[list(labels)] = False
    end = size - int(np.argmax(is_data[::-1])) if is_data.any() else 0  # where the last case ends
    later = [*sorted(labels), size]
    proved, supposed, doubtful, start = [], [], [], 0
    for row in sorted({*labels, *unlabelled}):
        label = labels.get(row)
        run = values[start:row][is_data[start:row]] if row - start <= LONGEST_RUN else values[:0]
        if label is None:
            runs = [run, values[:row][is_data[:row]]] if row == size - 1 else [run]
            fewest = min(2, len(numeric))
            enough = (one for one in runs if len(one) >= FEWEST_TERMS)
            is_total = any(_agrees(values[row], one, np.sum, fewest) for one in enough)
        else:
            stop = later[bisect(later, row)]
            runs = [run, values[row + 1 : stop]]
            runs += [values[is_data]] if label.times == 1 or row >= end else []
            ways: list[Callable[[Array], float]] = [np.sum] if label.matches(_TOTAL) else []
            ways += [
                way for name, some in _STATISTICS.items() if label.matches(name) for way in some
            ]
            is_total = any(_agrees(values[row], one, way) for one in runs for way in ways)
        if is_total:
            proved.append(row)
            is_data[row], start = False, row + 1
        elif label and row >= end and label.times == 1:
            if label.matches(_SUM) or label.among_numbers or size - end > 1:
                supposed.append(row)
        elif label and label.matches(_SUM):
            doubtful.append(row)
    if whole and not proved and (total := _named_total(values, is_data)) is not None:
        words = [cells.text(total) for at, cells in enumerate(columns) if at not in numeric]
        add_once(state.notes, warning("named_total", "", [total + 1], text=[*words, ""][0]))
        return [total, *(other for other in supposed if other != total)]
    # A label that fails the arithmetic as often as it passes is a category.
    passed = Counter(labels[row] for row in proved if row in labels)
    category = {label for label, times in passed.items() if times <= label.times / 2}
    proved = [row for row in proved if labels.get(row) not in category]
    for rows, tell, kind in (
        (proved, info, "totals"),
        (supposed, warning, "supposed_totals"),
        (doubtful, warning, "possible_totals"),
    ):
        if rows:
            text = labels[rows[0]].text if rows[0] in labels else ""
            add_once(state.notes, tell(kind, size=len(rows), text=text))
    return proved + supposed


def _named_total(values: Array, is_data: Array) -> int | None:
    """A row that adds up all the others under a name like theirs, as “England” does its hospitals.

    One column can do that by chance, so it then has to be the first row.
    """
    rows = np.flatnonzero(is_data)
    known = np.where(np.abs(values[rows]) < LARGEST_NUMBER, values[rows], 0)
    many = (known > 0).sum(axis=0) > FEWEST_TERMS
    halves = many & np.isclose(2 * known.max(axis=0, initial=0), known.sum(axis=0), rtol=0.01)
    for at in dict.fromkeys(known[:, halves].argmax(axis=0).tolist() if halves.any() else ()):
        others = np.delete(values[rows], at, axis=0)[:, halves]
        if _agrees(values[rows[at], halves], others, np.sum, 1 if at == 0 else 2):
            return int(rows[at]) if at == 0 or 2 * halves.sum() >= many.sum() else None
    return None


def _unlabelled_rows(
    columns: list[Cells], numeric: list[int], first: bool, last: bool
) -> list[int]:
    """Rows that could be totals with no label: the table's last, and those with no words at all."""
    size = len(columns[0])
    if not (first and last and size):
        return []
    words = [cells for place, cells in enumerate(columns) if place not in numeric]
    wordless: list[int] = []
    if words:
        wordless = np.flatnonzero(np.all([cells.empty() for cells in words], axis=0)).tolist()
    return [*(wordless if len(wordless) < min(size / 4, MOST_CANDIDATES) else []), size - 1]
