"""`read_table`: a whole file as a typed DataFrame."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError, count, listing, quote
from ..files.cells import Cells, Chunk
from ..files.numbers import GAP_MARKS
from ..files.source import Pass, Readable, Source, as_source, frame_chunk
from .tally import Reading, Tally, decide


def read_table(
    source: Readable,
    *,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> pd.DataFrame:
    """Read delimited text, a workbook or Parquet, gzipped or not, as people save them.

    `decimal` ("." or ",") settles numbers such as 1,234 that a column leaves ambiguous, and
    `encoding` text that is not Unicode. `.attrs["notes"]` lists [column, sentence] pairs on what
    was assumed or skipped; `fit` repeats those that concern its columns.
    """
    return load(as_source(source, "the file", sheet=sheet, decimal=decimal, encoding=encoding))


def add_tallies(total: Mapping[str, Tally], more: Mapping[str, Tally]) -> dict[str, Tally]:
    return {name: total[name] + tally if total else tally for name, tally in more.items()}


def load(source: Source) -> pd.DataFrame:
    state = Pass()
    chunks = list(source.chunks(state, whole=True))
    tallies: dict[str, Tally] = {}
    for chunk in chunks:
        tallies = add_tallies(tallies, {name: cells.tally for name, cells in chunk.items()})
    readings = decide(tallies, separator=state.separator, decimal=source.decimal)
    notes = [["", note] for note in state.notes]
    columns = {}
    for name, reading in readings.items():
        if reading.kind == "empty" and name.startswith("Unnamed: "):
            continue
        parts = [chunk[name] for chunk in chunks]
        columns[name] = typed_series(parts, reading, tallies[name])
        said = [*reading.notes, *_lost_cells(parts, columns[name], reading)]
        notes += [[name, f"{quote(name)} {note}"] for note in said]
    frame = pd.DataFrame(columns)
    if frame.empty:
        raise no_rows(source.name)
    frame.attrs = {"source": source.name, "notes": notes}
    return frame


def no_rows(name: str) -> InputError:
    return InputError(f"There are no rows of data in {name}, only a header. Add the rows.")


def typed_series(parts: list[Cells], reading: Reading, tally: Tally) -> "pd.Series[Any]":
    if reading.kind in ("number", "empty"):
        values = np.concatenate([part.numbers(reading.decimal, reading.unit) for part in parts])
        whole = ((values == np.round(values)) & (np.abs(values) < 2**53)).all()
        return pd.Series(values.astype(np.int64) if whole else values)
    texts = []
    for labels in (part.labels for part in parts):
        shown = [text if key else None for text, key in zip(labels.texts, labels.keys)]
        texts.append(np.array(shown, dtype=object)[labels.codes])
    return pd.Series(np.concatenate(texts), dtype="category" if tally.declared else None)


def _lost_cells(parts: list[Cells], series: "pd.Series[Any]", reading: Reading) -> list[str]:
    """Says which cells with something in them became gaps."""
    if reading.kind != "number":
        marks = {t for part in parts for t in part.labels.texts if t.casefold() in GAP_MARKS} - {""}
        return [f"has {listing(sorted(marks))}, read as a gap."] if marks else []
    lost = np.flatnonzero(series.isna() & ~np.concatenate([part.gaps() for part in parts]))
    if not len(lost):
        return []
    row = int(lost[0])
    for part in parts:
        if row < len(part):
            break
        row -= len(part)
    return [
        f"has {count(len(lost), 'cell')} with no number, such as {quote(part.text(row))} in row "
        f"{lost[0] + 1:,}, read as a gap."
    ]


def carried_notes(source: Source, columns: Iterable[str]) -> list[str]:
    """The notes that `read_table` left on a DataFrame, about its file and these columns."""
    wanted = {"", *columns}
    attrs = source.content.attrs if isinstance(source.content, pd.DataFrame) else {}
    notes = attrs.get("notes", []) if "source" in attrs else []
    return [note for name, note in notes if name in wanted]


@dataclass(frozen=True)
class Table:
    """A table in memory as one chunk: the small sample, a target, or rows to predict."""

    source: Source
    cells: Chunk
    readings: dict[str, Reading]

    @classmethod
    def of(cls, given: object, role: str) -> "Table":
        source = as_source(given, role)
        if not isinstance(source.content, pd.DataFrame):
            source = Source(load(source), source.name)
        frame = source.content
        assert isinstance(frame, pd.DataFrame)
        cells = frame_chunk(frame, source.name)
        return cls(source, cells, decide({name: column.tally for name, column in cells.items()}))

    @property
    def name(self) -> str:
        return self.source.name

    @property
    def frame(self) -> pd.DataFrame:
        assert isinstance(self.source.content, pd.DataFrame)
        return self.source.content
