"""A figure's numbers, together with the Python that recomputes them."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Array
from ..theory.risks import risk
from ..theory.scenario import Scenario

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


@dataclass(frozen=True)
class Biases:
    """A grid of biases up to 8 that prints as the expression that makes it."""

    size: int
    power: float = 1

    def __array__(self, dtype: Any = None, copy: Any = None) -> Array:
        return np.linspace(0, 1, self.size) ** self.power * 8

    def __repr__(self) -> str:
        if self.power == 1:
            return f"np.linspace(0, 8, {self.size})"
        return f"np.linspace(0, 1, {self.size}) ** {self.power} * 8"


def code_for(function: Callable[..., pd.DataFrame], *args: object, **options: object) -> str:
    name = "risk" if function is risk else f"curves.{function.__name__}"
    imports, lines, words = [name.split(".")[0]], [], []
    for value in args:
        if isinstance(value, Scenario):
            imports.insert(0, "Scenario")
            lines.append(f"scenario = {value!r}")
        words.append("scenario" if isinstance(value, Scenario) else repr(value))
    words += [f"{key}={value!r}" for key, value in options.items()]
    head = [f"from {PACKAGE} import {', '.join(imports)}", ""]
    if any(isinstance(value, Biases) for value in args):
        head.insert(0, "import numpy as np")
    return "\n".join([*head, *lines, f"table = {name}({', '.join(words)})"])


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


@lru_cache(maxsize=512)
def compute(function: Callable[..., pd.DataFrame], *args: object, **options: object) -> Numbers:
    """Shared by all visitors, so only for the teaching pages, whose inputs are slider values."""
    return Numbers(function(*args, **options), code_for(function, *args, **options))
