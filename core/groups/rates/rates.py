"""Each group's own and adjusted rate, the path between them, and the check on held-out cases.

A group's mix of cases is what the common fit expects of it, against what it expects of all cases.
An adjusted rate has that taken off, on the link's scale. For a count this is the usual indirect
standardisation: observed ÷ expected, times the overall rate.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...arrays import Array
from ...tolerances import TINY
from .. import solver
from ..estimates import STRENGTHS, Spread, by_chance, far_levels, held_out_table, spreads
from ..folds import FOLDS
from .likelihood import Likelihood, extra_deviance
from .passes import Gathered
from .settling import POOLING, Fitted, Shrinker

REACH = 2.0  # standard errors; a little over 1.96, since the posterior is a mixture
MOST_LOST = 0.75  # of the precision, so that an end reaches at most twice as far
IMPLAUSIBLE, MOST_CUTS = 2 * np.log(40), 100  # a deviance: the likelihood has fallen to 2.5%
NEAR = 0.01  # on the link's scale; so near, a deviance is a square over a variance
ENOUGH_EVENTS = 5  # with fewer, a group is never called far


@dataclass(frozen=True)
class LastPass:
    found: Gathered
    last_fit: Fitted  # at which that was gathered
    case_weight: Array  # of a unit of each group's survey weight, in cases
    dispersion: float
    settled: bool


class Rates:
    """`GroupEstimates`, from the `last` pass and the fit that `shrinker` has `tuned` to it.

    `middle` is the posterior's mean on the link's scale. `fitted` gives its mean of each rate.
    """

    def __init__(
        self, last: LastPass, shrinker: Shrinker, tuned: Fitted, alone: tuple[Array, Array]
    ) -> None:
        self.last, self.shrinker, self.tuned, self._alone = last, shrinker, tuned, alone
        self.likelihood, self.family = shrinker.likelihood, shrinker.likelihood.family
        self.middle, self.fitted, self.solution = shrinker.averaged(tuned)
        self.coef = np.vstack([self.fitted.coef, self.fitted.common])
        self.events, self.size = last.found.events.sum(axis=1), last.found.size.sum(axis=1)
        self.overall = float(self.events.sum() / self.size.sum())
        self.centre, self.mix = self._mix(self.fitted.common)

    def _mix(self, common: Array) -> tuple[float, Array]:
        """The link of the rate that `common` expects of all cases, and each group's lead on it."""
        family, linked = self.family, self.likelihood.linked
        expected = family.link(self.last.found.expected.sum(axis=1) / self.size)
        expected += linked(common) - linked(self.last.last_fit.common)
        centre = family.link(np.average(family.mean(expected), weights=self.size))
        return float(centre), expected - centre

    def _own_rates(self) -> Array:
        """No events stay 0, and only events stay 1, whatever the mix."""
        raw = self.events / self.size
        adjusted = self.family.mean(self.family.link(raw) - self.mix)
        return np.where(self.family.variance(raw) > 0, adjusted, raw)

    def alone(self) -> tuple[Array, Array]:
        return self._alone

    def _end(self, side: int) -> Array:
        """Of each 95% interval, on the link's scale: the low one for `side` −1, the high for 1.

        Toward a rate of 0 or 1, a group's own cases say less and less, so its posterior has a long
        tail there. That side reaches as far as the information halfway along it calls for.
        """
        likelihood = self.likelihood
        errors = self.solution.errors * self.shrinker.to_design[0, 0] * likelihood.link_speed
        reach = side * REACH * errors
        middle = likelihood.linked(self.middle.coef)
        here, there = likelihood.variance(middle), likelihood.variance(middle + reach / 2)
        lost = np.clip(
            (here - there) * likelihood.link_speed * self.middle.level_variance, 0, MOST_LOST
        )
        return middle + self._plausible(middle, reach / np.sqrt(1 - lost), sparse=here < 1)

    def _plausible(self, middle: Array, reach: Array, sparse: Array) -> Array:
        """The `reach`, but for a `sparse` group no further than its own cases allow.

        With under one event expected, a posterior is far from Gaussian: wide, and cut off short.
        """
        size, rate = self.likelihood.size, self.events / self.size
        for _ in range(MOST_CUTS):
            extra = size * extra_deviance(self.family, rate, middle + reach, middle)
            too_far = sparse & (extra > IMPLAUSIBLE)
            if not too_far.any():
                break
            reach = np.where(too_far, 0.97 * reach, reach)
        return reach

    def overview(self) -> dict[str, Array]:
        mean, solution = self.family.mean, self.solution
        return {
            "borrowed": 1 - solution.df / self.coef.shape[1],
            "own_mean": self._own_rates(),
            "mean": mean(self.likelihood.linked(self.fitted.coef) - self.mix),
            "low": mean(self._end(-1) - self.mix),
            "high": mean(self._end(1) - self.mix),
            "events": self.events,
            "size": self.size,
        }

    def path(self) -> Array:
        linked, found = self.likelihood.linked, []
        for strength, fit in zip(STRENGTHS, _along(self.shrinker, self.tuned, self.fitted)):
            mix = self._mix(fit.common)[1] if strength > 1 else self.mix
            found.append(self.family.mean(linked(fit.coef) - mix))
        return np.array([self._own_rates(), *found[1:-1], np.full(len(self.size), self.overall)])

    def held_out(self) -> pd.DataFrame:
        """With the chosen strength tuned anew in each fold."""

        def likelihood(case_weight: Array, folds: Sequence[int]) -> Likelihood:
            return Likelihood(
                self.family, self.last.found, self.last.last_fit.coef, case_weight, folds
            )

        errors = np.zeros((len(STRENGTHS), len(self.size)))
        for fold in range(FOLDS):
            train = likelihood(
                self.last.case_weight / self.last.dispersion, [f for f in range(FOLDS) if f != fold]
            )
            if not self.family.variance(train.events.sum() / max(train.size.sum(), TINY)) > 0:
                continue  # these folds' response never varies, so no strength has a fit
            shrinker = Shrinker(train, self.shrinker.prior, self.tuned.coef)
            tuned = shrinker.tuned(self.tuned)
            test = likelihood(np.ones(len(self.size)), [fold])
            fits = _along(shrinker, tuned, shrinker.averaged(tuned)[1])
            errors += [test.deviance(fit.coef) for fit in fits]
        return held_out_table(errors, self.last.found.cases.sum())

    def spread(self) -> Spread:
        family, link_speed = self.family, self.likelihood.link_speed
        unit = self.shrinker.to_design[0, 0] ** -2
        level, slopes = spreads(self.shrinker.sums(self.tuned), self.solution, unit)
        level *= float(np.median(link_speed))
        expected = family.link(np.array(self.overall)) + self.mix
        variances = self.likelihood.variance(expected) * link_speed
        surplus = self.likelihood.events - self.likelihood.size * family.mean(expected)
        chance = by_chance(surplus**2 / variances, variances)
        sizes = self.last.case_weight * self.size * self._stretch(expected) / link_speed
        noise, events = self.last.dispersion, self.size * family.mean(expected)
        return Spread(self.overall, self.centre, level, slopes, noise, sizes, chance, events)

    def _stretch(self, expected: Array) -> Array:
        """How many cases of average mix one of each group's is worth, given the link `expected`.

        With that many, its own adjusted rate has the same deviance from the overall rate as its
        events have from those expected. For a count, that is its expected rate ÷ the overall one.
        """
        family, usual = self.family, expected - self.mix
        raw, own = self.events / self.size, self._own_rates()
        true = extra_deviance(family, raw, expected, family.link(raw))
        shown = extra_deviance(family, own, usual, family.link(own))
        near = family.variance(family.mean(expected)) / family.variance(family.mean(usual))
        return np.divide(true, shown, out=near, where=np.abs(family.link(raw) - expected) > NEAR)

    def far(self) -> Array:
        likelihood, family = self.likelihood, self.family
        own = _steady(likelihood, self.overall)
        usual = family.mean(self.centre + self.mix)
        information = likelihood.size * family.variance(family.mean(own))
        enough = np.maximum(information, likelihood.size * family.variance(usual)) >= ENOUGH_EVENTS
        return np.flatnonzero(enough)[far_levels((own - self.mix)[enough], 1 / information[enough])]


