"""Lining up the two samples: the same columns, read by one schema."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa

from ...columns.guessing import as_numbers
from ...columns.matching import category_notes, clash
from ...columns.missing import EVERY_COLUMN
from ...columns.names import look_up, require
from ...columns.reading import Reading
from ...columns.rows import Dropped, Rows, check_enough
from ...columns.schema import Offer, Request, check_number, resolve
from ...columns.table import Table
from ...columns.terms import Terms
from ...columns.unfit import UNNAMED
from ...errors import InputError, listing, quote
from ...families import LINEAR
from ...files.cells import Cells
from ...files.source import Source
from ...notes import Note, Refusal, about, info, warning
from ...summaries.contents import Contents
from ...summaries.partial_summary import Collectors
from ...summaries.row_sample import Fingerprints, RowSample
from ...summaries.stream import Progress, Streamed, name_of, stream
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
    """`big` comes from `open_big`. The columns in `without` are left out, with no note."""
    inherited = big.terms.missing if isinstance(big, Contents) else ()
    missing = tuple(dict.fromkeys(inherited + asked.missing))
    small = small.without(missing)
    if isinstance(big, Contents):
        asked = _in_family_of(big, asked)
    own = resolve(asked, small.cells, small.name, roles_optional=True)
    if own.trials or not own.family.takes("event"):
        check_number(own.response, small.tallies[own.response], small.name, "The response")
    else:
        check_two_answers(small, own)
    unfit = _not_offered(small, own, big)
    notes = []
    if asked.predictors is None:
        notes = [why for name, why in unfit.items() if not _is_blank(small, name)]
    skipped = {look_up(name, small.cells, small.name) for name in without}
    offered = [name for name in small.cells if name not in unfit and name not in skipped]
    if skipped:
        kept = [name for name in own.predictors or offered if name not in skipped]
        asked = own.limited_to(kept).with_roles(asked.roles)
        asked = asked if own.predictors else replace(asked, predictors=None)

    collected: dict[str, Any] = {}
    part: Streamed | Contents
    if isinstance(big, Contents):
        contents = part = big
    else:
        wanted = [name for name in offered if not own.predictors or name in own.needed]
        part = _read_big(small, big, asked, own, wanted, progress, among_several)
        contents, collected = part.contents, part.collected
    terms = replace(_terms_in(contents, asked, offered, own), missing=missing)
    terms, clashes = _without_clashes(small, contents, terms, asked.predictors is not None)
    notes += [*clashes, *(note for note in contents.notes if note.kind == "clash")]
    if unused := [name for name in contents.terms.modelled if name not in terms.modelled]:
        notes.append(info("summary_holds_more", names=unused))
    if asked.predictors is None:
        notes += _unshared(
            small, [n for n in offered if n not in own.reserved], terms, contents, notes
        )
    if not among_several:  # another of them may have the column
        _check_options(small, asked, own, contents)
    check_enough(contents.rows, contents.source, Dropped())

    rows, readings, small_notes = small_rows(small, terms, own.roles, contents)
    notes += [*about("small", small_notes), *undeclared_in_small(small, own, terms, rows)]
    notes += contents.notes
    for column, levels in rows.spellings().items():
        notes += category_notes(
            column, levels, contents.sums.levels[column], contents.readings[column].spelling
        )
    notes += [*role_notes(own, rows, contents), *coding_notes(terms, rows, contents)]
    notes += _notes_on_options(terms, contents, holds_more=bool(unused))
    row_sample, prints = collected.get("rows"), collected.get("prints")
    return Pair(
        terms, rows, readings, contents, row_sample, prints, notes, own.roles, parts=(part,)
    )


def _not_offered(small: Table, own: Terms, big: object) -> dict[str, Note]:
    spoken_for = (*own.needed, *own.mentioned, *_dates_held(small, big))
    return {name: why for name, why in unfit_columns(small).items() if name not in spoken_for}


def _notes_on_options(terms: Terms, big: Contents, *, holds_more: bool) -> list[Note]:
    notes = [info("exposure", terms.exposure)] if terms.exposure else []
    if big.working and (holds_more or terms.intercept != big.terms.intercept):
        model = terms.family.words.model
        notes.append(warning("approximate", how="is of a larger model", model=model))
    for column, codes in terms.missing:
        kind = "missing_codes" if column == EVERY_COLUMN else "missing_codes_in"
        notes.append(info(kind, column, codes=list(codes)))
    return notes


def _in_family_of(big: Contents, asked: Terms) -> Terms:
    """A summary's family, event and exposure come with it, and its roles but for the weights."""
    held, values = big.terms, big.readings[big.terms.response].event
    same_event = True
    if asked.event is not None and values:
        named = big.readings[held.response].numbers(Cells(pa.array([asked.event])))
        same_event = named[0] == 1
    same_exposure = not asked.exposure or look_up(asked.exposure, [held.exposure or ""], "")
    if asked.family not in (LINEAR, held.family) or not same_event or not same_exposure:
        raise InputError(
            f"The summary of {big.source} was made for a {held.family.words.model} model, without "
            "this family, event or exposure. Summarize the data again with them."
        )
    roles = replace(held, weights=None).roles | asked.roles
    return replace(asked, family=held.family, exposure=held.exposure).with_roles(roles)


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
    own: Terms,
    offered: list[str],
    progress: Progress | None,
    among_several: bool,
) -> Streamed:
    response = own.response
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
        own.trials is not None,
    )
    decimal = big.decimal if isinstance(big, Source) else None
    request = Request(asked, name_of(big), decimal, offer, among_several)
    collectors: Collectors = {
        "rows": RowSample.collect,
        "prints": partial(Fingerprints.collect, np.unique(responses)),
    }
    return stream(big, request, collectors, progress)


