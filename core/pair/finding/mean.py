"""The overall mean or rate: the fit's prediction, averaged over the rows of a population."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ...arrays import Array, finite_exp
from ...columns.names import look_up
from ...columns.new_rows import NewRows, read_new_rows
from ...columns.terms import Values
from ...errors import InputError, quote
from ...solvers.problem import Problem
from ..inference.intervals import LEVEL, Estimates, guaranteed
from ..model import Model
from .found import ENDS, FITS, Found, Unit


def own_mean(model: Model) -> Found:
    """Over the small sample's rows, so the interval includes their sampling error."""
    problem, family = model.samples.problem, model.problem.family
    values, centre = model.samples.pair.small.values, model.samples.design.centre[-1]
    shares = problem.row_weights / problem.row_weights.sum()
    found, predicted = _averaged(model, problem.x, values, shares)
    mean = family.mean(found.enriched)
    sampling = _variance_of_mean(problem, predicted, shares) / family.variance(mean) ** 2
    reach = found.reach(found.trusting + sampling, LEVEL)

    y, rows = problem.y + centre, 1 / (shares @ (shares / problem.cases))
    plain = float(np.clip(shares @ y, y.min(), y.max()))
    variance = _variance_of_mean(problem, y, shares)
    dof = max(rows - 1, 1) if problem.clusters is None else max(found.small_dof, 1)
    held = family.plain_interval(plain, variance, rows, dof, guaranteed(LEVEL))
    low = min(family.mean(found.enriched - reach)[0], held[0])
    high = max(family.mean(found.enriched + reach)[0], held[1])
    small = plain, *family.plain_interval(plain, variance, rows, dof, LEVEL)
    return _found(model, [(mean[0], low, high), small, _big(model, found)], values, shares)


def mean_over(model: Model, population: object, weighted_by: list[str]) -> Found:
    """Over a table's rows, so only the fit's error remains.

    The rows count by those of the columns `weighted_by` that the table has.
    """
    new = read_new_rows(model.samples.design, population, "the population")
    new.check_any()
    shares = _shares(new, weighted_by)
    found = _averaged(model, new.x, new.rows.values, shares)[0]
    own = model.problem.family.mean(found.table().to_numpy()).reshape(2, 3)
    result = _found(model, [*own, _big(model, found)], new.rows.values, shares)
    return replace(result, over=(len(new.x), new.table.name), notes=tuple(new.notes))


def _shares(new: NewRows, weighted_by: list[str]) -> Array:
    table, weights = new.table, np.ones(len(new.x))
    for column in filter(None, (look_up(name, table.cells, table.name) for name in weighted_by)):
        weights = weights * table.readings[column].numbers(table.cells[column])[new.rows.places]
        if not (np.isfinite(weights) & (weights >= 0)).all() or not weights.any():
            raise InputError(
                f"In {table.name}, {quote(column)} has a gap or a negative number, or is all 0. "
                "Correct it, or remove that column to count each row once."
            )
    return weights / weights.sum()


def _averaged(model: Model, x: Array, values: Values, shares: Array) -> tuple[Estimates, Array]:
    """The link of each fit's mean prediction for the rows `x` (m, d); and this fit's predictions.

    The variances are by the delta method.
    """
    family, offset = model.problem.family, model.offset(values)
    means = {name: family.mean(x @ coef + offset) for name, coef in model.three_fits.items()}
    slope = shares * family.variance(means["enriched"])
    gradient = slope @ x / family.variance(np.array(shares @ means["enriched"]))
    found = model.estimates(gradient[None], 0.0, robust=True)
    linked = {name: family.link(np.array([shares @ own])) for name, own in means.items()}
    if not model.solver.fits.big_has_level:
        linked["big"] = np.array([np.nan])
    # Rows of a category that the small sample lacks only add to the variance of its mean.
    in_small = np.array([model.solver.fits.n > model.samples.design.d]) | found.in_small
    return replace(found, in_small=in_small, **linked), means["enriched"]  # type: ignore[arg-type]


def _variance_of_mean(problem: Problem, values: Array, shares: Array) -> float:
    """Of the mean of `values` (n,), with these `shares` (n,). Over clusters, by jackknife."""
    pulls, each = shares * (values - shares @ values), shares / problem.cases
    if problem.clusters is None:
        return float(pulls @ (pulls / problem.cases) / max(1 - shares @ each, 0.5))
    clusters = np.unique(problem.clusters, return_inverse=True)[1]
    moves = np.bincount(clusters, pulls) / (1 - np.bincount(clusters, shares))
    return float(moves @ moves * (1 - 1 / len(moves)))


def _big(model: Model, found: Estimates) -> Array:
    return model.problem.family.mean(np.ravel([found.big, *found.big_bounds(LEVEL)]))


def _found(model: Model, rows: list[object], values: Values, shares: Array) -> Found:
    terms, table = model.samples.design.terms, pd.DataFrame(np.array(rows), FITS, ENDS)
    if terms.response in terms.logs:
        table = finite_exp(table)
    exposure = float(shares @ np.asarray(values[terms.exposure])) if terms.exposure else None
    estimate, low, high = table.to_numpy()[0].tolist()
    unit: Unit = "chance" if terms.family.takes("event") else "level"
    return Found(estimate, low, high, table, unit, exposure=exposure)
