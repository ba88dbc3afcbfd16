"""JSON Lines, and a JSON list of records, in chunks. A key that a record lacks is a gap."""

import codecs
import json
import re
from collections.abc import Callable, Iterator
from typing import IO, Any

import numpy as np
import pyarrow as pa

from ..errors import InputError, quote
from ..limits import LINE_BYTES
from .cells import EXACT_FLOATS, Cells, Chunk, cell_text
from .encoding import check_encoding
from .typed import Choose

BLOCK_BYTES = 2_000_000
SMALL_TABLE, CELLS_A_VALUE = 1_000_000, 50  # records past both share too few keys to be a table
_BETWEEN = re.compile(r"[\s,]*")
Record = dict[str, Any]


class Records:
    """`encoding` is used only for text that is not Unicode."""

    def __init__(self, stream: IO[bytes], name: str, encoding: str | None) -> None:
        self.stream, self.name, self.fallback = stream, name, check_encoding(encoding)
        self.encoding: str = json.detect_encoding(stream.read(4))

    def chunks(
        self, choose: Choose, check_size: Callable[[float], None]
    ) -> Iterator[tuple[Chunk, float]]:
        """The last record may bring a new key, so a first pass collects them."""
        try:
            keys, rows = self._survey(check_size)
        except UnicodeError:
            if not self.fallback:
                raise InputError(
                    f"The JSON in {self.name} is not Unicode. Save it as UTF-8, or choose its "
                    "encoding, such as cp1252."
                ) from None
            self.encoding = self.fallback
            keys, rows = self._survey(check_size)
        names, done = choose(keys), 0
        for batch in self._batches():
            done += len(batch)
            yield {name: _cells([row.get(name) for row in batch]) for name in names}, done / rows

    def _survey(self, check_size: Callable[[float], None]) -> tuple[list[str], int]:
        keys: Record = {}
        rows = values = 0
        for batch in self._batches():
            for record in batch:
                keys.update(record)
                values += len(record)
            rows += len(batch)
            if rows * len(keys) > max(SMALL_TABLE, CELLS_A_VALUE * values):
                raise self._no_table("its records have few keys in common")
            check_size(max(self.stream.tell(), 8 * rows * len(keys)))
        if not keys:
            raise self._no_table("its records are empty")
        "".join(keys).encode()  # JSON can spell half a character, which no name may hold
        return list(keys), rows

    def _batches(self) -> Iterator[list[Record]]:
        """The records that end in each block, if any do."""
        self.stream.seek(0)
        decoder = codecs.getincrementaldecoder(self.encoding)()
        text, line, listed = "", 1, None
        first: list[Record] = []  # two at most
        while block := self.stream.read(BLOCK_BYTES):
            text += decoder.decode(block)
            if listed is None and (listed := text.lstrip().startswith("[")):
                text = text.replace("[", " ", 1)
            values, end = _whole_values(text)
            line, text = line + text.count("\n", 0, end), text[end:]
            if not all(type(value) is dict for value in values):
                raise self._no_table("it holds something other than records")
            if values:
                first = [*first, *values[:2]][:2]
                yield [_flat(value) for value in values]
            if len(text) > LINE_BYTES:
                raise self._damaged(f"has a record of over {LINE_BYTES // 10**6} MB", line, text)
        if text.strip() != ("]" if listed else ""):
            raise self._damaged("cut short", line, text)
        if not listed and len(first) == 1 and _has_parts(first[0]):
            raise self._no_table("it is one object, not a list of records")

    def _damaged(self, or_else: str, line: int, rest: str) -> InputError:
        shown = f": {quote(rest[:200])}" if rest else ""
        return InputError(
            f"The JSON in {self.name} is damaged or {or_else}, from line {line:,}{shown}. "
            "Mend it there, or save the file again."
        )

    def _no_table(self, why: str) -> InputError:
        return InputError(
            f"The JSON in {self.name} is not a table: {why}. Give one record a row, such as "
            '{"age": 40, "city": "Oslo"}. A saved summary can stand in for the big sample only.'
        )


def _whole_values(text: str) -> tuple[list[Any], int]:
    """The JSON values with which `text` starts, and where the rest of it does."""
    values: list[Any] = []
    end, decode = 0, json.JSONDecoder().raw_decode
    while True:
        between = _BETWEEN.match(text, end)
        assert between is not None
        try:
            value, end = decode(text, between.end())
        except (ValueError, RecursionError):
            return values, between.end()
        values.append(value)


def _has_parts(record: Record) -> bool:
    return not {dict, list}.isdisjoint(map(type, record.values()))


def _flat(record: Record, prefix: str = "") -> Record:
    """{"home": {"city": …}} becomes {"home.city": …}."""
    if not prefix and not _has_parts(record):
        return record
    flat = {}
    for key, value in record.items():
        if isinstance(value, dict):
            flat.update(_flat(value, f"{prefix}{key}."))
        else:
            flat[prefix + key] = value
    return flat


def _cells(values: list[Any]) -> Cells:
    kinds = set(map(type, values))
    if kinds <= {int, float, type(None)} and not any(
        type(value) is int and abs(value) >= EXACT_FLOATS for value in values
    ):
        return Cells(np.array(values, dtype=float))
    if not kinds <= {str, type(None)}:
        values = [cell_text(value) for value in values]
    return Cells(pa.array(values, pa.string()))
