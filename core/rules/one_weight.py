"""Rules that give both fits one weight, or choose between pooling and the small sample."""

import numpy as np
from scipy.special import fdtri

from ..arrays import Array
from .evidence import Evidence, GapTotals, Jump
from .gap_axes import gap_axes

TEST_LEVEL = 0.05


def weighting(totals: GapTotals, h: float = 1.0) -> Array:
    """The inadmissibility theorem's pull, with its h(b²) at `h` times the plug-in value dνb²."""
    return totals.noise / (totals.R + h * totals.d * totals.nu * totals.b2 + totals.noise)


def weighting_adjusted(totals: GapTotals) -> Array:
    return np.minimum(totals.pooling, totals.noise / totals.R)


def james_stein(totals: GapTotals) -> Array:
    """The pull (d − 2)σ²/R, which may pass 1."""
    return max(totals.d - 2, 0) * totals.sigma2 / totals.R


def james_stein_plus(totals: GapTotals) -> Array:
    return np.minimum(james_stein(totals), 1)


def _critical(d: int, small_dof: float, s2: Array, big_dof: float, b2: Array) -> Array:
    """The extra sum of squares at which the F test of γ = 0 rejects."""
    dof = small_dof + big_dof
    return d * fdtri(d, dof, 1 - TEST_LEVEL) * (small_dof * s2 + big_dof * b2) / dof


def pretest_jump(totals: GapTotals) -> Jump:
    """The R past which the test rejects, when the designs are proportional."""
    limit = _critical(totals.d, totals.n - totals.d, totals.s2, totals.N - totals.d, totals.b2)
    return Jump((1 + totals.nu) * limit, totals.pooling, 0.0)


def pretest_pull(totals: GapTotals) -> Array:
    return np.where(totals.R <= pretest_jump(totals).limit, totals.pooling, 0.0)


def pretest_strength(evidence: Evidence) -> Array:
    """The statistic is the gap's squared length, measured against its own covariance."""
    axes, b2 = gap_axes(evidence), evidence.tau * evidence.b2
    extra = (axes.gap**2 / axes.noise).sum(axis=-1, keepdims=True)
    limit = _critical(evidence.d, evidence.small_dof, evidence.s2, evidence.big_dof, b2)
    if evidence.clustered:  # the clusters alone measure the noise: the big sample's rows add none
        limit = _critical(evidence.d, evidence.small_dof or 1, evidence.s2, 0, b2)
    return np.where(extra <= limit, np.inf, 0.0)
