"""Two samples as arrays: all that a solver is given."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array
from ..caching import Caching, cached
from ..families import LINEAR, Family
from ..tolerances import DEPENDENT, SINGULAR, TINY
from .folds import Fold, split, split_clusters
from .joint_basis import BigSample, JointBasis


@dataclass(frozen=True, eq=False)
class Problem(Caching):
    x: Array  # (n, d): the small sample, in working units
    y: Array
    weights: Array  # with a mean of 1 over the cases
    big: BigSample
    intercept: bool  # the first column holds ones
    to_raw: Array  # (d, d): turns working coefficients into those that a user reads
    tie_break: Array  # of the γ that fit equally well, the one with least ‖tie_break·γ‖ is taken
    family: Family = LINEAR
    offset: Array | None = None  # the log of each row's exposure
    counts: Array | None = None  # the identical cases that each row stands for
    clusters: Array | None = None  # a key for each row
    precisions: Array | None = None  # given for a working problem, whose y is on the link's scale
    dispersion: float | None = None  # of a working problem, if its family has one to estimate

    @cached
    def fits(self) -> JointBasis:
        if self.family.reweighted and self.precisions is None:
            return self.working(self.start).fits
        parts = self.x, self.y, self.weights, self.big, self.intercept
        return JointBasis(*parts, self.precisions, self.dispersion, self.counts, self.clusters)

    @property
    def cases(self) -> Array:
        return np.ones(len(self.y)) if self.counts is None else self.counts

    @property
    def units(self) -> int:
        """How many independent ones there are: clusters, or else cases."""
        return round(self.cases.sum()) if self.clusters is None else len(np.unique(self.clusters))

    @cached
    def row_weights(self) -> Array:
        """Of all of a row's cases together."""
        return self.weights * self.cases

    @property
    def fit_weights(self) -> Array:
        return self.row_weights if self.precisions is None else self.row_weights * self.precisions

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
        plain = np.average(squares / variance, weights=self.row_weights)
        weights, slopes = self.row_weights * variance, self.x[:, int(self.intercept) :]
        slopes = slopes - np.average(slopes, axis=0, weights=weights)
        inverse = np.linalg.pinv(slopes.T * weights @ slopes, rcond=SINGULAR, hermitian=True)
        leverage = self.row_weights * (slopes @ inverse * slopes).sum(axis=1)
        return float(max(plain, leverage @ squares / max(leverage @ variance, TINY)))

    @property
    def plain_level(self) -> float:
        """The fit with no predictor."""
        mean = self.family.steady_mean(self.y, self.row_weights)
        exposure = 1 if self.offset is None else np.average(np.exp(self.offset), weights=self.cases)
        return float(self.family.link(np.array(mean)) - np.log(exposure))

    @cached
    def start(self) -> Array:
        """The big fit, with its level updated to the small sample's."""
        factor = self.big.factor
        coef = np.linalg.lstsq(factor[:, :-1], factor[:, -1], rcond=DEPENDENT)[0]
        wanted = self.family.steady_mean(self.y, self.row_weights)
        for _ in range(4 if self.intercept else 0):
            mean = np.average(self.family.mean(self.linked(coef)), weights=self.row_weights)
            coef[0] += self.family.link(np.array(wanted)) - self.family.link(mean)
        return coef

    @property
    def d(self) -> int:
        return int(self.x.shape[1])

    def without(self, fold: Fold) -> "Problem":
        """The same problem, less these cases of the small sample."""
        left = self.cases.copy()
        left[fold.rows] = np.round(left[fold.rows] * (1 - fold.shares))
        names = ("x", "y", "weights", "offset", "clusters", "precisions")
        given = [name for name in names if getattr(self, name) is not None]
        kept = {name: getattr(self, name)[left > 0] for name in given}
        return replace(self, **kept, counts=None if self.counts is None else left[left > 0])

    def folds(self, size: int | None, seed: int) -> list[Fold]:
        """`size` of them, or with None one for each unit. They split a row's cases, and no cluster.

        Rows are ranked first, so their order in the file is moot.
        """
        ranked = np.lexsort([np.round(np.linalg.norm(self.x, axis=1), 9), self.y])
        size, rng = min(size or self.units, self.units), np.random.default_rng(seed)
        if self.clusters is not None:
            return split_clusters(ranked, self.clusters, size, rng)
        return split(ranked, self.cases, size, rng)

    def leaves_out_cases(self, folds: int | None) -> bool:
        """Whether so many folds come to one case at a time, for which leverages are a shortcut."""
        return self.clusters is None and (folds is None or folds >= self.units)
