"""Lining up the two samples: the same columns, read by one schema."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from ...columns.guessing import as_numbers
from ...columns.matching import category_notes
from ...columns.missing import EVERY_COLUMN
from ...columns.names import look_up, require
from ...columns.reading import Reading
from ...columns.rows import Dropped, Rows, check_enough
from ...columns.schema import Offer, Request, check_number, resolve
from ...columns.table import Table
from ...columns.terms import Terms
from ...columns.unfit import UNNAMED
from ...errors import InputError, listing
from ...files.source import Source
from ...notes import Note, about, info, warning
from ...summaries.contents import Contents
from ...summaries.partial_summary import Collectors
from ...summaries.passes import Progress
from ...summaries.row_sample import Fingerprints, RowSample
from ...summaries.stream import Streamed, name_of, stream
from .agreeing import agreed_terms, in_family_of
from .codings import coding_notes
from .meanings import check_two_answers, undeclared_in_small
from .roles import check_roles, role_notes
from .small_rows import small_rows


@dataclass(frozen=True, eq=False)
class Pair:
    terms: Terms  # in the big sample's spelling
    small: Rows
    small_readings: dict[str, Reading]
    big: Contents
    row_sample: RowSample | None  # a saved summary has no rows
    fingerprints: Fingerprints | None
    notes: list[Note]
    small_roles: dict[str, str]  # the big sample's are in its own terms
    sources: dict[str, Contents] = field(default_factory=dict)  # the parts of `big`, if several
    parts: tuple[Streamed | Contents, ...] = ()  # each big sample, to be read again if it has rows


def unfit_columns(small: Table) -> dict[str, Note]:
    """Why a column is no default predictor. Of categories, the big sample is the better judge."""
    return {
        name: reading.unfit
        for name, reading in small.readings.items()
        if reading.unfit
        and (reading.kind != "category" or name.startswith(UNNAMED) or small.cells[name].repeated)
    }


def align(
    small: Table,
    big: object,
    asked: Terms,
    progress: Progress | None,
    without: Collection[str] = (),
    among_several: bool = False,
) -> Pair:
    """`big` comes from `open_big`. The columns in `without` are left out, with no note.

    1. `in_small` is what was `asked`, in the small sample's spelling and with its roles.
    2. The big sample is read, for the columns that the small one offers. A summary is read already.
    3. `agreed` has the predictors that both can supply, in the big sample's spelling.
    4. The small sample's rows are read as the big one's were.
    """
    inherited = big.terms.missing if isinstance(big, Contents) else ()
    missing = tuple(dict.fromkeys(inherited + asked.missing))
    small = small.without(missing)
    asked = in_family_of(big, asked) if isinstance(big, Contents) else asked
    in_small = resolve(asked, small.cells, small.name, roles_optional=True)
    _check_response(small, in_small)
    skipped = {look_up(name, small.cells, small.name) for name in without}
    offered, notes = _offered(small, in_small, big, skipped)
    asked = _less(skipped, asked, in_small, offered) if skipped else asked

    part = (
        big
        if isinstance(big, Contents)
        else _read_big(small, big, asked, in_small, offered, progress, among_several)
    )
    contents, collected = (
        (part, {}) if isinstance(part, Contents) else (part.contents, part.collected)
    )

    agreed, said = agreed_terms(asked, in_small, offered, small, contents)
    agreed, notes = replace(agreed, missing=missing), notes + said
    if asked.predictors is None:
        free = [name for name in offered if name not in in_small.reserved]
        notes += _unshared(small, free, agreed, contents, notes)
    if not among_several:  # another of them may have the column
        _check_options(small, asked, in_small, contents)
    check_enough(contents.rows, contents.source, Dropped())

    rows, readings, said = small_rows(small, agreed, in_small.roles, contents)
    notes += [*about("small", said), *undeclared_in_small(small, in_small, agreed, rows)]
    notes += [*contents.notes, *_notes_on_both(agreed, in_small, rows, contents)]
    seen = collected.get("rows"), collected.get("prints")
    return Pair(agreed, rows, readings, contents, *seen, notes, in_small.roles, parts=(part,))


def _check_response(small: Table, terms: Terms) -> None:
    if terms.trials or not terms.family.takes("event"):
        check_number(terms.response, small.tallies[terms.response], small.name, "The response")
    else:
        check_two_answers(small, terms)


def _offered(
    small: Table, terms: Terms, big: object, skipped: Collection[str | None]
) -> tuple[list[str], list[Note]]:
    """The columns that may enter the model; and, unless some were named, why others may not."""
    spoken_for = (*terms.needed, *terms.mentioned, *_dates_held(small, big))
    unfit = {name: why for name, why in unfit_columns(small).items() if name not in spoken_for}
    notes = [why for name, why in unfit.items() if not _is_blank(small, name)]
    offered = [name for name in small.cells if name not in unfit and name not in skipped]
    return offered, notes if terms.predictors is None else []


def _less(
    skipped: Collection[str | None], asked: Terms, in_small: Terms, offered: list[str]
) -> Terms:
    """What would have been asked, had the table lacked these columns."""
    kept = [name for name in in_small.predictors or offered if name not in skipped]
    fewer = in_small.limited_to(kept).with_roles(asked.roles)
    return fewer if in_small.predictors else replace(fewer, predictors=None)


def _notes_on_both(agreed: Terms, in_small: Terms, rows: Rows, big: Contents) -> list[Note]:
    notes = []
    for column, levels in rows.spellings().items():
        theirs, spelling = big.sums.levels[column], big.readings[column].spelling
        notes += category_notes(column, levels, theirs, spelling)
    notes += [*role_notes(in_small, rows, big), *coding_notes(agreed, rows, big)]
    return notes + _notes_on_options(agreed, big)


def _notes_on_options(terms: Terms, big: Contents) -> list[Note]:
    holds_more = bool(set(big.terms.modelled) - set(terms.modelled))
    notes = [info("exposure", terms.exposure)] if terms.exposure else []
    if big.working and (holds_more or terms.intercept != big.terms.intercept):
        model = terms.family.words.model
        notes.append(warning("approximate", how="is of a larger model", model=model))
    for column, codes in terms.missing:
        kind = "missing_codes" if column == EVERY_COLUMN else "missing_codes_in"
        notes.append(info(kind, column, codes=list(codes)))
    return notes


def _dates_held(small: Table, big: object) -> list[str]:
    """A summary holds a date only if that was asked for."""
    if not isinstance(big, Contents):
        return []
    dates = [name for name, reading in small.readings.items() if reading.kind == "date"]
    return [name for name in dates if look_up(name, big.terms.modelled, big.source)]


def _is_blank(small: Table, name: str) -> bool:
    return name.startswith(UNNAMED) and small.readings[name].kind == "empty"


def _read_big(
    small: Table,
    big: object,
    asked: Terms,
    in_small: Terms,
    offered: list[str],
    progress: Progress | None,
    among_several: bool,
) -> Streamed:
    offered = [name for name in offered if not in_small.predictors or name in in_small.needed]
    response = in_small.response
    reading = as_numbers(response, small.tallies[response], small.habits)
    responses = reading.numbers(small.cells[response])
    if any(look_up(name, small.cells, small.name) == response for name in asked.logs):
        responses = np.log(responses[responses > 0])
    if asked.family.takes("event"):
        responses = np.array([0.0, 1.0])
    offer = Offer(
        small.name,
        {name: small.tallies[name] for name in offered},
        {name: small.readings[name] for name in offered},
        in_small.trials is not None,
    )
    decimal = big.decimal if isinstance(big, Source) else None
    request = Request(asked, name_of(big), decimal, offer, among_several)
    collectors: Collectors = {
        "rows": RowSample.collect,
        "prints": partial(Fingerprints.collect, np.unique(responses)),
    }
    return stream(big, request, collectors, progress)


def _unshared(
    small: Table, offered: list[str], terms: Terms, big: Contents, notes: list[Note]
) -> list[Note]:
    left_out = [note.column for note in (*notes, *big.notes) if note.kind in ("left_out", "clash")]
    known = {look_up(name, small.cells, small.name) for name in (*terms.modelled, *left_out)}
    unshared = [name for name in offered if name not in known]
    if unshared and not terms.predictors:
        raise InputError(
            f"The samples share no predictor: {big.source} has none of {listing(unshared)}. "
            "Give matching columns the same name, or ask for no predictors to compare the means."
        )
    return [info("unshared", names=unshared)] if unshared else []


def _check_options(small: Table, asked: Terms, in_small: Terms, big: Contents) -> None:
    check_roles(asked, in_small, big)
    for name, _ in asked.missing:
        if name != EVERY_COLUMN and look_up(name, big.terms.needed, big.source) is None:
            require(name, small.cells, small.name)
