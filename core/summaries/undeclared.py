"""Signs that a table's rows are not one independent case each, where no option says so."""

from collections.abc import Callable, Collection
from contextlib import closing
from dataclasses import replace

import numpy as np
import pandas as pd

from ..arrays import Array
from ..columns.missing import without_codes
from ..columns.names import words_in
from ..columns.terms import Terms
from ..files.cells import Chunk, rows_in
from ..files.reading_state import ReadingState
from ..files.source import Source
from ..notes import Note, warning
from .counted import FREQUENCY, TRIALS, frequency_column, trials_column
from .odd_rows import IMPUTATION, copies, odd_rows
from .repeats import IDENTIFIER, cluster_column

LOOKED_AT = 5000  # rows
FEWEST_IN_BIG = 10  # clusters; a big sample with fewer has categories
NARROW = 12  # columns; a table of counts has few


def opening(chunk: Chunk) -> Chunk:
    if rows_in(chunk) <= LOOKED_AT:
        return chunk
    return {name: cells[np.arange(LOOKED_AT)] for name, cells in chunk.items()}


def undeclared(
    chunk: Chunk, terms: Terms, candidates: Collection[str], residuals: Callable[[], Array]
) -> list[Note]:
    """`terms` are in the chunk's spelling. `candidates` are the columns that may be clusters."""
    odd = odd_rows(chunk, terms)
    if copied := copies(chunk, terms, whole=rows_in(chunk) < LOOKED_AT):
        return [*odd, *copied]
    return [*odd, *_undeclared_role(chunk, terms, candidates, residuals)]


def _undeclared_role(
    chunk: Chunk, terms: Terms, candidates: Collection[str], residuals: Callable[[], Array]
) -> list[Note]:
    if not terms.frequency and not terms.trials:
        if column := frequency_column(chunk, terms):
            return [warning("undeclared_frequency", column, argument="frequency")]
        counts = not terms.family.takes("event") and not terms.exposure
        if counts and (column := trials_column(chunk, terms)):
            return [
                warning("undeclared_trials", column, argument="trials", response=terms.response)
            ]
    free = [name for name in candidates if name not in terms.reserved]
    if not terms.cluster and (found := cluster_column(chunk, free, residuals)):
        facts = {"argument": "cluster", "each": round(found.rows / found.clusters, 1)}
        return [Note("undeclared_cluster", "warning", column=found.column, facts=facts)]
    return []


def undeclared_in_big(
    source: Source, first: Chunk, columns: list[str], terms: Terms, categorical: Collection[str]
) -> list[Note]:
    """From the start of the pass's `first` chunk. A typed table may have further `columns`."""
    few = len(columns) <= NARROW and rows_in(first) < LOOKED_AT
    if unread := [name for name in columns if name not in first and (few or _is_telling(name))]:
        if isinstance(source.content, pd.DataFrame):
            source = replace(source, content=source.content.iloc[:LOOKED_AT])
        with closing(source.chunks(ReadingState(lambda _: unread))) as chunks:
            more = opening(next(chunks))
        size = min(rows_in(first), rows_in(more))
        both = first | more
        first = {name: both[name][np.arange(size)] for name in columns if name in both}
    telling = [name for name in first if name in terms.needed or _is_telling(name)]
    chunk = without_codes(
        first if len(first) <= NARROW else {n: first[n] for n in telling}, terms.missing
    )

    def response() -> Array:
        cells = chunk[terms.response]
        return cells.distinct[0] * 1.0 if terms.family.takes("event") else cells.numbers()

    named = [name for name in chunk if IDENTIFIER.fullmatch(words_in(name))]
    many = [name for name in named if len(chunk[name].distinct[1]) >= FEWEST_IN_BIG]
    return undeclared(chunk, terms, [name for name in many if name not in categorical], response)


def _is_telling(name: str) -> bool:
    return any(
        kind.fullmatch(words_in(name)) for kind in (FREQUENCY, TRIALS, IDENTIFIER, IMPUTATION)
    )
