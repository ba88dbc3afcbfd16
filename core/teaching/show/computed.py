"""The numbers of a teaching figure, computed once for all visitors, with the code that does it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from ...arrays import Array
from ...drawing.numbers import Numbers
from ...drawing.origin import PACKAGE
from ..risk.risks import risk
from ..risk.scenario import Scenario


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


@lru_cache(maxsize=512)
def compute(function: Callable[..., pd.DataFrame], *args: object, **options: object) -> Numbers:
    """Shared by all visitors, so only for the teaching pages, whose inputs are slider values."""
    return Numbers(function(*args, **options), code_for(function, *args, **options))
