"""The small fit's covariance when the rows of one cluster are not independent.

All is in z coordinates, where that fit's V is the identity. `rows` (n, r) has orthonormal columns,
and like `residuals` (n,) it is multiplied by the root of each row's whole weight. `clusters` (n,)
numbers them from 0.
"""

import numpy as np
from scipy import linalg

from ..arrays import Array
from ..tolerances import HALF_DIGITS, TINY

MOST_ALIKE = 0.99  # the correlation within clusters, short of 1 so that some noise is left


def _totals(clusters: Array, values: Array) -> Array:
    totals = np.zeros((clusters.max() + 1, *values.shape[1:]))
    np.add.at(totals, clusters, values)
    return totals


def dof(clusters: Array, weights: Array) -> float:
    """One less than the clusters, of which uneven ones count as fewer. `weights` is (n,)."""
    sizes = _totals(clusters, weights)
    return float(max(sizes.sum() ** 2 / (sizes @ sizes) - 1, 1))


def jackknife(rows: Array, residuals: Array, clusters: Array, loads: Array, noise: float) -> Array:
    """CR3: the spread of the fits that leave out one cluster each, as (r, r).

    What one cluster alone informs leaves no residual. There its rows are taken to share all their
    `noise`. `loads` (n, r) are as for `exchangeable`.
    """
    scores, sums = _totals(clusters, rows * residuals[:, None]), _totals(clusters, loads)
    leverage, blind = _totals(clusters, (rows**2).sum(axis=1)), np.zeros_like(scores)
    order = np.argsort(clusters, kind="stable")
    members = np.split(order, np.cumsum(np.bincount(clusters))[:-1])
    # A cluster of little leverage has hardly drawn the fit toward itself, and is left as it is.
    for cluster in np.flatnonzero(leverage > 0.005):
        own = rows[members[cluster]]
        _, sizes, axes = np.linalg.svd(own, full_matrices=False)
        room = 1 - sizes**2
        lone = room < HALF_DIGITS
        grown = np.where(lone, -1, sizes**2 / np.maximum(room, HALF_DIGITS))
        scores[cluster] += (axes @ scores[cluster] * grown) @ axes
        blind[cluster] = (axes[lone] @ sums[cluster]) @ axes[lone]
    return (1 - 1 / len(scores)) * scores.T @ scores + noise * blind.T @ blind


def correlation(errors: Array, counts: Array, clusters: Array) -> float:
    """Between two cases of one cluster. `errors` (n,) are each case's, on one scale."""
    squares, sizes = counts @ errors**2, _totals(clusters, counts)
    products = (_totals(clusters, counts * errors) ** 2).sum() - squares
    pairs = sizes @ (sizes - 1)
    return float(np.clip(products * counts.sum() / (pairs * squares + TINY), 0, MOST_ALIKE))


def exchangeable(independent: Array, loads: Array, clusters: Array, alike: float) -> Array:
    """The (r, r) covariance at unit noise, if any two cases of a cluster have this correlation.

    `independent` is that of uncorrelated cases. `loads` (n, r) say how far z moves when all of a
    row's cases move by one unit of noise.
    """
    sums = _totals(clusters, loads)
    return (1 - alike) * independent + alike * sums.T @ sums


def at_least(covariance: Array, floor: Array) -> Array:
    """The larger of two (r, r) covariances, in each direction that makes both diagonal.

    From few clusters a sandwich is too small in some directions, or singular. A rule would take
    the noise there for bias.
    """
    sizes, axes = linalg.eigh(covariance, floor)
    back = floor @ axes
    return (back * np.maximum(sizes, 1)) @ back.T
