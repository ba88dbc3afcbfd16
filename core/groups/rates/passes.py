"""Passes over a table's rows, each of which gathers every group's working problem at some fit.

A table of moderate size is read once and held. A larger one is read again for each pass.
"""

import functools
import operator
from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any, TypeVar

import numpy as np

from ...arrays import Array
from ...columns.design import Design
from ...columns.labels import Labels
from ...columns.rows import Rows
from ...columns.terms import Terms, log_exposure
from ...families import Family
from ...summaries.partial_summary import features_in, in_blocks
from ...summaries.passes import Collect
from ..folds import FOLDS, Cells, case_weights, deal, in_folds
from ..sums import check_size

HELD_NUMBERS = 5_000_000  # 40 MB
BESIDE_FEATURES = 6  # numbers that a held row needs
T = TypeVar("T")


@dataclass(frozen=True)
class Census:
    """The first pass: the groups so far, and the rows themselves while they are few enough."""

    column: str
    keys: frozenset[str]
    width: int  # the most features of any chunk
    size: int  # rows, once they are dealt into folds
    held: tuple[Rows, ...]

    @classmethod
    def collect(cls, terms: Terms, rows: Rows) -> "Census":
        column = terms.group or ""
        keys, width = frozenset(rows.spellings()[column]), len(features_in(terms, rows))
        return cls(column, keys, width, min(rows.cases, FOLDS * len(rows)), (rows,))._checked()

    def __add__(self, later: "Census") -> "Census":
        width, size = max(self.width, later.width), self.size + later.size
        return Census(
            self.column, self.keys | later.keys, width, size, self.held + later.held
        )._checked()

    def _checked(self) -> "Census":
        check_size(self.column, len(self.keys), self.width)
        fits = self.size * (self.width + BESIDE_FEATURES) <= HELD_NUMBERS
        return self if fits else Census(self.column, self.keys, self.width, self.size, ())


@dataclass(frozen=True)
class Cases:
    """Some rows as arrays, in order of their cells."""

    cells: Cells
    x: Array  # (d, rows), in the design's units
    y: Array
    offset: Array  # the log of the exposure
    weights: Array  # survey weight × cases
    squared_weights: Array  # survey weight² × cases

    def linked(self, coef: Array) -> Array:
        """Each row's prediction by its own group's `coef` (groups, d), less the offset."""
        return np.einsum("jr,rj->r", self.x, coef[self.cells.group_of_row])


@dataclass(frozen=True)
class GroupLayout:
    """How rows become cases. With `thinned`, each count is dealt among the folds, event by event.

    That is how a group of one row can be held out: the parts of a Poisson count are independent.
    """

    design: Design
    places: dict[str, int]  # of each group's key
    thinned: bool

    def cases(self, rows: Rows) -> Cases:
        terms, labels = self.design.terms, rows.values[self.design.terms.group or ""]
        assert isinstance(labels, Labels)
        groups = np.array([self.places.get(key, 0) for key in labels.keys], int)[labels.codes]
        if self.thinned:
            order = np.argsort(groups, kind="stable")
            counts = np.asarray(rows.values[terms.response])[order]
            rows, y = rows[np.repeat(order, FOLDS)], deal(counts, np.random.default_rng(0)).ravel()
            places = (groups[order, None] * FOLDS + np.arange(FOLDS)).ravel()
            order = np.argsort(places, kind="stable")
            rows, y, cells = rows[order], y[order], Cells(places[order], len(self.places))
        else:
            rows, cells = in_folds(rows, groups, len(self.places))
            y = np.asarray(rows.values[terms.response])
        share = np.full(len(y), 1 / FOLDS if self.thinned else 1.0)
        x = np.ascontiguousarray(self.design.matrix(rows.values, len(rows)).T)
        offset = log_exposure(terms, rows.values) + np.log(share)
        return Cases(cells, x, y, offset, case_weights(rows), case_weights(rows, power=2))

    def collect(self, gather: Callable[[Cases], Any], _: Terms, rows: Rows) -> Any:
        blocks = in_blocks(rows, FOLDS * self.design.d)
        return functools.reduce(operator.add, (gather(self.cases(some)) for some in blocks))


class Passes:
    def __init__(
        self, layout: GroupLayout, census: Census, revisit: Callable[[Collect], Any]
    ) -> None:
        self.layout, self.revisit = layout, revisit
        self.held = [layout.cases(rows) for rows in census.held]

    def sum(self, gather: Callable[[Cases], T]) -> T:
        """The sum of what `gather` makes of each run of rows."""
        if self.held:
            return functools.reduce(operator.add, map(gather, self.held))
        total: T = self.revisit(functools.partial(self.layout.collect, gather))
        return total


@dataclass(frozen=True)
class Gathered:
    """Weighted sums in each cell, as (groups, folds, …), where μ is the group's own fit.

    m is the common fit, and h a row's leverage on the slopes.
    """

    products: Array  # [X r]'W[X r], for the working residuals r and weights W
    cases: Array
    size: Array  # cases times their exposure
    squared_size: Array  # the same under squared survey weights
    events: Array
    fitted: Array  # Σμ
    expected: Array  # Σm
    deviance: Array
    pearson: Array  # Σy²/m, Σhy², Σhym, Σhm² and Σhm, where the dispersion is estimated

    def __add__(self, other: "Gathered") -> "Gathered":
        names = (field.name for field in fields(self))
        return Gathered(*(getattr(self, name) + getattr(other, name) for name in names))


def working_products(family: Family, coef: Array, cases: Cases) -> Array:
    """`Gathered.products` at each group's `coef`."""
    residual, precision = family.working(cases.y, cases.linked(coef) + cases.offset)
    return cases.cells.products(np.vstack([cases.x, residual]), cases.weights * precision)


def gather(family: Family, coef: Array, common: Array, to_slopes: Array, cases: Cases) -> Gathered:
    """`to_slopes` (d, d − 1) takes a row to whitened predictors, whose squared length is h."""
    y, exposure = cases.y, np.exp(cases.offset)
    own = family.mean(cases.linked(coef) + cases.offset)
    usual = family.mean(common @ cases.x + cases.offset)

    def total(values: Array | float) -> Array:
        return cases.cells.sums(cases.weights * values)

    pearson = np.zeros(0)
    if family.estimates_dispersion:
        h = ((to_slopes.T @ cases.x) ** 2).sum(axis=0)
        terms = y**2 / usual, h * y**2, h * y * usual, h * usual**2, h * usual
        pearson = np.stack([total(term) for term in terms], axis=-1)
    return Gathered(
        products=working_products(family, coef, cases),
        cases=total(1),
        size=total(exposure),
        squared_size=cases.cells.sums(cases.squared_weights * exposure),
        events=total(y),
        fitted=total(own),
        expected=total(usual),
        deviance=total(family.deviance(y, own)),
        pearson=pearson,
    )
