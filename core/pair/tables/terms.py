"""Each term's estimates in the four fits, and how the samples differ in it."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from ...arrays import Array
from ...errors import InputError, quote, real
from ...solvers.options import Options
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


def term_sensitivity(model: Model, term: object, max_bias: object, robust: bool) -> pd.DataFrame:
    design, place = model.samples.design, model.place_of(term)
    found = model.estimates(design.to_raw[[place]], design.offset[place], robust=robust)
    small, big = Estimate(np.nan, np.nan), Estimate(np.nan, np.nan)
    if found.in_small[0]:
        small = Estimate(found.small[0], np.sqrt(found.small_variance[0]))
    if not np.isnan(found.big[0]):
        big = Estimate(found.big[0], np.sqrt(found.big_variance[0]))
    if np.isnan(small.value) and np.isnan(big.value):
        raise InputError(f"Neither sample alone can estimate {quote(term)}. Choose another term.")
    bounds = usual_bounds(small, big) if max_bias is None else _bounds(max_bias)
    table = sensitivity(small, big, found.small_dof or found.big_dof, bounds)
    table.attrs["term"] = design.names[place]
    return table


def _bounds(given: object) -> Array:
    values = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    return np.array([real("max_bias", value, zero=True, infinite=True) for value in values])
