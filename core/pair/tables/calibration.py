"""Whether predictions for held-out rows come true: the enriched fit beside the big sample's."""

import numpy as np
import pandas as pd

from ..inference.held_out import FOLDS, fold_fit
from ..model import Model

MOST_BINS, ROWS_EACH = 8, 20


def calibration(model: Model) -> pd.DataFrame:
    """Rows are binned by each model's prediction. `low` and `high` bound a bin's mean at 95%."""
    problem, design = model.samples.problem, model.samples.design
    held_out, family = np.empty(len(problem.y)), problem.family
    for fold in problem.folds(FOLDS, model.options.seed + 1):
        coef = fold_fit(problem.without(fold), model.options, model.solution.coef)
        held_out[fold] = problem.linked(coef)[fold]
    fits, rows = model.solver.fits, []
    bins = int(np.clip(len(held_out) // ROWS_EACH, 3, MOST_BINS))
    for name, linked in (("big", problem.linked(fits.basis @ fits.big)), ("enriched", held_out)):
        predicted = family.mean(linked)
        for own in np.array_split(np.argsort(predicted, kind="stable"), bins):
            weights = problem.weights[own]
            mean, seen = (np.average(v[own], weights=weights) for v in (predicted, problem.y))
            size = weights.sum() ** 2 / (weights @ weights)
            bounds = family.score_interval(float(seen), fits.s2 / size)
            rows.append((name, len(own), *(np.array([mean, seen, *bounds]) + design.centre[-1])))
    return pd.DataFrame(rows, columns=["fit", "rows", "predicted", "observed", "low", "high"])
