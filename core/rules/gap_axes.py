"""Axes on which the gap's noise and the prior on its slopes are both diagonal.

Without survey weights, the z coordinates are such axes. With them the two fits' noise is a full
matrix, and one generalised eigendecomposition finds new ones.
"""

from dataclasses import dataclass

import numpy as np
from scipy import linalg

from ..arrays import Array
from .evidence import Evidence

SWAMPED = 1e-13


@dataclass(frozen=True)
class GapAxes:
    """The first five are batched as in `Evidence`; the variances are in units of σ²."""

    gap: Array
    level: Array  # the constant function, times `stretch`
    slope: Array  # the big fit's slopes, likewise
    noise: Array  # the gap's variance when there is no bias
    slopes: Array  # what V_T⁻¹ adds to that
    stretch: float = 1.0  # priors are in the small fit's standard errors, which weights enlarge
    turn: Array | None = None  # its columns take z coordinates to these axes
    back: Array | None = None  # `turn`, times the small fit's covariance from the left

    @property
    def log_volume(self) -> float:
        """What the change of axes adds to the log density of the gap."""
        return 0.0 if self.turn is None else float(np.linalg.slogdet(self.turn)[1])

    def move(self, solved: Array) -> Array:
        """The posterior mean's distance from the small fit in z, given Σ⁻¹·gap on these axes."""
        return solved if self.back is None else solved @ self.back.T

    def pull(self, inverse: Array) -> Array:
        """The matrix that turns the gap into that move in z, given Σ⁻¹ on these axes."""
        if self.turn is None or self.back is None:
            return inverse
        return self.back @ inverse @ self.turn.T


def gap_axes(evidence: Evidence) -> GapAxes:
    """The evidence on these axes. With survey weights it must be of one design."""
    nu, survey = evidence.nu, evidence.survey
    slopes = (1 + evidence.N / evidence.n) * nu / (1 + nu)
    slope = 0 * evidence.level if evidence.slope is None else evidence.slope
    if survey is None:
        return GapAxes(evidence.gap, evidence.level, slope, 1 + nu / evidence.tau, slopes)
    effect = survey.small_effect
    noise = survey.small + survey.big / evidence.tau
    prior = np.diag(effect * slopes.ravel())
    try:
        values, turn = linalg.eigh(prior, noise)
    except linalg.LinAlgError:  # one direction is so noisy that rounding hides the others
        values, turn = linalg.eigh(prior, noise + SWAMPED * np.trace(noise) * np.eye(len(noise)))
    return GapAxes(
        gap=evidence.gap @ turn,
        level=np.sqrt(effect) * evidence.level @ turn,
        slope=np.sqrt(effect) * slope @ turn,
        noise=np.ones_like(nu),
        slopes=np.maximum(values, 0).reshape(nu.shape),
        stretch=float(np.sqrt(effect)),
        turn=turn,
        back=survey.small @ turn,
    )
