"""Turning notes into sentences. A result hands its notes to `Remarks`; an error is a `Refusal`."""

import json
import math
import shlex
import string
import warnings
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np
import pandas as pd

from ..errors import DataWarning, InputError, count, listing, quote
from . import (
    on_columns,
    on_files,
    on_fits,
    on_groups,
    on_meanings,
    on_published,
    on_stand_ins,
    on_studies,
)
from .cures import CURES
from .note import Note

Voice = Literal["python", "command", "page"]  # where a sentence is read, and so what its cure is
TEMPLATES = on_files.TEMPLATES | on_columns.TEMPLATES | on_fits.TEMPLATES | on_groups.TEMPLATES
TEMPLATES |= on_meanings.TEMPLATES | on_published.TEMPLATES
TEMPLATES |= on_stand_ins.TEMPLATES | on_studies.TEMPLATES
_ONE_TABLE = {"{sample} sample": "table", "both samples": "all rows", "Neither sample": "No group"}
_UNPREFIXED = (
    "left_out",
    "clash",
    "stored_left_out",
    "one_shared_column",
    "event",
    "approximate",
    "trend",
    "compact_dates",
    "flat_gaps",
)


@dataclass(frozen=True)
class Remarks:
    """Notes, as a user reads them. `prefix` names the sample where a sentence itself does not."""

    notes: Collection[Note]
    voice: Voice = "python"
    prefix: bool = True
    labels: Mapping[str, str] = field(default_factory=dict)  # the user's words for columns

    @property
    def each(self) -> list[str]:
        """A sentence for each note, in order."""
        return [_Words(note, self.voice, self.labels).sentence(self.prefix) for note in self.notes]

    @property
    def sentences(self) -> list[str]:
        return list(dict.fromkeys(self.each))

    @property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys(text for note, text in zip(self.notes, self.each) if note.warns))

    @property
    def serious(self) -> list[str]:
        """The warnings that take an answer's place."""
        return replace(self, notes=[n for n in self.notes if n.severity == "serious"]).sentences

    @property
    def ordinary(self) -> list[str]:
        """The other warnings."""
        return replace(self, notes=[n for n in self.notes if n.severity == "warning"]).sentences

    @property
    def reasons(self) -> dict[str, str]:
        """For each column that is out, the clause that says why."""
        return {note.column: _Words(note, self.voice).reason() for note in self.notes}

    def table(self) -> pd.DataFrame:
        rows = [(note.kind, note.severity, note.sample, note.column) for note in self.notes]
        table = pd.DataFrame(rows, columns=["kind", "severity", "sample", "column"])
        return table.assign(text=self.each).drop_duplicates("text", ignore_index=True)

    def warn(self) -> None:
        """As from the line that called the public method which calls this."""
        for text in self.each:
            warnings.warn(text, DataWarning, stacklevel=3)


class Refusal(InputError):
    """An error that is still a note, so that a page or a command can name its own cure."""

    def __init__(self, note: Note) -> None:
        super().__init__(_Words(note, "python").sentence(prefix=False))
        self.note = note

    def worded(self, voice: Voice) -> str:
        return _Words(self.note, voice).sentence(prefix=False)

    def __reduce__(self) -> tuple[type, tuple[Note]]:
        return type(self), (self.note,)


def _date(days: float) -> str:
    """Dates are counted from 1970."""
    return str(np.datetime64(math.floor(days), "D"))


class _Words(string.Formatter):
    """Fills templates from one note. Users' text only ever fills a field."""

    def __init__(self, note: Note, voice: Voice, labels: Mapping[str, str] | None = None) -> None:
        self.note, self.voice, self.labels = note, voice, labels or {}

    def sentence(self, prefix: bool) -> str:
        note, template = self.note, TEMPLATES[self.note.kind]
        if note.sample == "table":  # a fit of groups has only the one
            for of_two, of_one in _ONE_TABLE.items():
                template = template.replace(of_two, of_one)
        text = self.filled(template, reason=self.reason() if "reason" in note.facts else "")
        if "source" in note.facts:  # one of several big samples
            return f"{note.facts['source']}: {text}"
        says_which = "{sample}" in template or note.kind in _UNPREFIXED
        if not prefix or says_which or note.sample in ("", "table"):
            return text
        whose = "Target" if note.sample == "target" else f"{note.sample.title()} sample"
        return f"{whose}: {text}"

    def reason(self) -> str:
        return self.filled(on_columns.REASONS[self.note.facts["reason"]])

    def filled(self, template: str, **more: str) -> str:
        note = self.note
        size = max(note.facts.get("size", 0), len(note.rows))
        rows = ", ".join(map(str, note.rows)) + (", …" if size > len(note.rows) else "")
        own = {
            "column": quote(self.labels.get(note.column, note.column)),
            "bare_column": note.column,
            "sample": note.sample,
            "rows": f"rows {rows}" if size > 1 else f"row {rows}",
            "row": note.rows[0] if note.rows else 0,
            "cure": CURES,
        }
        return self.vformat(template, (), note.facts | own | more)

    def format_field(self, value: Any, format_spec: str) -> str:
        """The specs that templates use."""
        if value is CURES:
            return self.filled(getattr(CURES[format_spec], self.voice))
        match format_spec.split():
            case ["quoted"]:
                return quote(value)
            case ["list", *most]:
                return listing(value, *map(int, most))
            case ["count", noun]:
                return count(value, noun)
            case ["such_as"]:
                return f", such as {quote(value)}" if value else ""
            case ["pairs"]:
                pairs = ", ".join(f"{quote(one)} to {quote(other)}" for one, other in value[:6])
                return pairs + (", and others" if len(value) > 6 else "")
            case ["stand_ins"]:
                return " and ".join(f"{number:g} for {quote(text)}" for text, number in value)
            case ["literal"]:
                return json.dumps(value, ensure_ascii=False)
            case ["missing_flags"]:
                return shlex.join(["--missing", *(f"{self.note.column}={code}" for code in value)])
            case ["word"]:
                return shlex.quote(value)
            case ["date"]:
                return _date(value)
            case ["nearest"]:
                return f" (nearest: {listing(value)})" if value else ""
            case ["plural"]:
                return "s" if len(value) > 1 else ""
            case ["costs"]:
                parts = [f"{quote(name)} ({count(size, 'row')})" for name, size in value[:30]]
                rest = f" and {len(value) - 30} more" if len(value) > 30 else ""
                return ", ".join(parts) + rest
        return format(value, format_spec)
