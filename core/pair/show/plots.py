"""The figures of a fit to data."""

from collections.abc import Callable

import numpy as np

from ...arrays import Array, evenly
from ...drawing.figure import (
    Figure,
    along,
    beside,
    dots,
    fitted_axis,
    line,
    number,
    ratio_axis,
    rows_axis,
    spans,
    upright,
)
from ...drawing.looks import look
from ...drawing.numbers import Numbers
from ...rules.catalog import RULES
from ..finding.question import find
from ..model import Model
from ..tables.catalog import numbers_of, table_of
from . import finding, sources, trade_plots
from .captions import described
from .verdict import labelled_errors
from .words import subtitle

MOST_TERMS, MOST_POINTS = 30, 3000
SAMPLES = (("Small sample", "blue", "circle"), ("Big sample", "orange", "square"))
FITS = {
    "small": ("Small only", "grey", "circle-open", 10),
    "big": ("Big only", "purple", "square-open", 9),
    "pooled": ("Pooled", "red", "x", 9),
    "enriched": ("Enriched", "blue", "diamond", 13),
}


def _largest(size: Array) -> tuple[Array, str]:
    """The rows to draw, in their own order, and a word on those left out."""
    rows = np.sort(np.argsort(-np.nan_to_num(np.abs(size)), kind="stable")[:MOST_TERMS])
    return rows, f"; the largest {len(rows)} of {len(size)} terms" if len(rows) < len(size) else ""


def _labels(model: Model, numbers: Numbers, rows: Array) -> list[str]:
    return [model.book.term(name) for name in numbers["term"][rows]]


def _height(rows: int, each: int = 28) -> int:
    return max(each * rows, 110)


def effects(model: Model) -> Figure:
    code = f'{model.code}\ntable = result.table("effects", robust=True)'
    numbers = Numbers(table_of(model, "effects", robust=True), code)
    rows, cut = _largest(numbers["enriched"])
    y, at = rows_axis(_labels(model, numbers, rows)), np.arange(len(rows))
    column = {name: numbers[name][rows] for name in numbers.table.columns}
    unit, ratio = "per standard deviation or category", model.facts.family.words.ratio
    ends = [column[name] for name in (*FITS, "low", "high")]
    x = fitted_axis(f"Change in {model.facts.scale}, {unit}", [0], *ends)
    if ratio:
        column = {n: np.exp(v.clip(-50, 50)) for n, v in column.items() if n != "term"}
        x = ratio_axis(f"{ratio.capitalize()}, {unit}", *(np.exp(v.clip(-7, 7)) for v in ends))
    data = [
        upright(1 if ratio else 0, y, "No effect"),
        spans(column["small_low"], column["small_high"], at + 0.2, "95% interval", "grey", 1.5),
        spans(column["low"], column["high"], at - 0.14, "95% interval", "blue", 3),
    ]
    for key, style in FITS.items():
        place = at - 0.14 if key == "enriched" else at + 0.2
        data.append(dots(column[key], place, *style, showlegend=True))
    words = described("coefficients", f"{subtitle(model)}; bars are 95% intervals{cut}")
    return Figure(*words, numbers, x, y, data, height=_height(len(rows)))


def predictions(model: Model, numbers: Numbers) -> Figure:
    """`numbers` have each row's estimate, low and high."""
    facts, known = model.facts, np.flatnonzero(~np.isnan(numbers["estimate"]))
    rows = known[np.argsort(numbers["estimate"][known])][evenly(len(known), MOST_TERMS)]
    estimate, low, high = (numbers[name][rows] for name in ("estimate", "low", "high"))
    at, title = (
        np.arange(len(rows)),
        f"Predicted {facts.family.words.predicted.format(facts.named)}",
    )
    cut = f"; {len(rows)} of {len(known):,} rows" if len(rows) < len(known) else ""
    return Figure(
        "predictions",
        title,
        f"{subtitle(model)}; bars are 95% intervals{cut}",
        "Each row's prediction, from the lowest to the highest. An interval is for the mean of "
        "such rows, and not for a single case.",
        numbers,
        fitted_axis(facts.book.titled(title, facts.terms.response), low, high),
        rows_axis([f"Row {row + 1:,}" for row in rows] or ["(none)"]),
        [spans(low, high, at, "95% interval", "blue"), dots(estimate, at, title, "blue", size=8)],
        height=_height(len(rows), 18),
    )


