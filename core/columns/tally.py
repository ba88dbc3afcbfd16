"""Counts of what a column holds. They add up, so a file read in chunks is typed as if whole."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from ..arrays import Array, evenly
from ..caching import cached
from ..files.cells import EXACT_FLOATS, Cells, Chunk
from ..files.numbers import DURATION, TRAILING_MINUS
from ..limits import CATEGORIES
from .dates import Dates, may_be_compact
from .identifiers import ERRATIC_CASE, has_powers, identifier_signs
from .labels import GAP, Labels
from .names import NEARLY_WHOLE, SAS_ZERO, category_key

FEW = 20  # distinct values that still look like codes
MULTIPLIERS = {"k", "m", "mm", "mn", "mil", "mio", "million", "b", "bn", "billion", "tsd", "万"}
PADDED = "padded"
_CLOCK = r"^([01]\d|2[0-3]):[0-5]\d(:[0-5]\d)?$"
T = TypeVar("T")


@dataclass(frozen=True)
class Tally:
    rows: int
    filled: int
    numbers: int  # with no letters attached
    marks: frozenset[str]  # decimal marks that some cell proves
    doubtful: str  # a cell such as 1,234, which reads two ways
    values: frozenset[str | float] | None  # the distinct ones; None past the limit on categories
    serial: tuple[float, float] | None  # the range, while values are whole and distinct
    whole: bool
    declared: bool
    repeated: bool
    single: bool = False  # stored with only seven digits
    nominal: bool = False
    blurred: bool = False  # whole numbers that are stored without their last digits
    texts: frozenset[str] | None = frozenset()  # as spelled; not kept for plain numbers
    widths: frozenset[int] = frozenset()  # of the cells with leading zeros
    erratic: frozenset[str] = frozenset()  # a few cells such as a0Bx
    dates: int = 0
    clocks: int = 0
    minutes: int = 0  # cells that can be read as a duration
    least: float = np.inf  # of the numbers with no trailing minus
    dashed: frozenset[float] | None = frozenset()  # the numbers with one
    units: Counter[str] = field(default_factory=Counter)
    symbols: frozenset[str] = frozenset()
    forms: Counter[str] = field(default_factory=Counter)
    examples: dict[str, str] = field(default_factory=dict)  # a cell in each form

    def __add__(self, other: "Tally") -> "Tally":
        serial = None
        if self.serial and other.serial:
            serial = min(self.serial[0], other.serial[0]), max(self.serial[1], other.serial[1])
        return Tally(
            rows=self.rows + other.rows,
            filled=self.filled + other.filled,
            numbers=self.numbers + other.numbers,
            marks=self.marks | other.marks,
            doubtful=self.doubtful or other.doubtful,
            values=self._values_with(other),
            serial=serial,
            whole=self.whole and other.whole,
            declared=self.declared or other.declared,
            repeated=self.repeated or other.repeated,
            single=self.single or other.single,
            nominal=self.nominal,
            blurred=self.blurred or other.blurred,
            texts=_union(self.texts, other.texts),
            widths=self.widths | other.widths,
            erratic=frozenset(sorted(self.erratic | other.erratic)[:FEW]),
            dates=self.dates + other.dates,
            clocks=self.clocks + other.clocks,
            minutes=self.minutes + other.minutes,
            least=min(self.least, other.least),
            dashed=_union(self.dashed, other.dashed),
            units=Counter(dict((self.units + other.units).most_common(FEW))),
            symbols=self.symbols | other.symbols,
            forms=self.forms + other.forms,
            examples=other.examples | self.examples,
        )

    def _values_with(self, other: "Tally") -> frozenset[str | float] | None:
        if self.values is None or other.values is None:
            return None
        return _union(self.keys, other.keys)

    @cached
    def keys(self) -> frozenset[str] | None:
        """The values as categories' keys. Numbers are slow to spell, and seldom need it."""
        if self.values is None:
            return None
        return frozenset(
            value if isinstance(value, str) else str(value).removesuffix(".0")
            for value in self.values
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

    @property
    def mostly_numbers(self) -> bool:
        return self.readable > self.filled / 2

    @property
    def signs(self) -> bool:
        """Whether the answers are + and -. Beside anything else, a dash is a gap."""
        dashes = "-" in map(category_key, self.texts or ())
        return dashes and self.keys is not None and self.keys - {"na"} <= {"+"}

    @property
    def durations(self) -> bool:
        return self.forms[DURATION] > 0 and self.minutes > self.filled / 2


def _union(one: frozenset[T] | None, other: frozenset[T] | None) -> frozenset[T] | None:
    return None if one is None or other is None else _few(one | other)


def _few(values: frozenset[T]) -> frozenset[T] | None:
    return values if len(values) <= CATEGORIES else None


def tallies_of(chunk: Chunk) -> dict[str, Tally]:
    return {name: tally_of(cells) for name, cells in chunk.items()}


def add_tallies(total: Mapping[str, Tally], more: Mapping[str, Tally]) -> dict[str, Tally]:
    return {name: total[name] + tally if total else tally for name, tally in more.items()}


def tally_of(cells: Cells) -> Tally:
    if not cells.plain:
        return _of_text(cells)
    values, mark = cells.plain
    missing = np.isnan(values)
    values = values[~missing] if missing.any() else values
    whole = all(_all_whole(some) for some in (values[:300], values))
    if whole and (may_be_compact(values[:30]) or (not cells.typed and has_powers(cells.content))):
        return _of_text(cells)
    single = cells.typed and cells.content.dtype == np.float32
    largest = max(-values.min(initial=0), values.max(initial=0)) if whole else 0
    blurred = cells.typed and largest >= (2**24 if single else EXACT_FLOATS)
    if not cells.typed and largest >= 1e11:  # from there, a spreadsheet saves 1.23457E+11
        blurred = bool(pc.any(pc.match_substring_regex(cells.content, "[eE]")).as_py())
        if not blurred and largest >= EXACT_FLOATS:  # as floats, different ones would be equal
            return _of_text(cells)
    distinct = _distinct_numbers(values.astype(np.float32) if single else values)
    if mark == "," and distinct is not None:  # “1,2” may be a list of codes
        return _of_text(cells)
    proved, doubtful = cells.mark
    padded = np.arange(0)
    if not cells.typed:  # among fractions, zeros only earn a warning, so the first cells will do
        padded = np.flatnonzero(_zero_padded(cells.content if whole else cells.content[:2000]))
    return Tally(
        rows=len(cells),
        filled=len(values),
        numbers=len(values),
        marks=frozenset(proved),
        doubtful=doubtful,
        values=distinct,
        serial=_serial(values) if whole else None,
        whole=whole,
        declared=cells.declared,
        repeated=cells.repeated,
        single=single,
        nominal=cells.nominal,
        blurred=bool(blurred),
        least=np.inf if cells.typed else float(values.min(initial=np.inf)),
        widths=_widths(cells.content, padded),
        forms=Counter({PADDED: len(padded)}),
        examples={PADDED: cells.text(int(padded[0]))} if len(padded) else {},
    )


def _all_whole(values: Array) -> bool:
    """Up to rounding; but a column of tiny numbers is not one of zeros."""
    whole = np.round(values)
    if (values == whole).all():
        return True
    return bool(whole.any() and np.isclose(values, whole, rtol=0, atol=NEARLY_WHOLE).all())


def _distinct_numbers(values: Array) -> frozenset[str | float] | None:
    for some in (values[: 2 * CATEGORIES], values):  # the first few settle most columns
        distinct = np.unique(some)
        if len(distinct) > CATEGORIES:
            return None
    if values.dtype == np.float32:  # by way of its short spelling
        return frozenset(float(str(value)) for value in distinct)
    return frozenset(np.where(np.abs(distinct - SAS_ZERO) < SAS_ZERO / 1000, 0, distinct).tolist())


def _zero_padded(texts: pa.Array) -> Array:
    """Where a 0 and another digit open the cell. Arrow's buffers are ten times a regex's speed."""
    _, offsets, data = texts.buffers()
    if not len(texts) or data is None or data.size < 2:
        return np.zeros(len(texts), dtype=bool)
    kind = np.int64 if pa.types.is_large_string(texts.type) else np.int32
    starts: Array = np.frombuffer(offsets, kind, texts.offset + len(texts) + 1)[texts.offset :]
    letters = np.frombuffer(data, np.uint8)
    found = (letters.take(starts[:-1], mode="clip") == ord("0")) & (np.diff(starts) > 1)
    at = np.flatnonzero(found)
    second = letters[starts[at] + 1]
    found[at] = (second >= ord("0")) & (second <= ord("9"))
    return found


def _widths(texts: pa.Array, at: Array) -> frozenset[int]:
    return frozenset(pc.utf8_length(texts.take(at)).unique().to_pylist() if len(at) else ())


def _of_text(cells: Cells) -> Tally:
    (codes, texts), parsed = cells.distinct, cells.parsed
    counts = np.bincount(codes, minlength=len(texts))
    number = parsed.number
    bare = number & (parsed.unit == "")
    two_ways = np.flatnonzero(number & (np.abs(parsed.point) > 2 * np.abs(parsed.comma)))
    if not len(two_ways):
        two_ways = np.flatnonzero(number & (np.abs(parsed.comma) > 2 * np.abs(parsed.point)))
    units: Counter[str] = Counter()
    for index in np.flatnonzero(number & ~bare):
        units[parsed.unit[index]] += int(counts[index])
    labels = Labels.of(cells) if len(texts) <= 20 * CATEGORIES else None
    form = np.where(bare & _zero_padded(texts), PADDED, parsed.form)
    places = {name: np.flatnonzero(form == name) for name in set(form) - {""}}
    values = parsed.values(".", None)
    dashed = form == TRAILING_MINUS
    whole = _all_whole(values[bare])
    signs, dated = identifier_signs(texts), parsed.date
    if _has_dates(texts):
        dates = Dates.of(texts)
        signs, dated = signs | dates.signs(), dated | dates.valid
    places |= {name: np.flatnonzero(found) for name, found in signs.items() if found.any()}
    proof = {".": parsed.comma, ",": parsed.point}
    clocks = 0
    if DURATION in places:
        clocks = int(counts[texts.to_pandas().str.match(_CLOCK).to_numpy(dtype=bool)].sum())
    return Tally(
        rows=len(cells),
        filled=int(counts[~parsed.gap].sum()),
        numbers=int(counts[bare].sum()),
        marks=frozenset(mark for mark, other in proof.items() if (number & np.isnan(other)).any()),
        doubtful=texts[two_ways[0]].as_py() if len(two_ways) else "",
        values=None if labels is None else _few(frozenset(labels.keys) - {GAP}),
        serial=_serial(values[codes[bare[codes]]]) if whole else None,
        whole=whole,
        declared=cells.declared,
        repeated=cells.repeated,
        texts=None if labels is None else _few(frozenset(labels.texts)),
        widths=_widths(texts, np.flatnonzero(form == PADDED)),
        erratic=frozenset(texts.filter(signs[ERRATIC_CASE])[:FEW].to_pylist()),
        dates=int(counts[dated].sum()),
        clocks=clocks,
        minutes=int(counts[~np.isnan(parsed.minutes)].sum()),
        least=float(values[bare & ~dashed].min(initial=np.inf)),
        dashed=_few(frozenset((-values[dashed & number]).tolist())),
        units=units,
        symbols=frozenset(parsed.symbol[number]) - {""},
        forms=Counter({name: int(counts[at].sum()) for name, at in places.items()}),
        examples={name: texts[at[0]].as_py() for name, at in places.items()},
    )


def _has_dates(texts: pa.Array) -> bool:
    """A few texts tell whether reading all of them as dates is worth the time."""
    return bool(Dates.of(texts.take(evenly(len(texts), 30))).valid.any())


def _serial(values: Array) -> tuple[float, float] | None:
    """The least and greatest value, if they are all different."""
    if any(len(pd.unique(some)) < len(some) for some in (values[:300], values)):
        return None
    return float(values.min(initial=np.inf)), float(values.max(initial=-np.inf))
