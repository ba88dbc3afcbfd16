"""The numbers behind each figure of a fit."""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from ...arrays import Array
from ...errors import InputError, listing, quote, real
from ...rules.catalog import data_rules
from ...rules.rule import CriterionRule
from ...solvers.options import Options
from ...solvers.path import strengths
from ...solvers.reweighting import Unsettled, settle
from ...solvers.solver import Solution
from ..inference.held_out import leave_one_out
from ..inference.sensitivity import Estimate, sensitivity, usual_bounds
from ..model import Model
from .calibration import calibration


def _four_fits(model: Model, functionals: Array) -> dict[str, Array]:
    """NaN where a sample alone cannot estimate the functional."""
    fits = model.solver.fits
    loads = functionals @ fits.basis
    small = functionals @ model.alone.coef if model.alone else loads @ fits.small
    return {
        "small": np.where(fits.estimable(functionals, fits.in_small), small, np.nan),
        "big": np.where(fits.estimable(functionals, fits.in_big), loads @ fits.big, np.nan),
        "pooled": functionals @ model.other_fit(Options(lam=np.inf, tau=model.solver.tau)),
        "enriched": functionals @ model.solution.coef,
    }


def coefficients(model: Model) -> pd.DataFrame:
    design = model.samples.design
    fits = {name: coef + design.offset for name, coef in _four_fits(model, design.to_raw).items()}
    return pd.DataFrame({"term": design.names} | fits)


def _effects(model: Model) -> tuple[list[str], Array]:
    """Coefficients on one scale, the response's: per standard deviation, or per category."""
    samples = model.samples
    design, problem = samples.design, samples.problem
    indicator = [all(key is not None for _, key in feature) for feature in design.features]
    spread = (samples.moments[0] + samples.moments[1]).spread[:-1]
    steps = np.where(indicator, 1, spread) / design.scale
    if not design.intercept:
        return design.names, np.diag(steps)
    functionals = np.diag(np.append(1, steps))
    functionals[0] = np.average(problem.x, axis=0, weights=problem.weights)
    return ["Level", *design.names[1:]], functionals


def effects(model: Model) -> pd.DataFrame:
    """The level is the prediction for the small sample's average row, less that sample's mean."""
    problem = model.samples.problem
    names, functionals = _effects(model)
    offset = np.zeros(len(names))
    if problem.intercept:
        offset[0] = problem.plain_level
    fits = {name: values - offset for name, values in _four_fits(model, functionals).items()}
    bounds = model.intervals(functionals, -offset)
    return pd.DataFrame({"term": names} | fits).join(bounds.drop(columns=["estimate", "small"]))


def differences(model: Model) -> pd.DataFrame:
    """Big fit less small fit on the scale of `effects`, with 95% intervals."""
    fits, (names, functionals) = model.solver.fits, _effects(model)
    both, spread = fits.in_both, fits.covariances()
    loads = (functionals @ fits.basis)[:, both]
    gap = loads @ (fits.big - fits.small)[both]
    in_z, noise = loads / fits.cos[both], fits.s2 * spread.small + fits.b2 * spread.big
    se = np.sqrt(np.maximum(((in_z @ noise) * in_z).sum(axis=1), 0))
    reach = stdtrit(fits.small_dof or fits.big_dof, 0.975) * se
    table = pd.DataFrame(
        {"term": names, "difference": gap, "low": gap - reach, "high": gap + reach}
    )
    return table[fits.estimable(functionals, both)].reset_index(drop=True)


def ranges(model: Model) -> pd.DataFrame:
    """Each column in each sample; the `_z` columns are in standard deviations of both together."""
    design, (small, big) = model.samples.design, model.samples.moments
    both, parts = small + big, []
    scale = np.where(both.spread > 0, both.spread, 1)
    terms = [*design.names[design.intercept :], design.terms.shown(design.terms.response)]
    for sample, moments in (("small", small), ("big", big)):
        values = {"low": moments.low, "mean": moments.mean, "high": moments.high}
        scaled = {f"{key}_z": (value - both.mean) / scale for key, value in values.items()}
        parts.append(pd.DataFrame({"term": terms, "sample": sample} | values | scaled))
    return pd.concat(parts, ignore_index=True)


