"""Predictions for new rows, with their intervals."""

import numpy as np
import pandas as pd

from ...arrays import Array
from ...columns.new_rows import NewRows
from ..model import Model


def estimates(model: Model, new: NewRows) -> Array:
    found = np.full(new.table.size, np.nan)
    found[new.rows.kept] = model.problem.family.mean(
        new.x @ model.solution.coef + model.offset(new.rows.values)
    )
    return found


def row_intervals(model: Model, new: NewRows, level: float) -> pd.DataFrame:
    family = model.problem.family
    offset = model.offset(new.rows.values)
    found = model.intervals(new.x, offset, new_rows=not family.discrete, level=level)
    if family.discrete:
        found = pd.DataFrame(family.mean(found.to_numpy()), columns=found.columns)
        dispersion = model.solver.fits.s2
        for prefix in ("", "small_"):
            for end, share in (("low", (1 - level) / 2), ("high", (1 + level) / 2)):
                means = found[prefix + end].to_numpy()
                cases = family.new_case(means, dispersion, share)
                found[f"{prefix}new_{end}"] = np.where(np.isnan(means), np.nan, cases)
    found = found.set_axis(np.flatnonzero(new.rows.kept).tolist())
    return found.reindex(range(new.table.size)).set_axis(new.table.index)


def in_own_units(found: pd.DataFrame) -> pd.DataFrame:
    """After a log: the exponential of a mean logarithm is the response's median, not its mean."""
    back = np.exp(found[["estimate", "low", "high", "new_low", "new_high"]].clip(upper=700))
    medians = pd.DataFrame(back).add_prefix("median_").rename(columns={"median_estimate": "median"})
    return found.assign(**{str(name): values.to_numpy() for name, values in medians.items()})
