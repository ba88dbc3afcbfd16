"""A figure's numbers, together with the Python that recomputes them."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import pandas as pd

from ..arrays import Array


@dataclass(frozen=True, eq=False)
class Numbers:
    table: pd.DataFrame
    code: str  # leaves the same numbers in a variable called `table`
    _columns: dict[str, Array] = field(default_factory=dict)

    def __getitem__(self, column: str) -> Array:
        if column not in self._columns:
            self._columns[column] = self.table[column].to_numpy()
        return self._columns[column]

    def between(self, column: str, low: float, high: float) -> "Numbers":
        rounded = self[column].round(9)
        kept = f"table = table[table.{column}.round(9).between({low!r}, {high!r})]"
        return Numbers(self.table[(low <= rounded) & (rounded <= high)], f"{self.code}\n{kept}")

    def scaled(self, columns: Iterable[str], factor: float) -> "Numbers":
        if factor == 1:
            return self
        names = list(columns)
        table = self.table.assign(**{name: self[name] * factor for name in names})
        return Numbers(table, f"{self.code}\ntable[{names}] *= {factor!r}  # to absolute units")
