"""The summary of a run of chunks under one schema. Those of consecutive runs add up."""

import functools
import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..arrays import Array
from ..columns.labels import Spellings, merge_spellings
from ..columns.missing import without_codes
from ..columns.rows import BadCell, Dropped, Rows, usable_rows
from ..columns.schema import Schema
from ..columns.tally import Tally, add_tallies, tallies_of
from ..columns.terms import Feature, Terms, expand
from ..errors import InputError
from ..files.cells import Chunk, rows_in
from .cluster_sums import ClusterSums
from .extremes import Extremes, join_extremes
from .moments import Moments

MATRIX_CELLS = 5_000_000

# Each is shown every chunk's usable rows, and returns something that adds up with `+`.
Collectors = Mapping[str, Callable[[Terms, Rows], Any]]


@dataclass(frozen=True)
class Sums:
    """What usable rows leave behind."""

    moments: Moments
    squared: Moments | None  # under the squares of the survey weights
    levels: dict[str, Spellings]
    extremes: dict[str, Extremes]
    clusters: ClusterSums | None = None  # a reweighted family has them with its working moments

    @classmethod
    def of(cls, terms: Terms, rows: Rows) -> "Sums":
        levels = rows.spellings()
        features = features_in(terms, rows)
        numeric = [name for name in terms.modelled if name not in levels]
        return cls(
            _moments(rows, features, 1),
            None if rows.weights is None else _moments(rows, features, 2),
            levels,
            {name: Extremes.in_rows(rows, name) for name in numeric},
            _clusters(rows, features) if terms.cluster and not terms.family.reweighted else None,
        )

    def followed_by(self, later: "Sums", offset: int) -> "Sums":
        return Sums(
            self.moments + later.moments,
            self.squared + later.squared if self.squared and later.squared else None,
            merge_spellings(self.levels, later.levels),
            join_extremes(self.extremes, later.extremes, offset),
            self.clusters + later.clusters if self.clusters and later.clusters else None,
        )


def features_in(terms: Terms, rows: Rows) -> list[Feature]:
    """One for every category that these rows have, and last the response."""
    keys = {
        name: sorted(found) for name, found in rows.spellings().items() if name in terms.modelled
    }
    terms.check_size(keys)
    return [*terms.features(keys, rows.gappy), terms.outcome]


def in_blocks(rows: Rows, width: int) -> Iterator[Rows]:
    """So that the matrix of any one block is of bounded size."""
    step = max(MATRIX_CELLS // width, 1)
    for start in range(0, max(len(rows), 1), step):
        yield rows[start : start + step]


def matrix_of(rows: Rows, features: Sequence[Feature]) -> Array:
    """A gap counts as 0."""
    return expand(rows.values, features, len(rows), dict.fromkeys(rows.gappy, 0.0))


def _moments(rows: Rows, features: Sequence[Feature], power: int) -> Moments:
    """Under this power of the survey weights."""
    parts = []
    for some in in_blocks(rows, len(features)):
        weights = None if some.weights is None else some.weights**power
        parts.append(Moments.of_values(some.values, features, some.gappy, weights, some.counts))
    return functools.reduce(operator.add, parts)


def _clusters(rows: Rows, features: Sequence[Feature]) -> ClusterSums:
    def of(some: Rows) -> ClusterSums:
        weights = np.ones(len(some)) if some.weights is None else some.weights
        return ClusterSums.of(features, matrix_of(some, features), weights, some)

    return functools.reduce(operator.add, map(of, in_blocks(rows, len(features))))


@dataclass(frozen=True)
class PartialSummary:
    """Trouble is carried, not raised: it may vanish under the schema of the whole file."""

    size: int
    tallies: dict[str, Tally]
    sums: Sums | None = None
    collected: dict[str, Any] = field(default_factory=dict)
    dropped: Dropped = field(default_factory=Dropped)
    trouble: InputError | None = None

    def __add__(self, later: "PartialSummary") -> "PartialSummary":
        counted = PartialSummary(self.size + later.size, add_tallies(self.tallies, later.tallies))
        trouble = later.trouble
        if isinstance(trouble, BadCell):
            trouble = BadCell(trouble.row + self.size, trouble.message)
        if self.sums is None or later.sums is None:
            return replace(counted, trouble=self.trouble or trouble)
        return replace(
            counted,
            sums=self.sums.followed_by(later.sums, self.size),
            collected={name: own + later.collected[name] for name, own in self.collected.items()},
            dropped=self.dropped.followed_by(later.dropped, self.size),
        )


@dataclass(frozen=True)
class Reducer:
    """Turns a chunk into its partial summary. With no schema, it only counts."""

    asked: Terms
    where: str
    collectors: Collectors
    schema: Schema | None = None

    def __call__(self, chunk: Chunk, counted: PartialSummary | None = None) -> PartialSummary:
        chunk = without_codes(chunk, self.asked.missing)
        counted = counted or PartialSummary(rows_in(chunk), tallies_of(chunk))
        if self.schema is None:
            return counted
        terms, readings = self.schema.terms, self.schema.readings
        for name in terms.modelled:
            if not readings[name].numeric and counted.tallies[name].keys is None:
                return counted  # too many categories, which the check of the schema reports
        try:
            values = {name: reading.read(chunk[name]) for name, reading in readings.items()}
            rows = usable_rows(chunk, values, terms, self.where, counted.size)
            sums = Sums.of(terms, rows)
        except InputError as trouble:
            return replace(counted, trouble=trouble)
        collected = {name: collect(terms, rows) for name, collect in self.collectors.items()}
        return replace(counted, sums=sums, collected=collected, dropped=rows.dropped)


@dataclass(frozen=True)
class Revisit:
    """For a later pass, when the schema is known to hold: all that a chunk gives is collected."""

    schema: Schema
    collect: Callable[[Terms, Rows], Any]

    def __call__(self, chunk: Chunk) -> Any:
        terms = self.schema.terms
        chunk = without_codes({name: chunk[name] for name in terms.needed}, terms.missing)
        values = {name: how.read(chunk[name]) for name, how in self.schema.readings.items()}
        return self.collect(terms, usable_rows(chunk, values, terms, "", rows_in(chunk)))
