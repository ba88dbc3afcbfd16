"""From two tables to checked samples: all of a fit that does not depend on how it borrows."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from ...columns.names import look_up
from ...columns.table import Table, file_rows
from ...columns.terms import Terms
from ...errors import NoColumn
from ...families import LINEAR
from ...notes import Note, Refusal, gravest_first, info, serious, warning
from ...summaries.contents import Contents
from ...summaries.passes import Progress
from . import checks
from .align import Pair, align
from .controls import as_controls, control_value
from .meanings import said_once
from .opening import Sources, open_sources
from .outliers import outliers
from .samples import Samples, in_working_units
from .sources import align_sources, in_its_source


def prepare(
    small: object,
    big: object,
    terms: Terms,
    progress: Progress | None = None,
    source_column: str | None = None,
    controls: Mapping[str, str] | None = None,
) -> Samples:
    """Line the samples up, put them in working units, and check them.

    They are read again if the big one has to be taken as controls, or if a column that cost rows
    turns out to have no term. `controls` has the value that a big sample's rows would have in a
    treatment's column.
    """
    table, big = Table.of(small, "the small sample"), open_sources(big, source_column)
    apart = (
        [source_column] if source_column and look_up(source_column, table.cells, table.name) else []
    )
    assumed: list[Note] = []
    pair = None
    while pair is None:
        try:
            pair = _aligned(table, big, terms, progress, apart)
        except NoColumn as lack:
            big, note = _despite(lack, table, big, terms, (controls or {}).get(lack.column))
            assumed.append(note)
    samples = in_working_units(pair)
    if idle := _idle_and_costly(samples, rereadable=not isinstance(big, Contents | Sources)):
        assumed += [note for note in samples.design_notes if note.kind != "gaps_kept"]
        samples = in_working_units(_aligned(table, big, terms, progress, [*idle, *apart]))
    return checked(replace(samples, design_notes=[*assumed, *samples.design_notes]), table, big)


def _despite(
    lack: NoColumn, small: Table, big: object, terms: Terms, control: str | None
) -> tuple[object, Note]:
    """The big sample as controls, if the column that it lacks is a treatment."""
    if lack.where != small.name and look_up(lack.column, [terms.response], ""):
        raise Refusal(serious("no_response", lack.column, said=str(lack))) from None
    value = None
    if lack.column in (terms.predictors or ()):
        value = control or control_value(small, lack.column)
    if value is None or (controls := as_controls(big, lack, value)) is big:
        raise lack
    return controls, warning("controls", lack.column, value=value)


def _aligned(
    small: Table, big: object, terms: Terms, progress: Progress | None, without: Collection[str]
) -> Pair:
    if isinstance(big, Sources):
        return align_sources(small, big, terms, progress, without)
    return align(small, big, terms, progress, without)


def prepare_rows(
    small: Table, big: object, terms: Terms, progress: Progress | None, source_column: str | None
) -> Pair:
    """For a question that fits no regression. Its notes are on the data, and not on a model."""
    big = open_sources(big, source_column)
    pair = _aligned(small, big, replace(terms, tabulated=True), progress, ())
    plain = replace(pair.terms, family=LINEAR, exposure=None)
    samples = in_working_units(replace(pair, terms=plain))
    found = [_in_its_file(note, small, big, samples) for note in outliers(samples)]
    if pair.terms.family.takes("event"):  # a rare event is far from a linear fit
        found = [note for note in found if note.column != plain.response]
    notes = [*pair.notes, *found, *checks.on_data(samples, found, pair.terms.family)]
    return replace(pair, notes=gravest_first(said_once(notes, pair.big.readings)))


def checked(samples: Samples, table: Table, big: object = None) -> Samples:
    """With all the notes on these data."""
    found = [_in_its_file(note, table, big, samples) for note in outliers(samples)]
    notes = [*samples.notes, *found, *checks.warnings(samples, found), *samples.design_notes]
    notes += checks.borrowed(samples)
    if samples.design.terms.response in samples.design.terms.logs:
        notes.append(info("logged"))
    notes = gravest_first(said_once(notes, samples.big.readings))
    return replace(samples, notes=notes, design_notes=[], fingerprints=None, parts=())


def _in_its_file(note: Note, small: Table, big: object, samples: Samples) -> Note:
    """With its rows numbered as their file has them."""
    table = small.source if note.sample == "small" else big
    if isinstance(table, Sources):
        name, note = in_its_source(note, samples)
        table = table.tables.get(name)
    return replace(note, rows=file_rows(table, note.rows))


def _idle_and_costly(samples: Samples, *, rereadable: bool) -> list[str]:
    """Columns that ended up with no term, and to which rows were lost all the same."""
    used = {name for feature in samples.design.features for name, _ in feature}
    costly = {*samples.small.dropped.by_column, *(samples.big.costly if rereadable else ())}
    return [name for name in samples.terms.modelled[1:] if name in costly - used]
