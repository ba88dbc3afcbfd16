"""The story's pictures: points, fans of fitted lines, and the errors that those add up to."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Array
from ...drawing.figure import (
    CLOUD,
    Figure,
    Part,
    along,
    axis,
    beside,
    dots,
    jitter,
    line,
    number,
    rows_axis,
    settings,
)
from ...drawing.numbers import Numbers
from .. import curves
from ..risk.scenario import NEGLIGIBLE
from ..story import REPEATS, SCENARIO, WAGE_ROWS, story
from .computed import compute

HEIGHT = 265
TRUTH = along("Truth", "Truth", "ink", 0.93)
PARTS = {"variance": ("Variance", "blue"), "bias2": ("Bias²", "orange"), "risk": ("Error", "ink")}
FITS = {"small": ("blue", "dot"), "big": ("orange", "dash"), "blend": ("green", "longdash")}


@dataclass(frozen=True)
class Case:
    """With no bias given, it is the real one: wages against schooling."""

    bias: float | None
    weight: float = 1.0
    seed: int = 0

    def numbers(self, table: str) -> Numbers:
        weight = self.weight if table in ("lines", "score") else 1.0
        return compute(story, table, self.bias, weight, seed=self.seed)

    @property
    def axes(self) -> tuple[Part, Part]:
        if self.bias is None:
            return axis("Years of schooling", 6, 18), axis("Log of the hourly wage", 0.75, 3.25)
        return axis("Hours of study", 0, 10), axis("Test score", 1.5, 8)

    def subtitle(self, *, bias: bool = True, weight: bool = True) -> str:
        real = self.bias is None
        values: dict[str, object] = {"trusted points": WAGE_ROWS if real else SCENARIO.n}
        values["doubtful points"] = 550 if real else SCENARIO.N
        if bias and not real:
            values["bias"] = f"{self.bias:g}"
        return settings(values | ({"weight": f"{self.weight:g}"} if weight else {}))

    def ends(self, fit: str) -> Array:
        """Each of that fit's lines, at both ends of the picture."""
        numbers = self.numbers("lines")
        own = numbers["fit"] == fit
        return numbers["level"][own, None] + numbers["slope"][own, None] * self.axes[0]["range"]

    def reached(self) -> tuple[Array, Array]:
        """The weights from 1 down to this one, and the blend's error at each."""
        errors = self.numbers("errors")
        rows = errors["weight"] >= self.weight - NEGLIGIBLE
        return errors["weight"][rows], errors["risk"][rows]

    def at(self, part: str) -> float:
        """The blend's bias², variance or risk."""
        errors = self.numbers("errors")
        return float(np.interp(self.weight, errors["weight"], errors[part]))


def _fan(case: Case, fit: str, size: int = REPEATS) -> list[Part]:
    """As a few broken lines, whose overlaps darken where the fits crowd."""
    ends, traces = case.ends(fit)[:size], []
    for start in range(min(size, 10)):
        some = np.pad(ends[start::10], ((0, 0), (0, 1)), constant_values=np.nan)
        x = np.tile([*case.axes[0]["range"], np.nan], len(some))
        colour = f"{FITS[fit][0]}/{0.8 if size < 6 else 0.3}"
        traces.append(line(x, some.ravel(), fit.title(), colour, width=1.3, hoverinfo="skip"))
    return traces


def _uid(name: str) -> str:
    """Plotly puts it in a CSS selector."""
    return "".join(filter(str.isalpha, name))


def _one(case: Case, ends: Array, name: str, colour: str, dash: str) -> Part:
    return line(case.axes[0]["range"], ends, name, colour, dash, 3.4, uid=_uid(name))


def _truth(case: Case) -> Part:
    return _one(case, case.ends("truth")[0], "Truth", "ink", "solid")


