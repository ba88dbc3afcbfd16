"""Texts that name things, and must stay as written though they look like words or numbers."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..arrays import Array
from ..files.numbers import flags

# What a cell says of its column.
ERRATIC_CASE = "erratic case"  # a0Bx
POWER, ODD_POWER = "power", "odd power"  # 2E3; and 0E4 or 12E0, as nobody writes a number

_WORD = r"([A-Z\d]+|[A-Z]?[a-z\d]+|\d+[A-Za-z]+|[a-z]*([A-Z][a-z]{2,})+\d*)"
_PATTERNS = {
    POWER: r"^\d+[eE]\d+$",
    ODD_POWER: r"^((0\d*|\d\d+)[eE]\d+|\d[eE](0+|[3-9]\d|\d{3,}))$",
}


def identifier_signs(texts: pa.Array) -> dict[str, Array]:
    def matching(pattern: str) -> Array:
        return flags(pc.match_substring_regex(texts, pattern))

    erratic = matching(r"^[\w+/=.:-]*([a-z][\w+/=.:-]*[A-Z]|[A-Z][\w+/=.:-]*[a-z])[\w+/=.:-]*$")
    if erratic.any():
        erratic &= ~matching(rf"^{_WORD}([_+/=.:-]+{_WORD})*[.=+]*$")
    return {ERRATIC_CASE: erratic} | {form: matching(own) for form, own in _PATTERNS.items()}


def has_powers(texts: pa.Array) -> bool:
    """Of bare numbers. Looking through Arrow's bytes for an e is far quicker than a regex."""
    data = texts.buffers()[2]
    if data is None or not ((np.frombuffer(data, np.uint8) | 32) == ord("e")).any():
        return False
    return bool(flags(pc.match_substring_regex(texts, _PATTERNS[POWER])).any())
