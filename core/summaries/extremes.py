"""The few least and greatest values of a column, in which codes, totals and typos show up."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array

EACH_END = 4
BLOCK = 256


@dataclass(frozen=True)
class Extremes:
    found: dict[float, tuple[int, int]]  # in rising order: how often, and the first row

    @classmethod
    def of(cls, values: Array, kept: Array) -> "Extremes":
        """`values` are those of the `kept` rows."""
        at = _outer_places(values)
        outer = values[at]
        distinct, counts = np.unique(outer, return_counts=True)
        rows = np.flatnonzero(kept) + 1 if len(values) < len(kept) else None
        found = {}
        places = _ends(len(distinct))
        firsts = at[(outer == distinct[places, None]).argmax(axis=1)] if places else at
        for place, first in zip(places, firsts.tolist()):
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


def _outer_places(values: Array) -> Array:
    """Where the extremes can lie: in the blocks with the lowest minima or the highest maxima."""
    whole = len(values) // BLOCK * BLOCK
    blocks = values[:whole].reshape(-1, BLOCK)
    lows, highs = blocks.min(axis=1), blocks.max(axis=1)
    least, most = np.unique(lows), np.unique(highs)
    if min(len(least), len(most)) <= EACH_END or np.isnan(lows).any():
        return np.flatnonzero(~np.isnan(values))
    chosen = np.flatnonzero((lows <= least[EACH_END - 1]) | (highs >= most[-EACH_END]))
    at = np.append(chosen[:, None] * BLOCK + np.arange(BLOCK), np.arange(whole, len(values)))
    return at[~np.isnan(values[at])]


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
