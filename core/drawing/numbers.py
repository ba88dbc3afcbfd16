"""A figure's numbers, together with the Python that recomputes them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Array

ROOT = Path(__file__).parents[2]
INSTALLED = not (ROOT / "pyproject.toml").exists()
PACKAGE = "dataenrich" if INSTALLED else "core"


@dataclass(frozen=True, eq=False)
class Numbers:
    table: pd.DataFrame
    code: str  # leaves the same numbers in a variable called `table`
    _columns: dict[str, Array] = field(default_factory=dict)

    def __getitem__(self, column: str) -> Array:
        if column not in self._columns:
            self._columns[column] = self.table[column].to_numpy()
        return self._columns[column]

    def scaled(self, columns: Iterable[str], factor: float) -> "Numbers":
        if factor == 1:
            return self
        names = list(columns)
        table = self.table.assign(**{name: self[name] * factor for name in names})
        return Numbers(table, f"{self.code}\ntable[{names}] *= {factor!r}  # to absolute units")


def call_code(
    function: str,
    data: str,
    tables: list[str],
    arguments: Mapping[str, Any],
    more: Iterable[str] = (),
) -> str:
    """Python that runs `data`, and leaves a fit in a variable called `result`."""
    words = list(tables)
    for name, value in arguments.items():
        infinite = isinstance(value, float) and value == np.inf
        words.append(f'{name}=float("inf")' if infinite else f"{name}={value!r}")
    call = "".join(f"    {word},\n" for word in (*words, *more))
    used = [name for name in ("TableFile", "read_table") if f"{name}(" in data + call]
    imports = f"from {PACKAGE} import {', '.join(sorted([function, *used]))}"
    return f"{imports}\n\n{data}\nresult = {function}(\n{call})"
