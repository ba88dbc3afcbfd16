"""Reweighted least squares: apply the rule to a working problem, step, and repeat until it settles.

A linear problem is its own working problem, so it settles at once.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array
from ..errors import InputError
from ..families import FARTHEST
from .options import Options
from .problem import Problem
from .solver import Solution, Solver

MOST_STEPS, FREEZE_AFTER = 300, 30
LONGEST_STEP = 2.0  # on the link's scale, in any row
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
    """By maximum likelihood. Where that has no finite answer, a weak prior stabilises it."""
    x, family, weights = problem.x, problem.family, problem.weights
    prior, stiffness = np.zeros(problem.d), np.full(problem.d, stabilised / SLOPE_SD**2)
    if problem.intercept:
        prior[0], stiffness[0] = problem.plain_level, stabilised / LEVEL_SD**2
    coef, settled = prior, False
    for _ in range(100):
        residual, precision = family.working(problem.y, problem.linked(coef))
        inverse = _inverse(x.T * (weights * precision) @ x + np.diag(stiffness))
        step = inverse @ (x.T @ (weights * precision * residual) - stiffness * (coef - prior))
        size = np.abs(x @ step).max()
        if settled := bool(size < 1e-10):
            break
        coef = coef + step / max(1, size / LONGEST_STEP)
    rank = np.linalg.matrix_rank(x)
    informed = np.linalg.matrix_rank(x[precision > SEPARATED * max(precision.mean(), 1)])
    if not stabilised and (not settled or informed < rank):
        return alone(problem, stabilised=True)
    dispersion = 1.0
    if family.estimates_dispersion and len(x) > rank:
        dispersion = float(weights @ (precision * residual**2) / (weights.sum() - rank))
    if stabilised:
        dispersion = max(dispersion, 1.0)
    middle = x.T * (weights**2 * precision) @ x + np.diag(stiffness)
    return Alone(coef, dispersion * inverse @ middle @ inverse, dispersion, stabilised)


def _inverse(information: Array) -> Array:
    return np.linalg.pinv(information, rcond=1e-13, hermitian=True)


def settle(
    problem: Problem, options: Options, start: Array | None = None, tolerance: float = 1e-9
) -> tuple[Solver, Solution]:
    """The solution, and the solver of the working problem at which it was reached."""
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
        if size < tolerance or (done >= FREEZE_AFTER and size < 1e-6):
            return solver, solution
        if (solution.lam == 0 and done >= FREEZE_AFTER) or options.lam == 0:
            break
        if done >= FREEZE_AFTER and np.abs(problem.linked(coef)).min() > FARTHEST:
            break  # every row has run off
        if done == FREEZE_AFTER and solution.lam is not None:  # a rule can flip between two λ
            options = replace(options, rule=None, lam=solution.lam)
        pace = pace / 2 if change @ previous < -0.5 * (previous @ previous) else min(1, 1.3 * pace)
        coef, previous = coef + pace * step / max(1, size / LONGEST_STEP), change
    if solution.df > solver.fits.in_small.sum() - 1e-6:
        return _without_borrowing(problem, options)
    other_rule = "small_only" if options.rule == "recalibrated" else "recalibrated"
    raise Unsettled(
        "The fit does not settle, as can happen when the small sample separates the response and "
        f"little is borrowed. Use the rule {other_rule}, or fewer predictors."
    )


def _without_borrowing(problem: Problem, options: Options) -> tuple[Solver, Solution]:
    own = alone(problem)
    solver = Solver(problem.working(own.coef), options)
    solution, fits = solver.at(0.0), solver.fits
    if not own.stabilised:
        return solver, solution
    coef = fits.basis @ np.where(
        fits.in_small, fits.inverse @ own.coef, fits.inverse @ solution.coef
    )
    return solver, replace(solution, coef=coef, gamma=solution.gamma + solution.coef - coef)
