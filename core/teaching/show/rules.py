"""Figures that compare rules: risk against bias, and weight against the observed gap."""

import math
from collections.abc import Mapping, Sequence

import pandas as pd

from ...drawing.figure import Figure, along, axis, band, current, number, rule_line, upright
from ...drawing.looks import look
from ...drawing.numbers import Numbers
from ...drawing.tables import html
from ...rules.catalog import RULES
from .. import curves
from .computed import compute
from .view import BIAS_AXIS, View, adding_up

TITLES = {"risk": "Risk", "bias2": "Bias²", "variance": "Variance"}


def against_bias(
    view: View,
    numbers: Numbers,
    subject: str,
    title: str,
    part: str = "risk",
    top: float = 2.0,
    height: int = 300,
    settings: Mapping[str, object] | None = None,
) -> Figure:
    """`numbers` is a table from `risk`. Simulated risks get a band of two standard errors."""
    numbers = numbers.scaled([*TITLES, "se"], view.unit)
    names = list(dict.fromkeys(numbers["rule"]))
    x, y, se = (numbers[key].reshape(len(names), -1) for key in ("relative_bias", part, "se"))
    y_axis, banded = view.risk_axis(top, TITLES[part]), part == "risk" and se.any()
    data = [current(upright(view.bias, y_axis, "Current bias"))]
    for name, bias, value, error in zip(names, x, y, se):
        if banded:
            shade, edges = f"{look(name).colour}/0.2", (value - 2 * error, value + 2 * error)
            data.append(band(bias, *edges, name, shade, showlegend=False, legendgroup=name))
    data += [rule_line(x[0], value, name, legendgroup=name) for name, value in zip(names, y)]
    how, place = "exact", 0.97 if part == "bias2" else 0.03
    if se.any():
        how = "simulated; bands span two standard errors each way" if banded else "simulated"
        for trace in data:  # a simulation has few biases
            trace["line"]["shape"] = "spline"
    return Figure(
        f"{subject}-{part}-against-bias",
        title,
        view.subtitle(settings, bias=False),
        f"{TITLES[part]} of each rule against the big sample's relative bias ({how}). Risk is the "
        "expected squared error of the predictions for the small sample's rows.",
        numbers,
        BIAS_AXIS,
        y_axis,
        data,
        [current(along("upright", f"Bias = {view.bias:g}", "grey", place))],
        height=height,
        pinnable=True,
    )


def caution(h: float | None) -> dict[str, str]:
    """The theorem's h, for a subtitle. It goes unsaid at its usual value."""
    return {} if h in (None, 1) else {"caution": f"{h:,g}"}


def against_gap(view: View, rules: Sequence[str], subject: str, h: float | None = None) -> Figure:
    options = {} if h is None else {"h": h}
    numbers = compute(curves.gap_weights, view.scenario, tuple(rules), **options)
    low = -0.5 if "james_stein" in rules or subject == "stein" else -0.03
    return Figure(
        f"{subject}-weight-against-gap",
        "The weight that each rule gives",
        view.subtitle(caution(h), bias=False),
        "The weight that each rule puts on the small sample, against the gap observed between the "
        "two fits, with both noise variances estimated correctly.",
        numbers,
        axis("Observed gap, on the scale of relative bias", 0, 5),
        axis("Weight on the small sample, ω", low, 1.05),
        [rule_line(numbers["gap"], numbers[name], name) for name in rules],
        pinnable=True,
    )


def standings_html(standings: Numbers, unit: float) -> str:
    decimals = 3 - math.floor(math.log10(unit))
    parts = zip(standings["bias2"] * unit, standings["variance"] * unit)
    bias2, variance, risk = zip(*(adding_up(*pair, decimals) for pair in parts))
    table = {
        "Rule": [RULES[rule].label for rule in standings["rule"]],
        "Risk": risk,
        "Bias²": bias2,
        "Variance": variance,
        "Effective sample size": standings["effective_n"].round().astype(int),
        "Worst case": standings["worst"] * unit,
    }

    def show(value: float) -> str:
        """The same decimals throughout, so that the columns line up."""
        return f"{value:,.{decimals}f}" if 0 <= decimals < 9 and value < math.inf else number(value)

    return html(pd.DataFrame(table), "The rules at this bias", show=show, strong="Risk")
