"""Intervals that keep their coverage whatever the bias.

The fit's own 95% interval trusts the borrowing, and covers too rarely when the bias is moderate.
So it is widened until it contains the small sample's classical 91% interval, whose coverage does
not depend on the big sample at all. With Gaussian noise the result covers at least 91% of the time,
for every rule, λ and bias. No valid interval can be much shorter than the classical one.
"""

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from ...arrays import Array
from ...rules import averaged
from ...solvers.reweighting import Alone
from ...solvers.solver import Solution, Solver
from ...tolerances import TINY

LEVEL, GUARANTEED = 0.95, 0.91


def guaranteed(level: float) -> float:
    """An interval may miss 1.8 times as often as it claims: 95% holds the classical 91%."""
    return max(1 - (1 - GUARANTEED) / (1 - LEVEL) * (1 - level), level / 2)


def intervals(
    solver: Solver,
    solution: Solution,
    functionals: Array,
    offset: Array | float,
    *,
    new_rows: bool = False,
    level: float = LEVEL,
    alone: Alone | None = None,
) -> pd.DataFrame:
    """For each of `functionals` @ coefficients + `offset`, on the link's scale.

    `functionals` is (m, d), in working units. `new_rows` adds intervals for a new observation. A
    working problem only approximates the small sample's own fit, so `alone` then gives it.
    """
    fits = solver.fits
    loads = functionals @ fits.basis
    own, classical = _variances(solver, solution, loads)
    estimable = fits.estimable(functionals, fits.in_small)
    checked = estimable & (fits.small_dof > 0)
    estimate = functionals @ solution.coef + offset
    small = loads @ fits.small + offset
    if alone:
        small = np.where(estimable, functionals @ alone.coef + offset, small)
        exact = ((functionals @ alone.covariance) * functionals).sum(axis=1) / fits.s2
        classical = np.where(estimable, np.maximum(exact, 0), classical)
        if np.allclose(solution.hat, np.diag(fits.in_small)):  # nothing was borrowed
            own = np.where(estimable, classical, own)
    dof = fits.small_dof or fits.big_dof
    wide, narrow = (stdtrit(dof, (1 + share) / 2) for share in (level, guaranteed(level)))

    def bounds(extra_variance: float) -> tuple[Array, Array, Array, Array]:
        trusting = wide * np.sqrt(fits.s2 * (own + extra_variance))
        error = np.sqrt(fits.s2 * (classical + extra_variance))
        return (
            np.minimum(estimate - trusting, small - narrow * error),
            np.maximum(estimate + trusting, small + narrow * error),
            np.where(checked, small - wide * error, np.nan),
            np.where(checked, small + wide * error, np.nan),
        )

    table = pd.DataFrame({"estimate": estimate})
    table["low"], table["high"], small_low, small_high = bounds(0)
    table["small"] = np.where(estimable, small, np.nan)
    table["small_low"], table["small_high"] = small_low, small_high
    if new_rows:
        table[["new_low", "new_high", "small_new_low", "small_new_high"]] = np.transpose(bounds(1))
    return table


def _variances(solver: Solver, solution: Solution, loads: Array) -> tuple[Array, Array]:
    """At unit noise: of the fit if its borrowing is trusted, and of the small sample's own.

    `loads` (m, r) are linear functions of θ, and each result is (m,).
    """
    fits, seen = solver.fits, solver.fits.in_small
    in_z, square = fits.in_z(loads), np.ix_(seen, seen)

    def form(matrix: Array) -> Array:
        return np.maximum(((in_z @ matrix) * in_z).sum(axis=1), 0)

    classical, unweighted = form(fits.small_spread[square]), (in_z**2).sum(axis=1)
    own = form(solution.hat[square]) * classical / np.maximum(unweighted, TINY)
    if seen.all():
        return own, classical
    # What the small sample cannot see is taken to differ about as much as what it can.
    slopes = averaged.median_slope_variance(solver.evidence) if solver.evidence.d else 1.0
    each = 1 / solver.tau + slopes * (1 + fits.N / fits.n)
    unseen = each * (loads[:, ~seen] ** 2).sum(axis=1)
    return own + unseen, classical + unseen
