"""Rules that give both fits one weight, or choose between pooling and the small sample."""

import numpy as np
from scipy.special import fdtri

from ..arrays import Array
from .evidence import Evidence, Jump, Totals

TEST_LEVEL = 0.05


def weighting(t: Totals, h: float = 1.0) -> Array:
    """The inadmissibility theorem's pull, with its h(b²) at `h` times the plug-in value dνb²."""
    return t.noise / (t.R + h * t.d * t.nu * t.b2 + t.noise)


def weighting_adjusted(t: Totals) -> Array:
    return np.minimum(t.pooling, t.noise / t.R)


def james_stein(t: Totals) -> Array:
    return max(t.d - 2, 0) * t.sigma2 / t.R


def james_stein_plus(t: Totals) -> Array:
    return np.minimum(james_stein(t), 1)


def _critical(d: int, small_dof: float, s2: Array, big_dof: float, b2: Array) -> Array:
    """The extra sum of squares at which the F test of γ = 0 rejects."""
    dof = small_dof + big_dof
    return d * fdtri(d, dof, 1 - TEST_LEVEL) * (small_dof * s2 + big_dof * b2) / dof


def pretest_jump(t: Totals) -> Jump:
    return Jump((1 + t.nu) * _critical(t.d, t.n - t.d, t.s2, t.N - t.d, t.b2), t.pooling, 0.0)


def pretest_pull(t: Totals) -> Array:
    return np.where(t.R <= pretest_jump(t).limit, t.pooling, 0.0)


def pretest_strength(seen: Evidence) -> Array:
    extra = (seen.gap2 / (1 + seen.nu / seen.tau)).sum(axis=-1, keepdims=True)
    limit = _critical(seen.d, seen.small_dof, seen.s2, seen.big_dof, seen.tau * seen.b2)
    return np.where(extra <= limit, np.inf, 0.0)
