"""From two tables to a table of subgroups, and the notes on how they were read."""

import functools
import operator
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from ...arrays import Array, finite_exp
from ...columns.codebook import Codebook
from ...columns.labels import GAP, Labels, merge_spellings
from ...columns.names import look_up, require
from ...columns.table import Table
from ...columns.terms import Terms
from ...drawing.origin import Origin
from ...errors import InputError, listing
from ...families import Family, family_taking
from ...notes import Note, Remarks, Voice, info
from ...summaries.contents import Contents
from ...summaries.passes import Progress
from ..prepare.align import Pair
from ..prepare.steps import prepare_rows
from . import totals
from .cuts import FEW_VALUES, Bands, Categories, Cut, Values, distinct, usual_bands
from .model import estimate
from .noise import Clustered
from .totals import Seen, Subgroup, SubgroupTotals

ONLY_SMALL, ONLY_BIG, DEPARTS = "small sample only", "big sample only", "departs"
NUMBERS = ["rows", "own", "big", "estimate", "low", "high", "own_low", "own_high", "remark"]
NUMBERS += ["big_moved"]
SKEWED = 1.5  # a spread, over its mean
# On terms, of which there are none here. The table itself marks what one sample lacks.
UNSAID = ("only_in_big", "only_in_small", "approximate", "summary_holds_more")


Edges = Mapping[str, Sequence[float]]  # for each number that is cut, where its bands begin


@dataclass(frozen=True, eq=False)
class Breakdown:
    table: pd.DataFrame  # the columns of `by`, and then NUMBERS
    cuts: list[Cut]
    subgroups: list[Subgroup]  # as the table first has them
    pair: Pair  # as read
    terms: Terms
    family: Family
    event: str  # of a yes/no response
    units: int  # the small sample's independent ones
    differ: bool  # whether the trusted rows show that the subgroups differ
    notes: list[Note]
    origin: Origin
    arguments: dict[str, Any]  # of the call that repeats it, the tables and defaults aside
    stand_in: str = ""  # if the big sample has only that
    voice: Voice = "python"
    book: Codebook = field(default_factory=Codebook)

    @property
    def n(self) -> int:
        return self.pair.small.cases

    @property
    def N(self) -> int:
        return self.pair.big.rows

    @property
    def by(self) -> list[str]:
        return list(self.terms.modelled[1:])

    @property
    def remarks(self) -> Remarks:
        return Remarks(self.notes, self.voice)

    @property
    def code(self) -> str:
        return self.origin.call("fit_subgroups", ["small", "big"], self.arguments)


def break_down(
    small: object,
    big: object,
    terms: Terms,
    sources: str | None,
    progress: Progress | None,
    edges: Edges | None = None,
) -> Breakdown:
    table = Table.of(small, "the small sample")
    _check_few_enough(table, terms)
    pair = prepare_rows(table, big, terms, progress, sources)
    family, y = _family(pair), np.asarray(pair.small.values[pair.terms.response])
    cuts, subgroups, own, seen = divided(pair, table, family.centre(float(y.mean())), edges or {})
    clustered = _clustered(pair, cuts, subgroups)
    skewed = not family.discrete and _is_skewed(pair)
    found = estimate(family, own, seen, likeness(subgroups), clustered, skewed=skewed)
    big_means = np.where(seen.present, seen.mean, np.nan)
    numbers = np.vstack([found.own[0], big_means, found.borrowed, found.own[1:], found.moved])
    numbers = finite_exp(numbers) if pair.terms.response in pair.terms.logs else numbers
    marks = [~own.present, ~seen.present, found.departs]
    remarks = np.select(marks, [ONLY_BIG, ONLY_SMALL, DEPARTS], "")

    notes = [note for note in pair.notes if note.kind not in UNSAID]
    notes += [info("sources_pooled", size=len(pair.sources))] if pair.sources else []
    arguments = terms.arguments() | ({} if sources is None else {"sources": sources})
    if progress:
        progress(1.0)
    return Breakdown(
        table=tabled(pair.terms, cuts, subgroups, own.cases, numbers, remarks),
        cuts=cuts,
        subgroups=subgroups,
        pair=replace(pair, fingerprints=None, parts=()),
        terms=pair.terms,
        family=family,
        event=_event(pair, table) if family.takes("event") else "",
        units=int(clustered.clusters.max()) + 1 if clustered else pair.small.cases,
        differ=found.differ,
        notes=notes,
        origin=Origin.of(small=small, big=big),
        arguments={"by" if name == "predictors" else name: x for name, x in arguments.items()},
    )


def _check_few_enough(small: Table, terms: Terms) -> None:
    """By the small sample's categories, before the big one is read."""
    table = small.without(terms.missing)
    by = [require(name, table.cells, table.name) for name in terms.modelled[1:]]
    words = [name for name in by if not table.tallies[name].mostly_numbers]
    if words := [name for name in words if table.readings[name].kind == "category"]:
        crossed = Labels.crossed([Labels.of(table.cells[name]) for name in words])
        totals.check_number(len(crossed.spellings().keys() - {GAP}), by)


