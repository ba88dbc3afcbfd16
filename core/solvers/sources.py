"""Several big samples as one centre, and the spread of their own fits about it.

Each comes as a factor F with F'F = [1 X y]'W[1 X y], in working units. Its first row is the root of
its weight times its means, and the others are about those means.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, triangle
from ..tolerances import DEPENDENT, HALF_DIGITS, TINY_ROOT

ROWS_EACH = 2  # for each coefficient: a source with fewer has no slopes of its own


@dataclass(frozen=True, eq=False)
class SourceFits:
    coef: Array  # (sources, d)
    covariance: Array  # (sources, d, d), at unit noise; 0 for what a source cannot estimate
    noise: float  # the mean of their noise variances

    @property
    def between(self) -> Array:
        """The (d, d) covariance of their coefficients, in units of the noise."""
        return np.atleast_2d(np.cov(self.coef.T)) / max(self.noise, TINY_ROOT)


def within(factors: list[Array]) -> Array:
    """One factor whose fit has the sources' common slopes, and their overall level."""
    roots = np.array([factor[0, 0] for factor in factors])
    means = roots @ np.array([factor[0] for factor in factors]) / np.linalg.norm(roots)
    return np.vstack([means, *(factor[1:] for factor in factors)])


def own_fits(factors: list[Array], rows: list[int], noise_known: bool) -> SourceFits:
    """A source takes the common slopes wherever it cannot estimate its own.

    With `noise_known`, the noise is 1.
    """
    whole = within(factors)[1:]
    common = np.linalg.lstsq(whole[:, 1:-1], whole[:, -1], rcond=DEPENDENT)[0]
    # What a source cannot estimate is settled in units where no baseline or scale plays a part.
    whiten = np.linalg.pinv(triangle(whole[:, 1:-1]), rcond=DEPENDENT)
    coefs, covariances, noises = [], [], []
    for factor, size in zip(factors, rows):
        x, y, means = factor[1:, 1:-1], factor[1:, -1], factor[0, 1:] / factor[0, 0]
        inverse = whiten @ np.linalg.pinv(x @ whiten, rcond=HALF_DIGITS)
        if size <= ROWS_EACH * (len(common) + 1):
            inverse = np.zeros_like(inverse)
        slopes = common + inverse @ (y - x @ common)
        coefs.append(np.append(means[-1] - means[:-1] @ slopes, slopes))
        loads = np.vstack([-means[:-1] @ inverse, inverse])
        covariances.append(loads @ loads.T)
        covariances[-1][0, 0] += 1 / factor[0, 0] ** 2
        spare = size - 1 - np.trace(inverse @ x)
        noises.append(((y - x @ slopes) ** 2).sum() / spare)
    noise = 1.0 if noise_known else float(np.mean(noises))
    return SourceFits(np.array(coefs), np.array(covariances), noise)
