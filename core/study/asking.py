"""What every question starts from, and the one shape in which each ends."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import pandas as pd

from ..caching import cached
from ..columns.codebook import Codebook
from ..drawing.document import Image
from ..drawing.figure import Figure
from ..drawing.numbers import Numbers
from ..drawing.origin import Origin
from ..notes import Note, Remarks, Voice, gravest_first
from ..summaries.passes import Progress
from . import overlap
from .changes import changes
from .choices import Choices, book_of
from .tables import Tables

Solved = TypeVar("Solved")


@dataclass(frozen=True, eq=False)
class Result:
    """The slow parts are worked out only when they are asked for."""

    lead: str  # with `rest`, the sentence
    rest: str
    table: pd.DataFrame
    samples: pd.DataFrame
    notes: list[Note]
    figure: Callable[[], Figure]
    methods: str
    options: dict[str, Any]  # as in a call of the released function
    model: Any = None  # what the question's own views are drawn from
    released: Any = None  # the result that such a call would give
    shown: Callable[[], str] = str  # the table, as HTML
    saved: Callable[[], pd.DataFrame] | None = None  # as it is downloaded, if not as `table`
    trust: Callable[[], dict[str, str]] = dict  # sentences, under their headings
    detail: Callable[[Image], str] = lambda _: ""  # more of the report
    is_open: bool = False  # a question has to be answered before any verdict


def name_of(note: Note) -> str:
    """As a study's `dismissed` lists it."""
    return f"{note.kind}: {note.column}" if note.column else note.kind


@dataclass(frozen=True, eq=False)
class Asking:
    study: Choices
    tables: Tables
    origin: Origin
    voice: Voice = "python"
    progress: Progress | None = None
    dismissed: list[Note] = field(default_factory=list)

    @property
    def book(self) -> Codebook:
        return book_of(self.study)

    @property
    def big(self) -> Any:
        return self._unshared[0]

    @cached
    def _unshared(self) -> tuple[Any, list[Note]]:
        columns = self.study.unshared
        return self.tables.remember("big", columns, lambda: overlap.unshared(self.tables, columns))

    @cached
    def on_tables(self) -> list[Note]:
        """The checks that hold whatever the question."""
        study, tables = self.study, self.tables
        notes = [*tables.notes, *changes(study, tables), *self._unshared[1]]
        if not (study.unshared or study.stand_in or study.frequency or study.trials):
            notes += tables.remember("shared", None, lambda: overlap.shared_rows(tables))
        return notes + tables.remember("lacking", None, lambda: overlap.lacking(tables))

    def sifted(self, notes: Iterable[Note]) -> list[Note]:
        """Less the false alarms, which a study names by their kind or by their whole sentence."""
        kept, labels = list[Note](), self.book.labels()
        for note in gravest_first(notes):
            said = (
                Remarks([note], voice, labels=labels).each[0] for voice in ("python", "command")
            )
            if note.kind == "shared_rows" and note.kind in map(name_of, kept + self.dismissed):
                continue  # two checks may find them
            names = {name_of(note), *said} if self.study.dismissed else set()
            is_false = note.warns and not names.isdisjoint(self.study.dismissed)
            (self.dismissed if is_false else kept).append(note)
        return kept

    def dressed(self, model: Solved, notes: Iterable[Note]) -> Solved:
        """In the study's words, with these notes and those on its tables."""
        words = {"voice": self.voice, "origin": self.origin, "book": self.book}
        return replace(model, notes=self.sifted([*self.on_tables, *notes]), **words)  # type: ignore[type-var]

    def numbers(self, table: pd.DataFrame) -> Numbers:
        return Numbers(table, f"{self.origin.study}\ntable = answer.table")
