"""The group of each row in a table to predict, whether one column names it or several."""

from collections.abc import Mapping

from .labels import Labels, Spellings
from .matching import Expected, read_categories
from .names import require
from .reading import Reading
from .table import Table
from .terms import Terms


def read_groups(
    terms: Terms, readings: Mapping[str, Reading], levels: Mapping[str, Spellings], table: Table
) -> Labels:
    """With the keys of the fitted table, whose readings and levels these are."""
    columns = []
    for name in terms.group_columns:
        own = require(name, table.cells, table.name)
        expected = Expected(readings[name], levels[name])
        columns.append(read_categories(expected, table.cells[own], own, []))
    return Labels.crossed(columns)
