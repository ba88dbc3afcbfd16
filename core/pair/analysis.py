"""A fit together with where its tables came from, and the Python that repeats it."""

from dataclasses import dataclass, field

from ..caching import cached
from ..drawing.figure import settings
from ..drawing.numbers import Numbers, call_code
from .facts import Facts, Fitted, Origin
from .show.words import method_name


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
        more = [] if self.facts.target_rows is None else [f"target={self.origin.target}"]
        return call_code("fit", self.origin.code, ["small", "big"], self.facts.arguments, more)

    def numbers(self, name: str) -> Numbers:
        return Numbers(self.result.table(name), f"{self.code}\ntable = result.table({name!r})")