def residuals(model: Model) -> pd.DataFrame:
    """From the enriched fit: all of the small sample, and up to 1,000 rows of the big one.

    Those of a yes/no or count response are deviance residuals.
    """
    samples, parts = model.samples, []
    terms, rows = samples.design.terms, {"small": samples.pair.small.values}
    if samples.pair.row_sample:
        rows["big"] = samples.pair.row_sample.values
    for sample, values in rows.items():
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
    x, rows = samples.problem.x, samples.small_rows
    if options.target is not None and model.target_rows is not None:
        x, rows = options.target, model.target_rows
    table = pd.DataFrame({"row": rows[chosen] + 1, "difference": x[chosen] @ solution.gamma})
    return table.sort_values("difference", key=np.abs, ascending=False, ignore_index=True)


def tuning(model: Model) -> pd.DataFrame:
    solver = model.solver
    if model.problem.family.reweighted:
        table = _refitted_path(model, strengths(solver, points=25))[["lam", "df", "aic"]]
        own = _aic(model, model.solution)["aic"]
        return table.rename(columns={"aic": "criterion"}).assign(this_fit=own)
    lams = strengths(solver, points=60)
    scores = solver.scores(model.shown_criterion.criterion, lams)
    table = pd.DataFrame({"lam": lams, "df": solver.path(lams).df, "criterion": scores})
    if model.solution.lam is None:  # the fit is not on the path
        table["this_fit"] = leave_one_out(solver, model.solution)
    return table


def term_sensitivity(model: Model, term: object, max_bias: object) -> pd.DataFrame:
    design, fits = model.samples.design, model.solver.fits
    places = design.positions([str(term)], "chosen")
    if len(places) != 1:
        own = [design.names[place] for place in places] or design.names
        raise InputError(f"{quote(term)} is not one term. Choose from {listing(own, 20)}.")
    functional, offset = design.to_raw[list(places)], design.offset[places[0]]

    def estimate(seen: Array, theta: Array, size: Array, covariance: Array) -> Estimate:
        if not fits.estimable(functional, seen)[0]:
            return Estimate(np.nan, np.nan)
        loads = (functional @ fits.basis)[0]
        scaled = loads[seen] / size[seen]
        se = np.sqrt(max(scaled @ covariance[np.ix_(seen, seen)] @ scaled, 0))
        return Estimate(float(loads @ theta + offset), float(se))

    small = estimate(fits.in_small, fits.small, fits.cos, fits.s2 * fits.small_spread)
    if model.alone and not np.isnan(small.value):
        variance = (functional @ model.alone.covariance @ functional.T).item()
        small = Estimate((functional @ model.alone.coef).item(), float(np.sqrt(variance)))
    big = estimate(fits.in_big, fits.big, fits.sin, fits.b2 * fits.big_spread)
    if np.isnan(small.value) and np.isnan(big.value):
        raise InputError(f"Neither sample alone can estimate {quote(term)}. Choose another term.")
    bounds = usual_bounds(small, big) if max_bias is None else _bounds(max_bias)
    table = sensitivity(small, big, fits.small_dof or fits.big_dof, bounds)
    table.attrs["term"] = design.names[places[0]]
    return table


def _bounds(given: object) -> Array:
    values = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    return np.array([real("max_bias", value, zero=True, infinite=True) for value in values])


def path(model: Model) -> pd.DataFrame:
    """λ, df, RSS, each criterion and the coefficients. L1 fits have only their cross-validation."""
    solver, design = model.solver, model.samples.design
    if model.problem.family.reweighted:
        return _refitted_path(model, strengths(solver, points=40))
    rules = [rule for rule in data_rules() if isinstance(rule, CriterionRule)]
    if model.options.l1:
        rules = [model.shown_criterion]
    lams = strengths(solver)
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
    deviance = float(problem.weights @ problem.family.deviance(problem.y, means))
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


TABLES: dict[str, Callable[[Model], pd.DataFrame]] = {
    "coefficients": coefficients,
    "effects": effects,
    "differences": differences,
    "ranges": ranges,
    "residuals": residuals,
    "singled_out": singled_out,
    "tuning": tuning,
    "calibration": calibration,
}
