"""The limits of a funnel plot: how far chance takes a group's own mean from the overall one.

A group is outside a limit just when the exact one-sided test of its total rejects.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Array
from ..families import Family
from .estimates import Spread

TAILS = np.array([0.025, 0.001])  # beyond each 95% limit, and each 99.8% limit
LIMITS = ["low", "far_low", "high", "far_high"]
VERDICTS = ["", "above 95%", "above 99.8%", "below 99.8%", "below 95%"]  # at 0, 1, 2, −2 and −1
NODES = np.linspace(-4.2, 4.2, 85)  # of a group's true level, in standard deviations
CURVE_POINTS, HALVINGS = 48, 30
MARGIN = 1.25  # the curves run this many times past the smallest and the largest group


@dataclass(frozen=True, eq=False)
class Funnel:
    """A limit that no group of that size can pass is NaN."""

    groups: pd.DataFrame  # size, own_mean, LIMITS and outside
    curves: pd.DataFrame  # size and LIMITS
    by_chance: tuple[float, float]  # the number of groups expected outside the 95%, and the 99.8%


@dataclass(frozen=True, eq=False)
class Chance:
    """The total of a group whose true mean is one of `means`, with these `shares`."""

    family: Family
    dispersion: float
    means: Array
    shares: Array

    @property
    def step(self) -> int:
        """From one possible total to the next."""
        return 1 if self.family.discrete else 0

    def at_most(self, totals: Array, sizes: Array) -> Array:
        each = self.family.at_most(totals[..., None], sizes[:, None], self.means, self.dispersion)
        return each @ self.shares

    def at_least(self, totals: Array, sizes: Array) -> Array:
        return 1 - self.at_most(totals - self.step, sizes)

    def limits(self, sizes: Array) -> Array:
        """The totals at LIMITS, as (4, sizes), by bisection."""
        wanted = np.append(TAILS, 1 - TAILS)[:, None]
        variance = self.dispersion * sizes * self.family.variance(self.means).max()
        reach = 5 * np.sqrt(variance) + 10 * self.step * self.dispersion
        low, high = sizes * self.means.min() - reach, sizes * self.means.max() + reach
        for _ in range(HALVINGS):
            middle = (low + high) / 2
            short = self.at_most(middle, sizes) < wanted
            low, high = np.where(short, middle, low), np.where(short, high, middle)
        return low + self.step * (wanted > 0.5)


def funnel(family: Family, spread: Spread, own: "pd.Series[float]", *, widened: bool) -> Funnel:
    """For the groups' `own` means. Limits that are `widened` allow for their true spread too."""
    sizes, totals = spread.sizes, own.to_numpy() * spread.sizes
    across = np.geomspace(sizes.min() / MARGIN, sizes.max() * MARGIN, CURVE_POINTS)
    if widened:
        means, density = family.mean(spread.centre + spread.level * NODES), np.exp(-(NODES**2) / 2)
        chance = Chance(family, spread.dispersion, means, density / density.sum())
        curves = chance.limits(across)
        limits = np.array([np.interp(sizes, across, curve) for curve in curves])
    else:
        chance = Chance(family, spread.dispersion, np.array([spread.overall]), np.ones(1))
        curves, limits = chance.limits(across), chance.limits(sizes)
    above = (chance.at_least(totals, sizes) <= TAILS[:, None]).sum(axis=0)
    below = (chance.at_most(totals, sizes) <= TAILS[:, None]).sum(axis=0)
    expected = 2 * TAILS * len(sizes)
    if family.discrete:  # a total jumps past a limit, so fewer than its share lie beyond it
        low, high = np.floor(limits[:2]), np.ceil(limits[2:])
        expected = (chance.at_most(low, sizes) + chance.at_least(high, sizes)).sum(axis=1)

    def as_means(totals: Array, sizes: Array) -> dict[str, Array]:
        means = totals / sizes
        return dict(zip(LIMITS, np.where(family.variance(means) < 0, np.nan, means)))

    outside = np.array(VERDICTS)[above - below]
    groups = {"size": sizes, "own_mean": own, **as_means(limits, sizes), "outside": outside}
    return Funnel(
        pd.DataFrame(groups, own.index),
        pd.DataFrame({"size": across, **as_means(curves, across)}),
        (float(expected[0]), float(expected[1])),
    )
