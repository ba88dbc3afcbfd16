"""A published model as a grid of plain data, which a person confirms, corrects or types."""

import itertools
import math
import numbers
from collections.abc import Mapping
from typing import Any

import pandas as pd

from ...columns.schema import resolve
from ...columns.table import Table
from ...columns.terms import Terms
from ...errors import InputError, quote
from ...limits import LARGEST_NUMBER
from ...notes import Remarks, warning
from .matching import ABSENT, Matcher, name_of
from .model import Published, is_doubtful, notes_of, of_lines, settled
from .translate import PublishedLine, Translation, per_unit, translation

LACKED = "Not in my data"  # the `column` of a term that the small sample is known to lack
MOST_CROSSED = 20  # terms whose products are offered too
# Warnings that no cell of the grid stands for, and which so go with it into the fit.
_LASTING = ("near_link", "other_response", "unknown_event", "standardized", "per_spread")


def propose_grid(
    table: object, small: object, response: str, *, ratios: bool | None = None, **options: Any
) -> dict[str, Any]:
    """`table` is a `Published`, a printed table, or None for a grid with no rows.

    `options` are `fit`'s, on the family and the columns. docs/published.md describes the grid.
    """
    sample = Table.of(small, "the small sample")
    asked = resolve(Terms.of(response, **options), sample.cells, sample.name, roles_optional=False)
    sample, model, N = sample.without(asked.missing), Translation([]), None
    if table is not None:
        paper = table if isinstance(table, Published) else Published.read(table, ratios=ratios)
        if ratios is not None or not is_doubtful(paper, asked.family):
            paper = settled(paper, asked.family, ratios)
            ratios = any(note.kind == "read_as_ratios" for note in notes_of(paper))
        model, N = translation(paper, sample, asked), paper.N
        model.notes[:0] = notes_of(paper)
    matcher = Matcher(sample, asked.reserved, asked.categories)
    taken = [line.match for line in model.lines if line.match is not None]
    unread = {note.column for note in model.notes if note.kind == "unread_remark"}
    rows = [_row(line, bool(ratios)) for line in model.lines]
    for row, line in zip(rows, model.lines):
        if line.match is None or line.label in unread or any(p.guessed for p in line.match):
            row["column"] = LACKED if line.label.endswith(ABSENT) else None
            row["nearest"] = matcher.nearest(line.label, set(taken) - {line.match})[0]
    plain = matcher.plain()
    pairs = itertools.combinations(plain if len(plain) <= MOST_CROSSED else [], 2)
    products = [(one, other) for (one,), (other,) in pairs if one.column != other.column]
    return {
        "rows": rows,
        "N": N,
        "ratios": ratios if asked.family.words.ratio else False,
        "reversed": model.reversed,
        "probit": model.probit,
        "warnings": Remarks([note for note in model.notes if note.kind in _LASTING]).warnings,
        "notes": Remarks(model.notes, "page").sentences,
        "terms": [LACKED, *dict.fromkeys(map(name_of, [*matcher.choices(), *taken, *products]))],
    }


def _row(line: PublishedLine, ratios: bool) -> dict[str, Any]:
    """A ratio's error is its own, as Stata prints it, and not its logarithm's."""
    estimate = math.exp(line.coef) if ratios else line.coef
    error = line.se * estimate if ratios else line.se
    return {
        "term": line.label,
        "column": name_of(line.match or ()),
        "per": line.per,
        "estimate": float(f"{estimate:.14g}"),  # as printed, though it has been through a log
        "error": None if math.isnan(error) else float(f"{error:.14g}"),
    }


def from_grid(grid: Mapping[str, Any]) -> Published:
    """It needs only `rows` and `ratios`. A row needs a `column` and an `estimate`, or is empty."""
    rows, ratios = grid.get("rows"), grid.get("ratios")
    if not isinstance(rows, list) or not all(isinstance(row, Mapping) for row in rows):
        raise InputError("Give the published table's rows as a list, with a record for each.")
    if ratios not in (True, False):
        raise InputError("Say whether the published numbers are ratios or coefficients.")
    model = Translation([], [], bool(grid.get("probit")), bool(grid.get("reversed")))
    lines, places = {}, dict[str, int]()
    for at, row in enumerate(rows, 1):
        if all(_is_blank(row.get(key)) for key in ("term", "column", "estimate", "error")):
            continue
        term = "" if _is_blank(row.get("term")) else str(row["term"])
        try:
            line = _line(row, term or f"row {at}", ratios)
            if (first := places.setdefault(line.label, at)) != at:
                raise InputError(f"row {first} is {quote(line.label)} too. Change one of them.")
        except InputError as fault:
            named = f" ({quote(term)})" if term else ""
            raise InputError(f"Row {at} of the published table{named}: {fault}") from None
        lines[line.label] = per_unit(line, model)
    notes = [warning("stored", text=str(text)) for text in grid.get("warnings") or ()]
    N = None if _is_blank(grid.get("N")) else grid["N"]
    return of_lines(lines, N, notes + [warning("probit")] * model.probit)


def _line(row: Mapping[str, Any], term: str, ratios: bool) -> PublishedLine:
    if _is_blank(column := row.get("column")):
        raise InputError(f"say which of your columns it is, or choose {quote(LACKED)}.")
    estimate, error = _number(row, "estimate"), _number(row, "error", math.nan)
    per = _number(row, "per", 1.0)
    if per == 0 or error < 0:
        raise InputError("an error cannot be negative, nor a line be per 0 units. Correct it.")
    if ratios and estimate <= 0:
        raise InputError(f"{estimate:g} is no ratio. Correct it, or say that these are not ratios.")
    name = term.removesuffix(ABSENT) + ABSENT if column == LACKED else str(column)
    if ratios:
        estimate, error = math.log(estimate), error / estimate
    return PublishedLine(name, estimate, error, None, per)


def _number(row: Mapping[str, Any], key: str, blank: float | None = None) -> float:
    value = blank if _is_blank(row.get(key)) else row[key]
    if not isinstance(value, numbers.Real) or abs(float(value)) > LARGEST_NUMBER:
        raise InputError(f"give a number for its {quote(key)}.")
    return float(value)


def _is_blank(value: Any) -> bool:
    return pd.isna(value) is True or str(value).strip() == ""
