"""Lining up the two samples: the same columns, read the same way."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array
from ..columns.matching import category_notes, conflict, read_as
from ..columns.names import look_up, require
from ..columns.rows import Dropped, Rows, check_enough, complete_rows
from ..columns.schema import Request, check_number
from ..columns.table import Table, carried_notes
from ..columns.terms import Terms
from ..errors import InputError, listing, quote
from ..files.cells import Labels
from ..files.source import Progress, Source, as_source
from ..summaries import stored
from ..summaries.cluster import is_dask
from ..summaries.row_sample import Glimpse
from ..summaries.stream import ROLE, name_of, summarize_request
from ..summaries.summary import Summary


@dataclass(frozen=True)
class Pair:
    terms: Terms  # in the big sample's spelling
    small: Rows
    big: Summary
    glimpse: Glimpse
    notes: list[str]


def open_big(big: object) -> object:
    """A Summary, a Dask DataFrame, or a Source that holds a table."""
    if isinstance(big, Summary) or is_dask(big):
        return big
    source = as_source(big, ROLE)
    return stored.load(source) if stored.is_summary(source) else source


def unfit_columns(small: Table) -> dict[str, str]:
    """Why a column is no default predictor. Of categories, the big sample is the better judge."""
    return {
        name: reading.unfit
        for name, reading in small.readings.items()
        if reading.unfit and (reading.kind != "category" or name.startswith("Unnamed: "))
    }


def pair_up(small: Table, big: object, asked: Terms, progress: Progress | None = None) -> Pair:
    big = open_big(big)
    own = Request(asked, small.name, weights_optional=True).resolve(small.cells)
    check_number(own.response, small.cells[own.response].tally, small.name, "The response")
    spoken_for = (*own.modelled, *own.mentioned, own.weights)
    unfit = {name: why for name, why in unfit_columns(small).items() if name not in spoken_for}
    offered = [name for name in small.cells if name not in unfit]
    notes = []
    if asked.predictors is None:
        notes = [f"Left out {quote(name)}, which {why}." for name, why in unfit.items()]
    declared = [
        name
        for name in (offered if own.predictors is None else own.predictors)
        if small.cells[name].declared and name != own.response
    ]
    responses = small.cells[own.response].numbers()
    logged = own.response in own.logs
    glimpse = Glimpse(np.log(responses[responses > 0]) if logged else responses)

    def summary_for(terms: Terms, usable: Iterable[str]) -> Summary:
        request = Request(
            terms,
            name_of(big),
            big.decimal if isinstance(big, Source) else None,
            tuple(usable),
            weights_optional=True,
            declared=tuple(declared),
        )
        return summarize_request(big, request, progress, glimpse.restart)

    summary = big if isinstance(big, Summary) else summary_for(asked, offered)
    terms = _terms_in(summary, asked, offered, own.weights)
    place = {name: require(name, small.cells, small.name) for name in terms.modelled}
    clashes = {
        name: why
        for name in terms.predictors or ()
        if (why := conflict(small, place[name], summary.levels.get(name)))
    }
    for name, why in clashes.items():
        if asked.predictors is not None or name in terms.mentioned:
            raise InputError(f"The column {quote(name)} {why}. Make them agree, or leave it out.")
        notes.append(f"Left out {quote(name)}, which {why}.")
    if clashes:
        terms = replace(terms, predictors=tuple(p for p in terms.modelled[1:] if p not in clashes))
        if not isinstance(big, Summary):  # its gaps must not cost the big sample any rows
            summary = summary_for(replace(terms, weights=asked.weights), ())
    if unused := [name for name in summary.terms.modelled if name not in terms.modelled]:
        notes.append(
            f"The summary also holds {listing(unused)}. Rows with gaps there are not in it."
        )
    if asked.predictors is None:
        _note_unshared(small, own, offered, list(place.values()), summary, notes)
    if asked.weights is not None and own.weights is None and summary.terms.weights is None:
        raise InputError(
            f"Neither sample has the weights {quote(asked.weights)}. Check the column's name; "
            "a summary must have been made with its weights."
        )
    check_enough(summary.N, summary.source, Dropped())
    rows, small_notes = _small_rows(small, terms, place, own.weights, summary)
    notes += [f"Small sample: {note}" for note in small_notes]
    notes += [
        note if note.startswith("Left out") else f"Big sample: {note}" for note in summary.notes
    ]
    for column, levels in rows.spellings().items():
        notes += category_notes(column, levels, summary.levels[column])
    for sample, weights in (("small", own.weights), ("big", summary.terms.weights)):
        if weights:
            notes.append(f"The {sample} sample is weighted by {quote(weights)}.")
    return Pair(terms, rows, summary, glimpse, list(dict.fromkeys(notes)))


def _terms_in(summary: Summary, asked: Terms, offered: list[str], weights: str | None) -> Terms:
    """The asked terms among the summary's. Its logs and products come with their columns."""
    held, where = summary.terms, summary.source
    terms = asked.renamed(lambda name: require(name, held.modelled, f"the summary of {where}"))
    if terms.response != held.response:
        raise InputError(
            f"The summary of {where} has the response {quote(held.response)}. Use that response, "
            "or summarize the data again."
        )
    chosen = terms.predictors
    if chosen is None:
        shared = {look_up(name, held.modelled, where) for name in offered if name != weights}
        chosen = tuple(name for name in held.modelled[1:] if name in shared)
    if (
        set(terms.logs) - set(held.logs)
        or set(terms.categories) - summary.levels.keys()
        or set(map(frozenset, terms.products)) - set(map(frozenset, held.products))
    ):
        raise InputError(
            f"The summary of {where} was made without these categories, logs or products. "
            "Summarize the data again with them."
        )
    return replace(
        terms,
        predictors=chosen,
        weights=None,
        logs=tuple(name for name in held.logs if name in (held.response, *chosen)),
        products=tuple(pair for pair in held.products if set(pair) <= set(chosen)),
    )


