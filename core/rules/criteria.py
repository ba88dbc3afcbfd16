"""Rules that judge a fit by the small sample's residuals: AIC and its kin, and cross-validation."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from scipy.optimize import isotonic_regression

from ..arrays import Array
from ..tolerances import NOISELESS, TINY
from .evidence import Evidence, GapTotals, Jump, Path
from .rule import Forms

Charge = Callable[[Array, int], Array]


def aic(df: Array, n: int) -> Array:
    return n + 2 * df


def bic(df: Array, n: int) -> Array:
    return n + np.log(n) * df


def aicc(df: Array, n: int) -> Array:
    room = n - df - 2
    return np.where(room > 0, n * (n + df) / np.maximum(room, NOISELESS), np.inf)


def information(charge: Charge) -> Callable[[Evidence, Path], Array]:
    """The criterion n·log RSS + charge(df, n), at each λ of a path."""

    def criterion(evidence: Evidence, path: Path) -> Array:
        charged = charge(path.charged_df, evidence.n)
        # With no residual, λ = 0 interpolates and log RSS has no floor: take σ² as known.
        if evidence.noise_known or evidence.small_dof == 0:
            return path.rss / (evidence.s2 + TINY) + charged
        return evidence.n * np.log(path.rss / evidence.small_dof + TINY) + charged

    return criterion


def pull(charge: Charge) -> Callable[[GapTotals], Array]:
    """That criterion's choice when the designs are proportional, as a share of the gap."""

    def chosen(totals: GapTotals) -> Array:
        switches, pulls = _envelope(charge, totals.n, totals.d, totals.pooling)
        return pulls[np.searchsorted(switches, -totals.R / totals.s2, side="right")]

    return chosen


def jump(charge: Charge) -> Callable[[GapTotals], Jump | None]:
    """Where that pull jumps furthest as R grows, if it jumps at all."""

    def widest(totals: GapTotals) -> Jump | None:
        switches, pulls = _envelope(charge, totals.n, totals.d, totals.pooling)
        values, first, size = np.unique(switches, return_index=True, return_counts=True)
        if size.max(initial=0) < 20:
            return None
        at = size.argmax()
        return Jump(-values[at] * totals.s2, pulls[first[at] + size[at]], pulls[first[at]])

    return widest


@lru_cache(maxsize=48)
def _envelope(charge: Charge, n: int, d: int, pooling: float) -> tuple[Array, Array]:
    """The best pull as a step function of −R/s².

    exp(criterion/n) is proportional to (n − d + p²·R/s²)·exp(charge/n): a straight line in R/s² for
    each p. The best p follows the lower envelope of those lines, which isotonic regression of their
    crossing points finds, jumps included (BIC and AICc jump when n is near d).
    """
    pulls = pooling * np.linspace(0, 1, 8001) ** 2
    cost = charge(d * (1 - pulls), n) / n
    if not np.isfinite(cost[-1]):
        return np.empty(0), pulls[-1:]
    usable = cost - cost[-1] < 200
    pulls, factor = pulls[usable], np.exp(cost[usable] - cost[-1])
    height, slope = (n - d) * factor, pulls**2 * factor
    useful = np.append(slope[:-1] < np.minimum.accumulate(slope[::-1])[-2::-1], True)
    pulls, height, run = pulls[useful], height[useful], np.diff(slope[useful])
    if len(pulls) == 1:
        return np.empty(0), pulls
    return isotonic_regression(np.diff(height) / run, weights=run).x, pulls


def cross_validation(folds: int | None) -> Forms:
    """A rule's criterion in so many folds; None leaves out one row at a time.

    Its pull is the one that cross-validation centres on, over all splits into equal designs.
    """

    def pull(totals: GapTotals) -> Array:
        spare = totals.noise / (min(folds or totals.n, totals.n) - 1)
        return np.minimum(totals.pooling, (totals.noise + spare) / (totals.R + spare))

    return {"criterion": lambda _, path: path.held_out(folds), "pull": pull, "needs_rows": True}
