"""Rows to predict, or a target: read by the fit's schema, with one answer for each."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ..arrays import Array
from ..errors import InputError
from ..files.reading_state import ReadingState
from ..notes import Note, Remarks, warning
from .design import Design
from .labels import GAP, Labels
from .matching import Expected, read_by
from .names import require
from .reading import Column, Reading
from .rows import Rows, usable_rows
from .schema import check_distinct
from .table import Table, in_file_rows
from .terms import expand

ODD = "prediction_note"
SLIGHT = 0.1  # of a column's range


@dataclass(frozen=True)
class NewRows:
    table: Table  # as written
    rows: Rows
    x: Array  # the usable rows, in working units
    notes: list[Note]
    odd: list[str]  # for each row of the table, what is odd about it

    def check_any(self) -> None:
        if not len(self.x):
            raise InputError(f"There is no complete row in {self.table.name}. Fill in its gaps.")

    def beside(self, found: pd.DataFrame) -> pd.DataFrame:
        """The user's cells as they were written (007 stays 007), and then the predictions."""
        cells = {name: column.texts() for name, column in self.table.cells.items()}
        added = found.rename(columns={"estimate": "prediction"})
        while set(added.columns) & cells.keys():
            added = added.add_prefix("enriched_")
        columns = cells | {str(name): values.to_numpy() for name, values in added.items()}
        columns[ODD + "_" * (ODD in cells)] = self.odd
        table = pd.DataFrame(columns, index=self.table.index)
        table.attrs = {"warnings": Remarks(self.notes).each}
        return table


def read_new_rows(
    design: Design,
    given: object,
    role: str = "the table to predict",
    *,
    strict: bool = False,
    groups: Iterable[str] = (),
) -> NewRows:
    """A category that neither sample has is given the samples' average effect."""
    spelled = (s for levels in design.levels.values() for s in levels.values())
    known = frozenset(text.casefold() for spellings in (*spelled, groups) for text in spellings)
    written = Table.of(given, role, ReadingState(categories=known))
    table = written.without(design.terms.missing)
    expected = dict(design.columns)
    if exposure := design.terms.exposure if not strict else None:
        expected.setdefault(exposure, Expected(Reading("number")))
    place = {name: require(name, table.cells, table.name) for name in expected}
    table = replace(table, cells={column: table.cells[column] for column in place.values()})
    check_distinct(place.values(), table.tallies, table.name)
    notes: list[Note] = []
    values = {
        name: read_by(expected[name], table, column, notes, fitted=True)
        for name, column in place.items()
    }
    chunk = {name: table.cells[column] for name, column in place.items()}
    terms = design.terms.with_roles({})
    rows = usable_rows(chunk, values, terms, table.name, table.size, strict=strict)
    explained = {note.column for note in notes if note.kind == "other_unit"}
    unusable = rows.dropped.notes(terms, predicting=True)
    notes = [note for note in notes if note.warns]
    notes += [n for n in unusable if n.column not in explained or n.facts["reason"] != "text"]
    x = design.matrix(rows.values, len(rows))
    odd: list[list[str]] = [[] for _ in range(table.size)]
    for name, held in values.items():
        for remark, flags in _oddities(held, expected[name], rows.kept).items():
            for row in np.flatnonzero(flags):
                odd[row].append(remark.format(name))
        if isinstance(held, Labels):
            notes += _use_average(design, name, rows, x)
        else:
            notes += _far_values(name, np.where(rows.kept, held, np.nan), expected[name])
            if name in rows.gappy and ((name, GAP),) not in design.features:
                notes.append(warning("unseen_gap", name, size=int(np.isnan(held[rows.kept]).sum())))
    carried = [note for note in table.notes_on(()) if note.warns]
    said = [
        "; ".join(own) or ("" if kept else "has a value that cannot be used")
        for own, kept in zip(odd, rows.kept)
    ]
    return NewRows(written, rows, x, [*in_file_rows(table.source, notes), *carried], said)


def _oddities(held: Column, expected: Expected, kept: Array) -> dict[str, Array]:
    """Flags for each remark, in which {} stands for the column."""
    if isinstance(held, Labels):
        gaps = held.among({GAP})
        unseen = ~held.among(expected.levels or ()) & ~gaps
        return {"no {}": gaps, "its {} was never seen, so gets the average": unseen & kept}
    reach = SLIGHT * (expected.high - expected.low)
    beyond = (held < expected.low - reach) | (held > expected.high + reach)
    return {"no usable {}": np.isnan(held), "its {} is outside what was fitted": beyond & kept}


def _far_values(name: str, values: Array, expected: Expected) -> list[Note]:
    low, high = expected.low, expected.high
    kind = "far_date" if expected.reading.dates else "far_value"
    far = np.flatnonzero((values < low - (high - low)) | (values > high + (high - low)))
    if expected.two_valued and not expected.reading.dates:
        known = np.isclose(values, low) | np.isclose(values, high) | np.isnan(values)
        kind, far = "third_value", np.flatnonzero(~known)
    if not len(far):
        return []
    facts = {"size": len(far), "value": float(values[far[0]]), "low": low, "high": high}
    return [warning(kind, name, far[:1] + 1, **facts)]


def _use_average(design: Design, column: str, rows: Rows, x: Array) -> list[Note]:
    """In rows with an unseen category, put each category's share in place of its indicator."""
    held, levels = rows.values[column], design.levels[column]
    assert isinstance(held, Labels)
    new = ~held.among(levels)
    if not new.any():
        return []
    counts = {key: spellings.total() for key, spellings in levels.items()}
    for index, feature in enumerate(design.features):
        if (key := dict(feature).get(column)) is not None:
            share: Array | float = counts[key] / sum(counts.values())
            if others := tuple(factor for factor in feature if factor[0] != column):
                share = share * expand(rows.values, [others], len(new), design.fills)[new, 0]
            x[new, index + design.intercept] = (share - design.centre[index]) / design.scale[index]
    gaps, notes = new & held.among({GAP}), []
    if (named := new & ~gaps).any():
        unseen = list(dict.fromkeys(held.texts[code] for code in held.codes[named]))
        notes.append(warning("unseen_category", column, levels=unseen, size=int(named.sum())))
    if gaps.any():
        notes.append(warning("unseen_gap", column, size=int(gaps.sum())))
    return notes
