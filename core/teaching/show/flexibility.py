"""A curve that is more or less flexible: its fits, its errors, and the sentence that reads them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...arrays import Array
from ...drawing.figure import (
    CLOUD,
    Figure,
    Part,
    along,
    axis,
    band,
    beside,
    current,
    dots,
    line,
    settings,
    upright,
)
from ...drawing.numbers import Numbers
from ..flexibility import SETTINGS as SETTINGS
from ..flexibility import flexibility
from ..flexible_sample import FAN, GRID, flexible_sample
from .computed import compute
from .view import adding_up

HEIGHT = 250
AS_GOOD = 1.01  # a test error within this factor of the least is neither underfit nor overfit
# What each method calls its setting: in a sentence, and on an axis with these ticks.
NAMES = {
    "degree": ("degree", "Highest degree", range(0, 13, 2)),
    "ridge": ("ω", "Share kept, ω", (0, 0.25, 0.5, 0.75, 1)),
    "lasso": ("threshold", "Threshold", range(6, -1, -1)),
}


@dataclass(frozen=True)
class Curve:
    method: str
    setting: float
    n: int = 25
    noise: float = 0.4
    bias: float | None = None  # None shrinks toward zero
    seed: int = 0

    @property
    def model(self) -> dict[str, Any]:
        return {"n": self.n, "noise": self.noise, "bias": self.bias}

    @property
    def errors(self) -> Numbers:
        return compute(flexibility, self.method, **self.model)

    def sample(self, table: str, *args: object, **options: object) -> Numbers:
        return compute(flexible_sample, table, *args, **options, **self.model, seed=self.seed)

    @property
    def row(self) -> int:
        return int(np.abs(SETTINGS[self.method] - self.setting).argmin())

    @property
    def places(self) -> Array:
        """Of its settings, from 0 to 1. All methods share that axis, so a pin can compare them."""
        return np.linspace(0, 1, len(SETTINGS[self.method]))

    def named(self, row: int) -> str:
        name = NAMES[self.method][0]
        return f"{name}{' =' if name == 'ω' else ''} {SETTINGS[self.method][row]:g}"

    @property
    def marked(self) -> str:
        return ", " + settings({NAMES[self.method][0]: f"{self.setting:g}"})

    def subtitle(self, more: Mapping[str, object] | None = None) -> str:
        values: dict[str, object] = {"n": f"{self.n:,}", "σ": f"{self.noise:g}"}
        if self.bias is not None:
            values |= {"N": "1,000", "relative bias": f"{self.bias:g}"}
        return settings(values | dict(more or {}))

    @property
    def fitted(self) -> str:
        """A subtitle that ends with the method and its setting."""
        method = {} if self.method == "degree" else {"method": self.method}
        return self.subtitle(method) + self.marked

    @property
    def point_axes(self) -> tuple[Part, Part]:
        reach = 2 if self.noise <= 0.5 else 3.5
        return axis("x", -1, 1, range=[-1.04, 1.04]), axis("y", -reach, reach)

    def error_axes(self, top: float) -> tuple[Part, Part]:
        _, title, ticks = NAMES[self.method]
        marks = {"tickvals": np.linspace(0, 1, len(ticks)).tolist()}
        marks["ticktext"] = [f"{tick:g}" for tick in ticks]
        across = axis(f"{title}: stiff → flexible", -0.03, 1.03) | marks
        return across, axis("Mean squared error", 0, top if self.noise <= 0.5 else 3 * top)

    def error_line(self, errors: Array, name: str, *look: Any, **more: Any) -> Part:
        hover = {"hovertemplate": "%{y:.3f}<extra>%{fullData.name}</extra>"}
        return line(self.places, errors, name, *look, **more) | hover


def part(numbers: Numbers, name: str) -> tuple[Array, Array]:
    own = numbers["part"] == name
    return numbers["x"][own], numbers["y"][own]


def points(x: Array, y: Array, name: str, colour: str) -> Part:
    return dots(x, y, name, colour, size=9 if len(x) <= 60 else 5, uid="points") | CLOUD


def fits(curve: Curve) -> Figure:
    numbers = curve.sample("fits", curve.method, curve.setting)
    x, y = (np.insert(own, np.arange(FAN) * len(GRID), np.nan) for own in part(numbers, "others"))
    unpinned: Part = {"hoverinfo": "skip", "showlegend": True}
    data = [
        line(x, y, "Other samples", "blue/0.4", width=1, **unpinned),
        line(*part(numbers, "truth"), "Truth", "ink", uid="truth"),
        line(*part(numbers, "average"), "Their average", "orange", "dash", **unpinned),
        line(*part(numbers, "fit"), "This fit", "blue", width=3.6, uid="fit"),
    ]
    labels = [along("fit", "This fit", "blue", 0.25), along("truth", "Truth", "ink", 0.8)]
    if curve.bias is not None:
        data.append(line(*part(numbers, "centre"), "Big sample", "purple", "dot", 3, uid="big"))
        labels.append(along("big", "Big sample", "purple", 0.1))
    return Figure(
        "flexible-fits",
        "One sample's fit, among others",
        curve.fitted,
        "Noisy points of sin(πx) and the curve fitted to them, over the fits to 12 other samples. "
        "Their spread is the variance. Their average, over endless samples, misses the truth by "
        "the bias.",
        numbers,
        *curve.point_axes,
        [*data, points(*part(numbers, "points"), "This sample", "ink/0.7")],
        labels,
        HEIGHT,
        pinnable=True,
    )


def errors(curve: Curve, show_best: bool) -> Figure:
    numbers, (x_axis, y_axis), at = curve.errors, curve.error_axes(0.5), curve.places
    test, noise, now = numbers["test"], np.full(len(at), curve.noise**2), curve.row
    data = [
        band(at, noise + numbers["variance"], test, "Bias²", "orange/0.85"),
        band(at, noise, noise + numbers["variance"], "Variance", "blue/0.33"),
        band(at, 0 * at, noise, "Noise", "grey/0.1"),
        current(upright(at[now], y_axis, "Now")) | {"hoverinfo": "skip"},
        curve.error_line(test, "Test error", "ink", width=3.4, uid="test"),
        curve.error_line(numbers["training"], "Training error", "purple", "dash", uid="training"),
        current(dots([at[now]], [test[now]], "Now", "ink", "circle-open", 18, uid="chosen")),
    ]
    labels = [
        current(beside(at[now], test[now], f"{test[now]:.3f}", "ink", "chosen")),
        along("test", "Test error", "ink", 0.85),
        along("training", "Training error", "purple", 0.8),
    ]
    if show_best:
        best = int(test.argmin())
        data.append(dots([at[best]], [test[best]], "Best", "green", "diamond", uid="best"))
        labels.insert(1, beside(at[best], test[best], f"Best: {curve.named(best)}", "green"))
    return Figure(
        "flexible-errors",
        "Test error = bias² + variance + noise",
        curve.fitted,
        "The exact mean squared error on new points, stacked from its three parts, and on the "
        "points that the curve was fitted to.",
        numbers,
        x_axis,
        y_axis,
        data,
        labels,
        HEIGHT,
        marked=curve.marked,
        pinnable=True,
    )


def sentence(curve: Curve, show_best: bool) -> str:
    numbers, now = curve.errors, curve.row
    test, best = numbers["test"], int(numbers["test"].argmin())
    verdict = "underfit" if now < best else "overfit"
    if test[now] <= AS_GOOD * test[best]:
        verdict = "about right"
    bias2, variance, _ = adding_up(numbers["bias2"][now], numbers["variance"][now], 3)
    least = f" (at best {test[best]:.3f})" if show_best else ""
    return (
        f"At {curve.named(now)} the curve is **{verdict}**: bias² {bias2:.3f}, variance "
        f"{variance:.3f} and noise {curve.noise**2:.3f} make a test error of **{test[now]:.3f}**"
        f"{least}, while the training error is {numbers['training'][now]:.3f}."
    )
