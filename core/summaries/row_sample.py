"""What diagnosis needs of the big sample's rows, picked up while they stream past."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Array, evenly
from ..columns.labels import Labels
from ..columns.reading import Column
from ..columns.rows import Rows
from ..columns.terms import Terms, Values

SAMPLE_ROWS = 1000
MOST_FINGERPRINTS = 500_000
TWIN_ROWS = 20_000
BUCKETS = 65_521  # a prime, so that every bit of a number counts


@dataclass(frozen=True)
class RowSample:
    """Rows spread evenly over a table."""

    values: dict[str, Column]
    size: int  # of the table

    @classmethod
    def collect(cls, terms: Terms, rows: Rows) -> "RowSample":
        at = evenly(rows.cases, SAMPLE_ROWS)
        if rows.counts is not None:
            at = np.searchsorted(np.cumsum(rows.counts), at, side="right")
        return cls(rows[at].values, rows.cases)

    def __len__(self) -> int:
        return len(next(iter(self.values.values())))

    def __add__(self, later: "RowSample") -> "RowSample":
        size = self.size + later.size
        wanted = min(size, SAMPLE_ROWS)
        own = round(wanted * self.size / max(size, 1))
        mine, theirs = evenly(len(self), own), evenly(len(later), wanted - own)
        shared = [name for name in self.values if name in later.values]
        joined = {n: _join(self.values[n][mine], later.values[n][theirs]) for n in shared}
        return RowSample(joined, size)


def _join(first: Column, second: Column) -> Column:
    if isinstance(first, Labels) and isinstance(second, Labels):
        return Labels.joined([first, second])
    return np.concatenate([np.asarray(first), np.asarray(second)])


@dataclass(frozen=True)
class Fingerprints:
    """Of the rows whose response also occurs in the small sample, and so may be the same cases."""

    prints: Array
    twins: float  # the share of rows that equal another row of this same table

    @classmethod
    def collect(cls, responses: Array, terms: Terms, rows: Rows) -> "Fingerprints":
        at = places_of(responses, np.asarray(rows.values[terms.response]))[:MOST_FINGERPRINTS]
        if not len(at):
            return cls(np.zeros(0, dtype=np.uint64), 0.0)
        suspects = {name: rows.values[name][at] for name in terms.modelled}
        first = {name: rows.values[name][:TWIN_ROWS] for name in terms.modelled}
        twins = pd.Series(fingerprints(first, terms.modelled)).duplicated(keep=False).to_numpy()
        counts = np.ones(len(twins)) if rows.counts is None else rows.counts[:TWIN_ROWS]
        share = np.average(twins | (counts > 1), weights=counts)
        return cls(pd.unique(fingerprints(suspects, terms.modelled)), float(share))

    def __add__(self, later: "Fingerprints") -> "Fingerprints":
        if len(self.prints) >= MOST_FINGERPRINTS:
            return self
        twins = self.twins if len(self.prints) else later.twins
        return Fingerprints(np.concatenate([self.prints, later.prints]), twins)


def places_of(wanted: Array, values: Array) -> Array:
    """Where the values are among those wanted. Buckets rule most out faster than a search does."""
    occupied = np.zeros(BUCKETS, dtype=bool)
    occupied[_buckets(wanted)] = True
    maybe = np.flatnonzero(occupied[_buckets(values)])
    return maybe[pd.Index(values[maybe]).isin(wanted)]


def _buckets(values: Array) -> Array:
    bits = np.add(values, 0.0, dtype=float).view(np.int64)  # adding 0 turns −0 into 0
    return bits % BUCKETS


def fingerprints(values: Values, columns: tuple[str, ...], start: Array | None = None) -> Array:
    """Of the columns from last to first, going on from those that gave `start`."""
    prints = np.zeros(len(values[columns[0]]), dtype=np.uint64) if start is None else start
    for name in reversed(columns):
        held = values[name]
        if isinstance(held, Labels):
            hashed = pd.util.hash_array(np.array(held.keys, dtype=object), categorize=False)[
                held.codes
            ]
        else:
            hashed = pd.util.hash_array(np.where(np.isnan(held), np.inf, held + 0.0))
        prints = prints * np.uint64(1_000_003) ^ hashed
    return prints
