"""The figures of the first page."""

from typing import NamedTuple

import numpy as np

from ...drawing.figure import (
    CLOUD,
    Figure,
    along,
    axis,
    beside,
    current,
    dots,
    jitter,
    line,
    log_axis,
    number,
    rows_axis,
    settings,
    upright,
)
from ...drawing.looks import look
from ...drawing.numbers import Numbers
from .. import curves
from .computed import compute
from .view import View

HEIGHT = 260
PARTS = ["bias2", "variance", "risk"]


class Mark(NamedTuple):
    weight: float
    risk: float


def marked(numbers: Numbers, name: str) -> Mark:
    """The row of `curves.tradeoff` that has this mark."""
    (row,) = np.flatnonzero(numbers["mark"] == name)
    return Mark(numbers["weight"][row], numbers["risk"][row])


def risk_at(numbers: Numbers, weight: float) -> float:
    on_curve = numbers["mark"] == ""
    return float(np.interp(weight, numbers["weight"][on_curve], numbers["risk"][on_curve]))


def balance(view: View, weight: float) -> Figure:
    numbers = compute(curves.tradeoff, view.scenario, view.bias).scaled(PARTS, view.unit)
    on_curve = numbers["mark"] == ""
    w, bias2, variance, total = (numbers[name][on_curve] for name in ("weight", *PARTS))
    own = risk_at(numbers, weight)
    data = [
        line(w, total, "Risk", "ink", uid="risk", width=3.6),
        line(w, bias2, "Bias²", "orange", "dash", uid="bias2"),
        line(w, variance, "Variance", "blue", "dashdot", uid="variance"),
        current(dots([weight], [own], "Your blend", "green", "circle-open", 20, uid="chosen")),
    ]
    labels = [current(beside(weight, own, f"Your risk: {number(own, 2)}", "green", "chosen"))]
    marks = {
        "pooled": ("Pooling", "square"),
        "oracle": ("Oracle", "diamond"),
        "small_only": ("Small alone", "circle"),
    }
    for rule, (text, symbol) in marks.items():
        (x, y), colour = marked(numbers, rule), look(rule).colour
        data.append(dots([x], [y], text, colour, symbol, uid=rule))
        labels.append(beside(x, y, text, colour, rule))
    labels += [
        along("risk", "Risk", "ink", 0.3),
        along("bias2", "Bias²", "orange", 0.7),
        along("variance", "Variance", "blue", 0.2),
    ]
    return Figure(
        "tradeoff",
        "Risk = bias² + variance",
        view.subtitle({"ω": f"{weight:g}"}),
        "Squared bias, variance and their sum for the estimate that puts weight ω on the small "
        "sample and 1 − ω on the big one, with pooling, the oracle and the small sample marked.",
        numbers,
        axis("Weight on the small sample, ω", 0, 1, range=[-0.03, 1.03]),
        view.risk_axis(1.6),
        data,
        labels,
        HEIGHT,
        marked=", " + settings({"ω": f"{weight:g}"}),
        pinnable=True,
    )


def scatter(view: View, weight: float, seed: int) -> Figure:
    unit, frame = view.unit**0.5, view.frame**0.5
    numbers = compute(curves.repeated_samples, view.scenario, view.bias, weight, seed=seed)
    numbers = numbers.scaled(["small", "big", "blend"], unit)
    rows = {"small": ("Small", "grey"), "blend": ("Blend", "green"), "big": ("Big", "purple")}
    y = rows_axis([name for name, _ in rows.values()], "Sample used") | {"range": [2.5, -0.7]}
    centre = (1 - weight) * view.bias * unit
    data = []
    for row, (key, (name, colour)) in enumerate(rows.items()):
        heights = row + jitter(len(numbers[key]), 0.5)
        data.append(dots(numbers[key], heights, name, f"{colour}/0.65", size=5.5, uid=key) | CLOUD)
    data += [
        upright(0, y, "Truth", "ink"),
        line([0, centre], [1.45, 1.45], "Bias", "orange", width=5, uid="offset"),
    ]
    units = "units of y" if view.absolute else "standard errors"
    return Figure(
        "repeated-samples",
        "The same study, done 150 times",
        view.subtitle({"ω": f"{weight:g}"}),
        "Each dot is one repeat's estimate of one coefficient, less the truth. A cloud's distance "
        "from zero is its bias, and its width shows its variance.",
        numbers,
        axis(f"Estimate − truth, in {units}", -4 * frame, 9 * frame),
        y,
        data,
        [
            beside(0, -0.55, "Truth", "ink"),
            beside(centre, 1.45, "Blend's bias", "orange", "offset") | {"side": [1, 0]},
        ],
        HEIGHT,
    )


def worth(view: View) -> list[Figure]:
    scenario = view.scenario
    extra = compute(curves.worth, scenario, view.bias)["extra"][0]
    by_n, by_N = (compute(curves.worth, scenario, view.bias, size) for size in ("n", "N"))
    now = f"Now: +{number(extra)}"
    offset = number(view.bias * scenario.unit**0.5)
    first = Figure(
        "worth-against-n",
        "The gain is added to n, not multiplied",
        view.subtitle({"bias in units of y": offset}, bias=False),
        "Extra rows that the big sample is worth to an oracle, against the small sample's size, "
        "with the bias held fixed in the response's units.",
        by_n,
        log_axis("Small sample size, n", 0, 4) | {"range": [0.3, 4.05]},
        log_axis("Rows of the small sample's kind", -1, 5),
        [
            line(by_n["n"], by_n["n"], "Own rows", "grey", "dot", uid="own"),
            line(by_n["n"], by_n["effective"], "Together", "ink", uid="total"),
            line(by_n["n"], by_n["extra"], "Extra rows", "green", "dash", uid="extra"),
            current(dots([scenario.n], [extra], "Now", "green")),
        ],
        [
            current(beside(scenario.n, extra, now, "green")),
            along("extra", "Extra rows", "green", 0.85),
            along("own", "Own rows, n", "grey", 0.15),
            along("total", "Together", "ink", 0.8),
        ],
        HEIGHT,
        pinnable=True,
    )
    ceiling, title = by_N["ceiling"], "With no bias there is no ceiling"
    data = [line(by_N["N"], by_N["extra"], "Extra rows", "green", "dash", uid="extra")]
    data.append(current(dots([scenario.N], [extra], "Now", "green")))
    labels = [
        current(beside(scenario.N, extra, now, "green")),
        along("extra", "Extra rows", "green", 0.1),
    ]
    if np.isfinite(ceiling[0]):
        title = "No big sample can pass the ceiling"
        data.append(line(by_N["N"], ceiling, "Ceiling", "red", uid="ceiling", width=1.5))
        labels.append(beside(1e6, ceiling[0], f"Ceiling: {number(ceiling[0])}", "red"))
    caption = first.caption.replace("small sample's size", "big sample's size")
    axes = log_axis("Big sample size, N", 0, 7) | {"range": [0.3, 7.1]}, first.y
    name = "worth-against-big-n"
    second = Figure(
        name, title, first.subtitle, caption, by_N, *axes, data, labels, HEIGHT, pinnable=True
    )
    return [first, second]
