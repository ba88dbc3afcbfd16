"""An estimate and its interval in words, in the response's own units."""

import math
from collections.abc import Callable
from typing import NamedTuple

from ...columns.codebook import CURRENCIES, in_units
from ...drawing.digits import estimate_format, ratio_format, rounded
from ..finding.found import Unit

TIMES, MOST_TIMES = 2, 100  # from a ratio of TIMES on, it is a multiple and no percentage

Format = Callable[[float], str]


class Change(NamedTuple):
    size: str
    suffix: str
    direction: str
    unit: str = ""

    @property
    def signed(self) -> str:
        sign = (
            {"higher": "+", "lower": "−"}.get(self.direction, "") if self.size.strip("0.") else ""
        )
        return f"{sign}{in_units(self.size, self.unit)}{self.suffix}"

    def __str__(self) -> str:
        size = in_units(self.size, self.unit) + self.suffix
        return f"{size} {self.direction}" if self.size.strip("0.") else "about 0"


def by_ratio(ratio: float, percent: Format = rounded, times: Format = rounded) -> Change:
    if ratio >= TIMES:
        size = times(ratio) if ratio < MOST_TIMES else f"over {MOST_TIMES}"
        return Change(size, " times", "as high")
    size = "over 99" if ratio < 0.01 else percent(abs(100 * ratio - 100))
    return Change(size, "%", "higher" if ratio >= 1 else "lower")


def by_log(difference: float) -> Change:
    return by_ratio(math.exp(min(difference, 50)))


class Amount:
    """`text` is the estimate, and `span` its interval. A change is `clear` if that has one sign.

    `signed` is the estimate with no words, as in “−15 points”.
    """

    def __init__(
        self, unit: Unit, estimate: float, low: float, high: float, measured_in: str = ""
    ) -> None:
        values, none = (estimate, low, high), 1 if unit == "ratio" else 0
        self.clear = bool(low > none or high < none)
        sign = {"chance": "%", "level": measured_in, "difference": measured_in}.get(unit, "")
        if unit in ("level", "coefficient", "chance"):
            texts = _chances(*values) if unit == "chance" else _plain(*values)
            self.text = self.signed = in_units(texts[0], sign)
            self.span, self.most = _span(texts[1], texts[2], sign), in_units(texts[2], sign)
            return
        own, first, last = (change._replace(unit=sign) for change in _changes(unit, values))
        self.text, self.span, self.signed = str(own), f"{first} to {last}", own.signed
        if self.clear and own[1:] == first[1:] == last[1:]:
            near, far = (last, first) if own.direction == "lower" else (first, last)
            self.span = _span(near.size, far.size, sign) + far.suffix

    def __str__(self) -> str:
        return f"{self.text} ({self.span})"


def _span(low: str, high: str, unit: str) -> str:
    return f"{in_units(low, unit) if unit in CURRENCIES else low} to {in_units(high, unit)}"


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
