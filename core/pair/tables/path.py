"""The fits along a penalty's path, from the small sample alone to pooling."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ...arrays import Array
from ...rules.catalog import data_rules
from ...rules.rule import CriterionRule
from ...solvers import lasso
from ...solvers.reweighting import Unsettled, settle
from ...solvers.solver import Solution, Solver
from ...tolerances import NO_ROOM
from ..inference.held_out import leave_one_out
from ..model import Model

DF_STEP = 0.25
MOST_POINTS = 200
SAME_DF = 1e-6


def _strengths(solver: Solver, points: int | None = None) -> Array:
    """λ = 0, the λ at each step down in df, found by bisection, and λ = ∞.

    The step is the paper's, bar a large d, unless a number of `points` is asked for. An L1 penalty
    has a grid of its own.
    """
    parts = solver.decomposition
    if solver.options.l1:
        return lasso.grid(parts)
    top, bottom = parts.path(np.array([0, np.inf])).df
    span = top - bottom
    step = span / points if points else DF_STEP * np.ceil(span / DF_STEP / MOST_POINTS)
    wanted = np.arange(top, bottom + NO_ROOM, -step)[1:] if span > SAME_DF else np.empty(0)
    low = np.full(len(wanted), np.log(parts.turning.min()) - 30)
    high = np.full(len(wanted), np.log(parts.turning.max()) + 30)
    for _ in range(50):
        middle = (low + high) / 2
        above = parts.path(np.exp(middle)).df > wanted
        low, high = np.where(above, middle, low), np.where(above, high, middle)
    return np.concatenate([[0], np.exp(low), [np.inf]])


def tuning(model: Model) -> pd.DataFrame:
    solver = model.solver
    if model.problem.family.reweighted:
        table = _refitted_path(model, _strengths(solver, points=25))[["lam", "df", "aic"]]
        own = _aic(model, model.solution)["aic"]
        return table.rename(columns={"aic": "criterion"}).assign(this_fit=own)
    lams = _strengths(solver, points=60)
    scores = solver.scores(model.shown_criterion.criterion, lams)
    table = pd.DataFrame({"lam": lams, "df": solver.path(lams).df, "criterion": scores})
    if model.solution.lam is None:  # the fit is not on the path
        table["this_fit"] = leave_one_out(solver, model.solution)
    return table


def path(model: Model) -> pd.DataFrame:
    """λ, df, RSS, each criterion and the coefficients. L1 fits have only their cross-validation."""
    solver, design = model.solver, model.samples.design
    if model.problem.family.reweighted:
        return _refitted_path(model, _strengths(solver, points=40))
    rules = [rule for rule in data_rules() if isinstance(rule, CriterionRule)]
    if model.options.l1:
        rules = [model.shown_criterion]
    lams = _strengths(solver)
    fits = solver.path(lams)
    table = {"lam": lams, "df": fits.df, "rss": fits.rss}
    table |= {rule.name: solver.scores(rule.criterion, lams) for rule in rules}
    coef = design.raw(solver.decomposition.theta(fits.g) @ solver.fits.basis.T)
    for name, values in zip(design.names, coef.T):
        table[f"{name} (coefficient)" if name in table else name] = values
    return pd.DataFrame(table)


def _aic(model: Model, solution: Solution) -> dict[str, float]:
    problem = model.samples.problem
    means = problem.family.mean(problem.linked(solution.coef))
    deviance = float(problem.row_weights @ problem.family.deviance(problem.y, means))
    aic = deviance / model.solver.fits.s2 + 2 * solution.df
    return {"df": solution.df, "deviance": deviance, "aic": aic}


def _refitted_path(model: Model, lams: Array) -> pd.DataFrame:
    """For a yes/no or count response, each λ is a fit of its own.

    A separated sample may not settle under a weak penalty. The path then goes straight on to λ = 0.
    """
    design, rows, coef, too_weak = model.samples.design, [], model.solution.coef, False
    for lam in lams[::-1]:
        if too_weak and lam > 0:
            continue
        options = replace(model.options, rule=None, lam=float(lam))
        try:
            solution = settle(model.samples.problem, options, coef, 1e-6)[1]
        except Unsettled:
            too_weak = True
            continue
        coef, row = solution.coef, {"lam": lam} | _aic(model, solution)
        for name, value in zip(design.names, design.raw(coef)):
            row[f"{name} (coefficient)" if name in row else name] = value
        rows.append(row)
    return pd.DataFrame(rows[::-1])
