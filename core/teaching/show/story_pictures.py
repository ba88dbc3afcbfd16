"""The story's pictures: points, fans of fitted lines, and the errors that those add up to."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...arrays import Array
from ...drawing.figure import (
    CLOUD,
    Figure,
    Part,
    along,
    axis,
    beside,
    current,
    dots,
    jitter,
    line,
    rows_axis,
    settings,
)
from ...drawing.numbers import Numbers
from .. import curves
from ..risk.scenario import NEGLIGIBLE
from ..story import REPEATS, SCENARIO, WAGE_ROWS, story
from .computed import compute
from .view import adding_up

HEIGHT = 265
TRUTH = along("Truth", "Truth", "ink", 0.93)
PARTS = {"variance": ("Variance", "blue"), "bias2": ("Bias²", "orange"), "risk": ("Error", "ink")}
FITS = {"small": ("blue", "dot"), "big": ("orange", "dash"), "blend": ("green", "longdash")}


def standard_errors(bias: float) -> str:
    return f"{bias:g} standard error{'' if bias == 1 else 's'}"


class Disguise(NamedTuple):
    """Turns each score y at x into sign·y + level + slope·x: a new truth, with the same errors."""

    sign: int
    level: float
    slope: float

    def on(self, numbers: Numbers) -> Numbers:
        sign, level, slope = self
        table = numbers.table
        if "y" in table:
            moved = table.assign(y=sign * table.y + level + slope * table.x)
            change = f"y={sign} * table.y + {level} + {slope} * table.x"
        else:
            moved = table.assign(level=sign * table.level + level, slope=sign * table.slope + slope)
            change = f"level={sign} * table.level + {level}, slope={sign} * table.slope + {slope}"
        return Numbers(moved, f"{numbers.code}\ntable = table.assign({change})")


@lru_cache(maxsize=32)
def _disguised(numbers: Numbers, disguise: Disguise) -> Numbers:
    """One picture asks for the same lines several times."""
    return disguise.on(numbers)


@dataclass(frozen=True)
class Case:
    """With no bias given, it is the real one: wages against schooling."""

    bias: float | None
    weight: float = 1.0
    seed: int = 0
    disguise: Disguise | None = None

    def numbers(self, table: str) -> Numbers:
        weight = self.weight if table in ("lines", "score") else 1.0
        numbers = compute(story, table, self.bias, weight, seed=self.seed)
        if self.disguise and table in ("points", "lines"):
            return _disguised(numbers, self.disguise)
        return numbers

    def lines(self, fits: list[str], repeats: int = REPEATS) -> Numbers:
        """The first lines of these fits. Their errors are left out: they would betray the truth."""
        numbers = self.numbers("lines")
        first = [np.flatnonzero(numbers["fit"] == fit)[:repeats] for fit in fits]
        table = numbers.table.take(np.sort(np.concatenate(first)))
        chosen = f"table[table.fit.isin({fits})].groupby('fit').head({repeats})"
        code = f"{numbers.code}\ntable = {chosen}.drop(columns='error')"
        return Numbers(table.drop(columns="error"), code)

    @property
    def axes(self) -> tuple[Part, Part]:
        if self.bias is None:
            return axis("Years of schooling", 6, 18), axis("Log of the hourly wage", 0.75, 3.25)
        low, high = (1, 9) if self.disguise else (1.5, 8)
        return axis("Hours of study", 0, 10), axis("Test score, in points", low, high)

    def subtitle(self, *, bias: bool = True, weight: bool = True) -> str:
        real = self.bias is None
        values: dict[str, object] = {"trusted points": WAGE_ROWS if real else SCENARIO.n}
        values["doubtful points"] = 550 if real else SCENARIO.N
        if bias and self.bias is not None:
            values["bias"] = standard_errors(self.bias)
        return settings(values | ({"weight": f"{self.weight:g}"} if weight else {}))

    def ends(self, fit: str) -> Array:
        """Each of that fit's lines, at both ends of the picture."""
        numbers = self.numbers("lines")
        own = numbers["fit"] == fit
        return numbers["level"][own, None] + numbers["slope"][own, None] * self.axes[0]["range"]

    def errors(self) -> Numbers:
        """Bias², variance and risk at each weight: exact, or for real wages, over the repeats."""
        if self.bias is None:
            return self.numbers("errors")
        return _exact(self.bias)

    def reached(self, errors: Numbers) -> tuple[Array, Array]:
        """The weights from 1 down to this one, and the blend's error at each."""
        rows = errors["weight"] >= self.weight - NEGLIGIBLE
        return errors["weight"][rows], errors["risk"][rows]

    def parts(self) -> dict[str, float]:
        """The blend's variance, bias² and risk, to two decimals that add up."""
        errors = self.errors()
        at = (
            np.interp(self.weight, errors["weight"], errors[key]) for key in ("variance", "bias2")
        )
        variance, bias2 = map(float, at)
        return dict(zip(PARTS, adding_up(variance, bias2, 2)))


@lru_cache(maxsize=128)
def _exact(bias: float) -> Numbers:
    whole = compute(curves.tradeoff, SCENARIO, bias)
    return Numbers(whole.table[:101], f"{whole.code}[:101]")


