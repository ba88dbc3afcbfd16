"""Each sample's own fit, in coordinates θ where V_S = diag(cos²) and V_B = diag(sin²).

Since cos² + sin² = 1, nothing is inverted. A coordinate that one sample cannot estimate has
cos = 0 or sin = 0, and takes the other's value. Elsewhere z = cos·θ and ν = cos²/sin².
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, triangle
from ..caching import cached
from ..errors import InputError
from ..rules.evidence import Evidence, Survey
from ..tolerances import DEPENDENT, HALF_DIGITS, NOISELESS, ROUNDING, TINY_ROOT
from . import clusters as by_cluster
from .gsvd import Gsvd
from .sources import SourceFits

UNSEEN = 1e-8  # a sine below this leaves no digit of 1 − cos²
KNOWN = 1e8  # degrees of freedom of a noise level that is taken as known


@dataclass(frozen=True, eq=False)
class BigSample:
    """All that a fit needs of the big sample. Its survey weights W have a mean of 1."""

    factor: Array  # F with F'F = [X Y]'W[X Y]
    rows: int
    squared_factor: Array | None = None  # G with G'G = X'W²X; None without weights
    mean_square_weight: float = 1.0
    clusters: int | None = None  # how many; G'G is then the middle of their sandwich
    sources: SourceFits | None = None  # if it is made of several


def _divide(top: Array, bottom: Array) -> Array:
    return np.divide(top, bottom, out=np.zeros(len(top)), where=bottom > 0)


def _effective_dof(dof: int, mean_square_weight: float) -> float:
    """Uneven weights leave fewer rows' worth of evidence on the noise."""
    return max(dof / mean_square_weight, 1.0) if dof > 0 else 0.0


