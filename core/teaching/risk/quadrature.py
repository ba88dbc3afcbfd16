"""Nodes and weights for the laws behind an exact risk: the gap's length, and s² and b²."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.polynomial import hermite_e, legendre
from scipy import special
from scipy.interpolate import CubicSpline

from ...arrays import Array
from .scenario import NEGLIGIBLE

ORDER = 6
POINTS, WEIGHTS = legendre.leggauss(ORDER)
# Row k holds the coefficient of x^k in each node's Lagrange polynomial integrated from −1 to x.
_PARTIAL = np.polynomial.polynomial.polyint(
    np.linalg.inv(np.vander(POINTS, increasing=True)), lbnd=-1
)
REACH = 6.5  # a noncentral chi has a standard deviation of at most 1


@lru_cache(maxsize=512)
def variance_nodes(dof: int, size: int) -> tuple[Array, Array]:
    """Values and weights for χ²/dof, spaced by normal score, in which its quantiles are smooth."""
    if size <= 16:
        scores, weights = hermite_e.hermegauss(size)
    else:
        scores = np.linspace(-5.5, 5.5, size)
        weights = np.exp(-(scores**2) / 2)
    return special.chdtri(dof, special.ndtr(-scores)) / dof, weights / weights.sum()


@dataclass(frozen=True)
class ChiGrid:
    """Gauss–Legendre panels in r, with the weights of noncentral chi laws on d and d + 2 dof."""

    starts: Array
    widths: Array
    r: Array
    on_d: Array  # (noncentralities, nodes)
    on_d2: Array

    def share_below(self, limits: Array, weights: Array) -> Array:
        """What stands for P(r ≤ limit) at each node, when the limit is itself random.

        A jump between nodes would spoil the quadrature. So the panel that holds a limit integrates
        its interpolating polynomial up to that limit.
        """
        panels = len(self.starts)
        panel = np.maximum(np.searchsorted(self.starts, limits, side="right") - 1, 0)
        x = np.clip(2 * (limits - self.starts[panel]) / self.widths[panel] - 1, -1, 1)
        moments = np.empty((panels, ORDER + 1))
        for power in range(ORDER + 1):
            moments[:, power] = np.bincount(panel, weights, panels)
            weights = weights * x
        later = moments[:, 0].sum() - moments[:, 0].cumsum()
        return (later[:, None] + moments @ _PARTIAL / WEIGHTS).ravel()


def chi_grid(d: int, centres: Array, *, fine: float = 1.0, kinks: Array | None = None) -> ChiGrid:
    """A grid that serves every noncentrality in `centres`; `fine` scales the inner panels.

    Pulls bend sharply where R is a few times d, so panels are narrow there, and shrink toward 0
    for the case where the big fit's noise squeezes that zone against the origin. Panels also end
    at any `kinks`.
    """
    step, edge = 0.3 * d**0.25 * fine, np.ceil(np.sqrt(7 * d) + 2)
    inner = np.linspace(0, edge, int(edge / step) + 1)
    inner = np.concatenate([[0], inner[1] * 0.4 ** np.arange(4, 0, -1), inner[1:]])
    means = np.sqrt(centres**2 + d)
    wide = 2.0
    near = np.floor((means[:, None] + np.arange(-REACH, REACH + wide, 1.0) - edge) / wide)
    outer = edge + wide * np.unique(near[near >= 0])
    starts = np.concatenate([inner[:-1], outer])
    widths = np.concatenate([np.diff(inner), np.full(len(outer), wide)])
    if kinks is not None:
        ends = starts + widths
        inside = ((starts[:, None] < kinks) & (kinks < ends[:, None])).any(axis=0)
        starts, ends = (np.sort(np.append(own, kinks[inside])) for own in (starts, ends))
        starts, widths = starts[ends > starts], (ends - starts)[ends > starts]
    r = (starts[:, None] + widths[:, None] * (POINTS + 1) / 2).ravel()
    weight = (widths[:, None] * WEIGHTS).ravel()

    # The density on k dof is r^(k−1)·exp(−(r−μ)²/2) times a smooth, tabulated function of rμ.
    row, column = np.nonzero(np.abs(r - means[:, None]) < REACH + 1)
    at, mu = r[column], centres[row]
    common = np.log(weight)[column] - (at - mu) ** 2 / 2
    position = np.log1p(at * mu) / _TABLE_STEP
    index = position.astype(np.intp)
    part = position - index
    laws = []
    for dof in (d, d + 2):
        c0, c1, c2, c3 = _bessel_table(dof).take(index, axis=1)
        log = common + (dof - 1) * np.log(r)[column] + c0 + part * (c1 + part * (c2 + part * c3))
        law = np.zeros((len(centres), len(r)))
        law[row, column] = np.exp(log)
        laws.append(law / law.sum(axis=1, keepdims=True))
    return ChiGrid(starts, widths, r, *laws)


_TABLE_STEP = 0.04


@lru_cache(maxsize=128)
def _bessel_table(dof: int) -> Array:
    """Cubic pieces, in log(1 + x), of log(exp(−x)·I_v(x)/x^v) for v = dof/2 − 1."""
    order = dof / 2 - 1
    x = np.maximum(np.expm1(np.arange(1000) * _TABLE_STEP), NEGLIGIBLE)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        direct = np.log(special.ive(order, x)) - order * np.log(x)
        series = np.log(special.hyp0f1(order + 1, np.minimum(x, order + 2) ** 2 / 4)) - x
    series -= order * np.log(2) + special.gammaln(order + 1)
    far = -np.log(2 * np.pi * x) / 2 - order * np.log(x) - (4 * order**2 - 1) / (8 * x)
    values = np.where(x < order + 2, series, np.where(x > 1e8, far, direct))
    return np.asarray(CubicSpline(np.arange(len(x)), values).c[::-1])
