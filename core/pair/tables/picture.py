"""The response against one predictor, adjusted for the others, with each fit's line."""

import numpy as np
import pandas as pd

from ...arrays import Array, evenly
from ...columns.labels import Labels, in_order, label
from ...columns.names import require
from ...columns.reading import Column
from ...columns.terms import Values
from ...errors import InputError
from ..finding.contrasts import followers
from ..model import Model

LINE_POINTS = 40
MOST_ROWS = 400


def picture(model: Model, predictor: str | None) -> pd.DataFrame:
    """A line is a fit's mean prediction, were every row of the small sample to have that value.

    A point is its own sample's line, plus its residual there. Categories stand at 0, 1, 2, ….
    """
    samples, design = model.samples, model.samples.design
    if not design.columns:
        raise InputError("The model has no predictor to draw. Add one.")
    name = require(predictor or next(iter(design.columns)), design.columns, "the predictors")
    rows = {sample: _thinned(values) for sample, values in samples.rows.items()}
    keys = in_order(design.levels.get(name, ()))
    places = {sample: _places(values[name], keys) for sample, values in rows.items()}
    grid, names = np.arange(len(keys), dtype=float), [label(design.levels[name][k]) for k in keys]
    if not keys:
        every = np.concatenate(list(places.values()))
        grid = np.linspace(np.nanmin(every), np.nanmax(every), LINE_POINTS)
    curves = followers(model.samples, name)
    coefs, size = model.three_fits, len(places["small"])
    lines = {fit: np.empty(len(grid)) for fit in coefs}
    for index, value in enumerate(grid):
        held: Column = np.full(size, value)
        if keys:
            held = Labels(np.full(size, index), keys, keys)
        moved = {other: np.full(size, curve(value)) for other, curve in curves.items()}
        for fit, coef in coefs.items():
            lines[fit][index] = model.means(
                {**rows["small"], **moved, name: held}, size, coef
            ).mean()
    parts = [
        pd.DataFrame({"part": "line", "fit": fit, "x": grid, "y": line, "label": names or ""})
        for fit, line in lines.items()
    ]
    for sample, values in rows.items():
        predicted = model.means(values, len(places[sample]), coefs[sample])
        residuals = np.asarray(values[design.terms.response]) - predicted
        y = np.interp(places[sample], grid, lines[sample]) + residuals
        points = {"part": "point", "fit": sample, "x": places[sample], "y": y, "label": ""}
        own = pd.DataFrame(points).dropna()
        parts.append(_binned(own) if design.terms.family.discrete else own)
    return pd.concat(parts, ignore_index=True).assign(predictor=design.terms.shown(name))


def _binned(points: pd.DataFrame) -> pd.DataFrame:
    """One yes, no or count shows little, so neighbours are averaged."""
    bins = int(np.clip(len(points) // 12, 3, 12))
    x = points["x"]
    by = x if x.nunique() <= bins else pd.qcut(x, bins, duplicates="drop")
    means = points.groupby(by.to_numpy(), observed=True)[["x", "y"]].mean().reset_index(drop=True)
    return means.assign(part="point", fit=points["fit"].iloc[0], label="")


def _thinned(values: Values) -> Values:
    size = len(next(iter(values.values())))
    at = evenly(size, MOST_ROWS)
    return {name: held[at] for name, held in values.items()}


def _places(held: Column, keys: list[str]) -> Array:
    if not isinstance(held, Labels):
        return held
    return np.array([keys.index(key) if key in keys else np.nan for key in held.keys])[held.codes]
