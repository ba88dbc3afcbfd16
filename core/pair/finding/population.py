"""A table of the population, and how many people each of its rows stands for."""

import math
import re
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from ...arrays import Array
from ...columns.design import Design
from ...columns.labels import Labels
from ...columns.names import category_key, look_up, require, words_in
from ...columns.new_rows import NewRows, read_new_rows
from ...columns.table import Table
from ...columns.terms import one_name
from ...errors import InputError, quote
from ...notes import Note, Refusal, serious, warning

COUNTING = re.compile(
    r"((total|estimated|est|number of|num|no of|n) )?(n|pop|popn|population|counts?|freq|frequency|"
    r"people|persons|residents|inhabitants|adults|households|total|number|weight|share|proportion|"
    r"percent|pct|obs value|anzahl|einwohner|effectif)( (count|size|total|estimate|share|\d+))?"
)
TOTAL = re.compile(
    r"(grand )?totals?|all( (ages|sexes|persons|people|groups))?|both( sexes)?|overall"
)
BAND = re.compile(r"(?i)\s*(\d+ ?([-–]|to) ?\d+|\d+ ?(\+|and over|or more)|(under|<) ?\d+)\D*")


def read_population(
    design: Design, population: object, weighted_by: list[str], count: str | None
) -> tuple[NewRows, Array]:
    """With no `count`, the rows count by those of the columns `weighted_by` that the table has."""
    new = read_new_rows(design, population, "the population")
    _check_no_bands(design, new.table)
    new.check_any()
    table = new.table
    columns = list(filter(None, (look_up(name, table.cells, table.name) for name in weighted_by)))
    if count is not None:
        columns = [require(one_name(count, "count"), table.cells, table.name)]
    people: Array = np.ones(table.size)
    for column in columns:
        people = people * table.readings[column].numbers(table.cells[column])
        own = people[new.rows.places]
        if not (usable := np.isfinite(own) & (own >= 0)).all() or not own.any():
            raise InputError(
                f"In {table.name}, {quote(column)} has a gap or a negative number, or is all 0 "
                f"(row {new.rows.places[usable.argmin()] + 1}). Correct it, or remove that column "
                "to count each row once."
            )
    totals, notes = _total_rows(design, table)
    people = np.where(totals, 0, np.nan_to_num(people).clip(0))
    if lost := people[~new.rows.kept].sum() if columns else 0:
        notes.append(warning("lost_people", where=table.name, share=float(lost / people.sum())))
    used = [*design.columns, design.terms.exposure or ""]
    if not columns and (likely := likely_count(table, design.terms.response, used)):
        notes.append(warning("looks_counted", likely, where=table.name))
    if totals.any():  # the other notes are then on the rest alone
        cells = {name: own[np.flatnonzero(~totals)] for name, own in table.cells.items()}
        rest = pd.DataFrame({name: own.texts() for name, own in cells.items()})
        rest.attrs["source"] = table.name
        new, sizes = read_population(design, rest, weighted_by, count)
        return replace(new, notes=[*notes[:1], *new.notes]), sizes
    return replace(new, notes=[*notes, *new.notes]), people[new.rows.places]


def _check_no_bands(design: Design, table: Table) -> None:
    for name in design.columns.keys() - design.levels.keys():
        column = require(name, table.cells, table.name)
        bands = [
            text for text in table.cells[column].distinct[1].to_pylist() if BAND.fullmatch(text)
        ]
        if len(bands) > 1 and not design.columns[name].reading.dates:
            raise Refusal(serious("in_bands", column, where=table.name, value=bands[0]))


def _total_rows(design: Design, table: Table) -> tuple[Array, list[Note]]:
    """Rows that say “All” or “Total” where the samples never do."""
    found, notes = np.zeros(table.size, bool), []
    for name, cells in table.cells.items():
        labels, own = Labels.of(cells), look_up(name, design.levels, "")
        known = {category_key(key) for key in design.levels[own]} if own else set()
        keys = {key for key in labels.keys if TOTAL.fullmatch(key)} - known
        if keys and not (rows := labels.among(keys)).all():
            found |= rows
            notes = [
                warning("all_rows", name, where=table.name, value=cells.text(int(rows.argmax())))
            ]
    return found, [replace(n, facts=n.facts | {"size": int(found.sum())}) for n in notes]


def likely_count(table: Table, response: str, used: Iterable[str]) -> str | None:
    """One named like a count; or, in a table with a row for each cell, the only number left.

    A table that has the response is a sample, whose other columns are measurements.
    """
    taken = [name for one in used if one and (name := look_up(one, table.cells, table.name))]
    free = []
    for name, reading in table.readings.items():
        if name not in taken and reading.kind == "number" and not reading.words:
            values = reading.numbers(table.cells[name])
            steps, known = np.diff(values), values[~np.isnan(values)]
            numbered = len(steps) > 1 and (steps == 1).all()
            if (known >= 0).all() and len(np.unique(known)) > 1 and not numbered:
                free.append(name)
    held = np.array([table.cells[name].distinct[0] for name in taken] or [np.zeros(table.size)])
    grid = math.prod(len(np.unique(codes)) for codes in held)
    cells = np.unique(held, axis=1).shape[1] == table.size and grid <= 2 * table.size
    if (own := look_up(response, table.cells, table.name)) and not cells:
        return None
    free = [name for name in free if name != own]
    named = [name for name in free if COUNTING.fullmatch(words_in(name))]
    return named[0] if named else free[0] if cells and len(free) == 1 else None
