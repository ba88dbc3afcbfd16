"""Many groups at once: β_g ~ N(μ, σ²·diag(a, c, …, c)), averaged over a and c by the evidence.

Each group comes as S = [X y]'[X y], in units where the groups' mean X'X is the identity and the
first column is the level. μ is flat and p(σ²) ∝ 1/σ², so the evidence is the restricted likelihood.
Throughout, `sums` is (groups, d + 1, d + 1), and `rows` is how many rows they hold in all.

A working problem has σ² = 1, which `rows` = KNOWN_NOISE says. Its scale has a meaning, and so
there are `Bounds` on what is plausible.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..rules.averaged import log_prior
from ..tolerances import COLLINEAR, ROUNDING, SINGULAR, TINY

LEVELS, SLOPES = np.arange(-4, 8.1, 0.5), np.arange(-4, 6.1, 0.5)  # powers of ten
KNOWN_NOISE = np.inf
FINE_POINTS = 13
UNLIKELY = 10  # how far the log posterior falls before the fine grid ends
WORK = 2_000_000  # matrix entries to average the posterior over, if that leaves enough points
SLIGHT = 1e-5  # a point of the grid with less of the posterior is left out
FEWEST_POINTS = 16


class Bounds(NamedTuple):
    """Weak priors, on top of the usual one. By default there are none."""

    ridge: Array | float = 0.0  # the (d, d) precision of a prior on μ about zero
    widest: float = np.inf  # the prior on a, and on c·(d − 1), fades past about this value


FREE = Bounds()


@dataclass(frozen=True)
class Shrunk:
    """The fit at one a and c. The covariances are at unit noise."""

    common: Array
    coef: Array  # (groups, d)
    within: Array  # of a group's coefficients, given the common ones
    follows: Array  # how a group's coefficients move with the common ones
    common_spread: Array
    residual: float


def shrink(sums: Array, level: float, slopes: float, bounds: Bounds = FREE) -> Shrunk:
    """The fit at a = `level` and c = `slopes`."""
    own, moment = sums[:, :-1, :-1], sums[:, :-1, -1:]
    stiffness = 1 / np.append(level, np.full(own.shape[1] - 1, slopes))
    within = np.linalg.inv(own + np.diag(stiffness))
    follows, start = within * stiffness, (within @ moment)[..., 0]
    # V − VPV = V·P·Λ⁻¹, which loses no digits when the prior is wide.
    information = (own @ follows).sum(axis=0) + bounds.ridge
    if bounds is FREE:
        common_spread = np.linalg.pinv(information, rcond=ROUNDING / 10, hermitian=True)
    else:  # the ridge leaves no direction unsettled, and this is much faster
        common_spread = np.linalg.inv(information)
    pull = stiffness * start.sum(axis=0)
    common = common_spread @ pull
    residual = sums[:, -1, -1].sum() - (moment[..., 0] * start).sum() - pull @ common
    coef = start + follows @ common
    return Shrunk(common, coef, within, follows, common_spread, max(residual, 0))


def log_posterior(sums: Array, rows: float, levels: Array, slopes: Array, bounds: Bounds) -> Array:
    """On the grid, as (c, a). One eigendecomposition a group serves every c, and a is rank one."""
    d = sums.shape[1] - 1
    sizes, axes = np.linalg.eigh(sums[:, 1:d, 1:d])
    sizes, loads = np.maximum(sizes, 0), axes.swapaxes(1, 2) @ sums[:, 1:d]
    flat, total, found = loads.reshape(-1, d + 1), sums.sum(axis=0), []
    batches = min(len(slopes), 1 + len(slopes) * len(levels) * sums.size // (WORK * 4))
    for some in np.array_split(slopes, batches):
        c, a = some[:, None, None], levels[:, None]
        taken = c / (1 + c * sizes)  # (c, groups, d − 1)
        swept = total - flat.T * taken.reshape(len(c), 1, -1) @ flat
        level = sums[:, 0] - ((taken * loads[..., 0]).swapaxes(0, 1) @ loads).swapaxes(0, 1)
        grow = 1 + a * np.maximum(level[:, None, :, 0], 0)  # (c, a, groups)
        squares = (level[..., None] * level[..., None, :]).reshape(len(c), len(sums), -1)
        left = swept[:, None] - (a / grow @ squares).reshape(len(c), len(a), d + 1, d + 1)
        information = left[..., :d, :d] + bounds.ridge + SINGULAR * np.eye(d)
        moment = left[..., :d, d:]
        misfit = left[..., d, d] - (moment * np.linalg.solve(information, moment)).sum(axis=(2, 3))
        if rows != KNOWN_NOISE:
            misfit = max(rows - d, 1) * np.log(np.maximum(misfit, SINGULAR * total[d, d]))
        spread = np.log1p(c * sizes).sum(axis=(1, 2))[:, None] + np.log(grow).sum(axis=2)
        found.append(-(spread + np.linalg.slogdet(information)[1] + misfit) / 2)
    fading = (levels + (d - 1) * slopes[:, None]) / (2 * bounds.widest)
    return np.vstack(found) + log_prior(levels) + log_prior(slopes)[:, None] - fading


class Points(NamedTuple):
    """Values of a and c, and their posterior weights."""

    levels: Array
    slopes: Array
    weights: Array

    @classmethod
    def on(cls, levels: Array, slopes: Array, scores: Array) -> "Points":
        """From the log posterior on a grid, as (c, a)."""
        weights = np.exp(scores - scores.max()).ravel()
        a, c = np.meshgrid(levels, slopes)
        return cls(a.ravel(), c.ravel(), weights / weights.sum())

    def typical(self) -> tuple[float, float]:
        """The geometric means of a and c."""
        level, slope = np.exp(np.log([self.levels, self.slopes]) @ self.weights)
        return float(level), float(slope)

    def thinned(self, most: int) -> "Points":
        """Without the slightest points. If over `most` remain, an even sample stands for them."""
        at = np.flatnonzero(self.weights > SLIGHT)
        weights = self.weights[at]
        if len(at) > most:
            picks = np.searchsorted(self.weights.cumsum(), (np.arange(most) + 0.5) / most)
            at, weights = np.unique(picks, return_counts=True)
        return Points(self.levels[at], self.slopes[at], weights / weights.sum())


def posterior_points(
    sums: Array, rows: float, bounds: Bounds = FREE, near: Points | None = None
) -> Points:
    """On a coarse grid, and then on a finer one, since many groups make a sharp peak.

    The grid of an earlier posterior `near` is kept, for as long as it shows the peak well.
    """
    levels, slopes = LEVELS, SLOPES if sums.shape[1] > 2 else SLOPES[:1]
    if near:
        own = np.unique(near.levels), np.unique(near.slopes)
        scores = log_posterior(sums, rows, *own, bounds)
        if _shows(own[0], scores.max(axis=0)) and _shows(own[1], scores.max(axis=1)):
            return Points.on(*own, scores)
    scores = log_posterior(sums, rows, 10**levels, 10**slopes, bounds)
    likely = scores > scores.max() - UNLIKELY
    slopes, levels = _closer(slopes, likely.any(axis=1)), _closer(levels, likely.any(axis=0))
    own = 10**levels, 10**slopes
    return Points.on(*own, log_posterior(sums, rows, *own, bounds))


def _shows(grid: Array, scores: Array) -> bool:
    """Whether the peak spans several points, and fades before both ends or the lowest value."""
    below = scores.max() - scores
    if len(grid) == 1:
        return True
    fades = below[-1] > UNLIKELY / 2 and (below[0] > UNLIKELY / 2 or grid[0] <= 10 ** LEVELS[0])
    return bool(fades and (below < UNLIKELY).sum() >= 4)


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
    points = posterior_points(sums, rows).thinned(max(WORK // sums.size, FEWEST_POINTS))
    fits = (shrink(sums, level, slopes) for level, slopes in zip(points.levels, points.slopes))
    return average(sums, rows, points, fits)


def average(sums: Array, rows: float, points: Points, fits: Iterable[Shrunk]) -> GroupSolution:
    """The posterior means, given the fit at each of the `points`."""
    levels, weights = points.levels, points.weights
    typical, parts, variances, centres = mean_rows(sums)[:, :-1], [], [], []
    mix = typical * (np.arange(typical.shape[1]) > 0)
    for fit in fits:
        scale = 1 if rows == KNOWN_NOISE else fit.residual / max(rows - typical.shape[1] - 2, 1)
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
    # would be too short whenever they differ a little, so they give it less weight. A working
    # problem overstates what is known of a, so there they give it less still.
    trust = (levels / (1 + levels)) ** (2 if rows == KNOWN_NOISE else 1)
    squares = np.array(variances) + (np.array(centres) - means) ** 2
    errors = np.sqrt(np.average(squares, axis=0, weights=weights * trust))
    return GroupSolution(coef, common, df, means, errors, float(noise), *points.typical())


def lone_fits(sums: Array, fallback: Array) -> tuple[Array, Array]:
    """Each group's least squares, and a projection onto what it cannot estimate.

    There it takes `fallback`.
    """
    own = sums[:, :-1, :-1]
    inverse = np.linalg.pinv(own, rcond=COLLINEAR, hermitian=True)
    coef = fallback + (inverse @ (sums[:, :-1, -1] - own @ fallback)[..., None])[..., 0]
    return coef, np.eye(own.shape[1]) - inverse @ own