def _terms_in(big: Contents, asked: Terms, offered: list[str], own: Terms) -> Terms:
    """The asked terms among a summary's. Its options come with their columns."""
    held, where = big.terms, big.source
    terms = asked.renamed(lambda name: require(name, held.measured, f"the summary of {where}"))
    if terms.response != held.response:
        raise InputError(
            f"The summary of {where} has the response {quote(held.response)}. Use that response, "
            "or summarize the data again."
        )
    chosen = terms.predictors
    if chosen is None:
        free = [name for name in offered if name not in own.roles.values()]
        shared = {look_up(name, held.modelled, where) for name in free}
        chosen = tuple(name for name in held.modelled[1:] if name in shared)
    if (
        set(terms.logs) - set(held.logs)
        or set(terms.categories) - big.sums.levels.keys()
        or set(map(frozenset, terms.products)) - set(map(frozenset, held.products))
    ):
        raise InputError(
            f"The summary of {where} was made without these categories, logs or products. "
            "Summarize the data again with them."
        )
    return replace(
        terms.with_roles({}),
        logs=held.logs,
        products=held.products,
        keep_gaps=terms.keep_gaps or held.keep_gaps,
        baseline=tuple(dict(held.baseline + terms.baseline).items()),
    ).limited_to(chosen)


def _without_clashes(
    small: Table, big: Contents, terms: Terms, named: bool
) -> tuple[Terms, list[Note]]:
    clashes = []
    for name in terms.predictors or ():
        mine, levels = require(name, small.cells, small.name), big.sums.levels.get(name)
        if big.readings[name].words == "ticks" and not small.tallies[mine].filled:
            continue
        reading, dates = small.readings[mine], bool(big.readings[name].dates)
        if why := clash(name, reading, small.tallies[mine], levels, small.name, dates=dates):
            if named or name in terms.mentioned:
                raise Refusal(replace(why, kind="refused"))
            clashes.append(why)
    out = {why.column for why in clashes}
    return terms.limited_to(name for name in terms.modelled[1:] if name not in out), clashes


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


def _check_options(small: Table, asked: Terms, own: Terms, big: Contents) -> None:
    check_roles(asked, own, big)
    for name, _ in asked.missing:
        if name != EVERY_COLUMN and look_up(name, big.terms.needed, big.source) is None:
            require(name, small.cells, small.name)
