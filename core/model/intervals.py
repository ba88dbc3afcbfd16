"""Intervals that keep their coverage whatever the bias.

The fit's own 95% interval trusts the borrowing, and covers too rarely when the bias is moderate.
So it is widened until it contains the small sample's classical 91% interval, whose coverage does
not depend on the big sample at all. With Gaussian noise the result covers at least 91% of the time,
for every rule, λ and bias. No valid interval can be much shorter than the classical one.
"""

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from ..arrays import Array
from ..rules import averaged
from .tuning import Solution, Tuner

LEVEL, GUARANTEED = 0.95, 0.91


def intervals(
    tuner: Tuner, solution: Solution, functionals: Array, offset: Array | float, new_rows: bool
) -> pd.DataFrame:
    """For each row of `functionals`; `new_rows` adds intervals for a new observation."""
    fits, weights = tuner.fits, tuner.samples.weights
    seen = fits.seen
    loads = functionals @ fits.basis
    in_z = loads[:, seen] / fits.cos[seen]

    # Survey weights are not precisions: they add variance, and cost degrees of freedom.
    rows = fits.x @ fits.basis[:, seen] / fits.cos[seen]
    meat = (rows.T * weights) @ rows
    noise, dof = fits.s2, float(fits.big_dof)
    if fits.small_dof:
        noise = fits.rss / (weights.sum() - np.trace(meat))
        dof = max(fits.small_dof / np.mean(weights**2), 1)

    def form(matrix: Array) -> Array:
        return np.maximum(((in_z @ matrix) * in_z).sum(axis=1), 0)

    classical, plain = form(meat), form(np.eye(len(meat)))
    own = form(solution.hat[np.ix_(seen, seen)]) * classical / np.maximum(plain, 1e-300)
    # What the small sample cannot see is taken to differ about as much as what it can.
    unseen = np.zeros(len(loads))
    if not seen.all():
        slopes = averaged.posterior(tuner.seen).median_slopes if tuner.seen.d else 1.0
        unseen = (loads[:, ~seen] ** 2).sum(axis=1) * (
            1 / tuner.tau + slopes * (1 + fits.N / fits.n)
        )
    estimable = fits.estimable(functionals, seen)
    checked = estimable & (fits.small_dof > 0)

    estimate = functionals @ solution.coef + offset
    small = loads @ fits.small + offset
    wide, narrow = (stdtrit(dof, (1 + level) / 2) for level in (LEVEL, GUARANTEED))
    table = {"estimate": estimate}
    for prefix, extra in (("", 0), ("new_", 1))[: 1 + new_rows]:
        trusting = wide * np.sqrt(noise * (own + unseen + extra))
        error = np.sqrt(noise * (classical + unseen + extra))
        table[f"{prefix}low"] = np.minimum(estimate - trusting, small - narrow * error)
        table[f"{prefix}high"] = np.maximum(estimate + trusting, small + narrow * error)
        if not extra:
            table["small"] = np.where(estimable, small, np.nan)
        table[f"small_{prefix}low"] = np.where(checked, small - wide * error, np.nan)
        table[f"small_{prefix}high"] = np.where(checked, small + wide * error, np.nan)
    return pd.DataFrame(table)