def verdict(model: Model) -> Figure:
    table = labelled_errors(model)
    numbers = Numbers(table, f"{model.code}\ntable = result.verdict().table")
    ratio, low, high = numbers["ratio"], numbers["low"], numbers["high"]
    y, at = rows_axis(numbers["label"].tolist()), np.arange(len(ratio))
    x = ratio_axis("Held-out error, relative to the small sample alone", low, high)
    loss = model.facts.family.words.loss
    data = [
        upright(1, y, "Small sample alone"),
        spans(low[1:], high[1:], at[1:], "95% interval", "grey"),
        spans(low[:1], high[:1], at[:1], "95% interval", "blue", width=4),
        dots(ratio[1:], at[1:], "Error ratio", "grey", size=9),
        dots(ratio[:1], at[:1], "This fit", "blue", "diamond", 15),
    ]
    words = described("verdict", f"{subtitle(model)}; lower is better", loss=loss)
    return Figure(*words, numbers, x, y, data, height=_height(len(ratio), 25))


def tuning(model: Model) -> Figure:
    facts, numbers = model.facts, numbers_of(model, "tuning")
    rule, df, score = RULES[facts.criterion], numbers["df"], numbers["criterion"]
    shown = np.isfinite(score)
    # Near λ = 0 a criterion can soar, and would flatten the part where the choice is made.
    least, median = np.quantile(score[shown], [0, 0.5]) if shown.any() else (0, 0)
    near = score[shown & (score <= least + 8 * (median - least))]
    own = numbers["this_fit"][:1] if "this_fit" in numbers.table else np.empty(0)
    y = fitted_axis(f"{rule.label} {'error' if rule.needs_rows else 'criterion'}", near, own)
    ends = [(-1, "Pooling", "red", "square"), (0, "Small alone", "grey", "circle")]
    ends = [end for end in ends if shown[end[0]]]
    data = [line(df[shown], score[shown], rule.label, *look(rule.name), uid="path")]
    data += [dots([df[at]], [score[at]], text, colour, mark) for at, text, colour, mark in ends]
    labels = [beside(df[at], score[at], text, colour) for at, text, colour, _ in ends]
    if facts.lam is None:
        data.append(dots([facts.df], own, "This fit", "blue", "diamond", 16))
        labels.append(beside(facts.df, own[0], "This fit", "blue"))
        labels.append(along("path", "One strength for all terms", look(rule.name).colour, 0.5))
        score_name = "held-out error" if rule.needs_rows else "score"
        mark = f"This fit has no single strength, so it is shown with its own {score_name}."
    else:
        data.append(upright(facts.df, y, "This fit", "blue", 2.5))
        labels.append(along("upright", f"This fit: λ = {number(facts.lam)}", "blue", 0.9))
        mark = "The vertical line marks this fit."
    x = fitted_axis("Degrees of freedom left to the small sample", df, [facts.df])
    note = f"{subtitle(model)}; lower is better"
    words = described("tuning", note, rule=rule.label, mark=mark)
    return Figure(*words, numbers, x, y, data, labels)


def differences(model: Model) -> Figure:
    numbers = numbers_of(model, "differences")
    rows, cut = _largest(numbers["difference"])
    gap, low, high = (numbers[key][rows] for key in ("difference", "low", "high"))
    y, at = rows_axis(_labels(model, numbers, rows) or ["(none)"]), np.arange(len(rows))
    clear, data = (low > 0) | (high < 0), [upright(0, y, "No difference")]
    for some, name, colour, symbol in (
        (~clear, "Within noise", "grey", "circle"),
        (clear, "Differs", "red", "diamond"),
    ):
        data.append(spans(low[some], high[some], at[some], name, colour))
        if some.any():
            data.append(dots(gap[some], at[some], name, colour, symbol, 11, showlegend=True))
    x = fitted_axis(f"Big − small, in {model.facts.scale}", [0], low, high)
    words = described("differences", subtitle(model) + cut)
    return Figure(*words, numbers, x, y, data, height=_height(len(rows)))


