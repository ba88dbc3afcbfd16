"""Turning a note into its sentence. Only what hands text to a user calls this."""

import string
from collections.abc import Iterable, Sequence
from typing import Any

from ..errors import count, listing, quote
from ..notes import Note
from . import checks, reading

WAYS_OUT = checks.WAYS_OUT
TEMPLATES = reading.TEMPLATES | checks.TEMPLATES
_ONE_TABLE = {"{sample} sample": "table", "both samples": "all rows", "Neither sample": "No group"}
_UNPREFIXED = ("left_out", "clash", "stored_left_out", "one_shared_column", "event", "approximate")


def costly_columns(costs: Iterable[Sequence[Any]]) -> str:
    parts = [f"{quote(name)} ({count(size, 'row')})" for name, size in costs]
    return ", ".join(parts[:30]) + (f" and {len(parts) - 30} more" if len(parts) > 30 else "")


class _Words(string.Formatter):
    """The specs that templates use. Users' text only ever fills a field."""

    def format_field(self, value: Any, format_spec: str) -> str:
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
            case ["plural"]:
                return "s" if len(value) > 1 else ""
            case ["costs"]:
                return costly_columns(value)
        return format(value, format_spec)


def _rows(note: Note) -> str:
    size = max(note.facts.get("size", 0), len(note.rows))
    more = ", …" if size > len(note.rows) else ""
    return f"{'rows' if size > 1 else 'row'} {', '.join(map(str, note.rows))}{more}"


def _filled(template: str, note: Note, **more: str) -> str:
    first = note.rows[0] if note.rows else 0
    own = {"column": quote(note.column), "sample": note.sample, "rows": _rows(note), "row": first}
    return _Words().vformat(template, (), note.facts | own | more)


def reason(note: Note) -> str:
    """The clause that says why a column, or a row, is out."""
    return _filled(reading.REASONS[note.facts["reason"]], note)


def sentence(note: Note, *, prefix: bool = True) -> str:
    """`prefix` names the note's sample, where the sentence itself does not."""
    template = TEMPLATES[note.kind]
    if note.sample == "table":  # a fit of groups has only the one
        for of_two, of_one in _ONE_TABLE.items():
            template = template.replace(of_two, of_one)
    text = _filled(template, note, reason=reason(note) if "reason" in note.facts else "")
    if (
        not prefix
        or note.sample in ("", "table")
        or "{sample}" in template
        or note.kind in _UNPREFIXED
    ):
        return text
    return f"Target: {text}" if note.sample == "target" else f"{note.sample.title()} sample: {text}"
