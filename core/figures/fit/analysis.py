"""A fit together with where its tables came from, and the Python that repeats it."""

import math
from dataclasses import dataclass, field

from ...caching import cached
from ..figure import settings
from ..numbers import PACKAGE, Numbers
from .facts import Facts, Fitted, Origin
from .words import method_name


@dataclass(frozen=True, eq=False)
class Analysis:
    result: Fitted
    origin: Origin = field(default_factory=Origin)

    @property
    def facts(self) -> Facts:
        return self.result._facts

    @property
    def sizes(self) -> str:
        return settings({"n": f"{self.result.n:,}", "N": f"{self.result.N:,}"})

    @property
    def subtitle(self) -> str:
        name = method_name(self.result)
        return f"{self.sizes}, rule: {name}" if self.result.rule else f"{self.sizes}, {name}"

    @cached
    def code(self) -> str:
        """Leaves the fit in a variable called `result`."""
        words = ["small", "big"]
        for name, value in self.facts.arguments.items():
            infinite = isinstance(value, float) and value == math.inf
            words.append(f'{name}=float("inf")' if infinite else f"{name}={value!r}")
        if self.facts.target_rows is not None:
            words.append(f"target={self.origin.target}")
        call = "".join(f"    {word},\n" for word in words)
        names = "TableFile, fit" if "TableFile(" in self.origin.code + call else "fit"
        if "read_table(" in self.origin.code + call:
            names += ", read_table"
        return f"from {PACKAGE} import {names}\n\n{self.origin.code}\nresult = fit(\n{call})"

    def numbers(self, name: str) -> Numbers:
        return Numbers(self.result.table(name), f"{self.code}\ntable = result.table({name!r})")
