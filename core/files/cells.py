"""One column of one chunk, as it was written."""

import datetime
import re
import unicodedata
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from ..arrays import Array
from ..caching import cached
from .numbers import TWO_WAYS, Parsed, flags, parse, plain_numbers

EXACT_FLOATS = 2**53  # whole numbers from here on lose digits as floats
_TWO_WAYS = re.compile(TWO_WAYS)


def tidy(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).replace("\ufeff", "").split())


def cell_text(value: object) -> str:
    """A typed cell as text that reads back to the same value under either decimal mark."""
    if value is None or value is pd.NA or value is pd.NaT:
        return ""
    if isinstance(value, Decimal) and value.is_finite() and abs(value) >= EXACT_FLOATS:
        return f"{value.to_integral_value():f}"  # an identifier keeps every digit
    if isinstance(value, float | np.floating | Decimal):
        number = value if type(value) is float else float(str(value))  # a float32 stays short
        text = repr(number).removesuffix(".0")
        if text == "nan":
            return ""
        return text + "0" if _TWO_WAYS.match(text) else text
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(abs(value.total_seconds()), 60)
        sign = "-" if value.total_seconds() < 0 else ""
        clock = f"{sign}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
        return clock.removesuffix(".000000")
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    return value.decode(errors="backslashreplace") if isinstance(value, bytes) else str(value)


class Cells:
    """Holds either floats that came typed, or text. Each way of parsing it is done at most once."""

    def __init__(self, content: Array | pa.Array, *, declared: bool = False) -> None:
        self.content: Any = content
        self.typed = isinstance(content, np.ndarray)
        self.declared = declared  # the source itself calls this column categorical
        self.nominal = False  # it calls its numbers that, which SPSS also does unasked
        self.repeated = False  # the source has another column of this name

    def __len__(self) -> int:
        return len(self.content)

    def __getitem__(self, rows: Array) -> "Cells":
        """The cells at these places."""
        return self._holding(self.content.take(rows))

    def blanked(self, where: Array) -> "Cells":
        if self.typed:
            return self._holding(np.where(where, np.nan, self.content))
        return self._holding(pc.if_else(where, pa.scalar(None, self.content.type), self.content))

    def _holding(self, content: Array | pa.Array) -> "Cells":
        cells = Cells(content, declared=self.declared)
        cells.repeated, cells.nominal = self.repeated, self.nominal
        return cells

    @staticmethod
    def all(text: str | None, rows: int) -> "Cells":
        return Cells(pa.repeat(pa.scalar(text, pa.string()), rows))

    @staticmethod
    def joined(parts: "list[Cells]") -> "Cells":
        if len(parts) == 1:
            return parts[0]
        if all(part.typed for part in parts):
            return parts[0]._holding(np.concatenate([part.content for part in parts]))
        texts = [pa.array(part.texts()) if part.typed else part.content for part in parts]
        return parts[0]._holding(pa.concat_arrays([text.cast(pa.large_string()) for text in texts]))

    def text(self, row: int) -> str:
        value = self.content[row]
        return cell_text(value if self.typed else value.as_py())

    def texts(self) -> list[str]:
        codes, distinct = self.distinct
        return distinct.take(codes).to_pylist()

    @cached
    def distinct(self) -> tuple[Array, pa.Array]:
        """(codes, texts): row i is spelled texts[codes[i]]."""
        if self.typed:
            codes, values = pd.factorize(self.content, use_na_sentinel=False)
            return codes, pa.array([cell_text(value) for value in values], pa.string())
        encoded = self.content.fill_null("").dictionary_encode()
        return encoded.indices.to_numpy(), encoded.dictionary

    @cached
    def plain(self) -> tuple[Array, str] | None:
        """The values and their decimal mark, if each cell is a gap or a bare number."""
        if self.typed:
            return self.content.astype(float, copy=False), ""
        return plain_numbers(self.content)

    @cached
    def parsed(self) -> Parsed:
        """Of the distinct texts."""
        return parse(self.distinct[1])

    @cached
    def mark(self) -> tuple[str, str]:
        """Of bare numbers written as text: the decimal mark they prove, or else a doubtful cell."""
        if not self.plain or not (mark := self.plain[1]):
            return "", ""
        first = (text for text in self.content[:8].to_pylist() if text and text != ".")
        if any(mark in text and not _TWO_WAYS.match(text) for text in first):
            return mark, ""  # as most columns do at once
        cells = self.content
        marked = cells.filter(pc.and_(pc.match_substring(cells, mark), pc.not_equal(cells, ".")))
        if not flags(pc.match_substring_regex(marked, TWO_WAYS)).all():
            return mark, ""
        return "", marked[0].as_py() if len(marked) else ""

    def numbers(
        self, decimal: str = ".", unit: str | None = "", forms: frozenset[str] = frozenset()
    ) -> Array:
        if self.plain and (self.plain[1] in ("", decimal) or not any(self.mark)):
            return self.plain[0]
        return self.parsed.values(decimal, unit, forms)[self.distinct[0]]

    def gaps(self) -> Array:
        """Where a cell is empty or spells a missing number."""
        return np.isnan(self.plain[0]) if self.plain else self.parsed.gap[self.distinct[0]]

    def empty(self) -> Array:
        if self.typed:
            return np.isnan(self.content)
        return flags(pc.equal(pc.utf8_trim_whitespace(self.content.fill_null("")), ""))


Chunk = dict[str, Cells]


class Description(NamedTuple):
    """What a source says of one of its columns."""

    label: str = ""
    values: tuple[str, ...] = ()  # in its order, and spelled as their cells are


def rows_in(chunk: Chunk) -> int:
    return len(next(iter(chunk.values()), ()))


def named(names: list[str], columns: list[Cells]) -> Chunk:
    """A name that occurs again gets a number, and all of its columns are flagged."""
    chunk: Chunk = {}
    taken = set(names)
    for name, cells in zip(names, columns):
        own, copy = name, 1
        while own in chunk or (copy > 1 and own in taken):
            chunk[name].repeated = cells.repeated = True
            copy += 1
            own = f"{name} ({copy})"
        chunk[own] = cells
    return chunk
