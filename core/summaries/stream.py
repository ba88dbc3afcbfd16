"""`summarize`: one pass over a big sample, or two if its end changes how its start is read."""

import itertools
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

from ..columns.rows import check_enough
from ..columns.schema import Plan, Request, check
from ..columns.table import carried_notes, no_rows
from ..columns.terms import Terms
from ..files.cells import Chunk
from ..files.source import Pass, Progress, Source, as_source
from .cluster import is_dask, run_on_cluster
from .partial_summary import Piece, Watcher, count_only, reduce_chunk
from .summary import Summary

ROLE = "the big sample"


def summarize(
    big: object,
    response: str,
    predictors: Iterable[str] | None = None,
    *,
    weights: str | None = None,
    categories: Iterable[str] = (),
    logs: Iterable[str] = (),
    products: Iterable[Sequence[str]] = (),
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    progress: Progress | None = None,
) -> Summary:
    """Reduce a DataFrame, a file (streamed) or a Dask DataFrame to what `fit` needs of it.

    The options are those of `fit` and `read_table`. `progress` is called with the fraction read.
    """
    terms = Terms.of(response, predictors, weights, categories, logs, products)
    if not is_dask(big):
        big = as_source(big, ROLE, sheet=sheet, decimal=decimal, encoding=encoding)
    return summarize_request(big, Request(terms, name_of(big), decimal), progress)


def name_of(big: object) -> str:
    return big.name if isinstance(big, Source) else ROLE


def summarize_request(
    big: object,
    request: Request,
    progress: Progress | None = None,
    new_watcher: Callable[[], Watcher] | None = None,
) -> Summary:
    """`new_watcher` is called before each pass, for a function to show the clean rows to."""

    def run(plan: Plan | None) -> tuple[Plan | None, Piece, Pass]:
        if isinstance(big, Source):
            return _run_here(big, request, plan, progress, new_watcher() if new_watcher else None)
        return *run_on_cluster(big, request, plan), Pass()

    used, piece, state = run(None)
    if not piece.size:
        raise no_rows(request.where)
    plan = request.plan(piece.tallies, state.separator)
    check(plan, piece.tallies, request.where)
    if plan != used:
        _, piece, state = run(plan)
    if piece.trouble:
        raise piece.trouble
    assert piece.moments is not None
    plan.terms.check_size({name: list(keys) for name, keys in piece.levels.items()})
    if not piece.moments.rows:
        check_enough(0, request.where, piece.dropped)
    carried = carried_notes(big, plan.readings) if isinstance(big, Source) else []
    notes = (*state.notes, *carried, *plan.notes, *piece.dropped.notes())
    if progress:
        progress(1.0)
    return Summary(plan.terms, piece.moments, piece.levels, notes, request.where)


def _run_here(
    source: Source,
    request: Request,
    plan: Plan | None,
    progress: Progress | None,
    watch: Watcher | None,
) -> tuple[Plan | None, Piece, Pass]:
    """Without a plan, follow the one that the first chunk suggests."""
    state = Pass()
    with closing(_read_ahead(source.chunks(state))) as chunks:
        first = next(chunks)
        plan = plan or request.first_plan(count_only(first).tallies, state.separator)
        total: Piece | None = None
        for chunk in itertools.chain([first], chunks):
            if plan and (total is None or total.moments):
                piece = reduce_chunk(chunk, plan, source.name, watch)
            else:
                piece = count_only(chunk)
            total = total + piece if total else piece
            if not total.moments or total.levels:
                request.check_limits(total.tallies, state.separator)
            if progress:
                progress(min(state.done, 1.0))
    assert total is not None
    return plan, total, state


def _read_ahead(chunks: Iterator[Chunk]) -> Generator[Chunk, None, None]:
    """Parse the next two chunks in a thread while the caller works on this one."""
    with ThreadPoolExecutor(1) as thread:
        coming = deque(thread.submit(next, chunks, None) for _ in range(2))
        while (chunk := coming.popleft().result()) is not None:
            coming.append(thread.submit(next, chunks, None))
            yield chunk
