"""Passes over a big table, here or on a Dask cluster.

What a column is can be known only from all its cells, but to read a big table twice is slow. So:

1. Guess the schema from the first chunk. Sum every chunk under that guess, and tally its cells.
2. Decide the schema from the tallies of the whole table.
3. If it differs from the guess, sum the table again.
"""

from collections import deque
from collections.abc import Callable, Generator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass, field, replace
from typing import Any

from ..columns.rows import Rows
from ..columns.schema import Request, Schema, check
from ..columns.table import no_rows
from ..columns.terms import Terms
from ..files.cells import Chunk
from ..files.reading_state import ReadingState
from ..files.source import Source
from .on_dask import sum_on_cluster
from .partial_summary import Collectors, PartialSummary, Reducer, Revisit
from .undeclared import opening

Progress = Callable[[float], object]
Collect = Callable[[Terms, Rows], Any]


@dataclass
class SharedProgress:
    """Shares one progress bar among passes whose number is not known beforehand."""

    progress: Progress | None
    iterated: bool
    begun: int = 0

    def next(self) -> Progress:
        before, self.begun = self.begun, self.begun + 1

        def report(done: float) -> None:
            if self.progress:
                self.progress(1 - 0.6 ** (before + done) if self.iterated else done)

        return report


@dataclass(frozen=True)
class Summed:
    schema: Schema | None  # None if the first chunk suggested none, so that nothing was summed
    total: PartialSummary
    state: ReadingState = field(default_factory=ReadingState)
    columns: list[str] = field(default_factory=list)  # of a typed table, the unread ones too
    opening: Chunk = field(default_factory=dict)  # its first rows


def sum_table(table: Any, request: Request, collectors: Collectors, bar: SharedProgress) -> Summed:
    one_pass = _pass_here if isinstance(table, Source) else _pass_on_cluster
    reduce = Reducer(request.terms, request.where, collectors)
    guessed = one_pass(table, request, reduce, bar)
    if not guessed.total.size:
        raise no_rows(request.where)
    if guessed.schema and guessed.schema.rows_seen == guessed.total.size:
        return guessed  # the first chunk was the whole table
    schema = request.schema(guessed.total.tallies, guessed.state.separator)
    check(schema, guessed.total.tallies, request.where)
    if schema == guessed.schema:
        return replace(guessed, schema=schema)  # whose notes are on the whole table
    return one_pass(table, request, replace(reduce, schema=schema), bar)


def _pass_here(source: Source, request: Request, reduce: Reducer, bar: SharedProgress) -> Summed:
    columns: list[str] = []

    def choose(names: list[str]) -> list[str]:
        columns[:] = names
        return request.choose(names)

    state, progress, tally = ReadingState(choose), bar.next(), replace(reduce, schema=None)
    with closing(_read_ahead(source, state)) as chunks:
        chunk = next(chunks)
        tallied, start = tally(chunk), opening(chunk)
        if reduce.schema is None:
            reduce = replace(reduce, schema=request.first_schema(tallied.tallies, state.separator))
        total = reduce(chunk, tallied)
        while True:
            if not total.sums or total.sums.levels:
                request.check_limits(total.tallies, state.separator)
            progress(min(state.done, 1.0))
            if not (chunk := next(chunks, {})):
                return Summed(reduce.schema, total, state, columns, start)
            total += reduce(chunk) if total.sums else tally(chunk)  # a failed guess only tallies


def _pass_on_cluster(table: Any, request: Request, reduce: Reducer, bar: SharedProgress) -> Summed:
    if reduce.schema is None:
        first = sum_on_cluster(table.partitions[:1], request.choose, reduce)
        reduce = replace(reduce, schema=request.first_schema(first.tallies, ","))
    return Summed(reduce.schema, sum_on_cluster(table, request.choose, reduce))


def revisit(
    table: Any, request: Request, schema: Schema, bar: SharedProgress, collect: Collect
) -> Any:
    reduce, progress, total = Revisit(schema, collect), bar.next(), None
    if not isinstance(table, Source):
        return sum_on_cluster(table, request.choose, reduce)
    state = ReadingState(request.choose)
    with closing(_read_ahead(table, state)) as chunks:
        for chunk in chunks:
            total = reduce(chunk) if total is None else total + reduce(chunk)
            progress(min(state.done, 1.0))
    assert total is not None
    return total


def _read_ahead(source: Source, state: ReadingState) -> Generator[Chunk, None, None]:
    """Parse the next two chunks in a thread while the caller works on this one."""
    chunks = source.chunks(state)
    if source.is_one_chunk():
        yield from chunks  # a thread would have nothing to overlap with
        return
    with ThreadPoolExecutor(1) as thread:
        coming = deque(thread.submit(next, chunks, None) for _ in range(2))
        while (chunk := coming.popleft().result()) is not None:
            coming.append(thread.submit(next, chunks, None))
            yield chunk
