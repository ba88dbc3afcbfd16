"""Rules that put an estimate of Θ = γγ' + σ²_B·V_B⁻¹ into the predictive error.

Each estimate comes twice: as a matrix for any design, and as the trace that it reduces to when
the designs are proportional.
"""

from collections.abc import Callable

import numpy as np

from ..arrays import Array
from .evidence import TINY, Evidence, Path, Theta, Totals

NOTHING = np.zeros(1)


def score(estimate: Callable[[Evidence], Theta]) -> Callable[[Evidence, Path], Array]:
    return lambda seen, path: path.error(seen.s2, estimate(seen))


def pull(trace: Callable[[Totals], Array]) -> Callable[[Totals], Array]:
    """The error (1−p)²·ds² + p²·tr Θ is least at p = ds²/(ds² + tr Θ)."""
    return lambda t: np.minimum(t.pooling, t.noise / (t.noise + trace(t)))


def full(seen: Evidence) -> Theta:
    return Theta(seen.b2 * seen.nu, seen.gap)


def full_trace(t: Totals) -> Array:
    return t.R + t.d * t.nu * t.b2


def simple(seen: Evidence) -> Theta:
    return Theta(NOTHING, seen.gap)


def simple_trace(t: Totals) -> Array:
    return t.R


def adjusted(seen: Evidence) -> Theta:
    floor = seen.b2 * seen.nu
    return Theta(floor, positive_part(seen.gap, floor + seen.s2))


def adjusted_trace(t: Totals) -> Array:
    return t.d * t.nu * t.b2 + np.maximum(t.R - t.s2 - t.nu * t.b2, 0)


def adjusted_simple(seen: Evidence) -> Theta:
    return Theta(NOTHING, seen.gap * np.sqrt(np.maximum(1 - seen.s2 / seen.totals.R, 0)))


def adjusted_simple_trace(t: Totals) -> Array:
    return np.maximum(t.R - t.s2, 0)


def unbiased(seen: Evidence) -> Theta:
    return Theta(-seen.s2, seen.gap)


def unbiased_trace(t: Totals) -> Array:
    return t.R - t.noise


def positive_part(gap: Array, noise: Array) -> Array:
    """The vector v with vv' = (gap·gap' − diag(noise))₊.

    That matrix has at most one positive eigenvalue μ, the root of Σ gap²/(μ + noise) = 1, with
    eigenvector gap/(μ + noise). The reciprocal of that sum is concave and nearly straight in μ, so
    Newton's method climbs to the root from 0 in a few steps.
    """
    unit = (gap**2 + noise).mean(axis=-1, keepdims=True) + TINY
    size, noise = gap**2 / unit, noise / unit + 1e-30
    mu = np.zeros_like(unit)
    for _ in range(60):
        share = size / (mu + noise)
        total = share.sum(axis=-1, keepdims=True)
        slope = (share / (mu + noise)).sum(axis=-1, keepdims=True) + TINY
        step = np.maximum(total * (total - 1) / slope, 0)
        mu += step
        if (step <= 1e-9 * mu).all():
            break
    direction = np.sign(gap) * np.sqrt(size) / (mu + noise)
    return direction * np.sqrt(mu * unit / ((direction**2).sum(axis=-1, keepdims=True) + TINY))