def _fan(case: Case, fit: str, size: int = REPEATS) -> list[Part]:
    """As a few broken lines, whose overlaps darken where the fits crowd."""
    ends, traces = case.ends(fit)[:size], []
    for start in range(min(size, 10)):
        some = np.pad(ends[start::10], ((0, 0), (0, 1)), constant_values=np.nan)
        x = np.tile([*case.axes[0]["range"], np.nan], len(some))
        colour = f"{FITS[fit][0]}/{0.9 if size < 6 else 0.38}"
        traces.append(line(x, some.ravel(), fit.title(), colour, width=1, hoverinfo="skip"))
    return traces


def _uid(name: str) -> str:
    """Plotly puts it in a CSS selector."""
    return "".join(filter(str.isalpha, name))


def _one(case: Case, ends: Array, name: str, colour: str, dash: str) -> Part:
    return line(case.axes[0]["range"], ends, name, colour, dash, 3.4, uid=_uid(name))


def _truth(case: Case) -> Part:
    return _one(case, case.ends("truth")[0], "Truth", "ink", "solid")


def _with_lines(points: Numbers, lines: Numbers) -> Numbers:
    named = lines.table.assign(sample=lines.table.fit + " line").drop(columns="fit")
    code = [
        f"import pandas as pd\n{points.code}\npoints = table",
        lines.code.split("\n\n", 1)[1],  # without its import
        "lines = table.assign(sample=table.fit + ' line').drop(columns='fit')",
        "table = pd.concat([points, lines], ignore_index=True)",
    ]
    return Numbers(pd.concat([points.table, named], ignore_index=True), "\n".join(code))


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
    drawn = ["truth"] * truth + ["small", "big"] + ["blend"] * blend
    return Figure(
        "story-guess" if blend else "story-one-study",
        "A few trusted points, and many doubtful ones",
        case.subtitle(bias=not blend, weight=blend),
        "One study. The large points come from the population of interest and the small ones from "
        "another, each with its least-squares line. The small ones are spread sideways to show.",
        _with_lines(numbers, case.lines(drawn, 1)),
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
        case.lines(["truth", "small", "big"], repeats),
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
        case.lines(["truth", "blend"]),
        *case.axes,
        [*_fan(case, "blend"), mean, _truth(case)],
        [TRUTH, along(_uid("Their average"), "Their average", "red", 0.6)],
        HEIGHT,
    )


def error_bars(case: Case) -> Figure:
    data, labels, parts = [], [], case.parts()
    for row, (part, (name, colour)) in enumerate(PARTS.items()):
        value = parts[part]
        data.append(line([0, value], [row, row], name, colour, width=30))
        labels.append(beside(value, row, f"{value:.2f}", colour) | {"side": [1, 0]})
    return Figure(
        "story-error-bars",
        "Exact error = variance + bias²",
        case.subtitle(),
        "The blended line's mean squared distance from the truth, and its two parts. They are "
        "exact: what endless repeats would give.",
        case.errors().between("weight", case.weight, case.weight),
        axis("Squared distance (trusted alone = 1)", 0, 2.5),
        rows_axis([name for name, _ in PARTS.values()]),
        data,
        labels,
        HEIGHT,
    )


def error_curve(case: Case) -> Figure:
    """Drawn from a weight of 1 only as far as the present one, so that it gives nothing away."""
    numbers, now = case.numbers("errors"), case.parts()["risk"]
    repeats = f"Average of {REPEATS} repeats"
    data = [line([0, 1], [1, 1], "Trusted alone", "grey", "dot", uid="alone")]
    caption = f"The mean squared error of {REPEATS} blended lines, at weights from 1 to this one."
    if case.bias is not None:
        exact = case.errors()
        data.append(
            line(*case.reached(exact), "Exact", "ink", uid="exact", width=2, showlegend=True)
        )
        caption += (
            " By chance the dots stray from the exact curve, which endless repeats would give."
        )
        code = (
            f"{exact.code}\nexact = table.risk[::5].to_numpy()\n{numbers.code}.assign(exact=exact)"
        )
        numbers = Numbers(numbers.table.assign(exact=exact["risk"][::5]), code)
    data.append(
        dots(*case.reached(numbers), repeats, "green", size=9, uid="repeats", showlegend=True)
    )
    colour, name = ("green", "Error") if case.bias is None else ("ink", "Exact error")
    data.append(current(dots([case.weight], [now], name, colour, "circle-open", 20)))
    return Figure(
        "story-wages-error" if case.bias is None else "story-error-curve",
        "The error at each weight so far",
        case.subtitle(),
        caption,
        numbers.between("weight", case.weight, 1),
        axis("Weight on the trusted points", 0, 1, range=[-0.04, 1.04]),
        axis("Error (trusted alone = 1)", 0, 2.5 if case.bias is not None else 1.25),
        data,
        [
            current(beside(case.weight, now, f"{name}: {now:.2f}", colour)),
            along("alone", "Trusted alone", "grey", 0.45),
        ],
        HEIGHT,
    )
