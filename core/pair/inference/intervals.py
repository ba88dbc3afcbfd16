"""Intervals that keep their coverage whatever the bias.

The fit's own 95% interval trusts the borrowing, and covers too rarely when the bias is moderate.
So it is widened until it contains the small sample's own 91% interval, whose coverage does not
depend on the big sample at all. With Gaussian noise the result covers at least 91% of the time,
for every rule, λ and bias. No valid interval can be much shorter than the classical one.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from ...arrays import Array
from ...rules import averaged
from ...solvers.joint_basis import JointBasis
from ...solvers.reweighting import Alone
from ...solvers.solver import Solution, Solver
from ...tolerances import NO_ROOM, TINY

LEVEL, GUARANTEED = 0.95, 0.91


def guaranteed(level: float) -> float:
    """An interval may miss 1.8 times as often as it claims: 95% holds the classical 91%."""
    return max(1 - (1 - GUARANTEED) / (1 - LEVEL) * (1 - level), level / 2)


@dataclass(frozen=True)
class Estimates:
    """Of m quantities on the link's scale, each by the three fits. Every array is (m,)."""

    enriched: Array
    trusting: Array  # its variance, if the borrowing is trusted
    small: Array  # where `in_small` is false, this and its variance lean on the big sample
    small_variance: Array
    big: Array  # NaN where that sample cannot estimate it
    big_variance: Array
    in_small: Array
    small_dof: float  # 0 if that sample's noise cannot be measured
    big_dof: float

    def reach(self, variance: Array, level: float) -> Array:
        return stdtrit(self.small_dof or self.big_dof, (1 + level) / 2) * np.sqrt(variance)

    def bounds(self, level: float, noise: float = 0.0) -> dict[str, Array]:
        """`noise` is a new case's variance about its mean, for an interval that is to hold one."""
        own = self.reach(self.trusting + noise, level)
        held = self.reach(self.small_variance + noise, guaranteed(level))
        alone = self.reach(self.small_variance + noise, level)
        alone = np.where(self.in_small & (self.small_dof > 0), alone, np.nan)
        return {
            "low": np.minimum(self.enriched - own, self.small - held),
            "high": np.maximum(self.enriched + own, self.small + held),
            "small_low": self.small - alone,
            "small_high": self.small + alone,
        }

    def big_bounds(self, level: float) -> tuple[Array, Array]:
        reach = stdtrit(self.big_dof or self.small_dof, (1 + level) / 2) * self.big_variance**0.5
        return self.big - reach, self.big + reach

    @property
    def from_big(self) -> Array:
        return ~self.in_small & ~np.isnan(self.big)

    def table(self, level: float = LEVEL, *, big_where_blind: bool = False) -> pd.DataFrame:
        """With `big_where_blind`, what only the big sample informs is wholly that sample's."""
        own = {"estimate": self.enriched, "small": np.where(self.in_small, self.small, np.nan)}
        own |= self.bounds(level)
        order = ["estimate", "low", "high", "small", "small_low", "small_high"]
        table = pd.DataFrame({name: own[name] for name in order})
        if big_where_blind:
            theirs = np.column_stack([self.big, *self.big_bounds(level)])
            table.loc[self.from_big, ["estimate", "low", "high"]] = theirs[self.from_big]
        return table


def estimates(
    solver: Solver,
    solution: Solution,
    functionals: Array,
    offset: Array | float,
    alone: Alone | None = None,
    robust: Array | None = None,
) -> Estimates:
    """Of `functionals` @ coefficients + `offset`, where `functionals` is (m, d), in working units.

    A working problem only approximates the small sample's own fit, so `alone` then gives it.
    `robust` is a second (d, d) covariance of that fit, and the larger of the two variances is used.
    """
    fits = solver.fits
    loads, in_small = functionals @ fits.basis, fits.estimable(functionals, fits.in_small)
    own, classical = (fits.s2 * variance for variance in _variances(solver, solution, loads))
    small = loads @ fits.small
    if alone:
        small = np.where(in_small, functionals @ alone.coef, small)
        classical = np.where(in_small, _form(functionals, alone.covariance), classical)
        if np.allclose(solution.hat, np.diag(fits.in_small)):  # nothing was borrowed
            own = np.where(in_small, classical, own)
    if robust is not None:
        larger = np.where(in_small, np.maximum(classical, _form(functionals, robust)), classical)
        own, classical = own * (larger + TINY) / (classical + TINY), larger
    seen = fits.in_big
    theirs = _form(loads[:, seen] / fits.sin[seen], fits.big_spread[np.ix_(seen, seen)])
    return Estimates(
        enriched=functionals @ solution.coef + offset,
        trusting=own,
        small=small + offset,
        small_variance=classical,
        big=np.where(fits.estimable(functionals, seen), loads @ fits.big + offset, np.nan),
        big_variance=fits.big_noise * theirs,
        in_small=in_small,
        small_dof=fits.small_dof,
        big_dof=fits.big_dof,
    )


def sandwich(fits: JointBasis) -> Array:
    """The small fit's (d, d) covariance in working units, if each row has a noise of its own.

    This is HC2 (MacKinnon and White, 1985). A row that the others cannot predict has no residual,
    and is given the usual noise.
    """
    to_z = fits.in_z(fits.basis)
    rows, residuals = fits.x @ to_z, fits.y - fits.x @ (fits.basis @ fits.small)
    room = 1 - (rows**2).sum(axis=1) / fits.counts
    noise = np.where(
        room > NO_ROOM, residuals**2 / fits.counts / np.maximum(room, NO_ROOM), fits.s2
    )
    return to_z @ (rows.T * noise @ rows) @ to_z.T


def _form(rows: Array, matrix: Array) -> Array:
    """r'·matrix·r for each row r."""
    return np.maximum(((rows @ matrix) * rows).sum(axis=1), 0)


def _variances(solver: Solver, solution: Solution, loads: Array) -> tuple[Array, Array]:
    """At unit noise: of the fit if its borrowing is trusted, and of the small sample's own.

    `loads` (m, r) are linear functions of θ, and each result is (m,).
    """
    fits, seen = solver.fits, solver.fits.in_small
    in_z, square = fits.in_z(loads), np.ix_(seen, seen)
    classical, unweighted = _form(in_z, fits.small_spread[square]), (in_z**2).sum(axis=1)
    own = _form(in_z, solution.hat[square]) * classical / np.maximum(unweighted, TINY)
    if seen.all():
        return own, classical
    # What the small sample cannot see is taken to differ about as much as what it can.
    slopes = averaged.median_slope_variance(solver.evidence) if solver.evidence.d else 1.0
    each = 1 / solver.tau + slopes * (1 + fits.N / fits.n)
    unseen = each * (loads[:, ~seen] ** 2).sum(axis=1)
    return own + unseen, classical + unseen