def _steady(likelihood: Likelihood, overall: float) -> Array:
    """The link of each group's own rate, kept finite by about half an event at the overall one."""
    extra = 0.5 / likelihood.family.variance(np.array(overall))
    return likelihood.family.link((likelihood.events + extra * overall) / (likelihood.size + extra))


def _along(shrinker: Shrinker, tuned: Fitted, chosen: Fitted) -> list[Fitted]:
    """The fit at each of STRENGTHS. Each starts from its neighbour, outward from `tuned`."""
    level, slopes = tuned.variances
    fits = {1.0: chosen}
    for outward in (STRENGTHS[STRENGTHS > 1], STRENGTHS[STRENGTHS < 1][:0:-1]):
        fit = tuned
        for strength in outward:
            by = min(strength, POOLING)
            fits[strength] = fit = shrinker.mode((level / by, slopes / by), fit)
    likelihood, pooled = shrinker.likelihood, fits[np.inf].common
    own = _steady(likelihood, likelihood.events.sum() / likelihood.size.sum())
    sums = likelihood.working(likelihood.with_level(likelihood.last_fit, own))
    lone = solver.lone_fits(sums, pooled)[0]
    coef = np.where(likelihood.size[:, None] > 0, likelihood.with_level(lone, own), pooled)
    fits[0] = Fitted(coef, chosen.common)
    return [fits[strength] for strength in STRENGTHS]
