"""The trade-off on the user's own data: its cost, one finding's sensitivity, and the data."""

import numpy as np
import pandas as pd

from ...drawing.figure import (
    Figure,
    along,
    axis,
    band,
    beside,
    date_axis,
    dots,
    fitted_axis,
    jitter,
    line,
    number,
    upright,
)
from ...drawing.looks import look
from ...drawing.numbers import Numbers
from ..inference.cost import SAFE_RULE
from ..inference.held_out import THIS_FIT
from ..model import Model
from ..tables.catalog import numbers_of, table_of
from ..tables.terms import term_sensitivity
from .captions import described
from .words import sizes, subtitle


def cost(model: Model) -> Figure:
    found = model.cost
    table = found.table
    unit = float(table["bias"].iloc[1] / table["relative_bias"].iloc[1]) or 1.0
    worst = table[table["direction"] == "worst"]
    peak = worst["relative_bias"].to_numpy()[worst["risk"].to_numpy()[:-2].argmax()]
    far = unit * min(max(4, 1.15 * found.allowed[1], 1.3 * peak), table["relative_bias"].max())
    y = axis("Squared error (small sample alone = 1)", 0, min(max(2, 1.15 * found.worst), 8))
    low, high = (unit * end for end in found.allowed)
    curves = {
        ("pooled", "gap"): ("Pooling", *look("pooled")),
        (SAFE_RULE, "gap"): ("Safe rule", *look(SAFE_RULE)),
        (THIS_FIT, "worst"): ("This fit, worst direction", "ink", "dash"),
        (THIS_FIT, "gap"): ("This fit", "ink", "solid"),
    }
    data = [
        band([low, high], [0, 0], [y["range"][1]] * 2, "Biases that the data allow", "green/0.16"),
        line([0, far], [1, 1], "Small sample alone", *look("small_only"), showlegend=True),
    ]
    for (method, direction), (name, colour, dash) in curves.items():
        own = table[(table["method"] == method) & (table["direction"] == direction)]
        width = 3.6 if name == "This fit" else 2.4
        data.append(line(own["bias"], own["risk"], name, colour, dash, width, showlegend=True))
    x = axis(f"The big sample's bias: typical difference in {model.facts.scale}", 0, far)
    numbers = Numbers(table, f"{model.code}\ntable = result.cost().table")
    words = described("cost", subtitle(model))
    return Figure(*words, numbers, x, y, data)


def sign_lost_at(table: pd.DataFrame) -> float | None:
    """The least bias at which the interval holds 0."""
    lost = table["max_bias"][(table["low"] <= 0) & (table["high"] >= 0)]
    return float(lost.iloc[0]) if len(lost) else None


def sensitivity_sentence(model: Model, term: str) -> str:
    table = term_sensitivity(model, term, robust=True)
    lost, gap = sign_lost_at(table), abs(_gap(model, term))
    seen = "" if np.isnan(gap) else f" The two samples' estimates differ by {number(gap, 2)}."
    if table.attrs["by_level"]:
        seen = (
            " The big sample informs it only by its level, so the bias meant is that of the level."
        )
    if lost is None:
        return f"Its sign holds over this whole range of biases.{seen}"
    if lost == 0:
        return f"Its sign is unclear even if the big sample has no bias at all.{seen}"
    return f"Its sign holds if the samples truly differ by less than {number(lost, 2)}.{seen}"


def _gap(model: Model, term: str) -> float:
    fits = table_of(model, "coefficients").set_index("term")
    return float(fits["big"][term] - fits["small"][term])


def sensitivity(model: Model, term: str | None = None) -> Figure:
    names = model.facts.names
    table = term_sensitivity(model, term or names[min(1, len(names) - 1)], robust=True)
    term = table.attrs["term"]
    bound, estimate, low, high = table[["max_bias", "estimate", "low", "high"]].to_numpy().T
    y = fitted_axis(f"Coefficient of {model.book.term(term)}", low, high, [0])
    data = [
        band(bound, low, high, "95% interval", "blue/0.2", showlegend=False),
        line(bound[[0, -1]], [0, 0], "No effect", "grey", width=1.2),
        line(bound, estimate, "Estimate", "blue", uid="estimate"),
    ]
    labels = [along("estimate", "Estimate, with its 95% interval", "blue", 0.75)]
    if not np.isnan(gap := abs(_gap(model, str(term)))):
        data.append(upright(gap, y, "Observed gap", "orange", 2))
        labels.append(along("upright", f"Observed gap: {number(gap, 2)}", "orange", 0.93))
    if lost := sign_lost_at(table):
        data.append(dots([lost], [0], "Sign lost", "red", "diamond"))
        labels.append(beside(lost, 0, f"Sign lost: {number(lost, 2)}", "red"))
    x = axis("The largest difference that you would allow between the samples", 0, bound[-1])
    numbers = Numbers(table, f"{model.code}\ntable = result.sensitivity({term!r}, robust=True)")
    words = described("sensitivity", f"{sizes(model)}, term: {model.book.term(term)}")
    return Figure(*words, numbers, x, y, data, labels)


def data(model: Model, predictor: str | None = None) -> Figure:
    numbers, facts = numbers_of(model, "data", predictor), model.facts
    table = numbers.table
    name, lines = table["predictor"].iloc[0], table[table["part"] == "line"]
    points = table[table["part"] == "point"]
    levels = lines["label"][lines["fit"] == "small"].tolist()
    title = model.book.titled(model.book.name(name), name)
    x = (date_axis if name in facts.dates else fitted_axis)(title, lines["x"])
    if any(levels):
        x |= {"range": [-0.6, len(levels) - 0.4], "tickvals": list(range(len(levels)))}
        x["ticktext"] = model.book.values(name, levels)
    traces, binned = [], facts.family.discrete
    for fit, text, colour, symbol, size, side in (
        ("big", "Big sample", "orange/0.4", "square", 10 if binned else 5, 0.2),
        ("small", "Small sample", "blue/0.75", "circle", 11 if binned else 7, -0.2),
    ):
        own = points[points["fit"] == fit]
        spread = side + jitter(len(own), 0.25) if any(levels) else 0
        traces.append(dots(own["x"] + spread, own["y"], text, colour, symbol, size))
        traces[-1]["showlegend"] = len(own) > 0
    for fit, text, colour, dash, width in (
        ("big", "Big sample's fit", "orange", "dash", 2.8),
        ("small", "Small sample's fit", "blue", "dot", 2.8),
        ("enriched", "Enriched fit", "ink", "solid", 3.6),
    ):
        own = lines[lines["fit"] == fit]
        traces.append(line(own["x"], own["y"], text, colour, dash, width, showlegend=True))
    usual = np.quantile(points["y"], [0.005, 0.995])
    y = fitted_axis(f"{facts.predicted}, adjusted", usual, lines["y"])
    words = described(
        "data",
        f"{subtitle(model)}; adjusted for the other predictors",
        outcome=facts.outcome,
        predictor=model.book.name(name),
    )
    return Figure(*words, numbers, x, y, traces)