class JointBasis:
    """Both samples' least squares, in r coordinates θ: coefficients = `basis` @ θ.

    `x` (n, d) and `y` (n,) are the small sample in working units, and `weights` (n,) its survey
    weights, with a mean of 1. With `intercept`, the first column holds ones. `precisions` (n,) come
    with a working problem. Its noise is 1 or, given the small sample's `dispersion`, the larger of
    that and the big sample's.

    `counts` (n,) are the cases that each row stands for, and `clusters` (n,) the rows' keys.

    `small`, `big` and `constant` (r,) are the two fits and the constant function, in θ. `in_small`,
    `in_big` and `in_both` flag who informs each coordinate. `s2` and `b2` are the noise variances.
    The attributes `x` and `y` are multiplied by the root of each row's weight.
    """

    def __init__(
        self,
        x: Array,
        y: Array,
        weights: Array,
        big: BigSample,
        intercept: bool,
        precisions: Array | None = None,
        dispersion: float | None = None,
        counts: Array | None = None,
        clusters: Array | None = None,
    ) -> None:
        self.counts = np.ones(len(y)) if counts is None else counts
        self.n, self.N, self.sources = round(self.counts.sum()), big.rows, big.sources
        row_weights = weights * self.counts * (1 if precisions is None else precisions)
        root = np.sqrt(row_weights)
        self.x, self.y = x * root[:, None], y * root
        self.mass, self.noise_known = float(row_weights.sum()), precisions is not None

        small = triangle(np.column_stack([self.x, self.y]))
        joint = Gsvd(small[:, :-1], big.factor[:, :-1])
        self._take_basis(joint)
        self._find_constant(intercept)
        big_rss = self._fit_both(joint, small[:, -1], big.factor[:, -1])
        self._find_spreads(weights, big)
        self._measure_noise(weights, big, big_rss, dispersion)

        self.clusters: Array | None = None
        self.cluster_covariance: Array | None = None
        self.alike = 0.0  # the correlation of two cases in one cluster
        if clusters is not None:
            self._allow_for(np.unique(clusters, return_inverse=True)[1], weights)

    def _take_basis(self, joint: Gsvd) -> None:
        """A cosine or sine that is only rounding error becomes 0: that sample is blind there."""
        self.basis, self.inverse = joint.basis, joint.inverse
        floor = max(DEPENDENT, ROUNDING * joint.condition)
        self.in_small, self.in_big = joint.cos > floor, joint.sin > max(floor, UNSEEN)
        self.in_both = self.in_small & self.in_big
        self.cos, self.sin = joint.cos * self.in_small, joint.sin * self.in_big

    def _find_constant(self, intercept: bool) -> None:
        """The intercept's direction in θ, of length 1 in V_S. A published model may not see it."""
        self.constant = self.inverse[:, 0] / np.sqrt(self.mass if self.noise_known else self.n)
        if not intercept:
            self.constant[:] = 0
        seen = np.linalg.norm(self.constant[self.in_big])
        self.big_has_level = bool(seen >= HALF_DIGITS * np.linalg.norm(self.constant))
        if not self.big_has_level:  # what is left there is rounding error
            self.constant[self.in_big] = 0

    def _fit_both(self, joint: Gsvd, small_y: Array, big_y: Array) -> float:
        """The columns are orthogonal in θ, so least squares is θ_S = X'y/cos², θ_B = X'y/sin².

        Gives the big sample's residual sum of squares.
        """
        self.z_small = _divide(joint.top.T @ small_y, self.cos)
        self.z_big = _divide(joint.bottom.T @ big_y, self.sin)
        own_small, own_big = _divide(self.z_small, self.cos), _divide(self.z_big, self.sin)
        self.small = np.where(self.in_small, own_small, own_big)
        self.big = np.where(self.in_big, own_big, own_small)
        self.rss = float(((small_y - joint.top @ own_small) ** 2).sum())
        return float(((big_y - joint.bottom @ own_big) ** 2).sum())

    def _find_spreads(self, weights: Array, big: BigSample) -> None:
        """The covariances of cos·θ_S and sin·θ_B at unit noise: the identity, but for weights."""
        uneven = bool(np.ptp(weights))
        self.weighted = uneven or big.squared_factor is not None
        squared = self.x * np.sqrt(weights)[:, None] if uneven else None
        self.small_spread = self._spread(squared, self.cos)
        self.big_spread = self._spread(big.squared_factor, self.sin)

    def _measure_noise(
        self, weights: Array, big: BigSample, big_rss: float, dispersion: float | None
    ) -> None:
        """Each sample's σ² comes from E RSS = σ²(ΣW − tr spread), if it has rows to spare."""
        mean_square = self.counts @ weights**2 / self.n
        self.small_dof = _effective_dof(self.n - int(self.in_small.sum()), mean_square)
        self.big_dof = _effective_dof(self.N - int(self.in_big.sum()), big.mean_square_weight)
        s2 = float(self.rss / max(self.counts @ weights - np.trace(self.small_spread), NOISELESS))
        b2 = float(big_rss / max(self.N - np.trace(self.big_spread), NOISELESS))
        if self.noise_known:
            measured = b2 if self.big_dof else 0.0
            self.s2 = self.b2 = 1.0 if dispersion is None else max(dispersion, measured, NOISELESS)
            # The big sample's own intervals take its own dispersion.
            self.big_noise = b2 if dispersion is not None and self.big_dof else self.b2
            self.small_dof = self.big_dof = KNOWN
        elif self.small_dof or self.big_dof:  # one with no rows to spare takes the other's
            self.s2 = s2 if self.small_dof else b2
            self.b2 = self.big_noise = b2 if self.big_dof else s2
        else:
            raise InputError(
                "Neither sample has more rows than coefficients, so the noise cannot be measured. "
                "Choose fewer predictors, or add rows."
            )
        if big.clusters:
            self.big_dof = min(self.big_dof, max(big.clusters - 1, 1))

    def _allow_for(self, clusters: Array, weights: Array) -> None:
        """Sets `cluster_covariance` (d, d) for intervals, and `small_spread` for the rules."""
        self.clusters, self.weighted = clusters, True
        self.small_dof = min(self.small_dof, by_cluster.dof(clusters, weights * self.counts))
        to_z, square = self.in_z(self.basis), np.ix_(self.in_small, self.in_small)
        rows, residuals = self.x @ to_z, self.y - self.x @ (self.basis @ self.small)
        root = np.sqrt(weights * self.counts)
        loads = rows * root[:, None]
        own = by_cluster.jackknife(rows, residuals, clusters, loads, self.s2)
        self.alike = by_cluster.correlation(residuals / root, self.counts, clusters)
        floor = by_cluster.exchangeable(self.small_spread[square], loads, clusters, self.alike)
        self.small_spread[square] = by_cluster.at_least(own / max(self.s2, TINY_ROOT), floor)
        self.cluster_covariance = to_z @ own @ to_z.T

    def _spread(self, squared_factor: Array | None, size: Array) -> Array:
        """The (r, r) covariance of size·θ at unit noise, given G with G'G = X'W²X, or None."""
        if squared_factor is None:
            return np.diag(size > 0).astype(float)
        loads = squared_factor @ self.basis * _divide(np.ones(len(size)), size)
        return loads.T @ loads

    @cached
    def slopes(self) -> Array:
        """The big fit, less its mean prediction for the small sample."""
        level = self.cos**2 * self.constant
        mean = level @ self.big / (level @ self.constant) if level.any() else 0.0
        slopes = (self.big - mean * self.constant) * self.in_big
        flat = np.linalg.norm(slopes) <= 10 * DEPENDENT * np.linalg.norm(self.big)
        return np.zeros_like(slopes) if flat else slopes

    @cached
    def slope(self) -> Array:
        """`slopes` as u with u'(V_S + V_T/20)u = 1, where V_T = (V_S + V_B)·n/(n + N)."""
        metric = self.cos**2 + self.n / (self.n + self.N) / 20
        return self.slopes / (np.sqrt(metric @ self.slopes**2) or 1)

    def covariances(self) -> Survey:
        """Of both fits at unit noise, in the z coordinates that both samples inform."""
        both = self.in_both
        ratio, square = self.cos[both] / self.sin[both], np.ix_(both, both)
        return Survey(self.small_spread[square], self.big_spread[square] * np.outer(ratio, ratio))

    def gap_noise(self) -> Array:
        """The gap's covariance if there is no bias, in the coordinates of `covariances`."""
        spread = self.covariances()
        return self.s2 * spread.small + self.b2 * spread.big

    @cached
    def least_square(self) -> float:
        """A sum of squares in y's units that is only rounding error, and is never 0."""
        return NOISELESS**2 * max(float(self.y @ self.y), 1e-200)

    def in_z(self, loads: Array) -> Array:
        """Linear functions of θ, (m, r), as functions of the z that the small sample informs."""
        return loads[:, self.in_small] / self.cos[self.in_small]

    def evidence(self, tau: float) -> Evidence:
        """What a rule may see, as a batch of one. A big row counts as `tau` small ones."""
        both = self.in_both
        cos = self.cos[both]
        to_z = cos[:, None] * self.inverse[both]
        return Evidence(
            n=self.n,
            N=self.N,
            gap=(cos * (self.big - self.small)[both])[None, None],
            nu=((cos / self.sin[both]) ** 2)[None, None],
            level=(cos * self.constant[both])[None, None],
            slope=(cos * self.slope[both])[None, None],
            s2=np.full((1, 1, 1), self.s2),
            b2=np.full((1, 1, 1), self.b2),
            small_dof=self.small_dof,
            big_dof=self.big_dof,
            tau=tau,
            clustered=self.clusters is not None,
            noise_known=self.noise_known,
            survey=self.covariances() if self.weighted and both.any() else None,
            between=to_z @ self.sources.between @ to_z.T if self.sources else None,
        )

    def estimable(self, functionals: Array, by: Array) -> Array:
        """Which rows of `functionals` (m, d) lie within the coordinates flagged in `by` (r,)."""
        loads = functionals @ self.basis
        return np.linalg.norm(loads[:, ~by], axis=1) <= HALF_DIGITS * np.linalg.norm(loads, axis=1)
