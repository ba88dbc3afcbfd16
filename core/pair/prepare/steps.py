"""From two tables to checked samples: all of a fit that does not depend on how it borrows."""

from dataclasses import replace

from ...columns.table import Table, file_rows
from ...columns.terms import Terms
from ...notes import gravest_first, info
from ...summaries.contents import Contents
from ...summaries.stream import Progress
from ...summaries.summary import open_big
from . import checks
from .align import align
from .meanings import said_once
from .outliers import outliers
from .samples import Samples, in_working_units


def prepare(small: object, big: object, terms: Terms, progress: Progress | None = None) -> Samples:
    table, big = Table.of(small, "the small sample"), open_big(big)
    samples = in_working_units(align(table, big, terms, progress))
    if idle := _idle_and_costly(samples, rereadable=not isinstance(big, Contents)):
        why = [note for note in samples.notes if note.kind != "gaps_kept"]
        samples = in_working_units(align(table, big, terms, progress, idle))
        samples = replace(samples, notes=[*why, *samples.notes])
    sources = {"small": table.source, "big": big}
    found = [
        replace(note, rows=file_rows(sources.get(note.sample), note.rows))
        for note in outliers(samples)
    ]
    notes = [*samples.pair.notes, *found, *checks.warnings(samples, found), *samples.notes]
    notes += checks.borrowed(samples)
    if samples.design.terms.response in samples.design.terms.logs:
        notes.append(info("logged"))
    pair = replace(samples.pair, fingerprints=None, notes=[])
    return replace(samples, pair=pair, notes=gravest_first(said_once(notes, pair.big.readings)))


def _idle_and_costly(samples: Samples, *, rereadable: bool) -> list[str]:
    """Columns that ended up with no term, and to which rows were lost all the same."""
    pair = samples.pair
    used = {name for feature in samples.design.features for name, _ in feature}
    costly = {*pair.small.dropped.by_column, *(pair.big.costly if rereadable else ())}
    return [name for name in pair.terms.modelled[1:] if name in costly - used]
