"""From a big table to its summary's contents, with the notes on how it was read.

A yes/no or count response takes further passes, for its likelihood.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from ..columns.matching import spelling_notes
from ..columns.missing import without_codes
from ..columns.rows import BadCell, check_enough, heavy_loss, lost_groups
from ..columns.schema import Request, Schema
from ..columns.table import carried_notes, file_rows, in_file_rows, with_signs
from ..files.source import Source
from ..notes import Note, about
from .contents import Contents
from .likelihood import maximise
from .odd_rows import odd_rows
from .partial_summary import Collectors, PartialSummary, Sums
from .passes import Collect, Progress, SharedProgress, Summed, revisit, sum_table
from .row_sample import RowSample
from .undeclared import undeclared_in_big

ROLE = "the big sample"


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
    iterated = request.terms.family.reweighted or request.terms.tabulated
    maximised = maximised and not request.terms.tabulated
    bar = SharedProgress(progress, iterated)
    if iterated and maximised:
        collectors = {**collectors, "rows": RowSample.collect}
    summed = sum_table(table, request, collectors, bar)
    schema, total, sums = summed.schema, summed.total, _checked(summed.total, table, request)
    assert schema is not None
    schema.terms.check_size({name: list(keys) for name, keys in sums.levels.items()})
    notes = _notes(table, summed, schema, sums)
    again, working = partial(revisit, table, request, schema, bar), None
    if iterated and maximised:
        working, said = maximise(schema.terms, sums, total.collected["rows"], again, request)
        notes += said
    contents = Contents(
        terms=schema.terms,
        readings=with_signs(schema.readings, table),
        sums=sums,
        size=total.size,
        costly=tuple(total.dropped.by_column),
        notes=tuple(about("big", notes)),
        source=request.where,
        working=working,
    )
    if progress and maximised:
        progress(1.0)
    return Streamed(contents, total.collected, again)


def _checked(total: PartialSummary, table: object, request: Request) -> Sums:
    """Raises the trouble that the pass carried along, now that the schema is sure."""
    if isinstance(total.trouble, BadCell):
        raise BadCell(file_rows(table, [total.trouble.row])[0], total.trouble.message)
    if total.trouble:
        raise total.trouble
    assert total.sums is not None
    rows = total.sums.moments.rows
    # A summary may be of a row or two, since it can be added to others.
    if not rows or (request.small is not None and total.dropped.cases):
        check_enough(rows, request.where, total.dropped)
    return total.sums


def _notes(table: object, summed: Summed, schema: Schema, sums: Sums) -> list[Note]:
    terms, dropped = schema.terms, summed.total.dropped
    notes = [
        *(note for note in summed.state.notes if not note.column or note.column in schema.readings),
        *carried_notes(table, schema.readings),
        *schema.notes,
        *in_file_rows(table, dropped.notes(terms)),
        *heavy_loss(sums.moments.rows, dropped, terms),
    ]
    if not terms.group:
        if isinstance(table, Source):
            notes += undeclared_in_big(table, summed.opening, summed.columns, terms, sums.levels)
        return notes
    notes += lost_groups(sums.levels[terms.group], dropped, terms.group)
    for name, levels in sums.levels.items():
        if name in schema.readings:  # a pair of samples is told of these when they are lined up
            found = spelling_notes(name, levels, schema.readings[name].spelling)
            notes += [note for note in found if note.warns]
    if isinstance(table, Source):
        notes += odd_rows(without_codes(summed.opening, terms.missing), terms)
    return notes
