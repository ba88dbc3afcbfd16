"""Choosing the values of λ at which to show a path."""

import numpy as np

from ..arrays import Array
from ..tolerances import NO_ROOM
from . import lasso
from .solver import Solver

DF_STEP = 0.25
MOST_POINTS = 200
SAME_DF = 1e-6


def strengths(solver: Solver, points: int | None = None) -> Array:
    """λ = 0, the λ at each step down in df, found by bisection, and λ = ∞.

    The step is the paper's, bar a large d, unless a number of `points` is asked for. An L1 penalty
    has a grid of its own.
    """
    parts = solver.decomposition
    if solver.options.l1:
        return lasso.grid(parts)
    top, bottom = parts.path(np.array([0, np.inf])).df
    span = top - bottom
    step = span / points if points else DF_STEP * np.ceil(span / DF_STEP / MOST_POINTS)
    wanted = np.arange(top, bottom + NO_ROOM, -step)[1:] if span > SAME_DF else np.empty(0)
    low = np.full(len(wanted), np.log(parts.turning.min()) - 30)
    high = np.full(len(wanted), np.log(parts.turning.max()) + 30)
    for _ in range(50):
        middle = (low + high) / 2
        above = parts.path(np.exp(middle)).df > wanted
        low, high = np.where(above, middle, low), np.where(above, high, middle)
    return np.concatenate([[0], np.exp(low), [np.inf]])
