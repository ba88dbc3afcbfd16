"""Two samples as arrays: all that a solver is given."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array
from ..caching import Caching, cached
from ..families import LINEAR, Family
from ..tolerances import DEPENDENT, SINGULAR, TINY
from .joint_basis import BigSample, JointBasis


@dataclass(frozen=True, eq=False)
class Problem(Caching):
    x: Array  # (n, d): the small sample, in working units
    y: Array
    weights: Array  # with a mean of 1
    big: BigSample
    intercept: bool  # the first column holds ones
    to_raw: Array  # (d, d): turns working coefficients into those that a user reads
    tie_break: Array  # of the γ that fit equally well, the one with least ‖tie_break·γ‖ is taken
    family: Family = LINEAR
    offset: Array | None = None  # the log of each row's exposure
    precisions: Array | None = None  # given for a working problem, whose y is on the link's scale
    dispersion: float | None = None  # of a working problem, if its family has one to estimate

    @cached
    def fits(self) -> JointBasis:
        if self.family.reweighted and self.precisions is None:
            return self.working(self.start).fits
        parts = self.x, self.y, self.weights, self.big, self.intercept
        return JointBasis(*parts, self.precisions, self.dispersion)

    @property
    def fit_weights(self) -> Array:
        return self.weights if self.precisions is None else self.weights * self.precisions

    def linked(self, coef: Array) -> Array:
        """Each row's prediction on the link's scale: (n,) for `coef` (d,), or (m, n) for (m, d)."""
        return coef @ self.x.T + (0 if self.offset is None else self.offset)

    def working(self, coef: Array) -> "Problem":
        """The least-squares problem that approximates the likelihood near `coef`."""
        residual, precisions = self.family.working(self.y, self.linked(coef))
        y, dispersion = self.x @ coef + residual, self._dispersion_at_start
        return replace(self, y=y, precisions=precisions, offset=None, dispersion=dispersion)

    @cached
    def _dispersion_at_start(self) -> float | None:
        """Pearson's, plain or weighted by each row's leverage on the slopes, whichever is larger.

        At the fitted values it would shrink as a fit chased one large count. The rule would then
        borrow less, and chase it further.
        """
        if not self.family.estimates_dispersion:
            return None
        mean = self.family.mean(self.linked(self.start))
        squares, variance = (self.y - mean) ** 2, self.family.variance(mean)
        plain = np.average(squares / variance, weights=self.weights)
        weights, slopes = self.weights * variance, self.x[:, int(self.intercept) :]
        slopes = slopes - np.average(slopes, axis=0, weights=weights)
        inverse = np.linalg.pinv(slopes.T * weights @ slopes, rcond=SINGULAR, hermitian=True)
        leverage = self.weights * (slopes @ inverse * slopes).sum(axis=1)
        return float(max(plain, leverage @ squares / max(leverage @ variance, TINY)))

    @property
    def plain_level(self) -> float:
        """The fit with no predictor."""
        mean = self.family.steady_mean(self.y, self.weights)
        exposure = 1 if self.offset is None else np.exp(self.offset).mean()
        return float(self.family.link(np.array(mean)) - np.log(exposure))

    @cached
    def start(self) -> Array:
        """The big fit, with its level updated to the small sample's."""
        factor = self.big.factor
        coef = np.linalg.lstsq(factor[:, :-1], factor[:, -1], rcond=DEPENDENT)[0]
        wanted = self.family.steady_mean(self.y, self.weights)
        for _ in range(4 if self.intercept else 0):
            mean = np.average(self.family.mean(self.linked(coef)), weights=self.weights)
            coef[0] += self.family.link(np.array(wanted)) - self.family.link(mean)
        return coef

    @property
    def d(self) -> int:
        return int(self.x.shape[1])

    def without(self, rows: Array) -> "Problem":
        """The same problem, less the small sample's rows at these places."""
        kept = np.delete(np.arange(len(self.y)), rows)
        names = ("x", "y", "weights", "offset", "precisions")
        given = [name for name in names if getattr(self, name) is not None]
        return replace(self, **{name: getattr(self, name)[kept] for name in given})

    def folds(self, size: int | None, seed: int) -> list[Array]:
        """Row numbers of each of `size` folds; None gives each row its own.

        Rows are ranked first, so their order in the file is moot.
        """
        n = len(self.y)
        ranked = np.lexsort([np.round(np.linalg.norm(self.x, axis=1), 9), self.y])
        return np.array_split(ranked[np.random.default_rng(seed).permutation(n)], min(size or n, n))
