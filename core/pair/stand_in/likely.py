"""Which column most likely stands in for the response."""

from collections.abc import Iterable

import numpy as np

from ...arrays import Array
from ...columns.labels import Labels
from ...columns.names import words_in
from ...columns.table import Table
from ...files.source import as_source
from .split import checked_rows

LIKE_NAME = 0.15  # what a telling word in the name is worth, as a share of variance
OTHER_KIND = 0.5  # what stands in for a number is seldom a label
_TELLING = {"reported", "self", "model", "predicted", "pred", "estimated", "llm", "auto", "local"}


def likely_stand_ins(small: object, response: str, columns: Iterable[str]) -> list[str]:
    """These columns, with the one that explains most of the response first."""
    table = checked_rows(as_source(small, "the small sample"), response, ())[0]
    y, words = _numbers(table, response)[:, -1:], {*words_in(response).split(), *_TELLING}
    many_valued = len(np.unique(y)) > 2

    def score(name: str) -> float:
        named = LIKE_NAME * bool(words & set(words_in(name).split()))
        both = np.hstack([_numbers(table, name), y])
        both = both[np.isfinite(both).all(axis=1)]
        rows, width = both.shape
        if rows < 2 * width or not np.ptp(both[:, -1]):
            return named - 1
        both = both - both.mean(axis=0)
        left = both[:, -1] - both[:, :-1] @ np.linalg.lstsq(both[:, :-1], both[:, -1])[0]
        explained = 1 - left.var() / both[:, -1].var() * rows / (rows - width)
        few_valued = width > 2 or len(np.unique(both[:, 0])) <= 2
        return named + explained * (OTHER_KIND if many_valued and few_valued else 1)

    return sorted(columns, key=score, reverse=True)


def _numbers(table: Table, name: str) -> Array:
    """A column, or an indicator for each of its labels."""
    read = table.readings[name].read(table.cells[name])
    if isinstance(read, Labels):
        return np.column_stack([read.among({key}) for key in read.spellings()]).astype(float)
    return read[:, None]
