"""An estimate and its interval in words, in the response's own units."""

import math
from collections.abc import Callable
from typing import NamedTuple

from ...drawing.digits import estimate_format, ratio_format, rounded
from ..finding.found import Unit

TIMES, MOST_TIMES = 2, 100  # from a ratio of TIMES on, it is a multiple and no percentage

Format = Callable[[float], str]


class Change(NamedTuple):
    size: str
    suffix: str
    direction: str

    def __str__(self) -> str:
        vanishes = not self.size.strip("0.")
        return "about 0" if vanishes else f"{self.size}{self.suffix} {self.direction}"


def by_ratio(ratio: float, percent: Format = rounded, times: Format = rounded) -> Change:
    if ratio >= TIMES:
        size = times(ratio) if ratio < MOST_TIMES else f"over {MOST_TIMES}"
        return Change(size, " times", "as high")
    size = "over 99" if ratio < 0.01 else percent(abs(100 * ratio - 100))
    return Change(size, "%", "higher" if ratio >= 1 else "lower")


def by_log(difference: float) -> Change:
    return by_ratio(math.exp(min(difference, 50)))


class Amount:
    """`text` is the estimate, and `span` its interval. A change is `clear` if that has one sign."""

    def __init__(self, unit: Unit, estimate: float, low: float, high: float) -> None:
        values, none = (estimate, low, high), 1 if unit == "ratio" else 0
        self.clear = low > none or high < none
        if unit in ("level", "coefficient", "chance"):
            texts = _chances(*values) if unit == "chance" else _plain(*values)
            sign = "%" if unit == "chance" else ""
            self.text, self.span = texts[0] + sign, f"{texts[1]} to {texts[2]}{sign}"
            self.most = texts[2] + sign
            return
        own, first, last = _changes(unit, values)
        self.text, self.span = str(own), f"{first} to {last}"
        if self.clear and own[1:] == first[1:] == last[1:]:
            near, far = (last, first) if own.direction == "lower" else (first, last)
            self.span = f"{near.size} to {far.size}{far.suffix}"


def _plain(estimate: float, low: float, high: float) -> list[str]:
    return list(map(estimate_format(estimate, low, high, brief=True), (estimate, low, high)))


def _chances(*values: float) -> list[str]:
    """In percent. One that is not certain never prints as 0 or 100."""
    estimate, low, high = (100 * value for value in values)
    show = estimate_format(estimate, -high / 2, high / 2) if high < 2 else None
    show = show or estimate_format(0, (low - high) / 2, (high - low) / 2, brief=True, coarsest=0)

    def text(percent: float) -> str:
        if percent in (0, 100):
            return f"{percent:.0f}"
        if not 0.01 <= percent <= 99.99:
            return "under 0.01" if percent < 1 else "over 99.99"
        if not 0 < float(show(percent)) < 100:
            return f"{percent:.{1 if 0.1 <= percent <= 99.9 else 2}f}"
        return show(percent)

    return [text(percent) for percent in (estimate, low, high)]


def _changes(unit: Unit, values: tuple[float, float, float]) -> list[Change]:
    if unit == "ratio":
        percent = [100 * (min(value, TIMES) - 1) for value in values]
        show = estimate_format(*percent, brief=True, coarsest=0)
        return [by_ratio(value, show, ratio_format(*values[1:])) for value in values]
    scale, suffix, coarsest = (100, " points", 0) if unit == "points" else (1, "", 99)
    sizes = [scale * value for value in values]
    show = estimate_format(*sizes, brief=True, coarsest=coarsest)
    return [Change(show(abs(size)), suffix, "lower" if size < 0 else "higher") for size in sizes]
