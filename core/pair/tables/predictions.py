"""Predictions for new rows, with their intervals."""

import numpy as np
import pandas as pd

from ...arrays import Array, finite_exp
from ...columns.new_rows import NewRows
from ..inference.intervals import LEVEL
from ..model import Model


def estimates(model: Model, new: NewRows) -> Array:
    found = np.full(new.table.size, np.nan)
    found[new.rows.kept] = model.problem.family.mean(
        new.x @ model.solution.coef + model.offset(new.rows.values)
    )
    return found


def row_intervals(model: Model, new: NewRows, level: float, robust: bool = False) -> pd.DataFrame:
    family, noise = model.problem.family, model.solver.fits.s2
    means = model.estimates(new.x, model.offset(new.rows.values), robust=robust)
    found = means.table(level)
    found = pd.DataFrame(family.mean(found.to_numpy()), columns=found.columns)
    for name, bound in means.bounds(level, noise).items():
        if family.discrete:
            share = (1 - level) / 2 if name.endswith("low") else (1 + level) / 2
            ends = found[name].to_numpy()
            bound = np.where(np.isnan(ends), np.nan, family.new_case(ends, noise, share))
        found[name.replace("low", "new_low").replace("high", "new_high")] = bound
    found = found.set_axis(np.flatnonzero(new.rows.kept).tolist())
    return found.reindex(range(new.table.size)).set_axis(new.table.index)


def in_own_units(found: pd.DataFrame) -> pd.DataFrame:
    """After a log: the exponential of a mean logarithm is the response's median, not its mean."""
    back = finite_exp(found[["estimate", "low", "high", "new_low", "new_high"]])
    medians = back.add_prefix("median_").rename(columns={"median_estimate": "median"})
    return pd.DataFrame(
        {name: own.to_numpy() for part in (medians, found) for name, own in part.items()}
    )


def beside_rows(model: Model, new: NewRows, robust: bool) -> pd.DataFrame:
    """The table that `Fit.predictions` gives."""
    found = row_intervals(model, new, LEVEL, robust)
    return new.beside(in_own_units(found) if model.facts.logged else found)
