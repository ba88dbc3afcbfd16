"""Rules that know the truth, and the closed-form risks that go with them.

A closed form returns (bias², variance) on the scale where the small sample alone scores 1.
"""

import numpy as np
from scipy.special import ndtr

from ..arrays import Array
from .evidence import Evidence, Path, Truth
from .rule import Shift
from .search import lowest

Split = tuple[Array, Array]


def fixed_pull(truth: Truth, pull: Array | float) -> Split:
    """For a fit that always moves the share `pull` of the gap, at each bias in `truth`."""
    bias2 = (pull * truth.bias) ** 2
    return bias2, np.zeros_like(bias2) + (1 - pull) ** 2 + pull**2 * truth.spread


def best_pull(truth: Truth) -> Array:
    return 1 / (1 + truth.bias**2 + truth.spread)


def true_error(evidence: Evidence, path: Path) -> Array:
    assert evidence.truth is not None
    return path.error(1.0, evidence.truth)


def soft_threshold(truth: Truth, reach: Array) -> Split:
    """At d = 1, the L1 fit that moves the small mean by at most `reach` = λ/√n standard errors.

    The move is ψ(D) = clip(F·D, ±reach) for the gap D ~ N(bias, 1 + spread), and Stein's lemma
    gives risk = 1 + Eψ² − 2Eψ′. This is the paper's closed form with its terms collected.
    """
    share, mean, sd = truth.pooling, truth.bias, np.sqrt(1 + truth.spread)
    low, high = (-reach / share - mean) / sd, (reach / share - mean) / sd
    below, above = ndtr(low), ndtr(-high)
    inside = 1 - below - above
    at_low, at_high = (np.exp(-(x**2) / 2) / np.sqrt(2 * np.pi) for x in (low, high))
    first = mean * inside + sd * (at_low - at_high)
    second = (mean**2 + sd**2) * inside + 2 * mean * sd * (at_low - at_high)
    second += sd**2 * (low * at_low - high * at_high)
    bias2 = (share * first + reach * (above - below)) ** 2
    risk = 1 + share**2 * second + reach**2 * (above + below) - 2 * share * inside
    return bias2, risk - bias2


def best_reach(truth: Truth) -> Array:
    """The L1 oracle's λ/√n at each bias."""
    scale = truth.pooling * np.sqrt(1 + truth.spread)
    grid = np.linspace(0, 1, 81) ** 2 * 7 * scale
    wide = Truth(1, truth.pooling, truth.spread, truth.bias[:, None])
    return lowest(grid, np.add(*soft_threshold(wide, grid)))[:, 0]


def l1_shift(evidence: Evidence) -> Shift:
    """For one mean: pooling's move, cut off at the best reach."""
    assert evidence.truth is not None
    pooling, bias = evidence.totals.pooling, evidence.truth.vector
    spread = float(np.mean(evidence.truth.big * evidence.nu))
    reach = best_reach(Truth(1, pooling, spread, np.abs(bias).ravel())).reshape(bias.shape)
    return Shift(np.clip(pooling * evidence.gap, -reach, reach))


def best_matrix(truth: Truth) -> Split:
    """The matrix oracle pulls 1/(1 + g + spread) along γ, and 1/(1 + spread) across it."""
    size, spread = truth.d * truth.bias**2, truth.spread
    along = 1 / (1 + size + spread)
    bias2 = size * along**2 / truth.d
    return bias2, (1 - along + (truth.d - 1) * spread / (1 + spread)) / truth.d - bias2


def matrix_shift(evidence: Evidence) -> Shift:
    """(I + Θ)⁻¹·gap, by the Sherman–Morrison formula."""
    assert evidence.truth is not None
    keep, bias = 1 / (1 + evidence.truth.big * evidence.nu), evidence.truth.vector
    overlap = (keep * bias * evidence.gap).sum(axis=-1, keepdims=True)
    length = (keep * bias**2).sum(axis=-1, keepdims=True)
    return Shift(keep * (evidence.gap - bias * overlap / (1 + length)))
