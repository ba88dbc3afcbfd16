"""The few least and greatest values of a column, in which codes, totals and typos show up."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..columns.rows import Rows

EACH_END = 4
PROBED = 1000  # values


@dataclass(frozen=True)
class Extremes:
    found: dict[float, tuple[int, int]]  # in rising order: how often, and the first row

    @classmethod
    def in_rows(cls, rows: Rows, column: str) -> "Extremes":
        return cls.at(np.asarray(rows.values[column]), rows.places, rows.counts)

    @classmethod
    def at(cls, values: Array, places: Array, cases: Array | None) -> "Extremes":
        """Each value has a place in its table, and stands for so many cases."""
        at = _outer_places(values) if len(values) > PROBED else np.flatnonzero(~np.isnan(values))
        if not len(at):
            return cls({})
        outer = values[at]
        distinct = np.unique(outer)
        ends = distinct[_ends(len(distinct))]
        holds = outer == ends[:, None]
        sizes = holds.sum(axis=1) if cases is None else (holds @ cases[at]).astype(int)
        rows = 1 + places[at[holds.argmax(axis=1)]]
        return cls(dict(zip(ends.tolist(), zip(sizes.tolist(), rows.tolist()))))

    def followed_by(self, later: "Extremes", offset: int) -> "Extremes":
        found = dict(self.found)
        for value, (size, row) in later.found.items():
            before, first = found.get(value, (0, row + offset))
            found[value] = before + size, first
        values = sorted(found)
        return Extremes({values[place]: found[values[place]] for place in _ends(len(values))})


def _outer_places(values: Array) -> Array:
    """Where the extremes can lie: no further in than those of a few values spread over the rest."""
    probed = np.unique(values[:: len(values) // PROBED + 1])
    probed = probed[~np.isnan(probed)]
    if len(probed) <= 2 * EACH_END:
        return np.flatnonzero(~np.isnan(values))
    return np.flatnonzero((values <= probed[EACH_END - 1]) | (values >= probed[-EACH_END]))


def _ends(size: int) -> list[int]:
    return sorted({*range(size)[:EACH_END], *range(size)[-EACH_END:]})


def join_extremes(
    first: dict[str, Extremes], later: dict[str, Extremes], offset: int
) -> dict[str, Extremes]:
    nothing = Extremes({})
    return {
        name: first.get(name, nothing).followed_by(later.get(name, nothing), offset)
        for name in first | later
    }
