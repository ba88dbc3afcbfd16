"""A table of the population, and how many people each of its rows stands for."""

import math
import re
from dataclasses import replace

import numpy as np

from ...arrays import Array
from ...columns.design import Design
from ...columns.labels import Labels
from ...columns.names import look_up, require, words_in
from ...columns.new_rows import NewRows, read_new_rows
from ...errors import InputError, quote
from ...notes import warning

COUNTING = re.compile(
    r"((total|estimated|est|number of|num|no of|n) )?(n|pop|popn|population|counts?|freq|frequency|"
    r"people|persons|residents|inhabitants|adults|households|total|number|weight|share|proportion|"
    r"percent|pct|obs value|anzahl|einwohner|effectif)( (count|size|total|estimate|share|\d+))?"
)


def read_population(
    design: Design, population: object, weighted_by: list[str], count: str | None
) -> tuple[NewRows, Array]:
    """With no `count`, the rows count by those of the columns `weighted_by` that the table has."""
    new = read_new_rows(design, population, "the population")
    new.check_any()
    table = new.table
    columns = list(filter(None, (look_up(name, table.cells, table.name) for name in weighted_by)))
    if count is not None:
        columns = [require(count, table.cells, table.name)]
    sizes: Array = np.ones(len(new.x))
    for column in columns:
        own = _numbers(new, column)
        if not (usable := np.isfinite(own) & (own >= 0)).all() or not (sizes * own).any():
            raise InputError(
                f"In {table.name}, {quote(column)} has a gap or a negative number, or is all 0 "
                f"(row {new.rows.places[usable.argmin()] + 1}). Correct it, or remove that column "
                "to count each row once."
            )
        sizes = sizes * own
    if not columns and (likely := _likely_count(design, new)):
        new = replace(new, notes=[*new.notes, warning("looks_counted", likely, where=table.name)])
    return new, sizes


def _numbers(new: NewRows, column: str) -> Array:
    return new.table.readings[column].numbers(new.table.cells[column])[new.rows.places]


def _likely_count(design: Design, new: NewRows) -> str | None:
    """One named like a count; or, in a table with a row for each cell, the only number left.

    A table that has the response is a sample, whose other columns are measurements.
    """
    table, terms = new.table, design.terms
    used = {look_up(name, table.cells, table.name) for name in (*terms.modelled, terms.exposure)}
    free = []
    for name in table.cells.keys() - used:
        if table.readings[name].kind == "number" and not table.readings[name].words:
            values = _numbers(new, name)
            steps = np.diff(values)
            numbered = len(steps) > 1 and (steps == 1).all()
            if (
                (values[~np.isnan(values)] >= 0).all()
                and len(np.unique(values)) > 1
                and not numbered
            ):
                free.append(name)
    held = [new.rows.values[name] for name in design.columns]
    grid = math.prod(len(np.unique(one.codes if isinstance(one, Labels) else one)) for one in held)
    cells = len(np.unique(new.x, axis=0)) == len(new.x) and grid <= 2 * len(new.x)
    if look_up(terms.response, table.cells, table.name) and not cells:
        return None
    named = [name for name in table.cells if name in free and COUNTING.fullmatch(words_in(name))]
    return named[0] if named else free[0] if cells and len(free) == 1 else None
