"""One coefficient's interval, when the samples' true values differ by at most a stated bound.

The blend ω·small + (1 − ω)·big has a standard error s, and a bias of at most (1 − ω)·bound. So
s times the 95% point of |N(bias/s, 1)| is a valid reach, and ω is chosen to make it shortest
(Armstrong and Kolesár, 2018).
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri, stdtrit

from ...arrays import Array
from ...tolerances import NOISELESS, TINY_ROOT
from .intervals import LEVEL

ENDLESS = 1e150  # stands for an infinite bound, since 0·∞ has no value
WEIGHTS = np.linspace(0, 1, 401)


@dataclass(frozen=True)
class Estimate:
    value: float  # NaN if the sample cannot estimate it
    se: float


def folded_point(shift: Array) -> Array:
    """The LEVEL quantile of |N(shift, 1)|, by Newton's method."""
    point = np.maximum(shift + ndtri(LEVEL), ndtri((1 + LEVEL) / 2))
    for _ in range(6):
        density = np.exp(-((point - shift) ** 2) / 2) + np.exp(-((point + shift) ** 2) / 2)
        point += (LEVEL - ndtr(point - shift) + ndtr(-point - shift)) * np.sqrt(2 * np.pi) / density
    return point


def sensitivity(
    small: Estimate, big: Estimate, dof: float, bounds: Array, shared: float = 0.0
) -> pd.DataFrame:
    """The shortest valid interval at each of `bounds`, which are in the coefficient's units.

    `dof` is the noise estimate's degrees of freedom. The column `weight` is ω.
    `shared` is a standard error that both estimates have in common, beside their own.
    """
    weights = WEIGHTS
    if np.isnan(small.value) or np.isnan(big.value):
        weights = np.array([float(np.isnan(big.value))])
    elif small.se or big.se:
        weights = np.append(weights, big.se**2 / (small.se**2 + big.se**2))  # the best at no bias
    values, ses = np.nan_to_num([[small.value, big.value], [small.se, big.se]])
    se = np.hypot(np.hypot(weights * ses[0], (1 - weights) * ses[1]), shared + TINY_ROOT)
    bias = (1 - weights) * np.minimum(bounds, ENDLESS)[:, None]
    shift = np.minimum(bias / se, 10)  # from there on, the point just moves with it
    reach = (se * (folded_point(shift) - shift) + bias) * stdtrit(dof, (1 + LEVEL) / 2)
    reach /= ndtri((1 + LEVEL) / 2)
    weight, half = weights[reach.argmin(axis=1)], reach.min(axis=1)
    half[half >= ENDLESS] = np.inf
    estimate = weight * values[0] + (1 - weight) * values[1]
    columns = {"estimate": estimate, "low": estimate - half, "high": estimate + half}
    return pd.DataFrame({"max_bias": bounds, **columns, "weight": weight})


def usual_bounds(small: Estimate, big: Estimate) -> Array:
    """From no bias to past the observed gap, and far enough to near the classical interval."""
    gap = abs(big.value - small.value)
    far = np.nanmax([6 * small.se, 1.3 * gap]) if not np.isnan(gap) else 0
    far = far or np.nanmax([2 * abs(small.value), 2 * abs(big.value), NOISELESS])
    return np.linspace(0, far, 121)
