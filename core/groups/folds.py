"""Dealing each group's cases into folds, and adding up within each fold of each group."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array
from ..caching import cached
from ..columns.rows import Rows

FOLDS = 5


@dataclass(frozen=True, eq=False)
class Cells:
    """A cell is one fold of one group. `of_row` is each row's group × FOLDS + fold, and rises."""

    of_row: Array
    groups: int

    @cached
    def group_of_row(self) -> Array:
        return self.of_row // FOLDS

    @cached
    def _runs(self) -> tuple[Array, Array]:
        filled, starts = np.unique(self.of_row, return_index=True)
        return filled, starts

    def sums(self, values: Array) -> Array:
        """Of one value a row, as (groups, folds)."""
        return np.bincount(self.of_row, values, self.groups * FOLDS).reshape(-1, FOLDS)

    def products(self, columns: Array, weights: Array) -> Array:
        """The weighted sums of products of `columns` (k, rows), as (groups, folds, k, k)."""
        size, (filled, starts) = len(columns), self._runs
        found = np.zeros((self.groups * FOLDS, size, size))
        for index in range(size if len(weights) else 0):
            sums = np.add.reduceat(columns[index:] * (weights * columns[index]), starts, axis=1).T
            found[filled, index, index:] = found[filled, index:, index] = sums
        return found.reshape(self.groups, FOLDS, size, size)


def case_weights(rows: Rows, power: int = 1) -> Array:
    """A power of each row's survey weight, times the cases that the row stands for."""
    weights = np.ones(len(rows)) if rows.weights is None else rows.weights**power
    return weights if rows.counts is None else weights * rows.counts


def in_folds(rows: Rows, groups: Array, size: int) -> tuple[Rows, Cells]:
    """The rows in order of their cells, given each row's group among `size`. The deal is seeded.

    Single rows are dealt as evenly as a group allows. A row of several cases is split at random.
    """
    rng = np.random.default_rng(len(groups))
    if rows.counts is None or (rows.counts == 1).all():
        at, shuffled = np.arange(len(groups)), rng.permutation(len(groups))
        in_turn = shuffled[np.argsort(groups[shuffled], kind="stable")]
        folds, counts = np.empty_like(at), np.ones(len(at))
        folds[in_turn] = (at + rng.integers(FOLDS)) % FOLDS
    else:
        dealt = deal(rows.counts, rng)
        at, folds = np.nonzero(dealt)
        counts = dealt[at, folds]
    cells = groups[at] * FOLDS + folds
    order = np.argsort(cells, kind="stable")
    return replace(rows[at[order]], counts=counts[order]), Cells(cells[order], size)


def deal(counts: Array, rng: np.random.Generator) -> Array:
    """Each whole count, split at random among the folds, as (rows, folds)."""
    return rng.multinomial(counts.astype(np.int64), np.full(FOLDS, 1 / FOLDS)).astype(float)