def ranges(model: Model) -> Figure:
    numbers = numbers_of(model, "ranges")
    sides = len(set(numbers["sample"]))
    low, mean, high = (
        (numbers[name] * numbers["z_unit"]).reshape(sides, -1)
        for name in ("low_z", "mean_z", "high_z")
    )
    rows, cut = _largest(mean[0] - mean[-1])
    data = []
    for side, (name, colour, symbol) in enumerate(SAMPLES[:sides]):
        at = np.arange(len(rows)) + 0.34 * side - 0.17
        data.append(spans(low[side, rows], high[side, rows], at, name, colour))
        data.append(dots(mean[side, rows], at, name, colour, symbol, 9, showlegend=True))
    x = fitted_axis("Standard deviations from the joint mean", low[:, rows], high[:, rows])
    cut += "" if sides > 1 else "; the big sample's rows are not known"
    words = described("ranges", subtitle(model) + cut)
    y = rows_axis(_labels(model, numbers, rows))
    return Figure(*words, numbers, x, y, data, height=_height(len(rows)))


def residuals(model: Model) -> Figure:
    numbers = numbers_of(model, "residuals")
    fitted, residual, own = numbers["fitted"], numbers["residual"], numbers["sample"] == "small"
    x = fitted_axis(f"Predicted {model.facts.predicted}", fitted)
    drawn = np.flatnonzero(own)[evenly(int(own.sum()), MOST_POINTS)]
    big = dots(fitted[~own], residual[~own], "Big sample", "orange/0.4", "square", 5)
    data = [
        big | {"showlegend": not own.all()},
        line(x["range"], [0, 0], "Zero", "grey", width=1.2),
        dots(fitted[drawn], residual[drawn], "Small sample", "blue", size=8, showlegend=True),
    ]
    y = fitted_axis(model.facts.family.words.residual, residual, [0])
    words = described("residuals", subtitle(model))
    return Figure(*words, numbers, x, y, data)


def calibration(model: Model) -> Figure:
    numbers, what = numbers_of(model, "calibration"), model.facts.predicted
    ends = [numbers[name] for name in ("predicted", "low", "high")]
    x = fitted_axis(f"Predicted {what}", numbers["predicted"], numbers["observed"])
    data = [line(x["range"], x["range"], "Perfect", "grey", "dot", showlegend=True)]
    for fit, name, colour, symbol in (
        ("big", "Big sample's model", "orange", "square"),
        ("enriched", "Enriched", "blue", "diamond"),
    ):
        own = numbers["fit"] == fit
        predicted, low, high = (end[own] for end in ends)
        bars = spans(low, high, predicted, "95% interval", f"{colour}/0.6", 1.5)
        data.append(bars | {"x": bars["y"], "y": bars["x"]})
        data.append(
            dots(predicted, numbers["observed"][own], name, colour, symbol, showlegend=True)
        )
    words = described("calibration", f"{subtitle(model)}; on held-out rows of the small sample")
    return Figure(*words, numbers, x, fitted_axis("Observed", *ends), data)


PLOTS: dict[str, Callable[[Model], Figure]] = {
    "effects": effects,
    "coefficients": effects,
    "cost": trade_plots.cost,
    "verdict": verdict,
    "tuning": tuning,
    "calibration": calibration,
    "differences": differences,
    "ranges": ranges,
    "residuals": residuals,
    "sources": sources.figure,
}
TERM_PLOTS: dict[str, Callable[[Model, str | None], Figure]] = {
    "finding": lambda model, term: finding.figure(model, find(model, term)),
    "data": trade_plots.data,
    "sensitivity": trade_plots.sensitivity,
}