def _note_unshared(
    small: Table, own: Terms, offered: list[str], used: list[str], big: Summary, notes: list[str]
) -> None:
    said = " ".join([*notes, *big.notes]).casefold()
    unshared = [
        name
        for name in offered
        if name not in (*used, own.weights) and f"left out {quote(name)}".casefold() not in said
    ]
    if unshared and len(used) == 1:
        raise InputError(
            f"The samples share no predictor: {big.source} has none of {listing(unshared)}. "
            "Give matching columns the same name, or ask for no predictors to compare the means."
        )
    if unshared:
        notes.append(f"Left out {listing(unshared)}, which the big sample does not have.")


def _small_rows(
    small: Table, terms: Terms, place: dict[str, str], weights: str | None, big: Summary
) -> tuple[Rows, list[str]]:
    columns = {name: place[name] for name in terms.modelled}
    notes = carried_notes(small.source, [*columns.values(), weights or ""])
    if renamed := [
        f"{quote(mine)} to {quote(name)}" for name, mine in columns.items() if mine != name
    ]:
        notes.append(f"Matched the column{'s' * (len(renamed) > 1)} {', '.join(renamed)}.")
    if weights is not None:
        check_number(weights, small.cells[weights].tally, small.name, "The weights")
        weights = next((name for name, mine in columns.items() if mine == weights), weights)
        columns.setdefault(weights, weights)
    values: dict[str, Array | Labels] = {
        name: read_as(small, mine, big.levels.get(name), notes) for name, mine in columns.items()
    }
    chunk = {name: small.cells[mine] for name, mine in columns.items()}
    rows = complete_rows(
        chunk, values, replace(terms, weights=weights), small.name, len(small.frame)
    )
    check_enough(len(rows), small.name, rows.dropped)
    response = big.moments.select([((terms.response, None),)])
    for where, spread in (
        (small.name, np.ptp(np.asarray(rows.values[terms.response]))),
        (big.source, response.high[0] - response.low[0]),
    ):
        if spread == 0:
            raise InputError(
                f"The response {quote(terms.response)} is constant in {where}, so there is "
                "nothing to fit. Choose another response."
            )
    return rows, [*notes, *rows.dropped.notes()]
