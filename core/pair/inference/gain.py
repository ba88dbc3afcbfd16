"""What borrowing is worth, estimated under the posterior of the rule `recalibrated`.

Any estimate b has the expected error tr(V_S·Cov β) + (b − Eβ)'V_S(b − Eβ). All of it is worked out
in z coordinates, where V_S is the identity, and measured from the small sample's own fit.
"""

from dataclasses import dataclass

import numpy as np

from ...arrays import Array, root_of
from ...rules import recalibrated
from ...rules.evidence import Evidence
from ...rules.mixture import priors
from ...solvers.solver import Solution, Solver
from ...tolerances import TINY

DRAWS = 4000
RANGE = 0.8  # the share of the draws between `low` and `high`


@dataclass(frozen=True)
class Gain:
    """What borrowing is estimated to do for a fit's predictions.

    Attributes
    ----------
    ratio, low, high : float
        The fit's squared error divided by that of the small sample alone, and its 80% range.
    rows : float
        How many trusted rows would do as well without borrowing.
    error, small_error : float
        How far off a typical prediction is, with borrowing and without.

    Examples
    --------
    >>> gain = fit(*example("wages"), "wage", ["educ"]).gain()
    >>> round(gain.rows * gain.ratio)
    60
    """

    ratio: float
    low: float
    high: float
    rows: float
    error: float
    small_error: float


def gain(solver: Solver, solution: Solution) -> Gain:
    """Of `solution`, which `solver` found. The options' seed fixes the draws."""
    fits, evidence = solver.fits, solver.evidence
    rng = np.random.default_rng(solver.options.seed)
    moved = fits.cos * (fits.inverse @ solution.coef - fits.small)
    # What the big sample cannot estimate is as uncertain as the small one leaves it.
    alone = np.flatnonzero(fits.in_small & ~fits.in_big)
    truths, mean = np.zeros((DRAWS, len(moved))), np.zeros(len(moved))
    truths[:, alone] = _noise(rng, fits.s2 * fits.small_spread[np.ix_(alone, alone)])
    if evidence.d:
        done = 0
        for prior in priors(evidence, recalibrated.shift):
            # A later prior overwrites all but this one's share of the draws.
            truths[done:, fits.in_both] = posterior_draws(prior.evidence, rng)[done:]
            mean[fits.in_both] += prior.chance.item() * prior.shift.move.ravel()
            done += round(DRAWS * prior.chance.item())
    spread = ((truths - mean) ** 2).sum(axis=1).mean() + fits.least_square
    own, small = (spread + ((estimate - mean) ** 2).sum() for estimate in (moved, 0))
    each = (((truths - moved) ** 2).sum(axis=1) + TINY) / ((truths**2).sum(axis=1) + TINY)
    low, high = np.quantile(each, [(1 - RANGE) / 2, (1 + RANGE) / 2])
    ratio = float(own / small)
    low, high = float(min(low, ratio)), float(max(high, ratio))
    error, small_error = (float(np.sqrt(total / fits.mass)) for total in (own, small))
    return Gain(ratio, low, high, fits.n / ratio, error, small_error)


def _noise(rng: np.random.Generator, covariance: Array) -> Array:
    """Normal draws with this (d, d) covariance, as (DRAWS, d)."""
    return rng.standard_normal((DRAWS, len(covariance))) @ root_of(covariance)


def posterior_draws(evidence: Evidence, rng: np.random.Generator) -> Array:
    """Of the truth less the small fit, as (DRAWS, d) in z, for one data set.

    Each draw makes up a data set from the prior, and keeps the part of its small fit's error that
    its gap does not explain. That has the posterior's covariance, with no matrix to factor.
    """
    found = recalibrated.posterior(evidence)
    axes, d = found.axes, evidence.d
    at = rng.choice(len(found.q), DRAWS, p=found.weight[0])
    # With few rows, 1/χ² has no mean. Three degrees of freedom are the fewest that give it one.
    rows = evidence.small_dof + d
    variance = found.total[0, at] * max(rows, 3) / rows / rng.chisquare(max(rows, 3), DRAWS)
    survey, nu = evidence.survey, evidence.nu.ravel()
    error = _noise(rng, survey.small if survey else np.eye(d))
    gap = _noise(rng, survey.big if survey else np.diag(nu)) / np.sqrt(evidence.tau) - error
    gap = gap if axes.turn is None else gap @ axes.turn
    gap += np.sqrt(recalibrated.C[at, None] * axes.slopes.ravel()) * rng.standard_normal((DRAWS, d))
    for size, direction in ((recalibrated.A, axes.level), (recalibrated.K, axes.slope)):
        gap += np.outer(np.sqrt(size[at]) * rng.standard_normal(DRAWS), direction.ravel())
    unexplained = error + axes.move(found.solved(gap, at))
    means = axes.move(found.solved(np.broadcast_to(axes.gap[0], (DRAWS, d)), at))
    return means + np.sqrt(np.maximum(variance, 0))[:, None] * unexplained
