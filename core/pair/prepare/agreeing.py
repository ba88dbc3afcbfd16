"""From the terms that were asked for to those that both samples can supply."""

from dataclasses import replace

import pyarrow as pa

from ...columns.matching import clash
from ...columns.names import look_up, require
from ...columns.table import Table
from ...columns.terms import Terms
from ...errors import InputError, quote
from ...families import LINEAR
from ...files.cells import Cells
from ...notes import Note, Refusal, info
from ...summaries.contents import Contents


def agreed_terms(
    asked: Terms, in_small: Terms, offered: list[str], small: Table, big: Contents
) -> tuple[Terms, list[Note]]:
    """In the big sample's spelling; with notes on the columns that had to go."""
    terms = _terms_in(big, asked, offered, in_small)
    terms, clashes = _without_clashes(small, big, terms, asked.predictors is not None)
    notes = [*clashes, *(note for note in big.notes if note.kind == "clash")]
    if unused := [name for name in big.terms.modelled if name not in terms.modelled]:
        notes.append(info("summary_holds_more", names=unused))
    return terms, notes


def in_family_of(big: Contents, asked: Terms) -> Terms:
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


def _terms_in(big: Contents, asked: Terms, offered: list[str], in_small: Terms) -> Terms:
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
        free = [name for name in offered if name not in in_small.roles.values()]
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
