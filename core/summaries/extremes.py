"""The few least and greatest values of a column, in which codes, totals and typos show up."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array

EACH_END = 4


@dataclass(frozen=True)
class Extremes:
    found: dict[float, tuple[int, int]]  # in rising order: how often, and the first row

    @classmethod
    def of(cls, values: Array, kept: Array) -> "Extremes":
        """`values` are those of the `kept` rows."""
        start = np.unique(values[:512])
        start = start[~np.isnan(start)]
        if len(start) > 2 * EACH_END:  # only what lies further out can matter
            at = np.flatnonzero((values <= start[EACH_END - 1]) | (values >= start[-EACH_END]))
        else:
            at = np.flatnonzero(~np.isnan(values))
        outer = values[at]
        distinct, counts = np.unique(outer, return_counts=True)
        rows = np.flatnonzero(kept) + 1 if len(values) < len(kept) else None
        found = {}
        for place in _ends(len(distinct)):
            first = int(at[np.argmax(outer == distinct[place])])
            row = first + 1 if rows is None else int(rows[first])
            found[float(distinct[place])] = int(counts[place]), row
        return cls(found)

    def followed_by(self, later: "Extremes", offset: int) -> "Extremes":
        found = dict(self.found)
        for value, (size, row) in later.found.items():
            before, first = found.get(value, (0, row + offset))
            found[value] = before + size, first
        values = sorted(found)
        return Extremes({values[place]: found[values[place]] for place in _ends(len(values))})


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
