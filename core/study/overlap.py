"""Rows of the big sample that must not be borrowed from: the small one's own, and the treated."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Array
from ..columns.labels import Labels
from ..columns.missing import without_codes
from ..columns.names import category_key, look_up
from ..columns.table import Table
from ..files.cells import Chunk, cell_text
from ..files.reading_state import ReadingState
from ..files.source import Source
from ..notes import Note, info, serious, warning
from ..pair.stand_in.split import Rest, past_chance, prints_of
from ..pair.suggest.describe import describe
from .tables import Tables


def _prints(own: Table, chunk: Chunk, columns: list[str]) -> Array:
    return prints_of(own, {name: chunk[look_up(name, chunk, "") or name] for name in columns})


def shared_rows(tables: Tables) -> list[Note]:
    """By all the columns that both samples have, whichever of them the question reads."""
    own, other, columns = tables.own, tables.other, tables.shared
    if tables.big is None or not isinstance(other, Table) or len(columns) < 2:
        return []
    mine, theirs = (_prints(own, table.cells, columns) for table in (own, other))
    matches = pd.Series(theirs).value_counts().reindex(mine, fill_value=0).to_numpy()
    is_copy = np.array_equal(np.sort(mine), np.sort(theirs))
    if not is_copy and not past_chance(matches, identified=False):
        return []
    return [serious("shared_rows", size=int((matches > 0).sum()), n=own.size, columns=columns)]


def lacking(tables: Tables) -> list[Note]:
    """Each of several big samples that lacks a column which the small one shares with another."""
    if not isinstance(tables.big, list):
        return []
    shared = pd.concat([describe(tables.own, one)["shared"] != "" for one in tables.big], axis=1)
    lacks = ~shared[shared.any(axis=1)].to_numpy()
    names = shared.index[shared.any(axis=1)]
    return [
        warning("source_lacks", where=one.name, names=list(names[lacks[:, at]]))
        for at, one in enumerate(tables.big)
        if lacks[:, at].any() and isinstance(one, Source)
    ]


def _without(big: Any, dropped: Callable[[Source], Array]) -> tuple[Any, int]:
    """`dropped` flags the rows of one table. A summary or a Dask DataFrame stays as it is."""
    if isinstance(big, list):
        each = [_without(one, dropped) for one in big]
        return [table for table, _ in each], sum(size for _, size in each)
    places = np.flatnonzero(dropped(big)) if isinstance(big, Source) else np.empty(0, int)
    return Rest.of(big, places) if len(places) else big, len(places)


def unshared(tables: Tables, columns: list[str]) -> tuple[Any, list[Note]]:
    """The big sample, less each row that equals one of the small sample's in these columns."""
    names = [look_up(name, tables.own.cells, "") or name for name in columns]
    names = [name for name in names if name in tables.own.cells and tables.in_big(name)]
    if not names:
        return tables.big, []
    own = _prints(tables.own, tables.own.cells, names)

    def same(source: Source) -> Array:
        chunks = (without_codes(chunk, tables.missing) for chunk in source.chunks(ReadingState()))
        return np.concatenate([np.isin(_prints(tables.own, one, names), own) for one in chunks])

    big, size = _without(tables.big, same)
    return big, [info("took_out_shared", size=size)]


def controls_only(big: Any, column: str, control: object) -> tuple[Any, list[Note]]:
    """A table that has no such controls, or no such column, is kept whole."""
    key = category_key(cell_text(control))

    def treated(source: Source) -> Array:
        flags = []
        for chunk in source.chunks(ReadingState()):
            if not (name := look_up(column, chunk, source.name)):
                return np.zeros(0, bool)
            flags.append(~Labels.of(chunk[name]).among({key}))
        found = np.concatenate(flags)
        return found & ~found.all()

    big, size = _without(big, treated)
    return big, [info("only_controls", column, value=cell_text(control))] if size else []
