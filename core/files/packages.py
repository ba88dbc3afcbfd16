"""Files of the statistics packages Stata, SPSS and SAS, read in chunks by ReadStat."""

import itertools
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pyarrow as pa

from ..errors import InputError
from ..notes import add_once, info
from .cells import Cells, Chunk, Description, rows_in, tidy
from .encoding import check_encoding
from .formats import PACKAGES
from .isolation import DIED, Isolated, ReaderError
from .package_dates import as_dates
from .reading_state import ReadingState
from .typed import FRAME_ROWS, CheckSize
from .value_labels import ValueLabels

# For most formats, each read passes over all earlier rows again. So reads are large.
READ_BYTES = 100_000_000
NUMBER_BYTES, TEXT_BYTES = 40, 70  # of a cell while it is a Python object, besides its letters
_FAULTS = {
    DIED: "it is damaged, or takes far more memory than its size suggests. Save it as CSV",
    "CPORT": "it was made by PROC CPORT, which only SAS reads. Save it as .sas7bdat or CSV",
    "several tables": "it holds several tables. Save the one that you need on its own",
}


@contextmanager
def open_package(
    content: Path | bytes, kind: str, name: str, encoding: str | None
) -> Iterator["_File"]:
    """`kind` is a key of `PACKAGES`."""
    size = len(content) if isinstance(content, bytes) else content.stat().st_size
    held = 2 * size if isinstance(content, bytes) else min(size, 10 * READ_BYTES)  # for long texts
    with closing(Isolated("readstat", 2 * READ_BYTES + held, size)) as reader:
        try:
            given = content if isinstance(content, bytes) else str(content)
            about = reader.call("open", given, kind, check_encoding(encoding))
            if not about["types"] or None in about["types"]:
                raise ReaderError("a column has no name")
            yield _File(reader, PACKAGES[kind], size, **about)
        except ReaderError as error:
            known = (fault for clue, fault in _FAULTS.items() if clue in str(error))
            fault = next(known, "it is damaged or cut short. Save or copy it again")
            raise InputError(f"Cannot read {name} as {PACKAGES[kind]} data: {fault}.") from None


@dataclass(frozen=True)
class _File:
    reader: Isolated
    package: str
    size: int  # in bytes
    rows: int | None  # a transport file does not say
    types: dict[str, str]
    widths: dict[str, int]  # in bytes
    formats: dict[str, str | None]
    labels: dict[str, dict[Any, str]]
    measures: dict[str, str]
    titles: dict[str, str | None]  # the variables' labels

    def descriptions(self) -> dict[str, Description]:
        found = {}
        for name, kind in self.types.items():
            values = ValueLabels(name, self.labels.get(name, {})).in_order(kind == "string")
            found[name] = Description(tidy(self.titles.get(name) or ""), values)
        return found

    def chunks(self, state: ReadingState, check_size: CheckSize) -> Iterator[tuple[Chunk, float]]:
        """Each chunk comes with the share that has been read."""
        names = state.choose(list(self.types))
        labels = self._value_labels([name for name in names if name in self.labels], check_size)
        for own in labels.values():
            state.notes += own.notes()
        rows, done = self.rows or self.size / max(sum(self.widths.values()), 1), 0
        for columns in self._reads(names, check_size):
            if page := self.reader.call("code_page"):
                add_once(state.notes, info("code_page", page=page))
            height = len(columns[names[0]])
            for start in range(0, max(height, 1), FRAME_ROWS // 2):
                part = slice(start, start + FRAME_ROWS // 2)
                chunk = {
                    name: self._cells(name, values[part], labels.get(name))
                    for name, values in columns.items()
                }
                done += rows_in(chunk)
                yield chunk, min(done / rows, 1)

    def _cells(self, name: str, values: Any, labels: ValueLabels | None) -> Cells:
        if labels and labels.are_categories:
            return labels.categories(values)
        if isinstance(values, list):
            return Cells(pa.array(values, pa.string()))
        numbers = labels.answers(values) if labels else values
        dates = as_dates(numbers, self.package, self.formats[name] or "")
        cells = Cells(numbers) if dates is None else dates
        cells.nominal = self.measures[name] == "nominal" and not labels
        return cells

    def _value_labels(self, names: list[str], check_size: CheckSize) -> dict[str, ValueLabels]:
        """What a column's labels mean depends on all of its values, which takes a pass."""
        labels = {name: ValueLabels(name, self.labels[name]) for name in names}
        for columns in self._reads(names, check_size):
            for name, values in columns.items():
                labels[name].count(values)
        return labels

    def _reads(self, names: list[str], check_size: CheckSize) -> Iterator[dict[str, Any]]:
        """At least one run of rows, if there are any names."""
        if not names:
            return
        texts = [name for name in names if self.types[name] == "string"]
        row_bytes = NUMBER_BYTES * (len(names) - len(texts))
        row_bytes += sum(TEXT_BYTES + self.widths[name] for name in texts)
        step, unpacked = max(READ_BYTES // row_bytes, 1), 0
        for start in itertools.count(0, step):
            columns = self.reader.call("rows", names, start, step)
            height = len(columns[names[0]])
            if start == 0:  # not before, or a damaged count would pass for a large table
                check_size(8 * (self.rows or 0) * len(names))
            unpacked += 8 * height * len(names)
            unpacked += sum(len(text) for name in texts for text in columns[name] if text)
            check_size(unpacked)
            if height or start == 0:
                yield columns
            if start + step >= self.rows if self.rows is not None else height < step:
                return
