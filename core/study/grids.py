"""A published model in a study: the grid that a person confirms, with a row for each line."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from ..pair.published.grid import LACKED as LACKED
from ..pair.published.grid import from_grid, propose_grid
from .choices import Choices
from .tables import Tables
from .terms import family_of, given_roles

GRID = ("N", "ratios", "reversed", "probit", "warnings")
LINE = ("term", "column", "per", "estimate", "error")


def grid_for(
    study: Choices, tables: Tables, table: object, ratios: bool | None = None
) -> dict[str, Any]:
    """As read from a published `table`; with None, one to type into."""
    logs = [name for name in study.logs if name == study.response]
    options = given_roles(study) | {"family": family_of(study).name, "logs": logs}
    return propose_grid(table, tables.small, study.response, ratios=ratios, **options)


def kept(grid: Mapping[str, Any]) -> dict[str, Any]:
    """What a study keeps of it."""
    rows = [
        {key: None if pd.isna(row.get(key)) else row[key] for key in LINE} for row in grid["rows"]
    ]
    filled = [row for row in rows if any(row[key] is not None for key in LINE if key != "per")]
    return {"rows": filled} | {key: grid[key] for key in GRID if grid.get(key) not in (None, [])}


def confirmed(grid: Mapping[str, Any]) -> dict[str, Any]:
    """The same, once it is known to make a model."""
    from_grid(grid)
    return kept(grid)


def columns_in(grid: Mapping[str, Any], names: list[str]) -> list[str]:
    """A term is a column's name, with a category, a log, a square or a second column."""
    parts = [part for row in grid.get("rows") or () for part in str(row.get("column")).split(" × ")]

    def has(name: str) -> bool:
        forms = (name, f"log({name})", f"{name}²")
        return any(part in forms or part.startswith(f"{name}[") for part in parts)

    return list(filter(has, names))
