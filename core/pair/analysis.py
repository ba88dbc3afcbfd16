"""All that is known of one fit, as plain tables. Figures and sentences are made from these alone.

The slow ones are worked out when they are first asked for.
"""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from ..caching import Caching, cached
from ..drawing.numbers import Numbers
from ..drawing.origin import Origin
from ..errors import one_of
from ..notes import Remarks, Voice
from .facts import Facts
from .inference.comparison import Comparison, compare_slopes
from .inference.cost import Cost, cost
from .inference.gain import Gain, gain
from .inference.held_out import held_out_errors
from .inference.intervals import LEVEL
from .model import Model
from .tables import diagnosis, path, terms
from .tables.calibration import calibration
from .tables.picture import picture

TABLES = {
    "coefficients": terms.coefficients,
    "effects": terms.effects,
    "differences": terms.differences,
    "ranges": diagnosis.ranges,
    "residuals": diagnosis.residuals,
    "singled_out": diagnosis.singled_out,
    "tuning": path.tuning,
    "calibration": calibration,
}


@dataclass(frozen=True, eq=False)
class Analysis(Caching):
    _model: Model
    origin: Origin
    arguments: dict[str, Any]  # of the call that repeats the fit, the tables and defaults aside
    voice: Voice = "python"

    @cached
    def facts(self) -> Facts:
        return Facts.of(self._model)

    @property
    def remarks(self) -> Remarks:
        return Remarks(self._model.notes, self.voice)

    def table(self, name: str, term: str | None = None) -> pd.DataFrame:
        one_of("table", name, [*TABLES, "data"])
        return picture(self._model, term) if name == "data" else TABLES[name](self._model)

    def intervals(self, level: float = LEVEL) -> pd.DataFrame:
        design = self._model.samples.design
        table = self._model.intervals(design.to_raw, design.offset, level=level)
        return table.set_axis(design.names)

    def sensitivity(self, term: str, max_bias: object = None) -> pd.DataFrame:
        return terms.term_sensitivity(self._model, term, max_bias)

    @cached
    def gain(self) -> Gain:
        return gain(self._model.solver, self._model.solution)

    @cached
    def cost(self) -> Cost:
        return cost(self._model.solver)

    @cached
    def comparison(self) -> Comparison:
        return compare_slopes(self._model.solver.fits)

    @cached
    def held_out(self) -> pd.DataFrame:
        """Of this fit and the small sample's own. Their rivals would take most of the time."""
        return held_out_errors(self._model.samples.problem, self._model.options, rivals=False)

    @cached
    def held_out_rivals(self) -> pd.DataFrame:
        return held_out_errors(self._model.samples.problem, self._model.options)

    @cached
    def code(self) -> str:
        """Leaves the fit in a variable called `result`."""
        target = [] if self.facts.options.target is None else [f"target={self.origin.target}"]
        return self.origin.call("fit", ["small", "big", *target], self.arguments)

    def numbers(self, name: str, *more: str | None) -> Numbers:
        code = f"{self.code}\ntable = result.table({', '.join(map(repr, [name, *more]))})"
        return Numbers(self.table(name, *more), code)
