"""Many groups at once: β_g ~ N(μ, σ²·diag(a, c, …, c)), averaged over a and c by the evidence.

Each group comes as S = [X y]'[X y], in units where the groups' mean X'X is the identity and the
first column is the level. μ is flat and p(σ²) ∝ 1/σ², so the evidence is the restricted likelihood.
Throughout, `sums` is (groups, d + 1, d + 1), and `rows` is how many rows they hold in all.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..rules.averaged import log_prior
from ..tolerances import COLLINEAR, ROUNDING, SINGULAR, TINY

LEVELS, SLOPES = np.arange(-4, 8.1, 0.5), np.arange(-4, 6.1, 0.5)  # powers of ten
FINE_POINTS = 13
WORK = 2_000_000  # matrix entries to average the posterior over, if that leaves enough points
SLIGHT = 1e-5  # a point of the grid with less of the posterior is left out
FEWEST_POINTS = 16


@dataclass(frozen=True)
class Shrunk:
    """The fit at one a and c. The covariances are at unit noise."""

    common: Array
    coef: Array  # (groups, d)
    within: Array  # of a group's coefficients, given the common ones
    follows: Array  # how a group's coefficients move with the common ones
    common_spread: Array
    residual: float


def shrink(sums: Array, level: float, slopes: float) -> Shrunk:
    """The fit at a = `level` and c = `slopes`."""
    own, moment = sums[:, :-1, :-1], sums[:, :-1, -1:]
    stiffness = 1 / np.append(level, np.full(own.shape[1] - 1, slopes))
    within = np.linalg.inv(own + np.diag(stiffness))
    follows, start = within * stiffness, (within @ moment)[..., 0]
    # V − VPV = V·P·Λ⁻¹, which loses no digits when the prior is wide.
    common_spread = np.linalg.pinv((own @ follows).sum(axis=0), rcond=ROUNDING / 10, hermitian=True)
    pull = stiffness * start.sum(axis=0)
    common = common_spread @ pull
    residual = sums[:, -1, -1].sum() - (moment[..., 0] * start).sum() - pull @ common
    coef = start + follows @ common
    return Shrunk(common, coef, within, follows, common_spread, max(residual, 0))


def log_posterior(sums: Array, rows: float, levels: Array, slopes: Array) -> Array:
    """On the grid, as (c, a). One eigendecomposition a group serves every c, and a is rank one."""
    d = sums.shape[1] - 1
    sizes, axes = np.linalg.eigh(sums[:, 1:d, 1:d])
    sizes, loads = np.maximum(sizes, 0), axes.swapaxes(1, 2) @ sums[:, 1:d]
    flat, total, found = loads.reshape(-1, d + 1), sums.sum(axis=0), []
    for c in slopes:
        taken = c / (1 + c * sizes)
        swept = total - flat.T * taken.ravel() @ flat
        level = sums[:, 0] - np.einsum("gj,gjk->gk", taken * loads[..., 0], loads)
        grow = 1 + levels[:, None] * np.maximum(level[:, 0], 0)
        left = swept - (level.T * (levels[:, None] / grow)[:, None]) @ level
        information, moment = left[:, :d, :d] + SINGULAR * np.eye(d), left[:, :d, d:]
        explained = (moment * np.linalg.solve(information, moment)).sum(axis=(1, 2))
        residual = np.maximum(left[:, d, d] - explained, SINGULAR * total[d, d])
        spread = np.log1p(c * sizes).sum() + np.log(grow).sum(axis=1)
        spread += np.linalg.slogdet(information)[1]
        found.append(-(spread + max(rows - d, 1) * np.log(residual)) / 2)
    return np.array(found) + log_prior(levels) + log_prior(slopes)[:, None]


def posterior_points(sums: Array, rows: float) -> tuple[Array, Array, Array]:
    """Values of a and c, and their weights. Many groups make a sharp peak, so it closes in."""
    levels, slopes = LEVELS, SLOPES if sums.shape[1] > 2 else SLOPES[:1]
    scores = log_posterior(sums, rows, 10**levels, 10**slopes)
    likely = scores > scores.max() - 10
    slopes, levels = _closer(slopes, likely.any(axis=1)), _closer(levels, likely.any(axis=0))
    scores = log_posterior(sums, rows, 10**levels, 10**slopes).ravel()
    weights = np.exp(scores - scores.max())
    weights /= weights.sum()
    most = max(WORK // sums.size, FEWEST_POINTS)
    at = np.flatnonzero(weights > SLIGHT)
    if len(at) > most:  # an even sample of the posterior stands in for it
        picks = np.searchsorted(weights.cumsum(), (np.arange(most) + 0.5) / most)
        at, counts = np.unique(picks, return_counts=True)
        weights[at] = counts
    c, a = np.divmod(at, len(levels))
    return 10 ** levels[a], 10 ** slopes[c], weights[at] / weights[at].sum()


def _closer(grid: Array, likely: Array) -> Array:
    """A finer grid over the points flagged `likely`, and one more on either side."""
    first, last = np.flatnonzero(likely)[[0, -1]]
    low, high = grid[max(first - 1, 0)], grid[min(last + 1, len(grid) - 1)]
    return np.linspace(low, high, FINE_POINTS) if high > low else grid


@dataclass(frozen=True)
class GroupSolution:
    coef: Array
    common: Array
    df: Array  # left to each group
    means: Array  # adjusted, with their standard errors
    errors: Array
    noise: float
    level: float  # the posterior's geometric means of a and c
    slopes: float


def mean_rows(sums: Array) -> Array:
    """Each group's mean row of [X y]. The level's column is 1/√n̄, where n̄ is the mean size."""
    return sums[:, 0] / np.maximum(sums[:, :1, 0], TINY)


def adjusted_means(sums: Array, coef: Array, common: Array) -> Array:
    """A group's mean fitted value, less what the common slopes put down to its mix of rows.

    Like the level's coefficient, it is in units of that column.
    """
    rows = mean_rows(sums)[:, :-1]
    return (rows * coef).sum(axis=1) - rows[:, 1:] @ common[1:]


def solve_groups(sums: Array, rows: float) -> GroupSolution:
    levels, slopes, weights = posterior_points(sums, rows)
    typical, parts, variances, centres = mean_rows(sums)[:, :-1], [], [], []
    mix = typical * (np.arange(typical.shape[1]) > 0)
    for level, slope in zip(levels, slopes):
        fit = shrink(sums, level, slope)
        scale = fit.residual / max(rows - typical.shape[1] - 2, 1)
        through = np.einsum("gi,gij->gj", typical, fit.follows) - mix
        variance = np.einsum("gi,gij,gj->g", typical, fit.within, typical)
        variance += (through @ fit.common_spread * through).sum(axis=1)
        means = adjusted_means(sums, fit.coef, fit.common)
        df = typical.shape[1] - np.trace(fit.follows, axis1=1, axis2=2)
        parts.append((fit.coef, fit.common, df, means, scale))
        variances.append(scale * np.maximum(variance, 0))
        centres.append(means)
    coef, common, df, means, noise = (np.average(part, 0, weights) for part in zip(*parts))
    # The posterior leaves room for groups that do not differ at all. Intervals that leaned on that
    # would be too short whenever they differ a little, so they give it less weight.
    squares = np.array(variances) + (np.array(centres) - means) ** 2
    errors = np.sqrt(np.average(squares, axis=0, weights=weights * levels / (1 + levels)))
    level, slope = np.exp(weights @ np.log(np.column_stack([levels, slopes])))
    return GroupSolution(coef, common, df, means, errors, float(noise), level, slope)


def lone_fits(sums: Array, fallback: Array) -> tuple[Array, Array]:
    """Each group's least squares, and a projection onto what it cannot estimate.

    There it takes `fallback`.
    """
    own = sums[:, :-1, :-1]
    inverse = np.linalg.pinv(own, rcond=COLLINEAR, hermitian=True)
    coef = fallback + (inverse @ (sums[:, :-1, -1] - own @ fallback)[..., None])[..., 0]
    return coef, np.eye(own.shape[1]) - inverse @ own
