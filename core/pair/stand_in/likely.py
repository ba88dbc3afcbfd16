"""Which column most likely stands in for the response."""

from collections.abc import Iterable

import numpy as np

from ...arrays import Array
from ...columns.labels import Labels
from ...columns.names import look_up, require, words_in
from ...columns.table import Table
from ...errors import InputError, quote
from .joining import identifiers

LIKE_NAME = 0.15  # what a telling word in the name is worth, as a share of variance
OTHER_KIND = 0.5  # what stands in for a number is seldom a label
_TELLING = {"reported", "self", "model", "predicted", "pred", "estimated", "llm", "auto", "local"}


def likely_stand_ins(table: Table, response: str, columns: Iterable[str]) -> list[str]:
    """These columns, with the one that explains most of the checked rows' response first."""
    if not (columns := list(columns)):
        raise InputError(
            f"No other column has a number or label to stand in for {quote(response)}."
        )
    response = require(response, table.cells, table.name)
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


def likely_identifier(small: Table, big: Table, response: str, stand_in: str | None) -> str:
    """The column by which to join the checked answers to the big table, if its stand-in is only
    there. It is a whole number or a text that differs in every row of both."""

    def identifies(table: Table, name: str) -> bool:
        own = [key for key in identifiers(table.cells[name]) if key]
        is_amount = table.tallies[name].mostly_numbers and not table.tallies[name].whole
        return not is_amount and 1 < len(own) <= 1.1 * len(set(own))

    shared = {name: look_up(name, big.cells, big.name) for name in small.cells if name != response}
    shared = {name: theirs for name, theirs in shared.items() if theirs}
    has_it = look_up(stand_in, small.cells, "") if stand_in else len(shared) == len(big.cells)
    for name, theirs in shared.items() if not has_it else ():
        if theirs and identifies(small, name) and identifies(big, theirs):
            meet = set(identifiers(small.cells[name])) & set(identifiers(big.cells[theirs]))
            if stand_in or meet or len(shared) == 1:
                return name
    return ""


def _numbers(table: Table, name: str) -> Array:
    """A column, or an indicator for each of its labels."""
    read = table.readings[name].read(table.cells[name])
    if isinstance(read, Labels):
        return np.column_stack([read.among({key}) for key in read.spellings()]).astype(float)
    return read[:, None]
