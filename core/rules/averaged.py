"""The default rule: separate strengths for the level and the slopes, averaged by the evidence.

The prior is β ~ N(β̂_B, σ²(V_B⁻¹/τ + a·ee'/n + c·V_T⁻¹)) with V_T = (V_S + V_B)·n/(n+N). In z
coordinates the gap then has covariance σ²(diag(1/q) + a·ww'), where w is the constant function and
1/q = 1 + ν/τ + c·(1 + N/n)·ν/(1 + ν). So each c is diagonal, and each a one rank-one update.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from .evidence import TINY, Evidence

# The evidence on a rests on one coordinate and is broad, so a's grid can be the coarser one.
LEVELS = np.logspace(-4, 8, 13)
SLOPES = np.logspace(-4, 8, 25)


def _log_prior(grid: Array) -> Array:
    return np.log(np.sqrt(grid) / (1 + np.sqrt(grid)) ** 2)


@dataclass(frozen=True)
class Posterior:
    seen: Evidence
    q: Array  # (designs, c, d)
    weight: Array  # (designs, cases, c): the posterior of c
    update: Array  # the same, times the posterior mean of a/(1 + a·Σqw²)
    overlap: Array  # Σ q·w·gap

    @property
    def shift(self) -> Array:
        """The move away from the small fit."""
        across = (self.update * self.overlap) @ self.q
        return self.seen.gap * (self.weight @ self.q) - self.seen.level * across

    @property
    def level_shift(self) -> Array:
        """How far the level stands from the big fit's, as a multiple of w."""
        return -(self.update * self.overlap).sum(axis=-1)

    @property
    def pull(self) -> Array:
        """The mean of the matrix that turns the gap into the shift, for a single data set."""
        weight, update, q = self.weight[0, 0], self.update[0, 0], self.q[0]
        bent = q * self.seen.level[0]
        return np.diag(weight @ q) - bent.T @ (update[:, None] * bent)

    @property
    def median_slopes(self) -> float:
        return float(SLOPES[np.searchsorted(self.weight[0, 0].cumsum(), 0.5)])


def posterior(seen: Evidence) -> Posterior:
    nu, level = seen.nu, seen.level
    q = 1 / (1 + nu / seen.tau + SLOPES[:, None] * (1 + seen.N / seen.n) * nu / (1 + nu))
    across = q.swapaxes(-1, -2)
    overlap = (seen.gap * level) @ across
    grow = 1 + LEVELS[:, None, None, None] * (level**2 @ across)  # (a, designs, 1, c)
    update = LEVELS[:, None, None, None] / grow
    base = (np.log(q).sum(axis=-1)[:, None] - np.log(grow)) / 2
    base += _log_prior(SLOPES) + _log_prior(LEVELS)[:, None, None, None]

    # With σ² integrated out, the evidence is |Σ|^-½·(RSS + gap'Σ⁻¹gap)^(-rows/2). This array is
    # the bulk of the work, so it is changed in place.
    total = seen.small_dof * seen.s2 + seen.gap2 @ across
    weight = update * -(overlap**2)
    weight += total * (1 + 1e-14) + TINY
    np.log(weight, out=weight)
    weight *= -(seen.small_dof + seen.d) / 2
    weight += base
    weight -= weight.max(axis=0).max(axis=-1, keepdims=True)
    np.exp(np.maximum(weight, -600, out=weight), out=weight)
    by_slope = weight.sum(axis=0)
    norm = by_slope.sum(axis=-1, keepdims=True)
    weight *= update
    return Posterior(seen, q, by_slope / norm, weight.sum(axis=0) / norm, overlap)


def shift(seen: Evidence) -> Array:
    return posterior(seen).shift
