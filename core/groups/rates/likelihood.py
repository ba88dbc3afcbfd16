"""Each group's likelihood without its rows: whole in the level, and quadratic in the slopes.

A pass gives the working problem at one fit, the anchor. Levels can lie far from there, as when all
groups are pooled, so the level's part is replaced by the likelihood of the group's total of events.
That is exact with no predictors, and exact for a count whose slopes stay at the anchor's.
"""

from collections.abc import Sequence

import numpy as np

from ...arrays import Array
from ...families import Family
from ...tolerances import TINY
from .passes import Gathered

NODES, SHARES = np.polynomial.hermite_e.hermegauss(7)  # a standard normal, at seven points
SHARES = SHARES / SHARES.sum()


def extra_deviance(family: Family, rate: Array, linked: Array, other: Array) -> Array:
    """For each case of a group with this `rate`: its deviance at `linked`, less that at `other`.

    That difference is a straight line in the response, so those of a 0 and of a 1 give it.
    """
    means = family.mean(np.array([linked, other]))
    none, one = (np.subtract(*family.deviance(np.full(means.shape, y), means)) for y in (0.0, 1.0))
    return none + rate * (one - none)


class Likelihood:
    """Of the cases in some `folds`. Coefficients are (groups, d) or (d,), in the design's units.

    `worth` (groups,) scales each group's sums to the evidence that they hold.
    """

    def __init__(
        self, family: Family, found: Gathered, anchor: Array, worth: Array, folds: Sequence[int]
    ) -> None:
        def total(part: Array) -> Array:
            return np.einsum("gf...,g->g...", part[:, folds], worth)

        self.family, self.anchor = family, anchor
        self.size, self.events = total(found.size), total(found.events)
        self._deviance, products = total(found.deviance), total(found.products)
        self._weight = np.maximum(products[:, 0, 0], TINY)
        self.mean_row = products[:, 0, :-1] / self._weight[:, None]  # under the working weights
        self.mean_row[:, 0] = 1
        within = products[:, :-1] - self.mean_row[..., None] * products[:, :1]
        self._curvature, self._score = within[..., :-1], within[..., -1]  # of the slopes
        self._base = family.link(total(found.fitted) / np.maximum(self.size, TINY))
        # The link of a mean of unequal chances moves more slowly than each chance's own link.
        whole = self.variance(self._base)
        self.pace = np.divide(self._weight, whole, out=np.ones_like(whole), where=whole > 0)

    def variance(self, linked: Array) -> Array:
        """Of each group's total, were this the link of its rate."""
        return self.size * self.family.variance(self.family.mean(linked))

    def linked(self, coef: Array) -> Array:
        """The link of each group's mean fitted value."""
        return self._base + self.pace * (self.mean_row * (coef - self.anchor)).sum(axis=1)

    def with_level(self, coef: Array, linked: Array) -> Array:
        """`coef`, with each group's level moved so that `self.linked` gives `linked`."""
        moved = np.array(np.broadcast_to(coef, self.anchor.shape))
        moved[:, 0] += (linked - self.linked(coef)) / self.pace
        return moved

    def _means(self, coef: Array, doubt: Array | float) -> Array:
        """As (nodes, groups), over a level whose variance about `coef`'s is `doubt`."""
        return self.family.mean(self.linked(coef) + NODES[:, None] * self.pace * np.sqrt(doubt))

    def mean_rate(self, coef: Array, doubt: Array | float) -> Array:
        """Each group's rate, on average over that doubt."""
        return SHARES @ self._means(coef, doubt)

    def working(self, coef: Array, doubt: Array | float = 0) -> Array:
        """The working problem about `coef`, as the solver's sums, (groups, d + 1, d + 1).

        Its score and weight are averaged over the `doubt` in each level, a variance. Taken at one
        point, they would understate how much groups differ when events are rare.
        """
        means = self._means(coef, doubt)
        weight = self.size * (SHARES @ self.family.variance(means)) * self.pace
        surplus = self.events - self.size * (SHARES @ means)
        curvature = self._curvature * (weight / self._weight)[:, None, None]
        row, level = self.mean_row, (self.mean_row * coef).sum(axis=1)
        moment = self._score + np.einsum("gij,gj->gi", curvature, self.anchor)
        moment += row * (weight * level + surplus)[:, None]
        sums = np.zeros((len(row), row.shape[1] + 1, row.shape[1] + 1))
        sums[:, :-1, :-1] = curvature + weight[:, None, None] * row[:, None] * row[..., None]
        sums[:, -1, :-1] = sums[:, :-1, -1] = moment  # the corner changes no fit at known noise
        return sums

    def slope_step(self, coef: Array) -> Array:
        """How far each group's slopes move its rows from the anchor, as a root mean square."""
        step = coef - self.anchor
        square = np.einsum("gi,gij,gj->g", step, self._curvature, step)
        return np.sqrt(np.maximum(square, 0) / self._weight)

    def deviance(self, coef: Array) -> Array:
        """Of each group's cases, at `coef`."""
        linked = self.linked(coef)
        rate = self.events / np.maximum(self.size, TINY)
        level = self.size * extra_deviance(self.family, rate, linked, self._base) / self.pace
        bend = self.variance(linked) * self.pace * self.slope_step(coef) ** 2
        slopes = bend - 2 * (self._score * (coef - self.anchor)).sum(axis=1)
        return np.maximum(self._deviance + level + slopes, 0)
