"""From the tables to the checked rows beside the rest, with a stand-in in numbers."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...arrays import Array
from ...columns.events import as_events, two_values
from ...columns.guessing import as_numbers
from ...columns.labels import GAP, Labels, label
from ...columns.names import NO, YES, answer_key, look_up, require
from ...columns.reading import Reading
from ...columns.rows import check_enough, usable_rows
from ...columns.schema import check_number
from ...columns.table import Table, in_file_rows
from ...columns.terms import Terms
from ...drawing.origin import Origin
from ...errors import InputError, quote
from ...families import LINEAR, family_taking
from ...files.cells import Chunk
from ...files.source import Source, as_source
from ...notes import Note, Refusal, about, gravest_first, info, serious, warning
from ...summaries.contents import Contents
from ...summaries.passes import Progress
from ...summaries.summary import open_big
from ..prepare.samples import in_working_units
from ..prepare.steps import prepare_rows
from ..suggest.first_look import first_look
from . import checks
from .chosen import AT_RANDOM, BY_STAND_IN, BY_TRUTH, strata_of
from .labels import Blanks, scores_for
from .model import StandInModel
from .split import Rest, checked_rows, shared_rows, some_rows

_NO_ANSWER = re.compile(r"(not?|un) ?(checked|reviewed|labell?ed|sure|clear|known)|pending|tbd|\?")
_OTHERWISE_SAID = ("shared_rows", "swapped", "check_units", "one_shared_column", "recoded_pair")


def prepare_stand_in(
    small: object,
    big: object,
    terms: Terms,
    stand_in: str,
    guess: bool,
    progress: Progress | None,
    chosen: str = AT_RANDOM,
) -> StandInModel:
    """`terms` are the response's. With `guess`, its values decide whether it is a yes or no."""
    source = as_source(small, "the small sample" if big is not None else "the table")
    checked, places, size = checked_rows(source, terms.response, terms.missing)
    response, column = (require(n, checked.cells, checked.name) for n in (terms.response, stand_in))
    if len({response, column, *(terms.predictors or ())}) < 2 + len(terms.predictors or ()):
        raise InputError("The response, its stand-in and each predictor must be different columns.")
    rest = source if big is None else open_big(big)
    notes: list[Note] = []
    if isinstance(rest, Source) and _is_same(rest, source):
        rest = Rest.of(source, places)
    else:
        notes += [info("left_unchecked", response, size=size - len(places))] * (len(places) < size)
        if isinstance(rest, Source):
            shared, said = shared_rows(checked, rest, response, terms.missing)
            rest, notes = Rest.of(rest, shared), notes + said
    if isinstance(rest, Contents) and (roles := rest.terms.roles):
        raise InputError(f"A stand-in takes no {min(roles)}. Summarize the data again without.")

    y, terms, answers, said = _response(checked, replace(terms, response=response), guess)
    readable = np.flatnonzero(np.isfinite(y))
    checked, y, scores = some_rows(checked, readable), y[readable], None
    if chosen == BY_TRUTH and not answers:
        raise InputError(
            f"Rows chosen by the true answer serve only for a yes or no, and {quote(response)} is "
            "a number. Check some rows at random."
        )
    cells = {name: own for name, own in checked.cells.items() if name != response}
    if isinstance(rest, Rest):
        scores = scores_for(checked.cells[column], column, rest, terms.missing, y, answers)
        if scores:
            cells, rest = scores.put_in(cells), replace(rest, changes=(scores.put_in,))
        scored = replace(checked, cells=cells)
        cells, rest, on_blanks = _with_blanks_filled(scored, rest, column, terms)
        notes += on_blanks
    theirs = replace(terms, response=column, family=LINEAR, event=None, stands_in=True)
    theirs = replace(
        theirs, missing=tuple(own for own in terms.missing if not _names(own[0], response))
    )
    pair = prepare_rows(replace(checked, cells=cells), rest, theirs, progress, None)
    samples = in_working_units(replace(pair, terms=replace(pair.terms, family=LINEAR)))
    y, f = y[pair.small.places], np.asarray(pair.small.values[pair.terms.response])
    if pair.terms.response in pair.big.costly:  # of a summary or a Dask DataFrame
        notes.append(warning("blank_dropped", column))
    strata = strata_of(samples) if chosen == BY_STAND_IN else None
    notes += said + (checks.unlike(samples, scores) if chosen == AT_RANDOM else [])
    notes += checks.uncovered(samples, scores, strata) if strata else []
    idle = checks.markers(samples)
    notes += [*_own(n for n in pair.notes if n.column not in idle), *samples.design_notes]
    notes += checks.mistyped(checked, response, y, f, pair.small.places)
    arguments = {"response": response, "stand_in": column} | terms.arguments()
    arguments["family"] = terms.family.name
    origin = (
        Origin.of(small=small, big=big)
        if big is not None
        else Origin.of(small=small).given(big=None)
    )
    told = gravest_first(notes), origin, arguments
    return StandInModel(terms, checked, answers, samples, y, scores, *told, chosen, strata)


