"""For many groups: errors on held-out rows, and the groups that lie far from all others."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import chdtri, stdtrit

from ..arrays import Array
from ..tolerances import NOISELESS
from . import solver
from .solver import GroupSolution

STRENGTHS = np.array([0, 0.01, 0.03, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30, 100, np.inf])
FALSE_ALARMS = 0.005
FEWEST_GROUPS = 5  # among which one can be called far


@dataclass(frozen=True)
class Folds:
    sums: Array  # (groups, folds, d + 1, d + 1), weighted
    squared_weights: Array
    unit: float  # the level's column is 1/√unit

    def effective(self, without: int | None = None) -> tuple[Array, float]:
        """Each group's sums, scaled to the rows that its weights are worth; and all those rows."""
        kept = [fold for fold in range(self.sums.shape[1]) if fold != without]
        sums, squared = (part[:, kept].sum(axis=1) for part in (self.sums, self.squared_weights))
        weight = sums[:, 0, 0] * self.unit
        worth = np.divide(weight, squared, out=np.zeros(len(sums)), where=squared > 0)
        return sums * worth[:, None, None], float(weight @ worth)


def at_strength(sums: Array, chosen: GroupSolution, strength: float) -> tuple[Array, Array]:
    """The groups' and the common coefficients, with the pull at a multiple of the chosen one."""
    total = sums.sum(axis=0)
    pooled = np.linalg.lstsq(total[:-1, :-1], total[:-1, -1], rcond=None)[0]
    if strength == np.inf:
        return np.tile(pooled, (len(sums), 1)), pooled
    if strength == 0:
        return solver.lone_fits(sums, pooled)[0], chosen.common
    if strength == 1:
        return chosen.coef, chosen.common
    fit = solver.shrink(sums, chosen.level / strength, chosen.slopes / strength)
    return fit.coef, fit.common if strength > 1 else chosen.common


def held_out_errors(folds: Folds) -> pd.DataFrame:
    """At each strength, with the chosen one tuned anew in each fold.

    `se` is the standard error, across groups, of the difference from the chosen strength.
    """
    errors = np.zeros((len(STRENGTHS), len(folds.sums)))
    for fold in range(folds.sums.shape[1]):
        train, rows = folds.effective(without=fold)
        if not rows:
            continue
        chosen = solver.solve_groups(train, rows)
        for index, strength in enumerate(STRENGTHS):
            coef = at_strength(train, chosen, strength)[0]
            line = np.column_stack([coef, -np.ones(len(coef))])  # [X y]·line is the residual
            errors[index] += np.einsum("gi,gij,gj->g", line, folds.sums[:, fold], line)
    weight = folds.sums[..., 0, 0].sum() * folds.unit
    excess = errors - errors[STRENGTHS == 1]
    error = np.maximum(errors.sum(axis=1), 0) / weight
    se = excess.std(axis=1, ddof=1) * np.sqrt(errors.shape[1]) / weight
    return pd.DataFrame({"strength": STRENGTHS, "error": error, "se": se})


def own_means(sums: Array, common: Array) -> Array:
    """Each group's mean response, adjusted by the common slopes."""
    rows = solver.mean_rows(sums)
    return rows[:, -1] - rows[:, 1:-1] @ common[1:]


def far_groups(sums: Array, chosen: GroupSolution) -> Array:
    """The places of groups whose level, or whose whole fit, the others make implausible."""
    size = len(sums)
    if size < FEWEST_GROUPS or chosen.noise <= NOISELESS * sums[:, -1, -1].sum():
        return np.arange(0)
    own, noise = own_means(sums, chosen.common), chosen.noise / sums[:, 0, 0]
    centre = (own.sum() - own) / (size - 1)  # of the others, as is what follows
    scatter = ((own**2).sum() - own**2 - (size - 1) * centre**2) / (size - 2)
    between = np.maximum(scatter - (noise.sum() - noise) / (size - 1), 0)
    limit = stdtrit(size - 2, 1 - FALSE_ALARMS / size)
    far = np.abs(own - centre) > limit * np.sqrt(between + noise + scatter / (size - 1))

    lone, blind = solver.lone_fits(sums, chosen.common)
    score = sums[:, :-1, -1] - sums[:, :-1, :-1] @ chosen.common
    misfit = (score * (lone - chosen.coef)).sum(axis=1) / chosen.noise
    rank = np.round(blind.shape[1] - np.trace(blind, axis1=1, axis2=2))
    usual = max(1, np.median(misfit / chdtri(rank, 0.5)))
    return np.flatnonzero(far | (misfit > 2 * usual * chdtri(rank, FALSE_ALARMS / size)))
