"""The default rule: separate strengths for the level and the slopes, averaged by the evidence.

The prior is β ~ N(β̂_B, σ²(V_B⁻¹/τ + a·ee'/n + c·V_T⁻¹)) with V_T = (V_S + V_B)·n/(n+N). On the
axes of `gap_axes` the gap then has covariance σ²(diag(1/q) + a·ww'), where w is the constant
function and 1/q = noise + c·slopes. So each c is diagonal, and each a one rank-one update.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from ..arrays import Array
from ..tolerances import ROUNDING, TINY
from .evidence import Evidence
from .gap_axes import GapAxes, gap_axes
from .rule import Shift

# The evidence on a rests on one coordinate and is broad, so a's grid can be the coarser one.
LEVELS = np.logspace(-4, 8, 13)
SLOPES = np.logspace(-4, 8, 25)


def log_prior(grid: Array) -> Array:
    """The log prior mass at each variance of a grid that is even in logs, up to a constant.

    The long tail is what lets the rule ignore a sample that is far off.
    """
    return np.log(np.sqrt(grid) / (1 + np.sqrt(grid)) ** 2)


@dataclass(frozen=True)
class Posterior:
    axes: GapAxes
    q: Array  # (designs, c, d)
    weight: Array  # (designs, cases, c): the posterior of c
    update: Array  # the same, times the posterior mean of a/(1 + a·Σqw²)
    overlap: Array  # Σ q·w·gap
    log_evidence: Array  # (designs, cases)


def posterior(evidence: Evidence) -> Posterior:
    """Over the grid of a and c, for each data set in the batch."""
    axes = gap_axes(evidence)
    q = 1 / (axes.noise + SLOPES[:, None] * axes.slopes)
    across = q.swapaxes(-1, -2)
    overlap = (axes.gap * axes.level) @ across
    grow = 1 + LEVELS[:, None, None, None] * (axes.level**2 @ across)  # (a, designs, 1, c)
    update = LEVELS[:, None, None, None] / grow
    base = (np.log(q).sum(axis=-1)[:, None] - np.log(grow)) / 2
    base += log_prior(SLOPES) + log_prior(LEVELS)[:, None, None, None]

    # With σ² integrated out, the evidence is |Σ|^-½·(RSS + gap'Σ⁻¹gap)^(-rows/2). This array is
    # the bulk of the work, so it is changed in place.
    total = evidence.small_dof * evidence.s2 + axes.gap**2 @ across
    weight = update * -(overlap**2)
    weight += total * (1 + ROUNDING) + TINY
    np.log(weight, out=weight)
    weight *= -(evidence.small_dof + evidence.d) / 2
    weight += base
    top = weight.max(axis=0).max(axis=-1, keepdims=True)
    weight -= top
    np.exp(np.maximum(weight, -600, out=weight), out=weight)
    by_slope = weight.sum(axis=0)
    norm = by_slope.sum(axis=-1, keepdims=True)
    weight *= update
    in_all = (top + np.log(norm))[..., 0] + axes.log_volume
    return Posterior(axes, q, by_slope / norm, weight.sum(axis=0) / norm, overlap, in_all)


def shift(evidence: Evidence) -> Shift:
    """The posterior mean's move from the small fit in z, (designs, cases, d)."""
    found = posterior(evidence)
    axes, level_gap = found.axes, found.update * found.overlap
    solved = axes.gap * (found.weight @ found.q) - axes.level * (level_gap @ found.q)
    level = -axes.stretch * level_gap.sum(axis=-1)
    return Shift(axes.move(solved), level, 0.0, found.log_evidence, partial(_pull_matrix, found))


def _pull_matrix(found: Posterior) -> Array:
    """The posterior mean of the matrix that turns one data set's gap into its move."""
    weight, update, q = found.weight[0, 0], found.update[0, 0], found.q[0]
    bent = q * found.axes.level[0]
    return found.axes.pull(np.diag(weight @ q) - bent.T @ (update[:, None] * bent))


def median_slope_variance(evidence: Evidence) -> float:
    """The posterior median of c, for one data set."""
    found = posterior(evidence)
    median = SLOPES[np.searchsorted(found.weight[0, 0].cumsum(), 0.5)]
    return float(median * found.axes.stretch**2)
