"""What was assumed or looks wrong, as data."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Literal

Severity = Literal["info", "warning", "serious"]


@dataclass(frozen=True)
class Note:
    """A warning is a guess that changes a result. A serious one voids the verdict."""

    kind: str
    severity: Severity = "info"
    sample: str = ""  # "small", "big", "target", or "table" in a fit of groups; or none
    column: str = ""
    rows: tuple[int, ...] = ()  # the first few, counted from 1
    facts: dict[str, Any] = field(default_factory=dict)  # only what JSON can hold

    @property
    def warns(self) -> bool:
        return self.severity != "info"

    def to_json(self) -> dict[str, Any]:
        return asdict(self) | {"rows": list(self.rows)}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Note":
        return replace(cls(**stored), rows=tuple(stored["rows"]))


def info(kind: str, column: str = "", rows: Iterable[int] = (), **facts: Any) -> Note:
    return Note(kind, "info", "", column, tuple(map(int, rows)), facts)


def warning(kind: str, column: str = "", rows: Iterable[int] = (), **facts: Any) -> Note:
    return Note(kind, "warning", "", column, tuple(map(int, rows)), facts)


def serious(kind: str, column: str = "", rows: Iterable[int] = (), **facts: Any) -> Note:
    return Note(kind, "serious", "", column, tuple(map(int, rows)), facts)


def about(sample: str, notes: Iterable[Note]) -> list[Note]:
    return [replace(note, sample=sample) for note in notes]


def add_once(notes: list[Note], note: Note) -> None:
    if note not in notes:
        notes.append(note)


def gravest_first(notes: Iterable[Note]) -> list[Note]:
    """Each note once. Those of one severity keep their order."""
    distinct: list[Note] = []
    for note in notes:
        add_once(distinct, note)
    return sorted(distinct, key=lambda note: ("serious", "warning", "info").index(note.severity))
