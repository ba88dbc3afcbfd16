"""The page's rule: `averaged`, with room for slopes that are all too steep or all too flat.

The prior's covariance gains a third part, k·uu', where u is the big fit's own slopes. On the axes
of `gap_axes` the gap has covariance σ²Σ with Σ = diag(1/q) + a·ww' + k·uu', so by Woodbury's
identity Σ⁻¹·gap = q·(gap − α·w − κ·u), where α and κ solve two equations.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from ..arrays import Array
from ..tolerances import ROUNDING, TINY
from .averaged import log_prior
from .evidence import Evidence
from .gap_axes import GapAxes, gap_axes
from .rule import Shift

LEVELS = np.logspace(-2, 6, 5)
SLOPES = np.logspace(-3, 5, 9)
FACTORS = np.array([0, 3, 30, 1000.0])
NO_FACTOR = 0.8  # the prior probability that k = 0

_SHARES = np.exp(log_prior(FACTORS[1:]))
FACTOR_PRIOR = np.append(NO_FACTOR, (1 - NO_FACTOR) * _SHARES / _SHARES.sum())
# The grid as three flat lists, in which c varies slowest.
_C, A, K = (axis.ravel() for axis in np.meshgrid(range(9), LEVELS, FACTORS, indexing="ij"))
C = SLOPES[_C]
LOG_PRIOR = log_prior(C) + log_prior(A) + np.log(np.resize(FACTOR_PRIOR, len(K)))


@dataclass(frozen=True)
class Posterior:
    """For one design. `weight`, `total` and `alpha_kappa` are (cases, grid)."""

    axes: GapAxes
    q: Array  # (grid, d)
    solve: Array  # (d, 2·grid): the gap times this is every α, and then every κ
    weight: Array
    total: Array  # RSS + gap'Σ⁻¹gap
    alpha_kappa: Array
    log_evidence: Array  # (1, cases)

    def solved(self, gap: Array, at: Array) -> Array:
        """Σ⁻¹·gap, for each row of `gap` (m, d) at its own place `at` (m,) in the grid."""
        alpha, kappa = ((gap * self.solve.T[at + half]).sum(axis=1) for half in (0, len(K)))
        level, slope = self.axes.level.ravel(), self.axes.slope.ravel()
        return self.q[at] * (gap - np.outer(alpha, level) - np.outer(kappa, slope))


def posterior(evidence: Evidence) -> Posterior:
    """Over the grid of c, a and k, for each case of one design."""
    axes = gap_axes(evidence)
    gap, w, u = axes.gap[0], axes.level.ravel(), axes.slope.ravel()
    q = 1 / (axes.noise.ravel() + C[:, None] * axes.slopes.ravel())
    qw, qu = q * w, q * u
    grow_w, grow_u, shared = 1 + A * (qw @ w), 1 + K * (qu @ u), qw @ u
    determinant = grow_w * grow_u - A * K * shared**2
    for_alpha = A / determinant * (grow_u * qw.T - K * shared * qu.T)
    for_kappa = K / determinant * (grow_w * qu.T - A * shared * qw.T)
    solve = np.hstack([for_alpha, for_kappa])
    # These arrays are the bulk of the work, so they are changed in place.
    alpha_kappa, explained = gap @ solve, gap @ np.vstack([qw, qu]).T
    explained *= alpha_kappa
    total = gap**2 @ (q.T * (1 + ROUNDING))
    total += evidence.small_dof * evidence.s2[0] * (1 + ROUNDING) + TINY
    total -= explained[:, : len(K)]
    total -= explained[:, len(K) :]
    # With σ² integrated out, the evidence is |Σ|^-½·total^(-rows/2).
    weight = np.maximum(total, TINY)
    np.log(weight, out=weight)
    weight *= -(evidence.small_dof + evidence.d) / 2
    weight += LOG_PRIOR + (np.log(q).sum(axis=1) - np.log(determinant)) / 2
    top = weight.max(axis=1, keepdims=True)
    weight -= top
    np.exp(np.maximum(weight, -600, out=weight), out=weight)
    norm = weight.sum(axis=1, keepdims=True)
    weight /= norm
    in_all = (top + np.log(norm)).T + axes.log_volume
    return Posterior(axes, q, solve, weight, total, alpha_kappa, in_all)


def shift(evidence: Evidence) -> Shift:
    """The posterior mean's move from the small fit in z, (1, cases, d)."""
    found = posterior(evidence)
    axes, q = found.axes, found.q
    alpha, kappa = (found.weight * part for part in np.hsplit(found.alpha_kappa, 2))
    solved = axes.gap * (found.weight @ q) - axes.level * (alpha @ q) - axes.slope * (kappa @ q)
    level, slope = (-axes.stretch * part.sum(axis=1) for part in (alpha, kappa))
    return Shift(axes.move(solved), level, slope, found.log_evidence, partial(_pull_matrix, found))


def _pull_matrix(found: Posterior) -> Array:
    """The posterior mean of the matrix that turns one data set's gap into its move."""
    axes, weighted = found.axes, found.weight[0, :, None] * found.q
    bent = np.vstack([weighted * axes.level.ravel(), weighted * axes.slope.ravel()])
    return axes.pull(np.diag(weighted.sum(axis=0)) - found.solve @ bent)
