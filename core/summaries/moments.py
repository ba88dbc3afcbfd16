"""A matrix of any height, reduced to its column means and a triangular factor."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import linalg

from ..arrays import Array, triangle
from ..columns.labels import GAP
from ..columns.terms import Feature, Values, expand

WELL_CONDITIONED = 1e-4  # the least eigenvalue of the correlations that leaves Cholesky 11 digits
COMPLETE = 1e-10  # what rounding leaves of indicators that sum to 1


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
    def of(
        cls,
        features: Sequence[Feature],
        matrix: Array,
        weights: Array | None,
        counts: Array | None = None,
    ) -> "Moments":
        """Overwrites `matrix`. Each of its rows stands for `counts` identical ones."""
        rows, width = matrix.shape
        if counts is not None:
            rows, weights = int(counts.sum()), counts if weights is None else weights * counts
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

    @classmethod
    def of_values(
        cls,
        values: Values,
        features: Sequence[Feature],
        gappy: Sequence[str],
        weights: Array | None,
        counts: Array | None = None,
    ) -> "Moments":
        """A gap in a `gappy` column counts as 0, but not in that column's range."""
        rows = len(next(iter(values.values())))
        matrix = expand(values, features, rows, dict.fromkeys(gappy, 0.0))
        moments = cls.of(features, matrix, weights, counts)
        for name in gappy if rows else ():
            at, held = list(features).index(((name, None),)), np.asarray(values[name])
            moments.low[at] = np.fmin.reduce(held, initial=np.inf)
            moments.high[at] = np.fmax.reduce(held, initial=-np.inf)
        return moments

    def filled(self, fills: Mapping[str, float]) -> "Moments":
        """With these values in place of the zeros that stand for gaps: x + fill·[x is missing]."""
        if not any(((name, GAP),) in self.features for name in fills):
            return self
        place = {feature: index for index, feature in enumerate(self.features)}
        change = np.zeros((len(place), len(place)))
        for index, feature in enumerate(self.features):
            parts = [
                [((name, key), 1.0), ((name, GAP), fills[name])]
                if key is None and name in fills
                else [((name, key), 1.0)]
                for name, key in feature
            ]
            for chosen in itertools.product(*parts):
                factors, sizes = zip(*chosen)
                if len(factors) == 2 and factors[0] == factors[1] and factors[0][1] == GAP:
                    factors = factors[:1]  # an indicator is its own square
                if factors in place:
                    change[place[factors], index] += np.prod(sizes)
        return replace(self, mean=self.mean @ change, factor=self.factor @ change)

    def as_if_no_baselines(self) -> "Moments":
        """Each column's last indicator then varies as the sum of its others does."""
        return replace(self, factor=_factor(self.features, self.factor, complete=True))

    def with_mean_weight_one(self) -> "Moments":
        return self.reweighted(self.rows / self.weight)

    def reweighted(self, by: float) -> "Moments":
        return replace(self, weight=self.weight * by, factor=self.factor * np.sqrt(by))

    def range_of(self, column: str) -> Array:
        at = self.features.index(((column, None),))
        return np.array([self.low[at], self.high[at]])

    @property
    def spread(self) -> Array:
        """Each feature's standard deviation."""
        return np.asarray(np.linalg.norm(self.factor, axis=0) / np.sqrt(self.weight))

    def select(self, features: Sequence[Feature]) -> "Moments":
        """These features, in this order. One that is absent is a category with no rows here."""
        if tuple(features) == self.features:
            return self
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


def _factor(features: Sequence[Feature], centred: Array, complete: bool = False) -> Array:
    """Cholesky of the products is ten times as fast as QR, but squares the condition number.

    `complete` says that each column's indicators are all that it has, with none left as baseline.
    """
    products = centred.T @ centred
    scale = np.sqrt(np.diag(products))
    # A column's centred indicators sum to zero, so its last one follows from the others.
    groups: dict[str, list[int]] = {}
    for index, feature in enumerate(features):
        name, key = feature[0]
        if (
            len(feature) == 1
            and key is not None
            and scale[index]
            and ((name, None),) not in features
        ):
            groups.setdefault(name, []).append(index)
    for name, group in [] if complete else list(groups.items()):
        if products[np.ix_(group, group)].sum() > COMPLETE * (scale[group] ** 2).sum():
            del groups[name]  # its baseline is not among the features
    lasts = {group[-1] for group in groups.values()}
    own = [index for index in np.flatnonzero(scale) if index not in lasts]
    scaled = products[np.ix_(own, own)] / np.outer(scale[own], scale[own])
    if not own or np.linalg.eigvalsh(scaled)[0] < WELL_CONDITIONED:
        return triangle(centred)
    factor = np.zeros((len(own), len(features)))
    factor[:, own] = linalg.cholesky(scaled) * scale[own]
    for *others, last in groups.values():
        factor[:, last] = -factor[:, others].sum(axis=1)
    return factor
