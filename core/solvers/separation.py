"""Whether some columns tell a yes/no or count response so well that no fit is finite."""

import numpy as np

from ..arrays import Array
from ..families import Family
from ..tolerances import SINGULAR

MOST_STEPS = 18
AT_REST = 0.01  # on the link's scale, in any row


def runaway(x: Array, y: Array, family: Family) -> Array | None:
    """How fast each coefficient still grows after many of Newton's steps; None if they settle.

    The columns of `x` (n, p) should be of one size. A level is added, and left out of the result
    (p,).
    """
    x = np.column_stack([np.ones(len(x)), x / np.sqrt(np.mean(x**2))])
    linked = np.full(len(y), family.link(np.array(y.mean())))
    for _ in range(MOST_STEPS):
        residual, precision = family.working(y, linked)
        step = np.linalg.lstsq(x.T * precision @ x, x.T @ (precision * residual), rcond=SINGULAR)[0]
        change = x @ step
        if np.abs(change).max() < AT_REST:
            return None
        linked += change / max(1, change.std() / 3)
    return np.abs(step[1:])
