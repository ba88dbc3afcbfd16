"""Each group's likelihood without its rows: whole in the level, and quadratic in the slopes.

A pass over the rows gathers each group's sums at one fit, `last_fit`. At other coefficients β, the
link of a group's rate is taken to be

    η(β) = η(last_fit) + link_speed · x̄'(β − last_fit)

where x̄ is its mean row under the working weights w. The link of a mean of unequal chances moves
more slowly than each chance's own link: link_speed = Σw ÷ (size · variance at the group's rate),
which is 1 if its rows are alike.

Levels can lie far from the last fit, as when all groups are pooled. So the level's part is the
likelihood of the group's total of events at η(β), and only the slopes keep the pass's quadratic.
That is exact with no predictors, and for a count whose slopes stay as they were.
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

    `case_weight` (groups,) multiplies each group's sums, so that they count independent cases:
    Σv/Σv² for survey weights v, divided by the dispersion.
    """

    def __init__(
        self,
        family: Family,
        found: Gathered,
        last_fit: Array,
        case_weight: Array,
        folds: Sequence[int],
    ) -> None:
        def total(part: Array) -> Array:
            return np.einsum("gf...,g->g...", part[:, folds], case_weight)

        self.family, self.last_fit = family, last_fit
        self.size, self.events = total(found.size), total(found.events)
        self._deviance, products = total(found.deviance), total(found.products)
        self._weight = np.maximum(products[:, 0, 0], TINY)
        self.mean_row = products[:, 0, :-1] / self._weight[:, None]  # under the working weights
        self.mean_row[:, 0] = 1
        within = products[:, :-1] - self.mean_row[..., None] * products[:, :1]
        self._curvature, self._score = within[..., :-1], within[..., -1]  # of the slopes
        self._base = family.link(total(found.fitted) / np.maximum(self.size, TINY))
        whole = self.variance(self._base)
        self.link_speed = np.divide(self._weight, whole, out=np.ones_like(whole), where=whole > 0)

    def variance(self, linked: Array) -> Array:
        """Of each group's total, were this the link of its rate."""
        return self.size * self.family.variance(self.family.mean(linked))

    def linked(self, coef: Array) -> Array:
        """The link of each group's mean fitted value."""
        return self._base + self.link_speed * (self.mean_row * (coef - self.last_fit)).sum(axis=1)

    def with_level(self, coef: Array, linked: Array) -> Array:
        """`coef`, with each group's level moved so that `self.linked` gives `linked`."""
        moved = np.array(np.broadcast_to(coef, self.last_fit.shape))
        moved[:, 0] += (linked - self.linked(coef)) / self.link_speed
        return moved

    def _means(self, coef: Array, level_variance: Array | float) -> Array:
        """As (nodes, groups), at seven points of a level with this variance about `coef`'s."""
        return self.family.mean(
            self.linked(coef) + NODES[:, None] * self.link_speed * np.sqrt(level_variance)
        )

    def mean_rate(self, coef: Array, level_variance: Array | float) -> Array:
        """Each group's rate, on average over a Gaussian level of this variance."""
        return SHARES @ self._means(coef, level_variance)

    def working(self, coef: Array, level_variance: Array | float = 0) -> Array:
        """The working problem about `coef`, as the solver's sums, (groups, d + 1, d + 1).

        Its score and weight are averaged over a Gaussian level of that variance. Taken at one
        point, they would understate how much groups differ when events are rare.
        """
        means = self._means(coef, level_variance)
        weight = self.size * (SHARES @ self.family.variance(means)) * self.link_speed
        surplus = self.events - self.size * (SHARES @ means)
        curvature = self._curvature * (weight / self._weight)[:, None, None]
        row, level = self.mean_row, (self.mean_row * coef).sum(axis=1)
        moment = self._score + np.einsum("gij,gj->gi", curvature, self.last_fit)
        moment += row * (weight * level + surplus)[:, None]
        sums = np.zeros((len(row), row.shape[1] + 1, row.shape[1] + 1))
        sums[:, :-1, :-1] = curvature + weight[:, None, None] * row[:, None] * row[..., None]
        sums[:, -1, :-1] = sums[:, :-1, -1] = moment  # the corner changes no fit at known noise
        return sums

    def slope_step(self, coef: Array) -> Array:
        """How far each group's slopes move its rows from the last fit, as a root mean square."""
        step = coef - self.last_fit
        square = np.einsum("gi,gij,gj->g", step, self._curvature, step)
        return np.sqrt(np.maximum(square, 0) / self._weight)

    def deviance(self, coef: Array) -> Array:
        """Of each group's cases, at `coef`."""
        linked = self.linked(coef)
        rate = self.events / np.maximum(self.size, TINY)
        level = self.size * extra_deviance(self.family, rate, linked, self._base) / self.link_speed
        bend = self.variance(linked) * self.link_speed * self.slope_step(coef) ** 2
        slopes = bend - 2 * (self._score * (coef - self.last_fit)).sum(axis=1)
        return np.maximum(self._deviance + level + slopes, 0)
