"""A trial beside a registry: the big sample may lack the treatment's column, as nobody had it."""

import re
from dataclasses import replace

from ...columns.labels import GAP, Labels, label
from ...columns.names import NO, category_key, look_up, words_in
from ...columns.table import Table
from ...errors import NoColumn
from ...files.source import Source
from .opening import Sources

_UNTREATED = re.compile(r"(.*\b(control|ctrl|placebo|untreated|sham)|none|usual|standard|no)\b.*")


def control_value(small: Table, name: str) -> str | None:
    """How this column marks the untreated, if it is one that could name a trial's arms."""
    column = look_up(name, small.cells, small.name)
    if column is None or not 2 <= len(small.tallies[column].keys or ()) <= 5:
        return None
    levels = Labels.of(small.cells[column]).spellings()
    texts = [label(own) for key, own in levels.items() if key != GAP]
    found = [text for text in texts if _UNTREATED.fullmatch(words_in(text))]
    found = found or [
        text for text in texts if category_key(text) in NO - {"f"} and len(texts) == 2
    ]
    return found[0] if len(found) == 1 else None


def as_controls(big: object, lack: NoColumn, value: str) -> object:
    """The big sample, with that column added. A summary cannot take one."""

    def added(table: object) -> object:
        if (
            isinstance(table, Source)
            and table.name == lack.where
            and lack.column not in dict(table.added)
        ):
            return replace(table, added=(*table.added, (lack.column, value)))
        return table

    if isinstance(big, Sources):
        tables = {name: added(table) for name, table in big.tables.items()}
        changed = any(tables[name] is not table for name, table in big.tables.items())
        return Sources(tables) if changed else big
    return added(big)
