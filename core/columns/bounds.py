"""Text that gives a number only roughly, such as “<5” or “45 or more”. Its rows are not random."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

_NUMBER = r"(\d+(?:\.\d+)?)"
_BELOW = r"(<=?|≤|under|below|up to|(less|fewer) than) ?\d|[\d.]+ ?or (less|fewer|under)"
_ABOVE = r"(>=?|≥|over|above|at least|more than) ?\d|[\d.]+ ?(\+|(or|and) (more|over|above|older))"
_BETWEEN = rf"{_NUMBER} ?(?:[-\u2013]|to) ?{_NUMBER}"
_WITHHELD = {"*", "**", "suppressed", "masked", "withheld", "censored", "[c]", "(s)", "low count"}


class Bound(NamedTuple):
    text: str
    hides: Literal["small", "large", "some"]
    stand_in: float | None  # a number that could take its place


def first_bound(texts: Sequence[str]) -> Bound | None:
    for text in texts:
        plain = re.sub(r"(?<=\d),(?=\d{3})", "", text.casefold())
        numbers = [float(number) for number in re.findall(_NUMBER, plain)]
        if re.match(_BETWEEN + r"( [a-z]+)?$", plain) and numbers[0] < numbers[1]:
            return Bound(text, "small" if numbers[0] <= 1 else "some", _middle(*numbers))
        if re.match(_BELOW, plain):
            return Bound(text, "small", _middle(0, numbers[0]))
        if re.match(_ABOVE, plain):
            return Bound(text, "large", numbers[0])
        if plain in _WITHHELD:
            return Bound(text, "small", None)
    return None


def _middle(low: float, high: float) -> float:
    """Whole, where the ends are whole and far enough apart, so that a count stays one."""
    middle = (low + high) / 2
    return float(round(middle)) if high.is_integer() and high >= 2 else middle
