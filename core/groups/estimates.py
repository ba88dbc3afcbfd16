"""What a fit of groups can say, whether its response is a measurement or a rate."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
import pandas as pd
from scipy.special import chdtrc, stdtrit

from ..arrays import Array
from . import solver
from .solver import GroupSolution

STRENGTHS = np.array([0, 0.01, 0.03, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30, 100, np.inf])
FALSE_ALARMS = 0.005
FEWEST_GROUPS = 5  # among which one can be called far
UNSEEN = 1e-6  # the share of a coefficient that a group's rows may leave undetermined


@dataclass(frozen=True, eq=False)
class Spread:
    """How the groups lie. But for `overall`, all is on the link's scale."""

    overall: float  # the mean or rate of all rows
    centre: float  # a typical group's adjusted mean
    level: float  # the standard deviation of the true adjusted means
    slopes: float  # that of what a group's own slopes add to a typical row's prediction
    dispersion: float  # a case's variance ÷ the family's
    sizes: Array  # of a group of average mix whose own mean would say as much
    by_chance: float  # the probability that groups with no true differences would differ as much
    expected: Array | None = None  # of a rate: each group's events, given only its mix of cases


class GroupEstimates(Protocol):
    """Coefficients are in the design's units, and means in the response's."""

    @property
    def coef(self) -> Array:
        """As (groups + 1, d). The last row is the common fit."""

    def alone(self) -> tuple[Array, Array]:
        """Each group's own coefficients, and as (groups, d, d), what maps onto those in doubt."""

    def overview(self) -> dict[str, Array]:
        """The columns of `GroupFit.groups`, from `borrowed` on."""

    def path(self) -> Array:
        """The adjusted means, as (strengths, groups)."""

    def held_out(self) -> pd.DataFrame: ...

    def spread(self) -> Spread: ...

    def far(self) -> Array:
        """The places of groups that the others make implausible."""


def held_out_table(errors: Array, weight: float) -> pd.DataFrame:
    """From the total `errors` (strengths, groups) on held-out cases of this total weight.

    `se` is the standard error, across groups, of the difference from the chosen strength.
    """
    excess = errors - errors[STRENGTHS == 1]
    error = np.maximum(errors.sum(axis=1), 0) / weight
    se = excess.std(axis=1, ddof=1) * np.sqrt(errors.shape[1]) / weight
    return pd.DataFrame({"strength": STRENGTHS, "error": error, "se": se})


def far_levels(own: Array, noise: Array) -> Array:
    """Flags each of the levels `own`, of variance `noise`, that lies far from all the others."""
    size = len(own)
    if size < FEWEST_GROUPS:
        return np.zeros(size, dtype=bool)
    centre = (own.sum() - own) / (size - 1)  # of the others, as is what follows
    scatter = np.maximum((own**2).sum() - own**2 - (size - 1) * centre**2, 0) / (size - 2)
    between = np.maximum(scatter - (noise.sum() - noise) / (size - 1), 0)
    limit = stdtrit(size - 2, 1 - FALSE_ALARMS / size)
    return np.abs(own - centre) > limit * np.sqrt(between + noise + scatter / (size - 1))


def by_chance(squares: Array, variances: Array) -> float:
    """`Spread.by_chance`, from each group's squared distance from the rest, in standard errors.

    The distance is that of a count with this variance, which is infinite for a measurement. A small
    count has a long tail, and so counts for less. The sum is about a multiple of a χ².
    """
    weights, free = 1 / (1 + 1 / variances), 1 - 1 / len(squares)
    mean, variance = free * weights.sum(), free * weights**2 @ (2 + 1 / variances)
    return float(chdtrc(2 * mean**2 / variance, 2 * mean / variance * weights @ squares))


def spreads(sums: Array, chosen: GroupSolution, unit: float) -> tuple[float, float]:
    """`Spread.level` and `Spread.slopes`, where the level's column is 1/√unit.

    Groups differ in their adjusted means by their levels, and by their slopes times their mix.
    """
    mix = solver.mean_rows(sums)[:, 1:-1]
    level = chosen.level + chosen.slopes * np.median((mix**2).sum(axis=1))
    variances = chosen.noise / unit * np.array([level, chosen.slopes * mix.shape[1]])
    return float(np.sqrt(variances[0])), float(np.sqrt(variances[1]))
