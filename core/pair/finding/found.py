"""A finding before it is worded."""

from dataclasses import dataclass
from typing import Literal

import pandas as pd

from ...notes import Note

# "level" and "chance" are the response's own; the next three compare two kinds of row.
Unit = Literal["level", "chance", "difference", "ratio", "points", "coefficient"]
FITS = ["enriched", "small", "big"]
ENDS = ["estimate", "low", "high"]


@dataclass(frozen=True)
class Contrast:
    """The two kinds of row that a term's effect compares."""

    kind: Literal["step", "time", "percent", "category", "gap"]
    column: str
    step: float = 1.0  # in the column's own units, or in percent
    level: str = ""  # or the name of a step in time
    baseline: str = ""
    along: tuple[str, ...] = ()  # columns that are its powers, and move with it


@dataclass(frozen=True, eq=False)
class Found:
    estimate: float  # with the next two: of a term, on its coefficient's scale
    low: float
    high: float
    table: pd.DataFrame  # FITS by ENDS, in `unit`; NaN where a sample alone cannot tell
    unit: Unit
    term: str | None = None
    contrast: Contrast | None = None
    from_big: bool = False  # only the big sample informs it
    over: tuple[int, str] | None = None  # the population's rows, and its name
    over_code: str = "population"  # the expression for that table
    count: str | None = None  # its column that says how many people a row stands for
    own_level: bool = False  # the level is the small sample's, and "small" its plain mean
    exposure: float | None = None  # the rows' mean
    notes: tuple[Note, ...] = ()  # on the population's table

    @property
    def flat(self) -> pd.DataFrame:
        return self.table.rename_axis("fit").reset_index()
