"""A published model's lines beside their matches, for a reader to check and correct."""

import math
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

import pandas as pd

from ...columns.schema import resolve
from ...columns.table import Table
from ...columns.terms import Terms
from ...drawing.figure import number
from ...drawing.tables import Cell, html
from ..model import Model
from ..published.matching import ABSENT, Matcher, name_of
from ..published.model import Published, is_doubtful, is_reference, notes_of, restated, settled
from ..published.translate import translated
from ..tables.catalog import table_of

__all__ = [
    "Line",
    "Matches",
    "as_read_html",
    "corrected",
    "in_own_terms",
    "is_doubtful",
    "matches",
    "settled",
]
LACKED = "Not in my data"


class Matches(NamedTuple):
    found: dict[str, str | None]  # for each line, one of the choices; None if it is in doubt
    choices: dict[str, tuple[str, ...]]  # each with the columns that it needs
    nearest: dict[str, list[str]]  # of the lines in doubt


class Line(NamedTuple):
    match: str  # one of the choices
    coef: float
    se: float


def in_own_terms(
    published: Published, small: object, response: str, options: Mapping[str, Any]
) -> Published:
    """`options` are `fit`'s, on the family and the logs."""
    table = Table.of(small, "the small sample")
    asked = resolve(Terms.of(response, **options), table.cells, table.name, roles_optional=False)
    return translated(published, table, asked)


def matches(published: Published, small: object, reserved: Collection[str]) -> Matches:
    matcher = Matcher(Table.of(small, "the small sample"), reserved)
    lines = {term: matcher.match(term) for term in published.coef}
    taken = [match for match in lines.values() if match is not None]
    found = Matches({}, {LACKED: ()}, {})
    for match in [*matcher.choices(), *taken]:
        found.choices[name_of(match)] = tuple(part.column for part in match)
    unread = [note.column for note in notes_of(published) if note.kind == "unread_remark"]
    for term, own in lines.items():
        if own is not None:
            found.found[term] = name_of(own)
            if term in unread:
                found.found[term], found.nearest[term] = None, [name_of(own)]
            elif any(part.guessed for part in own):
                found.found[term], found.nearest[term] = None, matcher.nearest(term, taken)[0]
            continue
        nearest, typo = matcher.nearest(term, taken)
        found.found[term] = LACKED
        if typo and not is_reference(published, term):
            found.found[term], found.nearest[term] = None, nearest
    return found


def corrected(published: Published, lines: Mapping[str, Line], N: int | None) -> Published:
    """With each line under the name of its match. What was asked about is no longer in doubt."""
    named = {term + ABSENT if to == LACKED else to: (b, se) for term, (to, b, se) in lines.items()}
    found = restated(published, named, N, [])
    notes_of(found)[:] = [note for note in notes_of(found) if note.kind != "unread_remark"]
    return found


def as_read_html(model: Model, lines: Mapping[str, Line]) -> str:
    """Each line beside the small sample's own coefficient, against the same baseline."""
    fits, ends = table_of(model, "coefficients").set_index("term"), model.intervals(robust=True)

    def own(line: Line) -> str:
        column, bracket, _ = line.match.partition("[")
        if not bracket or (
            line.match in fits.index
            and math.isclose(fits["big"][line.match], line.coef, rel_tol=1e-4)
        ):
            if line.match not in ends.index or math.isnan(ends["small_low"][line.match]):
                return "–"
            mine, low, high = (
                number(ends[name][line.match]) for name in ("small", "small_low", "small_high")
            )
            return f"{mine} ({low} to {high})"
        levels = fits.loc[fits.index.str.startswith(f"{column}["), ["small", "big"]].T.to_dict(
            "list"
        )
        mine, theirs = levels.get(line.match, (0.0, 0.0))
        baselines = [
            s
            for s, b in [(0.0, 0.0), *levels.values()]
            if math.isclose(theirs - b, line.coef, abs_tol=1e-9, rel_tol=1e-4)
        ]
        return number(mine - baselines[0]) if baselines else "–"

    rows = [
        {
            "Published line": term,
            "Taken as": line.match,
            "Coefficient": Cell(number(line.coef, 4), line.coef),
            "Its error": Cell(number(line.se, 2), line.se),
            "Your rows alone": Cell(own(line), math.nan),
        }
        for term, line in lines.items()
    ]
    return html(pd.DataFrame(rows), "The published model, as read", strong="Coefficient")
