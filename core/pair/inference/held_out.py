"""Did borrowing help? Repeated cross-validation on the small sample, with all tuning redone."""

from collections.abc import Callable
from functools import partial
from typing import Literal

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from ...arrays import Array
from ...rules.catalog import RULES
from ...solvers.options import Options
from ...solvers.problem import Problem
from ...solvers.reweighting import Unsettled, alone, settle
from ...solvers.solver import Solution, Solver
from ...tolerances import DEPENDENT, NO_ROOM, TINY

FOLDS, REPEATS = 10, 5
FEWEST_ROWS = 10
MOST_REFITS = 300
ROUGHLY = 1e-3  # how closely a refit has to settle
FREE_LEVEL = Options(lam=np.inf, penalty="coefficient_l2", free=(0,))
NEGLIGIBLE = 0.01  # a change in squared error below this is never called help or harm
RIVALS = ("averaged", "plugin", "bapi", "aicc", "cv10", "loo", "weighting", "james_stein_plus")
THIS_FIT, BIG_ONLY, INDICATOR = "fit", "big_only", "pooled_indicator"

Outcome = Literal["helped", "hurt", "unclear"]


def _linear_fits(train: Problem, options: Options, rivals: bool) -> dict[str, Array]:
    """Each method's coefficients (d,) on the training rows, in working units."""
    plain, fits = Solver(train, Options(seed=options.seed)), train.fits
    own = fits.basis @ fits.small if fits.in_small.all() else plain.at(0.0).coef
    found = {THIS_FIT: Solver(train, options).solve().coef, "small_only": own}
    if rivals:
        found[BIG_ONLY] = fits.basis @ fits.big
        found["pooled"] = plain.at(np.inf).coef
        if train.intercept:
            found[INDICATOR] = Solver(train, FREE_LEVEL).solve().coef
        found |= {name: plain.by_rule(RULES[name]).coef for name in RIVALS}
    return found


def fold_fit(train: Problem, options: Options, start: Array) -> Array:
    """A method that does not settle on these rows is scored as their own, stabilised fit."""
    try:
        return settle(train, options, start, ROUGHLY)[1].coef
    except Unsettled:
        return alone(train, stabilised=True).coef


def _reweighted_fits(
    train: Problem, options: Options, rivals: bool, start: Array
) -> dict[str, Array]:
    """The small sample's fit is stabilised, lest borrowing win merely because that one ran away."""
    steady = alone(train, stabilised=True).coef
    borrows = options.lam != 0 and options.rule != "small_only"
    own = fold_fit(train, options, start) if borrows else steady
    found = {THIS_FIT: own, "small_only": steady}
    if rivals:
        found[BIG_ONLY] = train.fits.basis @ train.fits.big
        others = {name: Options(name) for name in ("pooled", "recalibrated", "weighting")}
        if train.intercept:
            others[INDICATOR] = FREE_LEVEL
        found |= {name: fold_fit(train, way, start) for name, way in others.items()}
    return found


def held_out_errors(
    problem: Problem,
    options: Options,
    *,
    rivals: bool = True,
    in_place_of_big: Callable[[Problem], dict[str, Array]] | None = None,
) -> pd.DataFrame:
    """Each method's error, and its ratio to the small sample's own. This fit comes first."""
    n, d, family = problem.cases.sum(), problem.d, problem.family
    folds = min(FOLDS, problem.units)
    # More repeats only average over the splits, which matters least where they cost most.
    repeats = 1 if options.l1 or d > 60 or n > 2000 or folds == problem.units else REPEATS
    fit_all = _linear_fits
    if family.reweighted:
        fit_all = partial(_reweighted_fits, start=settle(problem, options, None, ROUGHLY)[1].coef)
        repeats = min(repeats, 2)
    losses = []
    for repeat in range(repeats):
        for fold in problem.folds(folds, options.seed + 1 + repeat):
            found = fit_all(train := problem.without(fold), options, rivals)
            if in_place_of_big:
                del found[BIG_ONLY]
                found = {THIS_FIT: found[THIS_FIT]} | in_place_of_big(train) | found
            means = family.mean(problem.linked(np.array(list(found.values())))[:, fold.rows])
            errors = family.deviance(problem.y[fold.rows], means)
            losses.append(errors @ (problem.row_weights[fold.rows] * fold.shares) * folds / n)
    return _compare(np.array(losses) + DEPENDENT**2 * problem.y.var() + TINY, list(found), folds)


def _compare(losses: Array, names: list[str], folds: int) -> pd.DataFrame:
    """Ratios of mean errors, with 95% intervals on the log scale by the delta method.

    `losses` has a row for each fold of each repeat, and a column for each of `names`.

    Folds share their training rows, so repeats do not shrink the variance as 1/J. Nadeau and Bengio
    (2003) add the ratio of test rows to training rows to that factor.
    """
    error = losses.mean(axis=0)
    base = names.index("small_only")
    influence = losses / error - losses[:, [base]] / error[base]
    se = influence.std(axis=0, ddof=1) * np.sqrt(1 / len(losses) + 1 / (folds - 1))
    ratio, stretch = error / error[base], np.exp(stdtrit(folds - 1, 0.975) * se)
    ends = {"low": ratio / stretch, "high": ratio * stretch}
    return pd.DataFrame({"method": names, "error": error, "ratio": ratio, **ends})


def outcome(errors: pd.DataFrame, units: int) -> Outcome:
    """What the table of `held_out_errors` shows, for so many independent units."""
    ratio, low, high = (errors[name].iloc[0] for name in ("ratio", "low", "high"))
    if units >= FEWEST_ROWS and high < 1 and ratio < 1 - NEGLIGIBLE:
        return "helped"
    if units >= FEWEST_ROWS and low > 1 and ratio > 1 + NEGLIGIBLE:
        return "hurt"
    return "unclear"


def leave_one_out(solver: Solver, solution: Solution) -> float:
    """This fit's own error, on the scale of the rule `loo`'s criterion."""
    problem, fits = solver.problem, solver.fits
    if problem.units > MOST_REFITS:  # one of them hardly changes the tuning, so leverages will do
        rows = fits.in_z(fits.x @ fits.basis)
        hat = solution.hat[np.ix_(fits.in_small, fits.in_small)]
        room = np.maximum(1 - ((rows @ hat) * rows).sum(axis=1) / fits.counts, NO_ROOM)
        return float((((fits.y - fits.x @ solution.coef) / room) ** 2).sum() / fits.n)
    total = 0.0
    for fold in problem.folds(None, solver.options.seed):
        coef = Solver(problem.without(fold), solver.options).solve().coef
        total += (fits.y[fold.rows] - fits.x[fold.rows] @ coef) ** 2 @ fold.shares
    return total / fits.n
