"""One column of one chunk: what it holds, and its values as numbers or as categories."""

import datetime
import re
from collections import Counter
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from ..arrays import Array
from ..caching import cached
from ..columns.names import category_key, tidy
from ..columns.tally import Tally
from ..limits import CATEGORIES
from .numbers import GAP_MARKS, TWO_WAYS, Parsed, flags, parse, plain_numbers


def cell_text(value: object) -> str:
    """A typed cell as text that reads back to the same value under either decimal mark."""
    if value is None or value is pd.NA or value is pd.NaT:
        return ""
    if isinstance(value, float | np.floating | Decimal):
        text = repr(float(value)).removesuffix(".0")
        return "" if text == "nan" else text + "0" if re.match(TWO_WAYS, text) else text
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    return value.decode(errors="replace") if isinstance(value, bytes) else str(value)


@dataclass(frozen=True)
class Labels:
    """Row i is spelled texts[codes[i]], whose category is keys[codes[i]]; "" is a gap."""

    codes: Array
    texts: list[str]
    keys: list[str]

    def among(self, keys: set[str]) -> Array:
        return np.array([key in keys for key in self.keys], dtype=bool)[self.codes]

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, rows: Array | slice) -> "Labels":
        return Labels(self.codes[rows], self.texts, self.keys)


class Cells:
    """Holds either floats that came typed, or text."""

    def __init__(self, content: Array | pa.Array, *, declared: bool = False) -> None:
        self.typed = content if isinstance(content, np.ndarray) else None
        self.content: Any = content
        self.declared = declared  # the source itself calls this column categorical

    @classmethod
    def of_series(cls, series: "pd.Series[Any]") -> "Cells":
        dtype = series.dtype
        if dtype.kind in "iuf":
            return cls(series.to_numpy(dtype=float, na_value=np.nan))
        if isinstance(dtype, pd.StringDtype):
            return cls(pa.chunked_array(pa.array(series)).combine_chunks().cast(pa.string()))
        try:
            codes, values = pd.factorize(series)
        except TypeError:  # cells that hold lists
            codes, values = pd.factorize(series.astype(str))
        texts = pa.array([*map(cell_text, values), None], pa.string())
        return cls(texts.take(codes % len(texts)), declared=isinstance(dtype, pd.CategoricalDtype))

    def __len__(self) -> int:
        return len(self.content)

    def text(self, row: int) -> str:
        value = self.content[row]
        return cell_text(value if self.typed is not None else value.as_py())

    def texts(self) -> list[str]:
        codes, distinct = self._distinct
        return distinct.take(codes).to_pylist()

    @cached
    def _plain(self) -> tuple[Array, str] | None:
        return (self.typed, "") if self.typed is not None else plain_numbers(self.content)

    @cached
    def _distinct(self) -> tuple[Array, pa.Array]:
        if self.typed is not None:
            codes, values = pd.factorize(self.typed, use_na_sentinel=False)
            return codes, pa.array([cell_text(value) for value in values], pa.string())
        encoded = self.content.fill_null("").dictionary_encode()
        return encoded.indices.to_numpy(), encoded.dictionary

    @cached
    def _parsed(self) -> Parsed:
        return parse(self._distinct[1])

    def numbers(self, decimal: str = ".", unit: str = "") -> Array:
        if self._plain and (self._plain[1] in ("", decimal) or not self._marked):
            return self._plain[0]
        return self._parsed.values(decimal, unit)[self._distinct[0]]

    def gaps(self) -> Array:
        """Where a cell is empty or spells a missing number."""
        return np.isnan(self._plain[0]) if self._plain else self._parsed.gap[self._distinct[0]]

    @cached
    def labels(self) -> Labels:
        codes, distinct = self._distinct
        texts = [tidy(text) for text in distinct.to_pylist()]
        keys = [category_key(text) for text in texts]
        gaps = [key in GAP_MARKS or text.casefold() in GAP_MARKS for key, text in zip(keys, texts)]
        return Labels(codes, texts, ["" if gap else key for key, gap in zip(keys, gaps)])

    @cached
    def _marked(self) -> tuple[str, str] | None:
        """Of plain numbers written as text: the mark they prove, or else a doubtful example."""
        if not self._plain or not (mark := self._plain[1]):
            return None
        first = (text for text in self.content[:8].to_pylist() if text and text != ".")
        if any(mark in text and not re.match(TWO_WAYS, text) for text in first):
            return mark, ""  # as most columns do at once
        cells = self.content
        marked = cells.filter(pc.and_(pc.match_substring(cells, mark), pc.not_equal(cells, ".")))
        if not flags(pc.match_substring_regex(marked, TWO_WAYS)).all():
            return mark, ""
        return ("", marked[0].as_py()) if len(marked) else None

    @cached
    def tally(self) -> Tally:
        return self._tally_plain(self._plain[0]) if self._plain else self._tally_text()

    def _tally_plain(self, values: Array) -> Tally:
        missing = np.isnan(values)
        values = values[~missing] if missing.any() else values
        mark, doubtful = self._marked or ("", "")
        keys = None
        if len(set(values[: 2 * CATEGORIES].tolist())) <= CATEGORIES:  # most columns fail here
            distinct = pd.unique(values)
            if len(distinct) <= CATEGORIES:
                keys = frozenset(repr(value).removesuffix(".0") for value in distinct.tolist())
        return Tally(
            filled=len(values),
            numbers=len(values),
            marks=frozenset(mark),
            doubtful=doubtful,
            keys=keys,
            serial=_serial(values),
            declared=self.declared,
        )

    def _tally_text(self) -> Tally:
        (codes, texts), parsed = self._distinct, self._parsed
        counts = np.bincount(codes, minlength=len(texts))
        number = parsed.number
        bare = number & (parsed.unit == "")
        two_ways = np.flatnonzero(number & (np.abs(parsed.point) > 2 * np.abs(parsed.comma)))
        if not len(two_ways):
            two_ways = np.flatnonzero(number & (np.abs(parsed.comma) > 2 * np.abs(parsed.point)))
        units: Counter[str] = Counter()
        for index in np.flatnonzero(number & ~bare):
            units[parsed.unit[index]] += int(counts[index])
        keys = frozenset(self.labels.keys) - {""} if len(texts) <= 20 * CATEGORIES else None
        proof = {".": parsed.comma, ",": parsed.point}
        return Tally(
            filled=int(counts[~parsed.gap].sum()),
            numbers=int(counts[bare].sum()),
            dates=int(counts[parsed.date].sum()),
            units=units,
            symbols=frozenset(parsed.symbol[number]) - {""},
            marks=frozenset(m for m, other in proof.items() if (number & np.isnan(other)).any()),
            doubtful=texts[two_ways[0]].as_py() if len(two_ways) else "",
            keys=keys if keys is not None and len(keys) <= CATEGORIES else None,
            serial=_serial(parsed.point[codes[bare[codes]]]),
            declared=self.declared,
        )


def _serial(values: Array) -> tuple[float, float] | None:
    """The least and greatest value, if they are all whole and all different."""
    for some in (values[:300], values):
        if not (some == np.round(some)).all() or len(pd.unique(some)) < len(some):
            return None
    return float(values.min(initial=np.inf)), float(values.max(initial=-np.inf))


Chunk = dict[str, Cells]