def _with_blanks_filled(
    checked: Table, rest: Rest, column: str, terms: Terms
) -> tuple[Chunk, Rest, list[Note]]:
    """Both tables, with one value in place of each stand-in that has none."""
    look = first_look(rest.whole)
    assert isinstance(look, Table)
    name = require(column, look.cells, look.name)
    readings = [
        as_numbers(column, checked.tallies[column], checked.habits),
        Reading("number") if rest.changes else as_numbers(name, look.tallies[name], look.habits),
    ]
    own, others = (Blanks(column, reading, terms.missing) for reading in readings)
    values = own.numbers(checked.cells)
    size = int(np.isnan(values).sum()) + others.counted(rest)
    if not size or np.isnan(values).all():
        return checked.cells, rest, []
    own, others = (replace(one, value=float(np.nanmean(values))) for one in (own, others))
    notes = [info("blank_stand_in", column, size=size), *readings[0].notes, *readings[1].notes]
    return own.put_in(checked.cells), replace(rest, changes=(*rest.changes, others.put_in)), notes


def _names(column: str, response: str) -> bool:
    return bool(column and look_up(column, [response], ""))


def _is_same(one: Source, other: Source) -> bool:
    if isinstance(one.content, pd.DataFrame) or isinstance(other.content, pd.DataFrame):
        return one.content is other.content
    return (one.content, one.sheet) == (other.content, other.sheet)


class _Response(NamedTuple):
    y: Array  # of each checked row, with NaN where it cannot be read
    terms: Terms  # with the family settled
    answers: tuple[str, ...]
    notes: list[Note]


def _response(checked: Table, terms: Terms, guess: bool) -> _Response:
    name, cells = terms.response, checked.cells[terms.response]
    tally = checked.tallies[name]
    values = two_values([tally]) or []
    all_alike = len(values) == 1 and values[0] in YES | NO
    if guess and (len(values) == 2 or all_alike or not tally.mostly_numbers):
        terms = replace(terms, family=family_taking("event"))
    _check_strays(checked, terms)
    if terms.family.takes("event") and all_alike:
        event = ("0", "1") if tally.mostly_numbers else ("no", "yes")
        event = event[::-1] if answer_key(terms.event or "") in NO else event
        doubt = [warning("only_yes", name)] if values[0] in YES else []
        has_it = (values[0] in YES) == (event[1] in YES)
        return _Response(np.full(len(cells), float(has_it)), terms, event, doubt)
    if terms.family.takes("event"):
        reading = as_events(name, [tally], terms.event, checked.name)
    else:
        check_number(name, tally, checked.name, "The response")
        reading = as_numbers(name, tally, checked.habits)
    y = reading.numbers(cells)
    rows = usable_rows(
        {name: cells}, {name: y}, Terms(name, ()), checked.name, len(y), strict=False
    )
    check_enough(len(rows), checked.name, rows.dropped)
    if not reading.event and not np.ptp(y[rows.kept]):
        raise InputError(f"{quote(name)} is the same in every checked row. Check more rows.")
    notes = in_file_rows(checked.source, [*reading.notes, *rows.dropped.notes(terms)])
    return _Response(np.where(rows.kept, y, np.nan), terms, reading.event, about("small", notes))


def stray_answers(table: Table, name: str) -> list[str]:
    """Words such as “unsure” among yes and no, or most of a column of numbers."""
    tally, cells = table.tallies[name], table.cells[name]
    spellings = Labels.of(cells).spellings()
    spellings.pop(GAP, None)
    words = {key: label(own) for key, own in spellings.items() if key not in YES | NO}
    if len(spellings) <= 2 or tally.mostly_numbers:
        return []
    if tally.numbers:
        return [text for key, text in words.items() if not re.search(r"\d", key)]
    if len(spellings) - len(words) >= 2:
        return list(words.values())
    return [text for key, text in words.items() if _NO_ANSWER.fullmatch(key)]


def _check_strays(checked: Table, terms: Terms) -> None:
    if strays := stray_answers(checked, terms.response):
        raise Refusal(serious("stray_answers", terms.response, codes=strays, where=checked.name))


def _own(notes: Iterable[Note]) -> list[Note]:
    """What a row stands for cannot be declared here, so the cure is another."""
    kept = [note for note in notes if note.kind not in _OTHERWISE_SAID]
    return [replace(n, kind="not_plain_rows") if "argument" in n.facts else n for n in kept]
