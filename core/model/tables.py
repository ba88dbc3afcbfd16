"""The numbers behind each figure of a fit."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from ..arrays import Array
from .diagnosis import big_rows, spread
from .method import Method
from .path import tuning_table
from .tuning import Solution, Tuner


def _four_fits(tuner: Tuner, solution: Solution, functionals: Array) -> dict[str, Array]:
    """NaN where a sample alone cannot estimate the functional."""
    fits = tuner.fits
    loads = functionals @ fits.basis
    return {
        "small": np.where(fits.estimable(functionals, fits.seen), loads @ fits.small, np.nan),
        "big": np.where(fits.estimable(functionals, fits.known), loads @ fits.big, np.nan),
        "pooled": functionals @ Tuner(tuner.samples, Method(tau=tuner.tau)).at(np.inf).coef,
        "enriched": functionals @ solution.coef,
    }


def coefficients(tuner: Tuner, solution: Solution) -> pd.DataFrame:
    design = tuner.samples.design
    fits = _four_fits(tuner, solution, design.to_raw)
    return pd.DataFrame({"term": design.names} | {k: v + design.offset for k, v in fits.items()})


def _effects(tuner: Tuner) -> tuple[list[str], Array]:
    """Coefficients on one scale, the response's: per standard deviation, or per category."""
    samples = tuner.samples
    design, first = samples.design, int(samples.design.intercept)
    indicator = [all(key is not None for _, key in feature) for feature in design.features]
    functionals = np.diag(np.append(np.ones(first), np.where(indicator, 1 / design.scale, 1)))
    if not first:
        return design.names, functionals
    functionals[0] = np.average(samples.x, axis=0, weights=samples.weights)
    return ["Level", *design.names[1:]], functionals


def effects(tuner: Tuner, solution: Solution) -> pd.DataFrame:
    """The level is the prediction for the small sample's average row, less that sample's mean."""
    samples = tuner.samples
    names, functionals = _effects(tuner)
    mean = np.eye(len(names))[0] * np.average(samples.y, weights=samples.weights)
    fits = _four_fits(tuner, solution, functionals)
    offset = mean * samples.design.intercept
    return pd.DataFrame({"term": names} | {key: values - offset for key, values in fits.items()})


def differences(tuner: Tuner, solution: Solution) -> pd.DataFrame:
    """Big fit less small fit on the scale of `effects`, with 95% intervals."""
    fits, (names, functionals) = tuner.fits, _effects(tuner)
    loads = (functionals @ fits.basis)[:, fits.both]
    gap = loads @ (fits.big - fits.small)[fits.both]
    noise = fits.s2 * np.mean(tuner.samples.weights**2) / fits.cos[fits.both] ** 2
    se = np.sqrt(loads**2 @ (noise + fits.b2 / fits.sin[fits.both] ** 2))
    reach = stdtrit(fits.small_dof or fits.big_dof, 0.975) * se
    table = pd.DataFrame(
        {"term": names, "difference": gap, "low": gap - reach, "high": gap + reach}
    )
    return table[fits.estimable(functionals, fits.both)].reset_index(drop=True)


def ranges(tuner: Tuner, solution: Solution) -> pd.DataFrame:
    """Each column in each sample; the `_z` columns are in standard deviations of both together."""
    design, parts = tuner.samples.design, []
    both = tuner.samples.moments[0] + tuner.samples.moments[1]
    scale = np.where(spread(both) > 0, spread(both), 1)
    terms = [*design.names[design.intercept :], design.terms.shown(design.terms.response)]
    for sample, moments in zip(("small", "big"), tuner.samples.moments):
        values = {"low": moments.low, "mean": moments.mean, "high": moments.high}
        scaled = {f"{key}_z": (value - both.mean) / scale for key, value in values.items()}
        parts.append(pd.DataFrame({"term": terms, "sample": sample} | values | scaled))
    return pd.concat(parts, ignore_index=True)


def residuals(tuner: Tuner, solution: Solution) -> pd.DataFrame:
    """From the enriched fit: all of the small sample, and up to 1,000 rows of the big one."""
    samples, parts = tuner.samples, []
    for sample, (x, y) in (("small", (samples.x, samples.y)), ("big", big_rows(samples))):
        fitted = x @ solution.coef
        shown = fitted + samples.design.centre[-1]
        parts.append(pd.DataFrame({"sample": sample, "fitted": shown, "residual": y - fitted}))
    return pd.concat(parts, ignore_index=True)


def singled_out(tuner: Tuner, solution: Solution) -> pd.DataFrame:
    """The terms, or the rows, at which an L1 penalty leaves the samples different."""
    samples, method = tuner.samples, tuner.method
    chosen = np.flatnonzero(solution.signs) if solution.signs is not None else np.empty(0, int)
    if not method.on_predictions:
        gamma = samples.design.to_raw @ solution.gamma
        if method.standardize and samples.design.intercept:
            gamma[0] = solution.gamma[0]  # what is penalised is the level at the average row
        terms = np.array(samples.design.names)
        return pd.DataFrame({"term": terms[chosen], "difference": gamma[chosen]})
    x, rows = samples.x, np.flatnonzero(samples.pair.small.kept)
    if method.target is not None:
        x, rows = method.target
    table = pd.DataFrame({"row": rows[chosen] + 1, "difference": x[chosen] @ solution.gamma})
    return table.sort_values("difference", key=np.abs, ascending=False, ignore_index=True)


TABLES: dict[str, Callable[[Tuner, Solution], pd.DataFrame]] = {
    "coefficients": coefficients,
    "effects": effects,
    "differences": differences,
    "ranges": ranges,
    "residuals": residuals,
    "singled_out": singled_out,
    "tuning": lambda tuner, _: tuning_table(tuner),
}
