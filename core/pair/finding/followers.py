"""Columns that are a power of another, as “expersq” is of “exper”. Neither can move alone."""

import numpy as np
from numpy.polynomial import Polynomial

from ..model import Model

FEWEST_VALUES = 6  # with fewer, any column may lie on a curve
EXACT = 1e-3  # of its spread: what rounding leaves


def followers(model: Model, column: str) -> dict[str, Polynomial]:
    """Each other predictor that is this one's square or cube, in any units."""
    design, values = model.samples.design, model.samples.pair.small.values
    numeric = [name for name in design.columns if name not in design.levels]
    found = {}
    for name in numeric if column in numeric else ():
        x, y = np.asarray(values[column]), np.asarray(values[name])
        x, y = x[np.isfinite(x + y)], y[np.isfinite(x + y)]
        if name == column or len(np.unique(x)) < FEWEST_VALUES or not np.ptp(y):
            continue
        curves = [Polynomial.fit(x, y, degree) for degree in (1, 2, 3)]
        exact = [np.std(y - curve(x)) < EXACT * y.std() for curve in curves]
        if any(exact) and not exact[0]:
            found[name] = curves[exact.index(True)]
    return found
