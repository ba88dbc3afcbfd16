"""One term's effect, in the response's own units: a difference, a ratio, or points of a chance."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from ...arrays import Array
from ...columns.design import Design, baseline_key
from ...columns.labels import GAP, in_order, label
from ...errors import InputError, listing, quote
from ...families import FARTHEST
from ...tolerances import NO_ROOM
from ..inference.intervals import LEVEL
from ..model import Model
from .followers import followers
from .found import ENDS, FITS, Contrast, Found, Unit

PERCENT = 10  # more of a predictor whose logarithm is in the model
DAYS = {"year": 365.25, "month": 365.25 / 12, "week": 7, "day": 1}


def effect(model: Model, term: object) -> Found:
    design, place = model.samples.design, model.place_of(term)
    if place >= design.intercept and design.features[place - design.intercept] in design.aliased:
        columns = list(dict.fromkeys(feature[0][0] for feature in design.aliased))
        raise InputError(
            f"The effect of {quote(design.names[place])} cannot be estimated: {listing(columns)} "
            "follow from one another. Take all but one of those off the predictors."
        )
    contrast, terms = _contrast(model, place), design.terms
    slope = _slope(model, place, contrast)
    found = model.estimates(slope[None], design.offset[place], robust=True)
    own = found.table(big_where_blind=True).to_numpy().reshape(2, 3)
    coef = np.vstack([own, np.ravel([found.big, *found.big_bounds(LEVEL)])])
    unit: Unit
    if contrast is None:
        unit, shown = "coefficient", coef
    elif terms.family.takes("event"):
        unit, shown = "points", _points(model, place, contrast, coef, slope)
    elif terms.family.words.ratio or terms.response in terms.logs:
        unit, shown = "ratio", np.exp(np.clip(coef * _step(contrast), -FARTHEST, FARTHEST))
    else:
        unit, shown = "difference", coef * _step(contrast)
    estimate, low, high = own[0].tolist()
    table, from_big = pd.DataFrame(shown, FITS, ENDS), bool(found.from_big[0])
    return Found(estimate, low, high, table, unit, design.names[place], contrast, from_big)


def _slope(model: Model, place: int, contrast: Contrast | None) -> Array:
    """The coefficient as a function of the working ones. Where other columns follow this one, it
    is the whole slope, averaged over the small sample's rows."""
    design, slope = model.samples.design, model.samples.design.to_raw[place]
    if contrast is None or not contrast.along:
        return slope
    values = np.asarray(model.samples.pair.small.values[contrast.column])
    known = np.isfinite(values)
    for name, curve in followers(model, contrast.column).items():
        rate = np.average(
            curve.deriv()(values[known]), weights=model.samples.problem.row_weights[known]
        )
        if ((name, None),) in design.features:
            slope = (
                slope
                + rate * design.to_raw[design.features.index(((name, None),)) + design.intercept]
            )
    return slope


def _contrast(model: Model, place: int) -> Contrast | None:
    """None for a coefficient that is no effect by itself, as a product's or a square's is."""
    design, contrast = model.samples.design, _own_contrast(model, place)
    if contrast is None or contrast.kind in ("category", "gap"):
        return contrast
    along = tuple(followers(model, contrast.column))
    if not along and any(contrast.column in followers(model, name) for name in design.columns):
        return None
    return replace(contrast, along=along)


def _own_contrast(model: Model, place: int) -> Contrast | None:
    design = model.samples.design
    if place < design.intercept:
        return None
    at = place - design.intercept
    (column, key), *others = design.features[at]
    if others or any(column in pair for pair in design.terms.products):
        return None
    if column in design.levels:
        levels = design.levels[column]
        baseline = _baseline(design, column)
        if key is None or ((column, baseline),) in design.features:
            return None  # with no intercept, each category has a level of its own
        return Contrast("category", column, 1, label(levels[key]), label(levels[baseline]))
    if key == GAP:
        return Contrast("gap", column)
    if column in design.terms.logs:
        return Contrast("percent", column, PERCENT)
    values, ends = np.asarray(model.samples.pair.small.values[column]), design.columns[column]
    if ends.reading.dates:
        period = next((name for name in DAYS if DAYS[name] <= 3 * design.scale[at]), "day")
        return Contrast("time", column, DAYS[period], period)
    if (ends.low, ends.high) == (0, 1) and not (values % 1 > 0).any():
        yes, no = ("yes", "no") if ends.reading.words else ("1", "0")
        return Contrast("category", column, level=yes, baseline=no)
    # A round step that rows often differ by. Whole numbers, such as years, step by at least 1.
    step = 10.0 ** math.floor(math.log10(1.5 * design.scale[at]))
    return Contrast("step", column, step if (values % 1 > 0).any() else max(step, 1))


def _baseline(design: Design, column: str) -> str:
    wanted = dict(design.terms.baseline).get(column)
    if wanted is None:
        return in_order(design.levels[column])[0]
    return baseline_key(column, wanted, design.levels)


def _step(contrast: Contrast) -> float:
    """How far the contrast moves the term."""
    return math.log1p(contrast.step / 100) if contrast.kind == "percent" else contrast.step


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
        change = value * _step(contrast)
        if contrast.kind in ("step", "time", "percent"):
            return mean(tilted + change / 2) - mean(tilted - change / 2)
        categories = design.places_of(contrast.column) if contrast.column in design.levels else []
        others = [at for at in categories if at != place]
        baseline = tilted - value * values[:, place] - values[:, others] @ raw[others]
        return mean(baseline + change) - mean(baseline)

    overall = float(np.clip(mean(linked), NO_ROOM, 1 - NO_ROOM))
    return np.vectorize(points)(coefs)
