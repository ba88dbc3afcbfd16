"""Telling the checked rows from the rest: in one file, or in two that may share some."""

from collections import Counter
from collections.abc import Callable, Generator, Iterable
from dataclasses import dataclass, field, fields, replace

import numpy as np
import pandas as pd

from ...arrays import Array
from ...columns.labels import Labels
from ...columns.missing import MissingCodes, without_codes
from ...columns.names import look_up, require, words_in
from ...columns.table import Table, file_rows
from ...errors import InputError, quote
from ...files.cells import Cells, Chunk, rows_in
from ...files.reading_state import ReadingState
from ...files.source import Source
from ...notes import Note, info
from ...summaries.row_sample import fingerprints

_IDENTIFIERS = {"id", "key", "no", "number", "rownames", "seqno"}


@dataclass(frozen=True, eq=False)
class Rest(Source):
    """The `whole` table without some of its rows, and with `changes` to the others' cells."""

    whole: Source = field(kw_only=True)
    skipped: Array = field(kw_only=True)  # rising places
    changes: tuple[Callable[[Chunk], Chunk], ...] = ()

    @classmethod
    def of(cls, source: Source, skipped: Array) -> "Rest":
        own = {part.name: getattr(source, part.name) for part in fields(Source)}
        return cls(**own, whole=source, skipped=skipped)

    def chunks(self, state: ReadingState, *, whole: bool = False) -> Generator[Chunk, None, None]:
        start = 0
        for chunk in replace(self.whole, added=self.added).chunks(state, whole=whole):
            places = start + np.arange(rows_in(chunk))
            start, kept = start + len(places), np.flatnonzero(~np.isin(places, self.skipped))
            if len(kept):
                rest = chunk if len(kept) == len(places) else _rows(chunk, kept)
                for change in self.changes:
                    rest = change(rest)
                yield rest
        if start == len(self.skipped):
            raise InputError(
                f"Every row of {self.name} is a checked or trusted one, so there is nothing to "
                "borrow from. Add the other rows."
            )

    def row_numbers(self, rows: Iterable[int]) -> tuple[int, ...]:
        kept_before = self.skipped - np.arange(len(self.skipped))
        return tuple(row + int(np.count_nonzero(kept_before < row)) for row in rows)


def _rows(chunk: Chunk, places: Array) -> Chunk:
    return {name: cells[places] for name, cells in chunk.items()}


def _is_answered(cells: Cells) -> Array:
    """Beside a “+”, a dash is an answer too."""
    answered = ~cells.gaps()
    if not cells.plain and (labels := Labels.of(cells, "signs")).among({"+"}).any():
        return answered | labels.among({"-"})
    return answered


def checked_rows(source: Source, response: str, missing: MissingCodes) -> tuple[Table, Array, int]:
    """The rows that have the response; their places; and how many rows the table has in all."""
    state, parts, places, size = ReadingState(), [], [], 0
    for whole in source.chunks(state):
        chunk = without_codes(whole, missing)
        at = np.flatnonzero(_is_answered(chunk[require(response, chunk, source.name)]))
        parts.append(_rows(chunk, at))
        places.append(size + at)
        size += rows_in(chunk)
    at = np.concatenate(places)
    if not len(at):
        raise InputError(
            f"{quote(response)} is empty in {source.name}, so no row was checked. Fill it in for "
            "a few dozen rows, drawn at random."
        )
    cells = {name: Cells.joined([part[name] for part in parts]) for name in parts[0]}
    numbered = pd.DataFrame(index=np.array(file_rows(source, at + 1)) - 1)  # for messages
    numbered.attrs = getattr(source.content, "attrs", {}) | {"source": source.name}
    own = Source(numbered, source.name, decimal=source.decimal)
    table = Table(own, cells, len(at), (*state.notes,), state.separator)
    return table, at, size


def some_rows(checked: Table, places: Array) -> Table:
    numbered = checked.source.content
    assert isinstance(numbered, pd.DataFrame)
    source = replace(checked.source, content=numbered.iloc[places])
    return replace(checked, source=source, cells=_rows(checked.cells, places), size=len(places))


def shared_rows(
    checked: Table, big: Source, response: str, missing: MissingCodes
) -> tuple[Array, list[Note]]:
    """The places in `big` of rows that are also in `checked`, to judge by all shared columns."""
    first: dict[int, int] = {}  # by fingerprint, its first place
    found, start, notes = Counter[int](), 0, []
    names: dict[str, str] = {}
    own = np.empty(0, np.uint64)
    for chunk in big.chunks(ReadingState()):
        if not start:
            theirs = {name: look_up(name, chunk, big.name) for name in checked.cells}
            notes = [info("response_unused", response)] if theirs.pop(response) else []
            names = {mine: other for mine, other in theirs.items() if other}
            if not names:
                break
            own = prints_of(checked, {name: checked.cells[name] for name in names})
        chunk = without_codes(chunk, missing)
        prints = prints_of(checked, {mine: chunk[other] for mine, other in names.items()})
        at = np.flatnonzero(np.isin(prints, own))
        values, places, counts = np.unique(prints[at], return_index=True, return_counts=True)
        first = dict(zip(values.tolist(), start + at[places])) | first
        found.update(dict(zip(values.tolist(), counts.tolist())))
        start += len(prints)
    matches = np.array([found[value] for value in own.tolist()])
    if not first or not past_chance(matches, _has_identifier(checked, names)):
        return np.empty(0, int), notes + [info("maybe_in_both")] * bool(first and matches.all())
    return np.sort(list(first.values())), [*notes, info("in_both", size=len(first))]


def prints_of(checked: Table, chunk: Chunk) -> Array:
    values = {}
    for name, cells in chunk.items():
        reading = checked.readings[name]
        is_plain = reading.kind == "number" and not reading.words and cells.plain
        read = cells.plain[0] if is_plain and cells.plain else reading.read(cells)
        if not isinstance(read, Labels):  # one file may hold fractions to seven digits only
            with np.errstate(all="ignore"):
                read = np.where(read == np.round(read), read, read.astype(np.float32))
        values[name] = read
    return fingerprints(values, tuple(values))


def _has_identifier(checked: Table, names: Iterable[str]) -> bool:
    named = (name for name in names if _IDENTIFIERS & set(words_in(name).split()))
    return any(len(checked.cells[name].distinct[1]) == checked.size for name in named)


def past_chance(matches: Array, identified: bool) -> bool:
    """By chance, a row's matches are a mixture of Poissons: once² ≤ 2 · never · twice."""
    never, once, twice = (int((matches == times).sum()) for times in range(3))
    return once > 0 if identified and not twice else once**2 > 4 * (never + 1) * (twice + 1)
