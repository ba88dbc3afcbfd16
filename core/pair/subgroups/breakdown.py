"""From two tables to a table of subgroups, and the notes on how they were read."""

import functools
import operator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ...arrays import Array, finite_exp
from ...columns.labels import Labels, merge_spellings
from ...columns.names import require
from ...columns.table import Table
from ...columns.terms import Terms
from ...drawing.origin import Origin
from ...errors import InputError, listing
from ...families import Family, family_taking
from ...limits import SUBGROUPS
from ...notes import Note, Remarks, Voice, info
from ...summaries.contents import Contents
from ...summaries.passes import Progress
from ..prepare.align import Pair
from ..prepare.steps import prepare_rows
from . import totals
from .cuts import FEW_VALUES, Categories, Cut, Values, bands
from .model import Estimates, estimate
from .noise import Clustered
from .totals import Subgroup, Totals

ONLY_SMALL, ONLY_BIG, DEPARTS = "small sample only", "big sample only", "departs"
NUMBERS = ["rows", "own", "big", "estimate", "low", "high", "own_low", "own_high", "remark"]
# On terms, of which there are none here. The table itself marks what one sample lacks.
UNSAID = ("only_in_big", "only_in_small", "approximate", "summary_holds_more")


@dataclass(frozen=True, eq=False)
class Breakdown:
    table: pd.DataFrame  # the columns of `by`, and then NUMBERS
    terms: Terms
    family: Family
    event: str  # of a yes/no response
    n: int
    N: int
    units: int  # the small sample's independent ones
    differ: bool  # whether the highest subgroup is clearly above the lowest
    notes: list[Note]
    origin: Origin
    arguments: dict[str, Any]  # of the call that repeats it, the tables and defaults aside
    voice: Voice = "python"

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
    small: object, big: object, terms: Terms, sources: str | None, progress: Progress | None
) -> Breakdown:
    table = Table.of(small, "the small sample")
    pair = prepare_rows(table, big, terms, progress, sources)
    cuts = [_cut(pair, table, name) for name in pair.terms.modelled[1:]]
    family, y = _family(pair), np.asarray(pair.small.values[pair.terms.response])
    centre = family.centre(float(y.mean()))
    mine = totals.of_rows(cuts, centre, pair.terms, pair.small).with_mean_weight_one()
    theirs = _big_totals(pair, cuts, centre)
    subgroups = _in_order(mine.sums.keys() | theirs.sums.keys(), cuts, pair.terms)
    alike = [[np.mean(list(map(operator.eq, a, b))) for a in subgroups] for b in subgroups]
    seen, clustered = theirs.seen(subgroups), _clustered(pair, cuts, subgroups)
    own = mine.seen(subgroups)
    found = estimate(family, own, seen, np.array(alike), clustered)

    numbers = np.vstack(
        [found.own[0], np.where(seen.present, seen.mean, np.nan), found.borrowed, found.own[1:]]
    )
    shown = pd.DataFrame(numbers.T, columns=NUMBERS[1:-1])
    shown = finite_exp(shown) if pair.terms.response in pair.terms.logs else shown
    shown.insert(0, "rows", own.cases.astype(int))
    marks = [~own.present, ~seen.present, found.departs]
    shown["remark"] = np.select(marks, [ONLY_BIG, ONLY_SMALL, DEPARTS], "")
    for place, (name, cut) in enumerate(zip(pair.terms.modelled[1:], cuts)):
        heading = f"{name} (subgroup)" if name in NUMBERS else name
        shown.insert(place, heading, [cut.name(key[place]) for key in subgroups])
    notes = [note for note in pair.notes if note.kind not in UNSAID]
    notes += [info("sources_pooled", size=len(pair.sources))] if pair.sources else []
    arguments = terms.arguments() | ({} if sources is None else {"sources": sources})
    if progress:
        progress(1.0)
    return Breakdown(
        table=shown,
        terms=pair.terms,
        family=family,
        event=_event(pair, table) if family.takes("event") else "",
        n=pair.small.cases,
        N=pair.big.rows,
        units=int(clustered.clusters.max()) + 1 if clustered else pair.small.cases,
        differ=_differ(found, own.present),
        notes=notes,
        origin=Origin.of(small=small, big=big),
        arguments={"by" if name == "predictors" else name: x for name, x in arguments.items()},
    )


def _family(pair: Pair) -> Family:
    """A response of 0 and 1 has the same means in any family, and better intervals as a chance."""
    response, big = pair.terms.response, pair.big.sums.moments
    mean, spread = big.mean[-1], big.spread[-1]
    flags = np.isin(np.asarray(pair.small.values[response]), (0, 1)).all()
    flags = flags and big.low[-1] == 0 and big.high[-1] == 1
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


def _cut(pair: Pair, small: Table, name: str) -> Cut:
    column, reading = pair.small.values[name], pair.big.readings[name]
    if isinstance(column, Labels):
        levels = merge_spellings({name: pair.big.sums.levels[name]}, pair.small.spellings())
        return Categories(levels[name], reading.spelling)
    held = np.asarray(column)
    theirs = np.asarray(pair.row_sample.values[name]) if pair.row_sample else held[:0]
    both: Array = np.append(held, theirs)
    if _distinct(both) <= FEW_VALUES and not reading.dates:
        return Values(_words(pair, small, name))
    counts, weights, _, _ = totals.parts_of(pair.terms, pair.small)
    if _distinct(held) <= 2:  # too few to place the edges by
        held, counts, weights = both, np.ones(len(both)), np.ones(len(both))
    wanted = 4 if len(pair.terms.modelled) == 2 else 3
    return bands(held, counts * weights, wanted, dates=bool(reading.dates))


def _distinct(values: Array) -> int:
    return len(np.unique(values[~np.isnan(values)]))


def _big_totals(pair: Pair, cuts: list[Cut], centre: float) -> Totals:
    each = [
        totals.of_summary(cuts, centre, pair.terms.modelled[1:], part)
        if isinstance(part, Contents)
        else part.revisit(functools.partial(totals.of_rows, cuts, centre))
        for part in pair.parts
    ]
    return functools.reduce(operator.add, (own.with_mean_weight_one() for own in each))


def _in_order(subgroups: set[Subgroup], cuts: list[Cut], terms: Terms) -> list[Subgroup]:
    named = listing(terms.modelled[1:])
    if len(subgroups) > SUBGROUPS:
        raise InputError(
            f"{named} make {len(subgroups):,} subgroups, and the limit is {SUBGROUPS}. Choose "
            "fewer columns, or merge some of their categories."
        )
    if len(subgroups) == 1:
        raise InputError(f"All rows are alike in {named}. Choose a column that divides them.")
    return sorted(subgroups, key=lambda keys: [cut.rank(key) for cut, key in zip(cuts, keys)])


def _clustered(pair: Pair, cuts: list[Cut], subgroups: list[Subgroup]) -> Clustered | None:
    if pair.small.clusters is None:
        return None
    codes, own = totals.divide(cuts, pair.terms, pair.small)
    places: Array = np.array([subgroups.index(key) for key in own])[codes]
    clusters = np.unique(pair.small.clusters, return_inverse=True)[1]
    return Clustered(places, clusters, *totals.parts_of(pair.terms, pair.small))


def _differ(found: Estimates, present: Array) -> bool:
    mean, covariance = np.where(present, found.belief.mean, np.nan), found.belief.covariance
    step = np.zeros(len(mean))
    step[np.nanargmax(mean)] += 1
    step[np.nanargmin(mean)] -= 1
    return bool(step @ found.belief.mean > found.reach * np.abs(step @ covariance @ step) ** 0.5)
