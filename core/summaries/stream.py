"""One pass over a big table, or two if its end changes how its start is read.

A yes/no or count response then takes further passes, for its likelihood.
"""

from collections import deque
from collections.abc import Callable, Generator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from ..columns.matching import spelling_notes
from ..columns.missing import without_codes
from ..columns.rows import BadCell, Rows, check_enough, heavy_loss, lost_groups
from ..columns.schema import Request, Schema, check
from ..columns.table import carried_notes, file_rows, in_file_rows, no_rows, with_signs
from ..columns.terms import Terms
from ..files.cells import Chunk
from ..files.one_pass import Pass
from ..files.source import Source
from ..limits import FEWEST_ROWS
from ..notes import about
from .contents import Contents
from .likelihood import maximise
from .odd_rows import odd_rows
from .on_dask import sum_on_cluster
from .partial_summary import Collectors, PartialSummary, Reducer, Revisit
from .row_sample import RowSample
from .undeclared import opening, undeclared_in_big

ROLE = "the big sample"
Progress = Callable[[float], object]
Collect = Callable[[Terms, Rows], Any]


def name_of(big: object) -> str:
    return big.name if isinstance(big, Source) else ROLE


@dataclass(frozen=True)
class Streamed:
    contents: Contents
    collected: dict[str, Any]
    revisit: Callable[[Collect], Any]  # one more pass: the sum of what it collects


def stream(
    table: object,
    request: Request,
    collectors: Collectors,
    progress: Progress | None = None,
    *,
    maximised: bool = True,
) -> Streamed:
    """`table` is a Source or a Dask DataFrame.

    Unless `maximised`, the passes for a likelihood, and the end of the progress, are the caller's.
    """
    tabulated = request.terms.tabulated
    passes = _Passes(progress, iterated=request.terms.family.reweighted or tabulated)
    maximised = maximised and not tabulated
    if passes.iterated and maximised:
        collectors = {**collectors, "rows": RowSample.collect}

    start = _Start(request)

    def run(schema: Schema | None) -> tuple[Schema | None, PartialSummary, Pass]:
        reduce = Reducer(request.terms, request.where, collectors, schema)
        if isinstance(table, Source):
            return _run_here(table, request, reduce, passes.next(), start)
        return *_run_on_cluster(table, request, reduce), Pass()

    used, total, state = run(None)
    if not total.size:
        raise no_rows(request.where)
    if used and used.rows_seen == total.size:  # the first chunk was the whole table
        schema = used
    else:
        schema = request.schema(total.tallies, state.separator)
        check(schema, total.tallies, request.where)
    if schema != used:
        _, total, state = run(schema)
    if isinstance(total.trouble, BadCell):
        raise BadCell(file_rows(table, [total.trouble.row])[0], total.trouble.message)
    if total.trouble:
        raise total.trouble
    assert total.sums is not None
    terms, rows = schema.terms, total.sums.moments.rows
    terms.check_size({name: list(keys) for name, keys in total.sums.levels.items()})
    # A summary may be of a row or two, since it can be added to others.
    too_few = rows < FEWEST_ROWS and request.small is not None and total.dropped.cases
    if not rows or too_few:
        check_enough(rows, request.where, total.dropped)
    notes = [
        *(note for note in state.notes if not note.column or note.column in schema.readings),
        *carried_notes(table, schema.readings),
        *schema.notes,
        *in_file_rows(table, total.dropped.notes(terms)),
        *heavy_loss(rows, total.dropped, terms),
    ]
    if terms.group:
        notes += lost_groups(total.sums.levels[terms.group], total.dropped, terms.group)
    for name, levels in total.sums.levels.items() if terms.group else ():
        if name in schema.readings:  # a pair of samples is told of these when they are lined up
            found = spelling_notes(name, levels, schema.readings[name].spelling)
            notes += [note for note in found if note.warns]
    if isinstance(table, Source) and not terms.group:
        notes += undeclared_in_big(table, start.chunk, start.columns, terms, total.sums.levels)
    elif isinstance(table, Source):
        notes += odd_rows(without_codes(start.chunk, terms.missing), terms)
    revisit, working = partial(_revisit, table, request, schema, passes), None
    if passes.iterated and maximised:
        working, said = maximise(terms, total.sums, total.collected["rows"], revisit, request)
        notes += said
    contents = Contents(
        terms=terms,
        readings=with_signs(schema.readings, table),
        sums=total.sums,
        size=total.size,
        costly=tuple(total.dropped.by_column),
        notes=tuple(about("big", notes)),
        source=request.where,
        working=working,
    )
    if progress and maximised:
        progress(1.0)
    return Streamed(contents, total.collected, revisit)


@dataclass
class _Start:
    """What a pass sees first: the names of a typed table's columns, and some rows."""

    request: Request
    columns: list[str] = field(default_factory=list)
    chunk: Chunk = field(default_factory=dict)

    def choose(self, columns: list[str]) -> list[str]:
        self.columns = columns
        return self.request.choose(columns)


@dataclass
class _Passes:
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


def _revisit(
    table: Any, request: Request, schema: Schema, passes: _Passes, collect: Collect
) -> Any:
    reduce, progress, total = Revisit(schema, collect), passes.next(), None
    if not isinstance(table, Source):
        return sum_on_cluster(table, request.choose, reduce)
    state = Pass(request.choose)
    with closing(_read_ahead(table, state)) as chunks:
        for chunk in chunks:
            total = reduce(chunk) if total is None else total + reduce(chunk)
            progress(min(state.done, 1.0))
    assert total is not None
    return total


def _run_on_cluster(
    table: Any, request: Request, reduce: Reducer
) -> tuple[Schema | None, PartialSummary]:
    if reduce.schema is None:
        first = sum_on_cluster(table.partitions[:1], request.choose, reduce)
        reduce = replace(reduce, schema=request.first_schema(first.tallies, ","))
    return reduce.schema, sum_on_cluster(table, request.choose, reduce)


def _run_here(
    source: Source, request: Request, reduce: Reducer, progress: Progress, start: _Start
) -> tuple[Schema | None, PartialSummary, Pass]:
    """Without a schema, follow the one that the first chunk suggests."""
    state, count = Pass(start.choose), replace(reduce, schema=None)
    with closing(_read_ahead(source, state)) as chunks:
        total: PartialSummary | None = None
        for chunk in chunks:
            part, start.chunk = count(chunk), start.chunk or opening(chunk)
            if total is None and reduce.schema is None:
                reduce = replace(reduce, schema=request.first_schema(part.tallies, state.separator))
            if total is None or total.sums:
                part = reduce(chunk, part)
            total = total + part if total else part
            if not total.sums or total.sums.levels:
                request.check_limits(total.tallies, state.separator)
            progress(min(state.done, 1.0))
    assert total is not None
    return reduce.schema, total, state


def _read_ahead(source: Source, state: Pass) -> Generator[Chunk, None, None]:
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
