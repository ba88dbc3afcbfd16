"""Groups with a numeric response, all worked out from one pass's sums."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import linalg
from scipy.special import chdtri, stdtrit

from ..arrays import Array, triangle
from ..columns.design import Design
from ..columns.terms import Feature
from ..summaries.designing import in_design, to_working
from ..summaries.moments import Moments
from ..tolerances import NOISELESS, TINY_ROOT
from . import solver
from .estimates import (
    FALSE_ALARMS,
    FEWEST_GROUPS,
    STRENGTHS,
    Spread,
    by_chance,
    far_levels,
    held_out_table,
    spreads,
)
from .folds import FOLDS
from .solver import GroupSolution
from .sums import GroupSums


@dataclass(frozen=True)
class Folds:
    sums: Array  # (groups, folds, d + 1, d + 1), weighted, in the solver's units
    squared_weights: Array
    unit: float  # the level's column is 1/√unit

    def effective(self, without: int | None = None) -> tuple[Array, float]:
        """Each group's sums, scaled to the rows that its weights are worth; and all those rows."""
        kept = [fold for fold in range(FOLDS) if fold != without]
        sums, squared = (part[:, kept].sum(axis=1) for part in (self.sums, self.squared_weights))
        weight = sums[:, 0, 0] * self.unit
        worth = np.divide(weight, squared, out=np.zeros(len(sums)), where=squared > 0)
        return sums * worth[:, None, None], float(weight @ worth)


class Means:
    """`GroupEstimates`. `to_design` turns the solver's coefficients into the design's."""

    def __init__(self, folds: Folds, to_design: Array, centre: float) -> None:
        self.folds, self.to_design, self.centre = folds, to_design, centre
        self.sums, self.rows = folds.effective()
        self.solution = solver.solve_groups(self.sums, self.rows)
        self.coef = np.vstack([self.solution.coef, self.solution.common]) @ to_design.T

    def _in_units(self, level: Array) -> Array:
        return level * self.to_design[0, 0] + self.centre

    def _own_means(self) -> Array:
        """Each group's mean response, adjusted by the common slopes."""
        rows = solver.mean_rows(self.sums)
        return rows[:, -1] - rows[:, 1:-1] @ self.solution.common[1:]

    def alone(self) -> tuple[Array, Array]:
        coef, blind = solver.lone_fits(self.sums, self.solution.common)
        return coef @ self.to_design.T, self.to_design @ blind / self.to_design[0, 0]

    def overview(self) -> dict[str, Array]:
        solution, d = self.solution, len(self.to_design)
        reach = stdtrit(max(self.rows - d, 1), 0.975) * solution.errors
        return {
            "borrowed": 1 - solution.df / d,
            "own_mean": self._in_units(self._own_means()),
            "mean": self._in_units(solution.means),
            "low": self._in_units(solution.means - reach),
            "high": self._in_units(solution.means + reach),
        }

    def path(self) -> Array:
        fits = (at_strength(self.sums, self.solution, strength) for strength in STRENGTHS)
        return self._in_units(np.array([solver.adjusted_means(self.sums, *fit) for fit in fits]))

    def held_out(self) -> pd.DataFrame:
        """With the chosen strength tuned anew in each fold."""
        folds, errors = self.folds, np.zeros((len(STRENGTHS), len(self.sums)))
        for fold in range(FOLDS):
            train, rows = folds.effective(without=fold)
            if not rows:
                continue
            chosen = solver.solve_groups(train, rows)
            for index, strength in enumerate(STRENGTHS):
                coef = at_strength(train, chosen, strength)[0]
                line = np.column_stack([coef, -np.ones(len(coef))])  # [X y]·line is the residual
                errors[index] += np.einsum("gi,gij,gj->g", line, folds.sums[:, fold], line)
        return held_out_table(errors, folds.sums[..., 0, 0].sum() * folds.unit)

    def spread(self) -> Spread:
        solution, unit = self.solution, self.folds.unit
        centre = float(self._in_units(solution.common)[0])
        level, slopes = spreads(self.sums, solution, unit)
        sizes, own = self.sums[:, 0, 0] * unit, self._in_units(self._own_means())
        squares = sizes * (own - np.average(own, weights=sizes)) ** 2 / (solution.noise + TINY_ROOT)
        chance = by_chance(squares, np.full(len(own), np.inf))
        return Spread(self.centre, centre, level, slopes, solution.noise, sizes, chance)

    def far(self) -> Array:
        """By their level, or by their whole fit."""
        sums, chosen = self.sums, self.solution
        if len(sums) < FEWEST_GROUPS or chosen.noise <= NOISELESS * sums[:, -1, -1].sum():
            return np.arange(0)
        far = far_levels(self._own_means(), chosen.noise / sums[:, 0, 0])
        lone, blind = solver.lone_fits(sums, chosen.common)
        score = sums[:, :-1, -1] - sums[:, :-1, :-1] @ chosen.common
        misfit = (score * (lone - chosen.coef)).sum(axis=1) / chosen.noise
        rank = np.round(blind.shape[1] - np.trace(blind, axis1=1, axis2=2))
        usual = max(1, np.median(misfit / chdtri(rank, 0.5)))
        return np.flatnonzero(far | (misfit > 2 * usual * chdtri(rank, FALSE_ALARMS / len(sums))))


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


def fit_means(
    sums: GroupSums, keys: list[str], design: Design, features: list[Feature], moments: Moments
) -> Means:
    """Of the groups in the order of `keys`, in units where their mean X'X is the identity.

    `features` are the design's candidates, and `moments` those of the whole table.
    """
    scale = np.append(design.scale, 1)
    to_mean_one, unit = moments.rows / moments.weight, moments.rows / len(keys)
    spread = in_design(moments.reweighted(to_mean_one / len(keys)), design, features).factor / scale
    to_design = np.eye(design.d) / np.sqrt(unit)
    if design.features:
        to_design[1:, 1:] = np.linalg.inv(triangle(spread[:, :-1]))
    change = to_working(sums.features, sums.shift, design, features) @ linalg.block_diag(
        to_design, 1
    )
    place = {key: at for at, key in enumerate(sums.keys)}
    order = [place[key] for key in keys]
    products = to_mean_one * (change.T @ sums.products[order] @ change)
    folds = Folds(products, to_mean_one**2 * sums.squared_weights[order], unit)
    return Means(folds, to_design, float(design.centre[-1]))
