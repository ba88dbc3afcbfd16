"""Minimising many criteria at once over one grid."""

import numpy as np

from ..arrays import Array


def lowest(grid: Array, scores: Array) -> Array:
    """Where each row of `scores` (…, points) is least: the best of `grid`, refined by a parabola.

    The result keeps a last axis of length 1. A row with no finite score gives the grid's end.
    """
    best = scores.argmin(axis=-1)
    middle = np.clip(best, 1, len(grid) - 2)
    at = np.arange(best.size).reshape(best.shape) * len(grid) + middle
    flat = scores.reshape(-1)
    y0, y1, y2 = flat[at - 1], flat[at], flat[at + 1]
    x0, x1, x2 = grid[middle - 1], grid[middle], grid[middle + 1]
    with np.errstate(invalid="ignore", divide="ignore"):
        slope = (y1 - y0) / (x1 - x0)
        bend = ((y2 - y1) / (x2 - x1) - slope) / (x2 - x0)
        vertex = np.clip((x0 + x1) / 2 - slope / (2 * bend), x0, x2)
    found = np.where(np.isfinite(bend) & (bend > 0), vertex, grid[best])
    return np.where(np.isfinite(flat[at - middle + best]), found, grid[-1])[..., None]
