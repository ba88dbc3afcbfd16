"""Whether predictions for held-out rows come true: the enriched fit beside the big sample's."""

import numpy as np
import pandas as pd

from ...arrays import Array
from ...solvers.problem import Problem
from ..inference.held_out import FOLDS, fold_fit
from ..model import Model

MOST_BINS, ROWS_EACH = 8, 20


def calibration(model: Model) -> pd.DataFrame:
    """Rows are binned by each model's prediction. `low` and `high` bound a bin's mean at 95%."""
    problem, design = model.samples.problem, model.samples.design
    family, fits = problem.family, model.solver.fits
    folds, held_out = problem.folds(FOLDS, model.options.seed + 1), []
    for fold in folds:
        coef = fold_fit(problem.without(fold), model.options, model.solution.coef)
        held_out.append(problem.linked(coef)[fold.rows])
    at, shares = (np.concatenate(part) for part in zip(*folds))
    cases, table = np.round(problem.cases[at] * shares), []
    bins = int(np.clip(fits.n // ROWS_EACH, 3, MOST_BINS))
    theirs = problem.linked(fits.basis @ fits.big)[at]
    for name, linked in (("big", theirs), ("enriched", np.concatenate(held_out))):
        predicted = family.mean(linked)
        for taken in _binned(cases, np.lexsort([at, predicted]), bins):
            weights = problem.weights[at] * taken
            mean, seen = (np.average(v, weights=weights) for v in (predicted, problem.y[at]))
            size = _worth(problem, fits.alike, at, weights)
            bounds = family.score_interval(float(seen), fits.s2 / size)
            ends = np.array([mean, seen, *bounds]) + design.centre[-1]
            table.append((name, round(taken.sum()), *ends))
    return pd.DataFrame(table, columns=["fit", "rows", "predicted", "observed", "low", "high"])


def _binned(cases: Array, order: Array, bins: int) -> Array:
    """(bins, pieces): how many of each piece's cases fall in each of the equal bins, in `order`."""
    each, spare = divmod(cases.sum(), bins)
    edges = np.cumsum(np.append(0, each + (np.arange(bins) < spare)))[:, None]
    before = np.empty(len(cases))
    before[order] = cases[order].cumsum() - cases[order]
    return np.diff(np.clip(edges - before, 0, cases), axis=0)


def _worth(problem: Problem, alike: float, at: Array, weights: Array) -> float:
    """How many independent cases the rows `at` are worth, with these total weights."""
    squares = weights @ problem.weights[at]
    if problem.clusters is not None:
        totals = np.bincount(np.unique(problem.clusters, return_inverse=True)[1][at], weights)
        squares = (1 - alike) * squares + alike * totals @ totals
    return float(weights.sum() ** 2 / squares)
