"""Reweighted least squares: apply the rule to a working problem, step, and repeat until it settles.

A linear problem is its own working problem, so it settles at once.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array
from ..errors import InputError
from ..families import FARTHEST
from ..tolerances import SINGULAR
from .options import Options
from .problem import Problem
from .solver import Solution, Solver

MOST_STEPS, FREEZE_AFTER = 300, 30
LONGEST_STEP = 2.0  # on the link's scale, in any row
# Steps this short, on that scale, have settled: Newton's, a rule's, and a rule's after many steps.
AT_MAXIMUM, SETTLED, NEARLY_SETTLED = 1e-10, 1e-9, 1e-6
SEPARATED = 1e-9  # a row's variance, relative to the mean one, from which a fit has run away
# The stabilised fit's prior standard deviations, after Gelman, Jakulin, Pittau and Su (2008).
SLOPE_SD, LEVEL_SD = 1.25, 5.0


class Unsettled(InputError):
    """The steps ran away, or never came to rest."""


@dataclass(frozen=True)
class Alone:
    """The small sample's own fit, in working units."""

    coef: Array
    covariance: Array
    dispersion: float
    stabilised: bool


def alone(problem: Problem, *, stabilised: bool = False) -> Alone:
    """The small sample's fit by maximum likelihood, with its (d, d) covariance.

    Where that has no finite answer, or if `stabilised`, a weak prior steadies it. Survey weights
    are not precisions, so the covariance is a sandwich with their squares in the middle.
    """
    x, family, weights = problem.x, problem.family, problem.row_weights
    prior, stiffness = np.zeros(problem.d), np.eye(problem.d) / SLOPE_SD**2
    if problem.intercept:  # on the spread of each term's effect, so that no baseline is favoured
        spread = problem.tie_break.T @ problem.tie_break
        stiffness = spread / (spread.max() or 1) / SLOPE_SD**2
        prior[0], stiffness[0, 0] = problem.plain_level, 1 / LEVEL_SD**2
    coef, stiffness = prior, stiffness * stabilised
    for _ in range(100):
        residual, precision = family.working(problem.y, problem.linked(coef))
        information = x.T * (weights * precision) @ x + stiffness
        inverse = np.linalg.pinv(information, rcond=SINGULAR, hermitian=True)
        step = inverse @ (x.T @ (weights * precision * residual) - stiffness @ (coef - prior))
        size = np.abs(x @ step).max()
        if size < AT_MAXIMUM:
            break
        coef = coef + step / max(1, size / LONGEST_STEP)
    rank = np.linalg.matrix_rank(x)
    informed = np.linalg.matrix_rank(x[precision > SEPARATED * max(precision.mean(), 1)])
    if not stabilised and (not size < AT_MAXIMUM or informed < rank):
        return alone(problem, stabilised=True)
    dispersion = 1.0
    if family.estimates_dispersion and problem.cases.sum() > rank:
        dispersion = float(weights @ (precision * residual**2) / (weights.sum() - rank))
    if stabilised:
        dispersion = max(dispersion, 1.0)
    middle = x.T * (weights * problem.weights * precision) @ x + stiffness
    return Alone(coef, dispersion * inverse @ middle @ inverse, dispersion, stabilised)


def _next_pace(pace: float, change: Array, previous: Array) -> float:
    """The share of a step to take, given this step's and the last one's change in each row.

    A step that undoes half of the last one is swinging about the answer, so the pace halves.
    Otherwise it recovers.
    """
    swings = change @ previous < -0.5 * (previous @ previous)
    return pace / 2 if swings else min(1, 1.3 * pace)


def settle(
    problem: Problem, options: Options, start: Array | None = None, tolerance: float = SETTLED
) -> tuple[Solver, Solution]:
    """The solver of the last working problem, and its solution.

    `start` (d,) is in working units. The steps end once no row moves by `tolerance`, on the link's
    scale.
    """
    if not problem.family.reweighted:
        solver = Solver(problem, options)
        return solver, solver.solve()
    coef = problem.start if start is None else start
    pace, previous = 1.0, np.zeros(len(problem.y))
    for done in range(MOST_STEPS):
        solver = Solver(problem.working(coef), options)
        solution = solver.solve()
        step = solution.coef - coef
        change = problem.x @ step
        size = float(np.abs(change).max())
        if size < tolerance or (done >= FREEZE_AFTER and size < NEARLY_SETTLED):
            return solver, solution
        if (solution.lam == 0 and done >= FREEZE_AFTER) or options.lam == 0:
            break
        if done >= FREEZE_AFTER and np.abs(problem.linked(coef)).min() > FARTHEST:
            break  # every row has run off
        if done == FREEZE_AFTER and solution.lam is not None:  # a rule can flip between two λ
            options = replace(options, rule=None, lam=solution.lam)
        pace = _next_pace(pace, change, previous)
        coef, previous = coef + pace * step / max(1, size / LONGEST_STEP), change
    if solution.df > solver.fits.in_small.sum() - NEARLY_SETTLED:
        return _without_borrowing(problem, options)
    other_rule = "small_only" if options.rule == "recalibrated" else "recalibrated"
    raise Unsettled(
        "The fit does not settle, as can happen when the small sample separates the response and "
        f"little is borrowed. Use the rule {other_rule}, or fewer predictors."
    )


def _without_borrowing(problem: Problem, options: Options) -> tuple[Solver, Solution]:
    """The fit at λ = 0. If it had to be stabilised, γ takes up the change, so β + γ stays."""
    own = alone(problem)
    solver = Solver(problem.working(own.coef), options)
    solution, fits = solver.at(0.0), solver.fits
    if not own.stabilised:
        return solver, solution
    theta = np.where(fits.in_small, fits.inverse @ own.coef, fits.inverse @ solution.coef)
    coef = fits.basis @ theta
    return solver, replace(solution, coef=coef, gamma=solution.gamma + solution.coef - coef)
