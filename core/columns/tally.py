"""Deciding what a column is, from counts that add up across chunks.

Because a decision rests on sums alone, a file read in pieces is typed as it would be whole.
"""

import re
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Literal

from ..errors import listing, quote
from ..limits import CATEGORIES

Kind = Literal["number", "category", "date", "text", "empty"]
FEW = 20  # distinct values that still look like codes
MULTIPLIERS = {"k", "m", "mm", "mn", "mil", "mio", "million", "b", "bn", "billion", "tsd", "万"}


@dataclass(frozen=True)
class Tally:
    filled: int
    numbers: int
    marks: frozenset[str]  # decimal marks that some cell proves
    doubtful: str  # a cell such as 1,234, which reads two ways
    keys: frozenset[str] | None  # the distinct values, or None past the limit on categories
    serial: tuple[float, float] | None  # the range, while values are whole and distinct
    declared: bool
    dates: int = 0
    units: Counter[str] = field(default_factory=Counter)
    symbols: frozenset[str] = frozenset()

    def __add__(self, other: "Tally") -> "Tally":
        keys = None if self.keys is None or other.keys is None else self.keys | other.keys
        serial = None
        if self.serial and other.serial:
            serial = min(self.serial[0], other.serial[0]), max(self.serial[1], other.serial[1])
        return Tally(
            filled=self.filled + other.filled,
            numbers=self.numbers + other.numbers,
            marks=self.marks | other.marks,
            doubtful=self.doubtful or other.doubtful,
            keys=keys if keys is not None and len(keys) <= CATEGORIES else None,
            serial=serial,
            declared=self.declared or other.declared,
            dates=self.dates + other.dates,
            units=Counter(dict((self.units + other.units).most_common(FEW))),
            symbols=self.symbols | other.symbols,
        )

    @property
    def unit(self) -> str:
        """The one unit typed beside most of the numbers. In “900, 1.2k, 3k”, k is no unit."""
        if len(self.units) != 1 or self.units.total() <= self.filled / 2:
            return ""
        (unit,) = self.units
        return "" if self.numbers and unit.rstrip(".") in MULTIPLIERS else unit

    @property
    def readable(self) -> int:
        return self.numbers + self.units[self.unit]


@dataclass(frozen=True)
class Reading:
    """How to read one column. Readings are equal when they give the same values."""

    kind: Kind
    decimal: str = "."
    unit: str = ""
    unfit: str = field(default="", compare=False)  # why it is no default predictor
    notes: tuple[str, ...] = field(default=(), compare=False)


def decide(
    tallies: Mapping[str, Tally],
    *,
    separator: str = ",",
    decimal: str | None = None,
    categories: Collection[str] = (),
) -> dict[str, Reading]:
    kinds = {name: _kind(tally, name in categories) for name, tally in tallies.items()}
    numeric = [tally for name, tally in tallies.items() if kinds[name] == "number"]
    proved = frozenset[str]().union(*(tally.marks for tally in numeric))
    readings = {}
    for name, tally in tallies.items():
        kind = kinds[name]
        mark, notes = _decimal_mark(tally, separator, decimal, proved)
        notes = [*notes, *_decorations(tally)] if kind == "number" else []
        unfit = "" if name in categories else _unfit(name, kind, tally)
        readings[name] = Reading(kind, mark, tally.unit, unfit, tuple(notes))
    return readings


def _kind(tally: Tally, marked: bool) -> Kind:
    if not tally.filled and not tally.keys:
        return "empty"
    if not (marked or tally.declared):
        strays = tally.filled - tally.readable
        few = tally.keys is not None and len(tally.keys) <= FEW
        codes = few and strays > 1 and strays >= tally.filled / 20  # such as 1, 2, 3, 4+
        if tally.readable > tally.filled / 2 and not codes:
            return "number"
        if tally.dates > tally.filled / 2:
            return "date"
    return "text" if tally.keys is None else "category"


def _decimal_mark(
    tally: Tally, separator: str, chosen: str | None, proved: frozenset[str]
) -> tuple[str, list[str]]:
    """A column's own cells settle its mark; failing that the user, the other columns, the file."""
    if len(tally.marks) == 1:
        return next(iter(tally.marks)), []
    if not tally.marks and not tally.doubtful:
        return ".", []
    if chosen:
        return chosen, []
    if len(proved) == 1:
        mark = next(iter(proved))
    else:
        mark = "," if separator == ";" and (tally.marks or "," in tally.doubtful) else "."
    if tally.marks:
        return mark, [
            "mixes decimal points and decimal commas. Where a cell could be either, the decimal "
            f"mark was taken to be {quote(mark)}."
        ]
    if mark in tally.doubtful and (len(proved) == 1 or (mark == "." and separator != ";")):
        return mark, []
    meaning = "a decimal mark" if mark in tally.doubtful else "a thousands mark"
    return mark, [
        f"is ambiguous: in {quote(tally.doubtful)} the mark was read as {meaning}. "
        "If that is wrong, set the decimal mark."
    ]


_IDENTIFIER = re.compile(
    r"(.*[\W_])?(id|uuid|key|index|idx|row|rowid|rownames?|serial|no|nr|obs|case|record|subject|"
    r"respondent|participant|seqn|#)\.?",
    re.IGNORECASE,
)
_COUNTER_WITH_MEANING = re.compile(r".\d*|.*(time|year|month|week|day|age|dose|trend).*", re.I)


def _unfit(name: str, kind: Kind, tally: Tally) -> str:
    if kind == "empty":
        return "is empty"
    if name.startswith("Unnamed: "):
        return "has no name, like a row index"
    if kind == "date":
        return "holds dates"
    many = tally.keys is None or len(tally.keys) > max(10, 0.6 * tally.filled)
    if kind == "number":
        named = _IDENTIFIER.fullmatch(name) or re.search("[a-z](Id|ID)$", name)
        counts = (
            tally.serial is not None
            and tally.serial[1] - tally.serial[0] + 1 == tally.filled >= 30
            and not _COUNTER_WITH_MEANING.fullmatch(name)
        )
        is_id = re.fullmatch(r"(.*[\W_])?(id|ID|Id)|.*[a-z](Id|ID)", name)
        unfit = counts or (named and tally.serial and many) or (is_id and many)
        return "looks like an identifier" if unfit else ""
    if many and len(tally.units) > 1 and tally.units.total() > 0.9 * tally.filled:
        return f"mixes the units {listing(tally.units, 3)}"
    return "looks like an identifier or free text" if many and not tally.declared else ""


def _decorations(tally: Tally) -> list[str]:
    signs = sorted(tally.symbols | {tally.unit} - {""})
    if len(signs) > 1:
        return [f"mixes {listing(signs)}. The signs were ignored, and nothing was converted."]
    if signs == ["%"]:
        return ["holds percentages, read as written: 12% is 12."]
    return [f"was read without its {listing(signs)}."] if signs else []