def one_study(case: Case, *, truth: bool = True, blend: bool = False) -> Figure:
    numbers = case.numbers("points")
    own, x, y = numbers["sample"] == "small", numbers["x"], numbers["y"]
    spread = x[~own] + jitter(int((~own).sum()), 0.8)
    data = [dots(spread, y[~own], "Doubtful", "orange/0.45", size=6) | CLOUD]
    labels = []
    lines = [("big", "Doubtful points' line", 0.75), ("small", "Trusted points' line", 0.3)]
    for fit, name, place in [*lines, ("blend", "Your blend", 0.55)] if blend else lines:
        data.append(_one(case, case.ends(fit)[0], name, *FITS[fit]))
        labels.append(along(_uid(name), name, FITS[fit][0], place))
    if truth:
        data, labels = [*data, _truth(case)], [*labels, TRUTH]
    data.append(dots(x[own], y[own], "Trusted", "blue", size=12))
    return Figure(
        "story-guess" if blend else "story-one-study",
        "A few trusted points, and many doubtful ones",
        case.subtitle(bias=not blend, weight=blend),
        "One study. The large points come from the population of interest and the small ones from "
        "another, each with its least-squares line. The small ones are spread sideways to show.",
        numbers,
        *case.axes,
        data,
        labels,
        HEIGHT,
    )


def both_fans(case: Case, repeats: int) -> Figure:
    left, right = case.axes[0]["range"]
    return Figure(
        "story-two-fans",
        f"The same study, done {'once' if repeats == 1 else f'{repeats} times'}",
        case.subtitle(weight=False),
        "Each line is one repeat's least-squares fit, to the trusted points or to the doubtful "
        "ones.",
        case.numbers("lines"),
        *case.axes,
        [*_fan(case, "small", repeats), *_fan(case, "big", repeats), _truth(case)],
        [
            TRUTH,
            beside(left + 0.5, case.ends("small")[:repeats, 0].min(), "Trusted: scattered", "blue"),
            beside(right - 0.5, case.ends("big")[:repeats, 1].max(), "Doubtful: steady", "orange"),
        ],
        HEIGHT,
    )


def blended_fan(case: Case) -> Figure:
    mean = _one(case, case.ends("blend").mean(axis=0), "Their average", "red", "dash")
    return Figure(
        "story-wages-fan" if case.bias is None else "story-blended-fan",
        f"The blended line, in {REPEATS} repeats",
        case.subtitle(),
        "Each line is one repeat's blend of the trusted and the doubtful points' lines.",
        case.numbers("lines"),
        *case.axes,
        [*_fan(case, "blend"), mean, _truth(case)],
        [TRUTH, along(_uid("Their average"), "Their average", "red", 0.6)],
        HEIGHT,
    )


def error_bars(case: Case) -> Figure:
    data, labels = [], []
    for row, (part, (name, colour)) in enumerate(PARTS.items()):
        value = case.at(part)
        data.append(line([0, value], [row, row], name, colour, width=30))
        labels.append(beside(value, row, f"{value:.2f}", colour) | {"side": [1, 0]})
    return Figure(
        "story-error-bars",
        "Error = variance + bias²",
        case.subtitle(),
        "The blended lines' mean squared distance from the truth, and its two parts.",
        case.numbers("errors"),
        axis("Squared distance (trusted alone = 1)", 0, 2.5),
        rows_axis([name for name, _ in PARTS.values()]),
        data,
        labels,
        HEIGHT,
    )


def error_curve(case: Case) -> Figure:
    """Has a point for each weight from 1 down to the present one."""
    numbers, now = case.numbers("errors"), case.at("risk")
    data = [
        line([0, 1], [1, 1], "Trusted alone", "grey", "dot", uid="alone"),
        dots(*case.reached(), "From the fan", "green", size=9),
        dots([case.weight], [now], "This fan", "green", "circle-open", 20),
    ]
    labels = [
        beside(case.weight, now, f"This fan's error: {number(now, 2)}", "green"),
        along("alone", "Trusted alone", "grey", 0.45),
    ]
    if case.bias is not None:
        exact = compute(curves.tradeoff, SCENARIO, case.bias)
        on_curve = exact["mark"] == ""
        weight, risk = exact["weight"][on_curve], exact["risk"][on_curve]
        data.insert(0, line(weight, risk, "Exact", "ink", uid="exact", width=2))
        labels.append(along("exact", "Exact", "ink", 0.15))
    return Figure(
        "story-wages-error" if case.bias is None else "story-error-curve",
        "Each fan adds a point",
        case.subtitle(),
        f"The mean squared error of {REPEATS} blended lines, at each weight from 1 down to this "
        "one.",
        numbers,
        axis("Weight on the trusted points", 0, 1, range=[-0.04, 1.04]),
        axis("Error (trusted alone = 1)", 0, 2.5 if case.bias is not None else 1.25),
        data,
        labels,
        HEIGHT,
    )
