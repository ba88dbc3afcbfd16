"""Each term's estimates in the four fits, and how the samples differ in it."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from ...arrays import Array
from ...errors import InputError, quote, real
from ...solvers.options import Options
from ...tolerances import HALF_DIGITS, TINY
from ..inference.sensitivity import Estimate, sensitivity, usual_bounds
from ..model import Model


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
    functionals[0] = np.average(problem.x, axis=0, weights=problem.row_weights)
    return ["Level", *design.names[1:]], functionals


def effects(model: Model, robust: bool = False) -> pd.DataFrame:
    """The level is the prediction for the small sample's average row, less that sample's mean."""
    problem = model.samples.problem
    names, functionals = _effects(model)
    offset = np.zeros(len(names))
    if problem.intercept:
        offset[0] = problem.plain_level
    fits = {name: values - offset for name, values in _four_fits(model, functionals).items()}
    bounds = model.estimates(functionals, -offset, robust=robust).table(big_where_blind=robust)
    if robust:
        fits["enriched"] = bounds["estimate"].to_numpy()
    return pd.DataFrame({"term": names} | fits).join(bounds.drop(columns=["estimate", "small"]))


def _comparable_row(model: Model) -> Array:
    """The small sample's average row, but with the big one's value of what never varies there.

    So a trial is compared with a registry at its controls.
    """
    samples = model.samples
    row, big = (
        np.average(samples.problem.x, axis=0, weights=samples.problem.row_weights),
        samples.moments[1],
    )
    fixed = (big.mean - samples.design.centre)[:-1] / samples.design.scale
    return np.append(1, np.where((big.low == big.high)[:-1], fixed, row[1:]))


def _through_level(
    model: Model, place: int, robust: bool
) -> tuple[Estimate, Estimate, float, float] | None:
    """For a term that never varies in the big sample, which informs it only by the controls' level.

    Gives the term by the small sample's level and by the big one's, with the errors of those
    levels; the error that both share; and how far the term moves with the level.
    """
    term, level = model.samples.design.to_raw[place], _comparable_row(model)
    found = model.estimates(np.array([term, level, term + level]), 0.0, robust=robust)
    if not model.samples.design.intercept or not found.in_small.all() or np.isnan(found.big[1]):
        return None
    of_term, of_level, of_sum = found.small_variance
    load = (of_sum - of_term - of_level) / 2 / (of_level + TINY)
    small = Estimate(found.small[0], abs(load) * np.sqrt(of_level))
    moved = small.value + load * (found.big[1] - found.small[1])
    big = Estimate(moved, abs(load) * np.sqrt(found.big_variance[1]))
    return small, big, np.sqrt(max(of_term - small.se**2, 0)), abs(load)


def differences(model: Model) -> pd.DataFrame:
    """Big fit less small fit on the scale of `effects`, with 95% intervals."""
    fits, (names, functionals) = model.solver.fits, _effects(model)
    if model.samples.design.intercept:
        functionals[0] = _comparable_row(model)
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


def term_sensitivity(
    model: Model, term: object, max_bias: object = None, robust: bool = False
) -> pd.DataFrame:
    design, place = model.samples.design, model.samples.design.place_of(term)
    found = model.estimates(design.to_raw[[place]], design.offset[place], robust=robust)
    small, big = Estimate(np.nan, np.nan), Estimate(np.nan, np.nan)
    if found.in_small[0]:
        small = Estimate(found.small[0], np.sqrt(found.small_variance[0]))
    if not np.isnan(found.big[0]):
        big = Estimate(found.big[0], np.sqrt(found.big_variance[0]))
    if np.isnan(small.value) and np.isnan(big.value):
        raise InputError(f"Neither sample alone can estimate {quote(term)}. Choose another term.")
    shared, load = 0.0, 1.0
    by_level = _through_level(model, place, robust) if np.isnan(big.value) and place else None
    if by_level and by_level[3] > HALF_DIGITS:
        small, big, shared, load = by_level
    bounds = usual_bounds(small, big) / load if max_bias is None else _bounds(max_bias)
    table = sensitivity(small, big, found.small_dof or found.big_dof, load * bounds, shared)
    table = table.assign(max_bias=bounds)
    table.attrs = {"term": design.names[place], "by_level": load != 1 or shared > 0}
    return table


def _bounds(given: object) -> Array:
    values = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    return np.array([real("max_bias", value, zero=True, infinite=True) for value in values])
