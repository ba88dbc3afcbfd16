"""Reweighted least squares for many groups: shrink the working problems, step, and repeat."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy import linalg

from ...arrays import Array
from .. import solver
from ..solver import KNOWN_NOISE, Bounds, GroupSolution, Points, Shrunk
from .likelihood import Likelihood

LONGEST_STEP = 2.0  # of a group's level, on the link's scale
SETTLED = 0.003  # a step this short, on that scale, leaves an error of about its square
ROUGHLY = 0.25  # the same, while tuning, and for each of the many fits that are averaged
POOLING = 1e9  # a strength at which groups no longer differ
MOST_STEPS, MOST_TUNINGS = 60, 30
SAME_VARIANCE = 0.04  # the change in log a or log c at which tuning stops
# Where events are very few, the usual prior would let groups differ by factors of a million. This
# is the scale of a half-normal on their standard deviation, on the link's scale.
WIDEST_SD = 2.0
MOST_POINTS = 24  # of the posterior, over which the fit is averaged


@dataclass(frozen=True)
class Fitted:
    """Coefficients in the design's units, and the a and c at which they were found."""

    coef: Array  # (groups, d)
    common: Array
    variances: tuple[float, float] = (1.0, 1.0)
    level_variance: Array | float = 0.0  # the posterior variance of each group's level
    points: Points | None = None  # the posterior of a and c, once they are tuned


class Shrinker:
    """One likelihood, in units where the groups' mean X'WX at `start` is the identity.

    `prior` (d, d) is the precision of the common coefficients' prior, in the design's units.
    """

    def __init__(self, likelihood: Likelihood, prior: Array, start: Array) -> None:
        self.likelihood, self.prior = likelihood, prior
        total = likelihood.working(start)[:, :-1, :-1].sum(axis=0) + prior
        self.to_design = linalg.inv(linalg.cholesky(total / len(start)))
        widest = (WIDEST_SD / self.to_design[0, 0]) ** 2
        self.bounds = Bounds(self.to_design.T @ prior @ self.to_design, widest)
        self._change = linalg.block_diag(self.to_design, 1)

    def sums(self, fitted: Fitted) -> Array:
        """The working problem about `fitted`, in the solver's units."""
        return (
            self._change.T
            @ self.likelihood.working(fitted.coef, fitted.level_variance)
            @ self._change
        )

    def mode(self, variances: tuple[float, float], start: Fitted) -> Fitted:
        """The posterior's mode at this a and c."""
        start = replace(start, level_variance=0.0)
        return self._settle(variances, start, self.sums(start), SETTLED, averaging=False)[0]

    def _settle(
        self,
        variances: tuple[float, float],
        fitted: Fitted,
        sums: Array,
        tolerance: float,
        *,
        averaging: bool = True,
    ) -> tuple[Fitted, Shrunk]:
        """The posterior's mean at this a and c, as a Gaussian approximates it.

        It starts from `fitted`, whose `sums` these are. The last step's own solution comes too.
        """
        row, link_speed = self.likelihood.mean_row @ self.to_design, self.likelihood.link_speed
        for _ in range(MOST_STEPS):
            fit = solver.shrink(sums, *variances, self.bounds)
            step = fit.coef @ self.to_design.T - fitted.coef
            size = np.abs(link_speed * (self.likelihood.mean_row * step).sum(axis=1))
            coef = fitted.coef + step / np.maximum(size / LONGEST_STEP, 1)[:, None]
            level_variance = np.einsum("gi,gij,gj->g", row, fit.within, row) if averaging else 0.0
            # A variance that is taken whole swings about its answer in a group with no events.
            rise = (level_variance - fitted.level_variance) / (1 + level_variance / 2)
            fitted = Fitted(
                coef, self.to_design @ fit.common, variances, fitted.level_variance + rise
            )
            if np.maximum(size, np.abs(rise) / 2).max() < tolerance:
                break
            sums = self.sums(fitted)
        return fitted, fit

    def tuned(self, start: Fitted) -> Fitted:
        """The fit at the posterior's typical a and c, which in turn depend on the fit."""
        fitted = start
        for _ in range(MOST_TUNINGS):
            sums = self.sums(fitted)
            points = solver.posterior_points(sums, KNOWN_NOISE, self.bounds, fitted.points)
            change = np.abs(np.log(points.typical()) - np.log(fitted.variances)).max()
            last = change < SAME_VARIANCE
            fitted = self._settle(points.typical(), fitted, sums, SETTLED if last else ROUGHLY)[0]
            fitted = replace(fitted, points=points)
            if last or self.likelihood.slope_step(fitted.coef).mean() > ROUGHLY:
                break  # slopes so far from the last fit call for another pass first
        return fitted

    def averaged(self, tuned: Fitted) -> tuple[Fitted, Fitted, GroupSolution]:
        """The posterior's means over a and c: of the coefficients, and of each group's rate.

        The second has each level moved to where it gives that rate.
        """
        assert tuned.points is not None
        likelihood, points, rates = self.likelihood, tuned.points.thinned(MOST_POINTS), []
        sums = self.sums(tuned)

        def fits() -> Iterator[Shrunk]:
            for level, slopes in zip(points.levels, points.slopes):
                fitted, last = self._settle((level, slopes), tuned, sums, ROUGHLY)
                rates.append(likelihood.mean_rate(fitted.coef, fitted.level_variance))
                yield last

        found = solver.average(sums, KNOWN_NOISE, points, fits())
        coef, common = (part @ self.to_design.T for part in (found.coef, found.common))
        at_rate = likelihood.with_level(coef, likelihood.family.link(points.weights @ rates))
        return replace(tuned, coef=coef, common=common), Fitted(at_rate, common), found
