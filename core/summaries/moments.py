"""A matrix of any height, reduced to its column means and a triangular factor."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from ..arrays import Array, triangle
from ..columns.terms import Feature


@dataclass(frozen=True)
class Moments:
    """factor'·factor is the weighted sum of squares and products about the mean."""

    features: tuple[Feature, ...]
    rows: int
    weight: float
    mean: Array
    factor: Array
    low: Array
    high: Array

    @classmethod
    def of(cls, features: Sequence[Feature], matrix: Array, weights: Array | None) -> "Moments":
        """Overwrites `matrix`."""
        rows, width = matrix.shape
        if not rows:
            zero = np.zeros(width)
            return cls(tuple(features), 0, 0.0, zero, matrix, zero, zero)
        low, high = matrix.min(axis=0), matrix.max(axis=0)
        mean = matrix.mean(axis=0) if weights is None else weights @ matrix / weights.sum()
        mean = np.where(low == high, low, mean)
        matrix -= mean
        if weights is not None:
            matrix *= np.sqrt(weights)[:, None]
        weight = float(rows if weights is None else weights.sum())
        return cls(tuple(features), rows, weight, mean, _factor(features, matrix), low, high)

    @property
    def spread(self) -> Array:
        """Each feature's standard deviation."""
        return np.asarray(np.linalg.norm(self.factor, axis=0) / np.sqrt(self.weight))

    def select(self, features: Sequence[Feature]) -> "Moments":
        """These features, in this order. One that is absent is a category with no rows here."""
        place = {feature: index for index, feature in enumerate(self.features)}
        at = [place.get(feature, -1) for feature in features]

        def pick(values: Array) -> Array:
            return np.concatenate([values, np.zeros((*values.shape[:-1], 1))], axis=-1)[..., at]

        parts = map(pick, (self.mean, self.factor, self.low, self.high))
        return Moments(tuple(features), self.rows, self.weight, *parts)

    def __add__(self, other: "Moments") -> "Moments":
        """Stack both factors on the difference of the means, and factor again."""
        if not self.rows or not other.rows:
            return self if self.rows else other
        features = list(dict.fromkeys(self.features + other.features))
        a, b = self.select(features), other.select(features)
        weight, step = a.weight + b.weight, b.mean - a.mean
        between = np.sqrt(a.weight / weight * b.weight) * step
        return Moments(
            tuple(features),
            a.rows + b.rows,
            weight,
            a.mean + b.weight / weight * step,
            triangle(np.vstack([a.factor, b.factor, between])),
            np.minimum(a.low, b.low),
            np.maximum(a.high, b.high),
        )


def _factor(features: Sequence[Feature], centred: Array) -> Array:
    """Cholesky of the scaled products is ten times as fast as QR, but squares the condition number.

    So it is used only where the least eigenvalue is above 1e-4, which leaves eleven digits.
    """
    products = centred.T @ centred
    scale = np.sqrt(np.diag(products))
    # A column's centred indicators sum to zero, so its last one follows from the others.
    groups: dict[str, list[int]] = {}
    for index, feature in enumerate(features):
        if len(feature) == 1 and feature[0][1] is not None and scale[index]:
            groups.setdefault(feature[0][0], []).append(index)
    lasts = {group[-1] for group in groups.values()}
    own = [index for index in np.flatnonzero(scale) if index not in lasts]
    scaled = products[np.ix_(own, own)] / np.outer(scale[own], scale[own])
    if not own or np.linalg.eigvalsh(scaled)[0] < 1e-4:
        return triangle(centred)
    factor = np.zeros((len(own), len(features)))
    factor[:, own] = linalg.cholesky(scaled) * scale[own]
    for *others, last in groups.values():
        factor[:, last] = -factor[:, others].sum(axis=1)
    return factor
