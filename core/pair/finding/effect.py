"""One term's effect, in the response's own units: a difference, a ratio, or points of a chance."""

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from ...arrays import Array
from ...families import FARTHEST
from ...tolerances import NO_ROOM
from ..inference.intervals import LEVEL
from ..model import Model
from .contrasts import contrast_of, place_of_effect, slope_of, step_of
from .found import ENDS, FITS, Contrast, Found, Unit


def effect(model: Model, term: object) -> Found:
    design, terms = model.samples.design, model.samples.design.terms
    place = place_of_effect(design, term)
    contrast = contrast_of(model.samples, place, model.book)
    slope = slope_of(model.samples, place, contrast)
    found = model.estimates(slope[None], design.offset[place], robust=True)
    own = found.table(big_where_blind=True).to_numpy().reshape(2, 3)
    coef = np.vstack([own, np.ravel([found.big, *found.big_bounds(LEVEL)])])
    unit: Unit
    if contrast is None:
        unit, shown = "coefficient", coef
    elif terms.family.takes("event"):
        unit, shown = "points", _points(model, place, contrast, coef, slope)
    elif terms.family.words.ratio or terms.response in terms.logs:
        unit, shown = "ratio", np.exp(np.clip(coef * step_of(contrast), -FARTHEST, FARTHEST))
    else:
        unit, shown = "difference", coef * step_of(contrast)
    estimate, low, high = own[0].tolist()
    table, from_big = pd.DataFrame(shown, FITS, ENDS), bool(found.from_big[0])
    return Found(estimate, low, high, table, unit, design.names[place], contrast, from_big)


def _points(model: Model, place: int, contrast: Contrast, coefs: Array, slope: Array) -> Array:
    """For each value of the coefficient: the contrast's mean effect on the small sample's chances.

    The other slopes stay as fitted, and the level moves to keep the mean chance. So the effect has
    the coefficient's sign, and an interval for one is an interval for the other.
    """
    design, problem, coef = model.samples.design, model.samples.problem, model.solution.coef
    family, linked, raw = problem.family, problem.linked(coef), design.to_raw @ coef
    slopes = problem.x[:, design.intercept :] * design.scale + design.centre[:-1]
    values = np.pad(slopes, ((0, 0), (design.intercept, 0)))

    def mean(linked: Array) -> float:
        return float(np.average(family.mean(linked), weights=problem.row_weights))

    def points(value: float) -> float:
        if np.isnan(value):
            return np.nan
        spread = values[:, place] - np.average(values[:, place], weights=problem.cases)
        tilted = linked + (value - slope @ coef) * spread
        far = FARTHEST + np.abs(tilted).max()
        tilted = tilted + brentq(lambda shift: mean(tilted + shift) - overall, -far, far)
        change = value * step_of(contrast)
        if contrast.kind in ("step", "time", "percent"):
            return mean(tilted + change / 2) - mean(tilted - change / 2)
        categories = design.places_of(contrast.column) if contrast.column in design.levels else []
        others = [at for at in categories if at != place]
        baseline = tilted - value * values[:, place] - values[:, others] @ raw[others]
        return mean(baseline + change) - mean(baseline)

    overall = float(np.clip(mean(linked), NO_ROOM, 1 - NO_ROOM))
    return np.vectorize(points)(coefs)