def divided(
    pair: Pair, small: Table, centre: float, edges: Edges
) -> tuple[list[Cut], list[Subgroup], Seen, Seen]:
    """How each column is cut, the subgroups in order, and what each sample has of them."""
    by = pair.terms.modelled[1:]
    fixed = {look_up(name, by, ""): own for name, own in edges.items()}
    cuts = [_cut(pair, small, name, fixed.get(name)) for name in by]
    mine = totals.of_rows(cuts, centre, pair.terms, pair.small).with_mean_weight_one()
    theirs = _big_totals(pair, cuts, centre)
    keys = mine.sums.keys() | theirs.sums.keys()
    for at, name in enumerate(by):  # rare values may have escaped the rows that were looked at
        if type(cuts[at]) is Values and len({key[at] for key in keys} - {GAP}) > FEW_VALUES:
            found = _banded(pair, name).edges
            return divided(pair, small, centre, {**edges, name: found})
    totals.check_number(len(keys), by)
    if len(keys) == 1:
        raise InputError(f"All rows are alike in {listing(by)}. Choose a column that divides them.")
    subgroups = sorted(keys, key=lambda own: [cut.rank(key) for cut, key in zip(cuts, own)])
    return cuts, subgroups, mine.seen(subgroups), theirs.seen(subgroups)


def likeness(subgroups: list[Subgroup]) -> Array:
    """For each two subgroups, the share of their columns in which they agree."""
    agree = [[sum(map(operator.eq, a, b)) for a in subgroups] for b in subgroups]
    return np.array(agree) / len(subgroups[0])


def tabled(
    terms: Terms,
    cuts: list[Cut],
    subgroups: list[Subgroup],
    rows: Array,
    numbers: Array,
    remarks: Array,
) -> pd.DataFrame:
    """`numbers` has a row for each of the other NUMBERS."""
    named = {
        f"{name} (subgroup)" if name in NUMBERS else name: [cut.name(key[at]) for key in subgroups]
        for at, (name, cut) in enumerate(zip(terms.modelled[1:], cuts))
    }
    values = [rows.astype(int), *numbers[:-1], remarks, numbers[-1]]
    return pd.DataFrame(named | dict(zip(NUMBERS, values, strict=True)))


def _is_skewed(pair: Pair) -> bool:
    """Whether it is an amount that is never below 0 and mostly small, as spending is."""
    big, own = pair.big.sums.moments, np.asarray(pair.small.values[pair.terms.response])
    plain = pair.terms.response not in pair.terms.logs
    return bool(
        plain and min(big.low[-1], own.min()) >= 0 and big.spread[-1] > SKEWED * big.mean[-1]
    )


def _family(pair: Pair) -> Family:
    """A response of 0 and 1 has the same means in any family, and better intervals as a chance."""
    response, big = pair.terms.response, pair.big.sums.moments
    mean, spread = big.mean[-1], big.spread[-1]
    flags = bool(np.isin(np.asarray(pair.small.values[response]), (0, 1)).all())
    flags = flags and {big.low[-1], big.high[-1]} <= {0, 1}
    plain = not pair.terms.family.discrete and response not in pair.terms.logs
    if plain and flags and np.isclose(spread**2, mean * (1 - mean)):
        return family_taking("event")
    return pair.terms.family


def _event(pair: Pair, small: Table) -> str:
    response = pair.terms.response
    if named := pair.big.readings[response].event:
        return named[-1]
    return "" if "trials" in pair.small_roles else _words(pair, small, response).get(1.0, "1")


def _words(pair: Pair, small: Table, name: str) -> dict[float, str]:
    """How the small sample writes the 0 and the 1 of a column that was read from yes and no."""
    if not pair.big.readings[name].words:
        return {}
    cells = small.cells[require(name, small.cells, small.name)]
    values, first = np.unique(np.asarray(pair.small.values[name]), return_index=True)
    written = [cells.text(int(row)).strip() for row in pair.small.places[first]]
    return {0.0: "no", 1.0: "yes"} | {v: text for v, text in zip(values.tolist(), written) if text}


def _cut(pair: Pair, small: Table, name: str, edges: Sequence[float] | None) -> Cut:
    column, reading = pair.small.values[name], pair.big.readings[name]
    if isinstance(column, Labels):
        levels = merge_spellings({name: pair.big.sums.levels[name]}, pair.small.spellings())
        return Categories(levels[name], reading.spelling)
    if edges:
        return replace(_banded(pair, name), edges=tuple(map(float, edges)))
    if distinct(_looked_at(pair, name)) <= FEW_VALUES and not reading.dates:
        return Values(_words(pair, small, name))
    return _banded(pair, name)


def _looked_at(pair: Pair, name: str) -> Array:
    theirs = pair.row_sample.values[name] if pair.row_sample else ()
    return np.append(np.asarray(pair.small.values[name]), np.asarray(theirs))


def _banded(pair: Pair, name: str) -> Bands:
    counts, weights, _, _ = totals.parts_of(pair.terms, pair.small)
    own, dates = np.asarray(pair.small.values[name]), bool(pair.big.readings[name].dates)
    columns = len(pair.terms.modelled) - 1
    return usual_bands(own, counts * weights, _looked_at(pair, name), columns, dates=dates)


def _big_totals(pair: Pair, cuts: list[Cut], centre: float) -> SubgroupTotals:
    each = [
        totals.of_summary(cuts, centre, pair.terms.modelled[1:], part)
        if isinstance(part, Contents)
        else part.revisit(functools.partial(totals.of_rows, cuts, centre))
        for part in pair.parts
    ]
    return functools.reduce(operator.add, (own.with_mean_weight_one() for own in each))


def _clustered(pair: Pair, cuts: list[Cut], subgroups: list[Subgroup]) -> Clustered | None:
    if pair.small.clusters is None:
        return None
    codes, own = totals.divide(cuts, pair.terms, pair.small)
    places: Array = np.array([subgroups.index(key) for key in own])[codes]
    clusters = np.unique(pair.small.clusters, return_inverse=True)[1]
    return Clustered(places, clusters, *totals.parts_of(pair.terms, pair.small))
