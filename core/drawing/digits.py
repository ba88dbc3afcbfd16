"""As many digits as a number's uncertainty earns."""

import math
import re
from collections.abc import Callable

import numpy as np

from ..arrays import Array
from .figure import SUPERSCRIPT, number

FINEST = 1e-7  # of a number's size: no interval is taken to be narrower
_SPELLED = {"λ": "lambda", "τ": "tau", "∞": "inf", "−": "-", "×10": "e"}
_SPELLED |= dict(zip("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789"))


def printable(sentence: str) -> str:
    """With our own symbols spelled out, since Windows' code pages lack them. Quoted names stay."""
    symbol = f"“[^”]*”|{'|'.join(_SPELLED)}"
    return re.sub(symbol, lambda found: _SPELLED.get(found[0], found[0]), sentence)


def rounded(value: float) -> str:
    """To two digits, for a sentence."""
    return number(float(f"{value:.2g}"), 9)


def row_format(width: float, values: Array) -> Callable[[float], str]:
    """One format for a column of like values: to the second digit of half a typical `width`."""
    largest = float(np.abs(values[np.isfinite(values)].astype(float)).max(initial=0)) or 1.0
    return _to_place(_place(_reach(width, largest)) - 1, largest)


def estimate_format(
    estimate: float, low: float, high: float, *, brief: bool = False, coarsest: int = 99
) -> Callable[[float], str]:
    """For one estimate and its own interval: to the second digit of half that interval.

    `brief`, for a sentence, drops that digit once the first is 4 or more. The last digit stands for
    at most 10^`coarsest`. Where the interval excludes 0, none of the three prints as 0.
    """
    sizes = [abs(value) for value in (estimate, low, high) if math.isfinite(value)]
    largest = max(sizes, default=0) or 1.0
    reach = _reach(high - low, largest)
    last = min(_place(reach / 4) if brief else _place(reach) - 1, coarsest)
    if low > 0 or high < 0:
        own = _place(abs(estimate)) - (0 if brief else 1) if 0 < abs(estimate) < math.inf else last
        last = min(last, own)
    usual = _to_place(last, largest)

    def show(value: float) -> str:
        vanishes = 0 < abs(value) <= 10.0**last / 2
        return number(value, 1) if vanishes and (low > 0 or high < 0) else usual(value)

    return show


def ratio_format(low: float, high: float) -> Callable[[float], str]:
    """A ratio is uncertain in proportion to its size, so a row shares its significant digits.

    Where the interval excludes 1, neither end prints as 1.
    """
    reach = (math.log(high) - math.log(low)) / 2 if 0 < low < high < math.inf else 1.0
    digits = max(1 - _place(max(reach, FINEST**2)), 2)

    def show(value: float) -> str:
        if not 0 < value < math.inf:
            return "–" if math.isnan(value) else f"{value:g}".replace("inf", "∞")
        last = _place(value) + 1 - digits
        if (low > 1 or high < 1) and value != 1:
            last = min(last, _place(abs(value - 1)))
        if 0.001 <= value < 1e9:
            return f"{round(value, -last):,.{max(-last, 0)}f}"
        return number(value, min(digits, 6))

    return show


def _place(size: float) -> int:
    """The power of ten that its first digit stands for."""
    return math.floor(math.log10(size))


def _reach(width: float, largest: float) -> float:
    return max(width / 2, FINEST * largest) if math.isfinite(width) else largest / 100


def _to_place(last: int, largest: float) -> Callable[[float], str]:
    """Rounds to 10^`last`. Very large and very small numbers share the power of the `largest`."""
    power = _place(largest)

    def show(value: float) -> str:
        if math.isnan(value):
            return "–"
        if math.isinf(value):
            return "∞" if value > 0 else "−∞"
        rounded = round(value, -last) + 0.0
        if (last >= -7 or power >= -3) and power < 9:
            return f"{rounded:,.{max(-last, 0)}f}".replace("-", "−")
        digits = f"{rounded / 10.0**power:.{max(power - last, 0)}f}".replace("-", "−")
        return f"{digits}×10{str(power).translate(SUPERSCRIPT)}"

    return show
