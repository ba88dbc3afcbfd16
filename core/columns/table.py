"""A table held in memory as it was written: the small sample, a target, or rows to predict."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import pandas as pd

from ..caching import cached
from ..errors import InputError
from ..files.cells import Cells, Chunk, rows_in
from ..files.reading_state import ReadingState
from ..files.source import Source, as_source
from ..notes import Note
from .guessing import Habits, guess_all
from .missing import MissingCodes, without_codes
from .reading import Reading
from .tally import Tally, tallies_of


@dataclass(frozen=True, eq=False)
class Table:
    source: Source
    cells: Chunk
    size: int
    notes: tuple[Note, ...] = ()  # on the file's shape
    separator: str = ","

    @classmethod
    def of(cls, given: object, role: str, state: ReadingState | None = None) -> "Table":
        source, state = as_source(given, role), state or ReadingState()
        chunks = list(source.chunks(state, whole=True))
        cells = {name: Cells.joined([chunk[name] for chunk in chunks]) for name in chunks[0]}
        in_memory = isinstance(source.content, pd.DataFrame)
        size = len(source.content) if isinstance(source.content, pd.DataFrame) else rows_in(cells)
        if not size and not in_memory:
            raise no_rows(source.name)
        return cls(source, cells, size, tuple(state.notes), state.separator)

    def without(self, missing: MissingCodes) -> "Table":
        return replace(self, cells=without_codes(self.cells, missing)) if missing else self

    @property
    def name(self) -> str:
        return self.source.name

    @property
    def index(self) -> "pd.Index[int]":
        content = self.source.content
        return content.index if isinstance(content, pd.DataFrame) else pd.RangeIndex(self.size)

    @cached
    def tallies(self) -> dict[str, Tally]:
        return tallies_of(self.cells)

    @cached
    def habits(self) -> Habits:
        return Habits.of(self.tallies, self.separator, self.source.decimal)

    @cached
    def readings(self) -> dict[str, Reading]:
        """What each column would be, with no other sample to go by."""
        return with_signs(guess_all(self.tallies, self.habits), self.source)

    def notes_on(self, columns: Iterable[str]) -> list[Note]:
        wanted = {"", *columns}
        own = [note for note in self.notes if note.column in wanted]
        return [*own, *carried_notes(self.source, wanted)]


def no_rows(name: str) -> InputError:
    return InputError(f"There are no rows of data in {name}, only a header. Add the rows.")


def _left_by_read_table(source: object) -> dict[str, object]:
    if isinstance(source, Source) and isinstance(source.content, pd.DataFrame):
        attrs = source.content.attrs
        return {str(key): value for key, value in attrs.items()} if "source" in attrs else {}
    return {}


def carried_notes(source: object, columns: Iterable[str]) -> list[Note]:
    """The notes that `read_table` left on a DataFrame, about its file and these columns."""
    stored, wanted = _left_by_read_table(source).get("findings"), {"", *columns}
    notes = map(Note.from_json, stored if isinstance(stored, list) else [])
    return [note for note in notes if note.column in wanted]


def with_signs(readings: dict[str, Reading], source: object) -> dict[str, Reading]:
    """Puts back the units and signs that `read_table` took off a DataFrame's numbers."""
    signs = _left_by_read_table(source).get("signs")
    if not isinstance(signs, dict):
        return readings
    restored = dict(readings)
    for name, how in readings.items():
        if how.kind == "number":
            own = [note for note in carried_notes(source, [name]) if note.column]
            restored[name] = replace(how, notes=(*how.notes, *own), **signs.get(name, {}))
    return restored


def file_rows(source: object, rows: Iterable[int]) -> tuple[int, ...]:
    """A part of a table from `read_table` still knows each row's number in the file."""
    rows = source.row_numbers(rows) if isinstance(source, Source) else rows
    if isinstance(source, Source) and isinstance(source.content, pd.DataFrame):
        index = source.content.index
        if _left_by_read_table(source) and index.dtype.kind == "i" and index.is_unique:
            return tuple(int(index[row - 1]) + 1 if row else 0 for row in rows)
    return tuple(rows)


def in_file_rows(source: object, notes: Iterable[Note]) -> list[Note]:
    return [replace(note, rows=file_rows(source, note.rows)) for note in notes]
