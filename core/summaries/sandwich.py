"""The cluster-robust covariance of the big sample's fit, in the form that survey weights use."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Array, triangle
from ..columns.design import Design
from ..columns.terms import Feature
from .contents import Contents
from .designing import to_working

UNSEEN = 1e-10  # the share of the information below which a direction has none


def cluster_factor(big: Contents, design: Design, features: Sequence[Feature]) -> Array:
    """G, with noise·G'G the middle of the CR2 sandwich, in working units.

    `features` are the design's candidates. The survey weights get a mean of 1. The noise level is
    1 for a family that fixes it, and otherwise the one that solves E RSS = noise·(N − tr V⁻¹G'G).
    """
    products = _in_working_units(big, design, features) * (big.rows / big.sums.moments.weight)
    total = products.sum(axis=0)
    sizes, axes = np.linalg.eigh(total[:-1, :-1])
    seen = sizes > UNSEEN * sizes[-1]
    whiten = axes[:, seen] / np.sqrt(sizes[seen])  # turns V = X'WX into the identity
    shares, pulls = whiten.T @ products[:, :-1, :-1] @ whiten, products[:, :-1, -1] @ whiten
    coef = pulls.sum(axis=0)
    scores = _unshrunk(pulls - shares @ coef, shares)
    if design.terms.family.estimates_dispersion:
        noise = (max(total[-1, -1] - coef @ coef, 0) + (scores**2).sum()) / big.rows
        scores /= np.sqrt(noise) or 1
    return triangle(scores @ (axes[:, seen] * np.sqrt(sizes[seen])).T)


def _unshrunk(scores: Array, shares: Array) -> Array:
    """A cluster draws the fit toward itself by its share of V. (I − share)^(−1/2) undoes that."""
    own, axes = np.linalg.eigh(shares)
    rest = np.where(1 - own > np.sqrt(UNSEEN), 1 - own, np.inf)
    along = np.einsum("gij,gi->gj", axes, scores) / np.sqrt(rest)
    return np.asarray(np.einsum("gij,gj->gi", axes, along))


def _in_working_units(big: Contents, design: Design, features: Sequence[Feature]) -> Array:
    """Each block's [X Y]'W[X Y]."""
    sums = big.clusters
    assert sums is not None
    change = to_working(sums.features, sums.shift, design, features)
    return np.asarray(change.T @ sums.products @ change)
