"""Rules that put an estimate of Θ = γγ' + σ²_B·V_B⁻¹ into the predictive error.

Each estimate comes twice: as a matrix for any design, and as the trace that it reduces to when
the designs are proportional.
"""

from collections.abc import Callable

import numpy as np

from ..arrays import Array
from ..tolerances import TINY
from .evidence import Evidence, GapTotals, Theta
from .rule import Forms

LEAST_NOISE, AT_ROOT = 1e-30, 1e-9  # keeps Newton's first step finite; the size of its last


def forms(estimate: Callable[[Evidence], Theta], trace: Callable[[GapTotals], Array]) -> Forms:
    """A rule's criterion, the predictive error at each λ with Θ as `estimate` gives it.

    And its pull: the error (1−p)²·ds² + p²·tr Θ is least at p = ds²/(ds² + tr Θ).
    """

    def pull(totals: GapTotals) -> Array:
        return np.minimum(totals.pooling, totals.noise / (totals.noise + trace(totals)))

    return {"criterion": lambda seen, path: path.error(seen.s2, estimate(seen)), "pull": pull}


def full(evidence: Evidence) -> Theta:
    return Theta(evidence.gap, big=evidence.b2)


def full_trace(totals: GapTotals) -> Array:
    return totals.R + totals.d * totals.nu * totals.b2


def simple(evidence: Evidence) -> Theta:
    return Theta(evidence.gap)


def simple_trace(totals: GapTotals) -> Array:
    return totals.R


def adjusted(evidence: Evidence) -> Theta:
    return Theta(_less_noise(evidence, evidence.b2), big=evidence.b2)


def adjusted_trace(totals: GapTotals) -> Array:
    excess = np.maximum(totals.R - totals.s2 - totals.nu * totals.b2, 0)
    return totals.d * totals.nu * totals.b2 + excess


def adjusted_simple(evidence: Evidence) -> Theta:
    if evidence.survey:
        return Theta(_less_noise(evidence, 0 * evidence.b2))
    return Theta(evidence.gap * np.sqrt(np.maximum(1 - evidence.s2 / evidence.totals.R, 0)))


def adjusted_simple_trace(totals: GapTotals) -> Array:
    return np.maximum(totals.R - totals.s2, 0)


def unbiased(evidence: Evidence) -> Theta:
    return Theta(evidence.gap, small=-evidence.s2)


def unbiased_trace(totals: GapTotals) -> Array:
    return totals.R - totals.noise


def _less_noise(evidence: Evidence, b2: Array) -> Array:
    """The gap, with the small fit's covariance and `b2` times the big fit's taken off."""
    survey = evidence.survey
    if survey is None:
        return positive_part(evidence.gap, evidence.s2 + b2 * evidence.nu)
    # Simulated repeats of one data set share the axes of their mean noise.
    axes = np.linalg.eigh(evidence.s2.mean() * survey.small + b2.mean() * survey.big)[1]
    small, big = (np.diag(axes.T @ own @ axes) for own in (survey.small, survey.big))
    noise = evidence.s2 * small + b2 * big
    return positive_part(evidence.gap @ axes, np.maximum(noise, 0)) @ axes.T


def positive_part(gap: Array, noise: Array) -> Array:
    """The vector v with vv' = (gap·gap' − diag(noise))₊. All three are (…, d), in z.

    That matrix has at most one positive eigenvalue μ, the root of Σ gap²/(μ + noise) = 1, with
    eigenvector gap/(μ + noise). The reciprocal of that sum is concave and nearly straight in μ, so
    Newton's method climbs to the root from 0 in a few steps.
    """
    unit = (gap**2 + noise).mean(axis=-1, keepdims=True) + TINY
    size, noise = gap**2 / unit, noise / unit + LEAST_NOISE
    mu = np.zeros_like(unit)
    for _ in range(60):
        share = size / (mu + noise)
        total = share.sum(axis=-1, keepdims=True)
        slope = (share / (mu + noise)).sum(axis=-1, keepdims=True) + TINY
        step = np.maximum(total * (total - 1) / slope, 0)
        mu += step
        if (step <= AT_ROOT * mu).all():
            break
    direction = np.sign(gap) * np.sqrt(size) / (mu + noise)
    return direction * np.sqrt(mu * unit / ((direction**2).sum(axis=-1, keepdims=True) + TINY))
