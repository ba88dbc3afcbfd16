"""What the small sample's rows stand for, and how they are split into folds.

A row may stand for many identical cases, and the rows of one cluster are not independent. The
independent units are the clusters if there are any, and otherwise the cases.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Array

MOST_DEALT = 20_000  # cases that are dealt out one by one; more are split by a multinomial draw


class Fold(NamedTuple):
    rows: Array
    shares: Array  # of each of those rows' cases


def whole_rows(rows: Array) -> Fold:
    return Fold(rows, np.ones(len(rows)))


def split(order: Array, counts: Array, size: int, rng: np.random.Generator) -> list[Fold]:
    """`size` folds of the cases. `order` (n,) ranks the rows, and `counts` (n,) are their cases."""
    if counts.max() == 1:
        return [
            whole_rows(rows) for rows in np.array_split(order[rng.permutation(len(order))], size)
        ]
    if counts.sum() <= MOST_DEALT:
        cases = np.repeat(order, counts[order].astype(int))
        dealt = np.array_split(cases[rng.permutation(len(cases))], size)
        taken = np.array([np.bincount(rows, minlength=len(counts)) for rows in dealt])
    else:
        taken = np.empty((size, len(counts)))
        taken[:, order] = rng.multinomial(counts[order].astype(int), np.full(size, 1 / size)).T
    return [Fold(np.flatnonzero(own), (own / counts)[own > 0]) for own in taken]


def split_clusters(
    order: Array, clusters: Array, size: int, rng: np.random.Generator
) -> list[Fold]:
    """`size` folds of whole clusters, which are taken in the order of their first ranked rows."""
    keys, first = np.unique(clusters[order], return_index=True)
    shuffled = keys[np.argsort(first)][rng.permutation(len(keys))]
    return [
        whole_rows(np.flatnonzero(np.isin(clusters, own))) for own in np.array_split(shuffled, size)
    ]
