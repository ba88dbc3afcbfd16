"""Where the samples' rows lie, how far they are from the fit, and which of them differ."""

import numpy as np
import pandas as pd

from ..model import Model


def ranges(model: Model) -> pd.DataFrame:
    """Each column in each sample. The `_z` columns count from the mean of both, in `z_unit`s.

    That unit is one standard deviation of both samples together, except for a column's last
    category. Programs rely on its first released scale, which left out the small one's baseline.
    """
    design, (small, big) = model.samples.design, model.samples.moments
    both, parts = small + big, []
    released = (small.as_if_no_baselines() + big).spread
    scale, exact = (np.where(spread > 0, spread, 1) for spread in (released, both.spread))
    terms = [*design.names[design.intercept :], design.terms.shown(design.terms.response)]
    for sample, moments in (("small", small), ("big", big)):
        if np.isnan(moments.low).all():  # a published model has no rows
            continue
        values = {"low": moments.low, "mean": moments.mean, "high": moments.high}
        scaled = {f"{key}_z": (value - both.mean) / scale for key, value in values.items()}
        scaled["z_unit"] = scale / exact
        parts.append(pd.DataFrame({"term": terms, "sample": sample} | values | scaled))
    return pd.concat(parts, ignore_index=True)


def residuals(model: Model) -> pd.DataFrame:
    """From the enriched fit: all of the small sample, and up to 1,000 rows of the big one.

    Those of a yes/no or count response are deviance residuals.
    """
    terms, parts = model.samples.design.terms, []
    for sample, values in model.samples.rows.items():
        y = np.asarray(values[terms.response])
        fitted = model.means(values, len(y), model.solution.coef)
        residual = terms.family.residuals(y, fitted)
        parts.append(pd.DataFrame({"sample": sample, "fitted": fitted, "residual": residual}))
    return pd.concat(parts, ignore_index=True)


def singled_out(model: Model) -> pd.DataFrame:
    """The terms, or the rows, at which an L1 penalty leaves the samples different."""
    samples, options, solution = model.samples, model.options, model.solution
    chosen = np.flatnonzero(solution.signs) if solution.signs is not None else np.empty(0, int)
    if not options.on_predictions:
        gamma = samples.design.to_raw @ solution.gamma
        if options.standardize and samples.design.intercept:
            gamma[0] = solution.gamma[0]  # what is penalised is the level at the average row
        terms = np.array(samples.design.names)
        return pd.DataFrame({"term": terms[chosen], "difference": gamma[chosen]})
    x, rows = samples.problem.x, samples.small.places
    if options.target is not None and model.target_rows is not None:
        x, rows = options.target, model.target_rows
    table = pd.DataFrame({"row": rows[chosen] + 1, "difference": x[chosen] @ solution.gamma})
    return table.sort_values("difference", key=np.abs, ascending=False, ignore_index=True)
