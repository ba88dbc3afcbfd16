"""The overall mean or rate: the fit's prediction, averaged over the rows of a population."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from ...arrays import Array, finite_exp
from ...columns.new_rows import NewRows
from ...columns.terms import Values
from ...families import FARTHEST
from ...solvers.problem import Problem
from ..inference.intervals import LEVEL, Estimates, guaranteed
from ..model import Model
from .found import ENDS, FITS, Found, Unit
from .population import read_population

MOST_WORTH = 100  # times its rows, that a sample can be worth with the population's help


def own_mean(model: Model, own_level: bool = False) -> Found:
    """Over the small sample's rows, so the interval includes their sampling error.

    At the sample's `own_level`, that is its plain mean.
    """
    problem, family = model.samples.problem, model.problem.family
    values, shares = model.samples.small.values, _units(model)[0]
    found, predicted = _averaged(model, problem.x, values, shares)
    mean = family.mean(found.enriched)
    sampling = _variance_of_mean(problem, predicted, shares) / family.variance(mean) ** 2
    reach = found.reach(found.trusting + sampling, LEVEL)

    held = _plain(model, guaranteed(LEVEL))[1:]
    low = min(family.mean(found.enriched - reach)[0], held[0])
    high = max(family.mean(found.enriched + reach)[0], held[1])
    small = _plain(model, LEVEL)
    own = small if own_level else (mean[0], low, high)
    return replace(
        _found(model, [own, small, _big(model, found)], values, shares), own_level=own_level
    )


def _units(model: Model) -> tuple[Array, float, float]:
    """Each row's share of the small sample; its effective rows; and their degrees of freedom."""
    problem = model.samples.problem
    shares = problem.row_weights / problem.row_weights.sum()
    rows = float(1 / (shares @ (shares / problem.cases)))
    dof = rows - 1 if problem.clusters is None else model.solver.fits.small_dof
    return shares, rows, max(dof, 1)


def _plain(model: Model, level: float) -> tuple[float, float, float]:
    """The small sample's own mean, and the ends of its interval."""
    problem, (shares, rows, dof) = model.samples.problem, _units(model)
    y = problem.y + model.samples.design.centre[-1]
    plain = float(np.clip(shares @ y, y.min(), y.max()))
    variance = _variance_of_mean(problem, y, shares)
    return plain, *problem.family.plain_interval(plain, variance, rows, dof, level)


def mean_over(
    model: Model, population: object, weighted_by: list[str], count: str | None, own_level: bool
) -> Found:
    """Over a table's rows, so only the fit's error remains."""
    new, sizes = read_population(model.samples.design, population, weighted_by, count)
    shares = sizes / sizes.sum()
    found = _averaged(model, new.x, new.rows.values, shares)[0]
    own: list[object] = list(model.problem.family.mean(found.table().to_numpy()).reshape(2, 3))
    if own_level:
        own = [_levelled(model, new, shares), _plain(model, LEVEL)]
    return replace(
        _found(model, [*own, _big(model, found)], new.rows.values, shares),
        over=(len(new.x), new.table.name),
        count=count,
        own_level=own_level,
        notes=tuple(new.notes),
    )


def _levelled(model: Model, new: NewRows, shares: Array) -> tuple[float, float, float]:
    """The survey regression estimator: the fit's slopes, at the level that leaves the small sample
    no mean residual. It errs by that mean, and by the slopes over the gap between the two mixes."""
    problem, family, coef = model.samples.problem, model.problem.family, model.solution.coef
    (own, rows, dof), plain = _units(model), _plain(model, LEVEL)
    here = problem.x @ coef + model.offset(model.samples.small.values)
    there = new.x @ coef + model.offset(new.rows.values)
    shift = plain[0] - own @ here
    if family.reweighted:
        if family.variance(np.array(plain[0])) == 0:  # with no event, no level is finite
            return plain
        far = FARTHEST + np.abs(here).max()
        shift = brentq(lambda by: own @ family.mean(here + by) - plain[0], -far, far)
    fitted, predicted = family.mean(here + shift), family.mean(there + shift)
    # By the delta method. Each is a mean's derivative by the level.
    pull, push = own * family.variance(fitted), shares * family.variance(predicted)
    carried = push.sum() / pull.sum()
    gradient = push @ new.x - carried * (pull @ problem.x)
    residuals = problem.y + model.samples.design.centre[-1] - fitted
    spent = min(max(model.solution.df - 1, 0), (rows - 1) / 2)  # by the slopes
    variance = (
        carried**2 * _variance_of_mean(problem, residuals, own) / (1 - spent / max(rows - 1, 1))
    )
    variance += float(model.estimates(gradient[None], 0.0, robust=True).trusting[0])
    mean = float(shares @ predicted)
    return mean, *family.plain_interval(mean, variance, MOST_WORTH * rows, dof, LEVEL)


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
