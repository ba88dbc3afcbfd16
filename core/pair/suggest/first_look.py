"""Enough of each sample to choose columns by, without reading all of a big one."""

from contextlib import closing
from dataclasses import replace
from typing import Any

import pandas as pd

from ...arrays import evenly
from ...columns.names import look_up
from ...columns.table import Table, no_rows
from ...files.cells import Cells, rows_in
from ...files.reading_state import ReadingState
from ...files.source import Source
from ...summaries.contents import Contents
from ...summaries.on_dask import is_dask
from ...summaries.stream import ROLE
from ...summaries.summary import open_big
from ..prepare.opening import check_number_of_sources

LOOKED_AT = 10_000  # rows


def _largest(looks: list[Table | Contents]) -> Table | Contents:
    """Of several big samples, with the columns that all have. A summary allows the fewest."""
    chosen = max(looks, key=lambda look: (isinstance(look, Contents), look.size))
    if isinstance(chosen, Contents):
        return chosen
    names = [list(look.cells) for look in looks if isinstance(look, Table)]
    shared = [name for name in chosen.cells if all(look_up(name, own, "") for own in names)]
    return replace(chosen, cells={name: chosen.cells[name] for name in shared})


def first_look(given: Any) -> Table | Contents:
    """Rows spread over a table in memory, or over the start of a file."""
    if isinstance(given, Table):
        return given
    if isinstance(given, list | tuple) and given:
        check_number_of_sources(len(given), "There are")
        return _largest([first_look(one) for one in given])
    opened = open_big(given)
    if isinstance(opened, Contents):
        return opened
    if is_dask(opened):
        opened = Source(given.partitions[0].compute(), ROLE)
    assert isinstance(opened, Source)
    if isinstance(opened.content, pd.DataFrame):
        frame = opened.content
        return Table.of(replace(opened, content=frame.iloc[evenly(len(frame), LOOKED_AT)]), ROLE)
    state, chunks = ReadingState(), []
    with closing(opened.chunks(state)) as reading:
        for chunk in reading:
            chunks.append(chunk)
            if sum(map(rows_in, chunks)) >= 2 * LOOKED_AT:
                break
    rows = evenly(sum(map(rows_in, chunks)), LOOKED_AT)
    if not len(rows):
        raise no_rows(opened.name)
    cells = {name: Cells.joined([chunk[name] for chunk in chunks])[rows] for name in chunks[0]}
    return Table(opened, cells, len(rows), tuple(state.notes), state.separator)
