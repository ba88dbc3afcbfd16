"""As many digits as a number's uncertainty earns."""

import math
import re
from collections.abc import Callable

import numpy as np

from ..arrays import Array
from .figure import SUPERSCRIPT, number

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
    """One format for a row: to the second digit of half its interval's `width`."""
    finite = np.abs(values[np.isfinite(values)].astype(float))
    largest = float(finite.max(initial=0)) or 1.0
    reach = max(width / 2, 1e-7 * largest) if math.isfinite(width) else largest / 100
    last = math.floor(math.log10(reach)) - 1  # the place of the last digit
    power = math.floor(math.log10(largest))

    def show(value: float) -> str:
        if math.isnan(value):
            return "–"
        if math.isinf(value):
            return "∞" if value > 0 else "−∞"
        rounded = round(value, -last) + 0.0
        if last >= -7 and power < 9:
            return f"{rounded:,.{max(-last, 0)}f}".replace("-", "−")
        digits = f"{rounded / 10.0**power:.{max(power - last, 0)}f}".replace("-", "−")
        return f"{digits}×10{str(power).translate(SUPERSCRIPT)}"

    return show


def ratio_format(low: float, high: float) -> Callable[[float], str]:
    """A ratio is uncertain in proportion to its size, so a row shares its significant digits."""
    reach = (math.log(high) - math.log(low)) / 2 if 0 < low < high < math.inf else 1.0
    digits = min(max(1 - math.floor(math.log10(max(reach, 1e-9))), 2), 8)

    def show(value: float) -> str:
        if not 0 < value < math.inf:
            return "–" if math.isnan(value) else f"{value:g}".replace("inf", "∞")
        return row_format(
            2.2 * 10 ** (math.floor(math.log10(value)) + 2 - digits), np.array([value])
        )(value)

    return show
