"""Enough of each sample to choose columns by, without reading all of a big one."""

from contextlib import closing
from dataclasses import replace
from typing import Any

import pandas as pd

from ...arrays import evenly
from ...columns.table import Table, no_rows
from ...files.cells import Cells, rows_in
from ...files.one_pass import Pass
from ...files.source import Source
from ...summaries.cluster import is_dask
from ...summaries.contents import Contents
from ...summaries.stream import ROLE
from ...summaries.summary import open_big

LOOKED_AT = 10_000  # rows


def first_look(given: Any) -> Table | Contents:
    """Rows spread over a table in memory, or over the start of a file."""
    opened = open_big(given)
    if isinstance(opened, Contents):
        return opened
    if is_dask(opened):
        opened = Source(given.partitions[0].compute(), ROLE)
    assert isinstance(opened, Source)
    if isinstance(opened.content, pd.DataFrame):
        frame = opened.content
        return Table.of(replace(opened, content=frame.iloc[evenly(len(frame), LOOKED_AT)]), ROLE)
    state, chunks = Pass(), []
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
