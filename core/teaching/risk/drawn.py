"""A rule that is drawn through a few knots, with the variances known; and the best such rules.

Its pull is linear in the observed gap z between knots, and falls as 1/z² past the last. So it is a
sum of tents, each with its knot's height p, and by `exact`'s formula the risk is 1 + a'p + p'Bp.
Only neighbouring tents overlap, so B has just a diagonal and the band beside it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.optimize import minimize

from ...arrays import Array
from .exact import split
from .quadrature import chi_grid

KNOTS = tuple(np.linspace(0, 6, 9).tolist())
FINE_KNOTS = tuple(np.linspace(0, 6, 25).tolist())
PLOTTED = np.arange(81) / 10
# A rule can put its loss off, so it is checked far past the plot too.
BIASES = np.concatenate([PLOTTED, np.arange(8.5, 12, 0.5), [12, 14, 17, 20, 25, 30, 45, 70, 100]])
BOUNDS = (1, 1.01, 1.025, 1.05, 1.1, 1.15, 1.25, 1.35, 1.5, 1.75, 2, 2.5)
DIGITS = 4  # of a pull in an address
ALLOWANCE = 0.375  # half as much again as a parabola could hide
SOLVED = 5e-7  # how closely the solver keeps a bound
UNSEEN = 1e-8  # a loss that counts as rounding. At d = 2, one of 1e-6 would buy a gain of 2%


def pull_at(gaps: Array, knots: Array, pulls: Array) -> Array:
    return np.interp(gaps, knots, pulls) * (knots[-1] / np.maximum(gaps, knots[-1])) ** 2


def ceiling(risks: Array) -> float:
    """The most that a risk at BIASES may reach between them.

    Near a peak it is a parabola of curvature c, which can hide up to c·step²/4 between two biases.
    """
    steps = np.diff(BIASES)
    slopes = np.diff(risks) / steps
    curvature = -np.diff(slopes) / (steps[1:] + steps[:-1])
    hidden = ALLOWANCE * curvature * np.maximum(steps[1:], steps[:-1]) ** 2
    peaks = (slopes[:-1] > 0) & (slopes[1:] <= 0)
    return float(np.max((risks[1:-1] + hidden)[peaks], initial=risks.max()))


def named_risk(d: int, spread: float, pull: Callable[[Array], Array], kinks: Array) -> Array:
    """The risk at BIASES of any pull, as a function of the gap. It may jump or bend at `kinks`."""
    grid = chi_grid(d, BIASES * np.sqrt(d / (1 + spread)), kinks=kinks * np.sqrt(d))
    pulls = pull(grid.r / np.sqrt(d))
    return np.add(*split(d, grid, 1 + spread, BIASES, pulls, pulls**2))


@dataclass(frozen=True)
class Form:
    """Each has a row for each of BIASES."""

    singles: Array  # a
    squares: Array  # B's diagonal
    neighbours: Array  # twice the band beside it

    def risk(self, p: Array) -> Array:
        return 1 + self.singles @ p + self.squares @ p**2 + self.neighbours @ (p[1:] * p[:-1])

    def slopes(self, p: Array) -> Array:
        beside = np.zeros_like(self.squares)
        beside[:, :-1] = self.neighbours * p[1:]
        beside[:, 1:] += self.neighbours * p[:-1]
        return self.singles + 2 * self.squares * p + beside


@lru_cache(maxsize=256)
def form(d: int, spread: float, knots: tuple[float, ...]) -> Form:
    """`spread` is the big fit's variance over the small one's."""
    stretch, places = 1 + spread, np.array(knots)
    grid = chi_grid(d, BIASES * np.sqrt(d / stretch), kinks=places * np.sqrt(d))
    tents = np.column_stack(
        [pull_at(grid.r / np.sqrt(d), places, own) for own in np.eye(len(knots))]
    )
    sized = grid.on_d * grid.r**2 / d
    return Form(
        2 * BIASES[:, None] ** 2 / stretch * (grid.on_d2 @ tents) - 2 * sized @ tents,
        stretch * sized @ tents**2,
        2 * stretch * sized @ (tents[:, 1:] * tents[:, :-1]),
    )


def best_pulls(own: Form, bound: float, start: Array | None = None) -> Array:
    """The least risk at no bias, among rules whose risk never passes the bound. It is convex."""
    size = own.singles.shape[1]
    found = minimize(
        lambda p: own.risk(p)[0],
        np.zeros(size) if start is None else start,
        jac=lambda p: own.slopes(p)[0],
        bounds=[(0, 1)] * size,
        constraints={
            "type": "ineq",
            "fun": lambda p: bound - own.risk(p),
            "jac": lambda p: -own.slopes(p),
        },
        method="SLSQP",
        options={"ftol": 1e-7, "maxiter": 200},
    )
    return within(own, np.clip(found.x, 0, 1), bound)


def within(own: Form, pulls: Array, bound: float) -> Array:
    """Scaled toward no borrowing as far as it takes to keep the bound, if the solver fell short."""
    shares = 1 - np.append(0, np.geomspace(1e-4, 1, 30))
    return next(s * pulls for s in shares if own.risk(s * pulls).max() <= bound + SOLVED)


@lru_cache(maxsize=256)
def frontier(d: int, spread: float) -> Array:
    """The least risk at no bias for each of BOUNDS. The knots are so fine that any rule is near."""
    own, pulls, least = form(d, spread, FINE_KNOTS), None, []
    for bound in BOUNDS:
        pulls = best_pulls(own, bound, pulls)
        least.append(own.risk(pulls)[0])
    return np.minimum.accumulate(least)
