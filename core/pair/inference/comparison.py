"""How the two samples' own fits differ: in level, in steepness, or in single slopes."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import fdtrc

from ...arrays import Array
from ...solvers.joint_basis import JointBasis

CLEAR = 0.05
Slopes = Literal["none", "agree", "scaled", "differ"]


@dataclass(frozen=True)
class Comparison:
    slopes: Slopes
    factor: float = 1.0  # the small sample's slopes ÷ the big one's, if they are "scaled"
    reversed: bool = False  # the best such factor is below 0, and clearly below 1


def compare_slopes(fits: JointBasis) -> Comparison:
    """F tests on the gap, once its level and then a common factor on the slopes are taken out."""
    evidence = fits.evidence(1.0)
    directions = [evidence.level.ravel()] if evidence.level.any() else []
    if evidence.d <= len(directions):
        return Comparison("none")
    values, vectors = np.linalg.eigh(fits.gap_noise())
    whiten = vectors / np.sqrt(np.maximum(values, fits.least_square))
    gap, dof = evidence.gap.ravel() @ whiten, fits.small_dof or fits.big_dof

    def left_after(some: list[Array]) -> tuple[float, float]:
        """The whitened gap's sum of squares once `some` directions in z are fitted to it.

        Also returns the last direction's coefficient.
        """
        matrix = (np.reshape(some, (len(some), evidence.d)) @ whiten).T
        coef = np.linalg.lstsq(matrix, gap, rcond=None)[0]
        return float(((gap - matrix @ coef) ** 2).sum()), float(coef[-1]) if some else 0.0

    def is_clear(square: float, size: int, level: float = CLEAR) -> bool:
        return bool(size and fdtrc(size, dof, max(square, 0) / size) < level)

    size, (whole, _) = evidence.d - len(directions), left_after(directions)
    rest, excess = left_after([*directions, (fits.cos * fits.slopes)[fits.in_both]])
    against = excess > 1 and is_clear(whole - rest, 1)
    if size > 1 and is_clear(whole - rest, 1, CLEAR / 5) and not is_clear(rest, size - 1):
        return Comparison("scaled", 1 - excess, against)
    return Comparison("differ" if is_clear(whole, size) else "agree", reversed=against)
