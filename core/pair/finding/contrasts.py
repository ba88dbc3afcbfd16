"""Which two kinds of row a coefficient compares, and the slope that tells them apart."""

import math
from dataclasses import replace

import numpy as np
from numpy.polynomial import Polynomial

from ...arrays import Array
from ...columns.codebook import Codebook
from ...columns.design import Design, baseline_key
from ...columns.labels import GAP, in_order, label
from ...errors import InputError, listing, quote
from ..prepare.samples import Samples
from .found import Contrast

PERCENT = 10  # more of a predictor whose logarithm is in the model
DAYS = {"year": 365.25, "month": 365.25 / 12, "week": 7, "day": 1}
FEWEST_VALUES = 6  # with fewer, any column may lie on a curve
EXACT = 1e-3  # of its spread: what rounding leaves


def place_of_effect(design: Design, term: object) -> int:
    place = design.place_of(term)
    if place >= design.intercept and design.features[place - design.intercept] in design.aliased:
        columns = list(dict.fromkeys(feature[0][0] for feature in design.aliased))
        raise InputError(
            f"The effect of {quote(design.names[place])} cannot be estimated: {listing(columns)} "
            "follow from one another. Take all but one of those off the predictors."
        )
    return place


def slope_of(samples: Samples, place: int, contrast: Contrast | None) -> Array:
    """The coefficient as a function of the working ones. Where other columns follow this one, it
    is the whole slope, averaged over the small sample's rows."""
    design, slope = samples.design, samples.design.to_raw[place]
    if contrast is None or not contrast.along:
        return slope
    values = np.asarray(samples.small.values[contrast.column])
    known = np.isfinite(values)
    for name, curve in followers(samples, contrast.column).items():
        rate = np.average(curve.deriv()(values[known]), weights=samples.problem.row_weights[known])
        if ((name, None),) in design.features:
            at = design.features.index(((name, None),)) + design.intercept
            slope = slope + rate * design.to_raw[at]
    return slope


def contrast_of(samples: Samples, place: int, book: Codebook) -> Contrast | None:
    """None for a coefficient that is no effect by itself, as a product's or a square's is."""
    design, contrast = samples.design, _own_contrast(samples, place)
    if contrast is None or contrast.kind in ("category", "gap"):
        return contrast
    if contrast.kind == "step":
        contrast = replace(contrast, step=book.entry(contrast.column).get("per") or contrast.step)
    along = tuple(followers(samples, contrast.column))
    leads_here = (_curve(samples, name, contrast.column) for name in design.columns)
    if not along and any(curve is not None for curve in leads_here):
        return None
    return replace(contrast, along=along)


def _own_contrast(samples: Samples, place: int) -> Contrast | None:
    design = samples.design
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
    values, ends = np.asarray(samples.small.values[column]), design.columns[column]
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


def step_of(contrast: Contrast) -> float:
    """How far the contrast moves the term."""
    return math.log1p(contrast.step / 100) if contrast.kind == "percent" else contrast.step


def followers(samples: Samples, column: str) -> dict[str, Polynomial]:
    """Each other predictor that is this one's square or cube, in any units, and moves with it."""
    curves = {name: _curve(samples, column, name) for name in samples.design.columns}
    return {name: curve for name, curve in curves.items() if curve is not None}


def _curve(samples: Samples, column: str, follower: str) -> Polynomial | None:
    """The square or cube that leads from one numeric predictor to another, if there is one."""
    design, values = samples.design, samples.small.values
    numeric = design.columns.keys() - design.levels.keys()
    if column == follower or not {column, follower} <= numeric:
        return None
    x, y = np.asarray(values[column]), np.asarray(values[follower])
    x, y = x[np.isfinite(x + y)], y[np.isfinite(x + y)]
    if len(np.unique(x)) < FEWEST_VALUES or not np.ptp(y):
        return None
    curves = [Polynomial.fit(x, y, degree) for degree in (1, 2, 3)]
    exact = [np.std(y - curve(x)) < EXACT * y.std() for curve in curves]
    return curves[exact.index(True)] if any(exact) and not exact[0] else None
