"""All that is known of one fit, as plain tables. Figures and sentences are made from these alone.

The slow ones are worked out when they are first asked for.
"""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from ..caching import Caching, cached
from ..drawing.numbers import Numbers
from ..drawing.origin import Origin
from ..errors import InputError, one_of
from ..notes import Remarks, Voice
from .facts import Facts
from .finding.effect import effect
from .finding.found import Found as Found
from .finding.mean import mean_over, own_mean
from .inference.comparison import Comparison, compare_slopes
from .inference.cost import Cost, cost
from .inference.gain import Gain, gain
from .inference.held_out import held_out_errors
from .inference.intervals import LEVEL
from .model import Model
from .tables import diagnosis, path, terms
from .tables.calibration import calibration
from .tables.picture import picture
from .tables.sources import sources

COUNTED_BY = ("weights", "frequency", "trials")  # the rows of a population that has such a column
TABLES = {
    "coefficients": terms.coefficients,
    "effects": terms.effects,
    "differences": terms.differences,
    "ranges": diagnosis.ranges,
    "residuals": diagnosis.residuals,
    "singled_out": diagnosis.singled_out,
    "tuning": path.tuning,
    "calibration": calibration,
    "sources": sources,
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

    def table(self, name: str, term: str | None = None, robust: bool = False) -> pd.DataFrame:
        one_of("table", name, [*TABLES, "data"])
        if name == "effects":
            return terms.effects(self._model, robust)
        return picture(self._model, term) if name == "data" else TABLES[name](self._model)

    @property
    def serious(self) -> list[str]:
        """The warnings that void the verdict."""
        notes = [note for note in self._model.notes if note.severity == "serious"]
        return Remarks(notes, self.voice).sentences

    def intervals(self, level: float = LEVEL, robust: bool = False) -> pd.DataFrame:
        design = self._model.samples.design
        found = self._model.estimates(design.to_raw, design.offset, robust=robust)
        return found.table(level, big_where_blind=robust).set_axis(design.names)

    def sensitivity(self, term: str, max_bias: object = None, robust: bool = False) -> pd.DataFrame:
        return terms.term_sensitivity(self._model, term, max_bias, robust)

    @cached
    def mean(self) -> Found:
        return own_mean(self._model)

    def terms_of(self, column: str) -> list[str]:
        return self._model.samples.design.terms_of(column)

    def found(
        self,
        term: str | None = None,
        over: object = None,
        count: str | None = None,
        own_level: bool = False,
    ) -> Found:
        if term is not None and over is not None:
            raise InputError("A population is for the overall mean or rate. Drop it, or the term.")
        if count is not None and over is None:
            raise InputError("A count is a column of the population. Give that table too.")
        if term is not None:
            return effect(self._model, term)
        if over is None:
            return own_mean(self._model, own_level=True) if own_level else self.mean
        weighted_by = [self.arguments[role] for role in COUNTED_BY if role in self.arguments]
        return mean_over(self._model, over, weighted_by, count, bool(own_level))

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
        samples = self._model.samples
        more = samples.stated.rivals if samples.stated else None
        return held_out_errors(samples.problem, self._model.options, in_place_of_big=more)

    @cached
    def code(self) -> str:
        """Leaves the fit in a variable called `result`."""
        target = [] if self.facts.options.target is None else [f"target={self.origin.target}"]
        return self.origin.call("fit", ["small", "big", *target], self.arguments)

    def numbers(self, name: str, term: str | None = None) -> Numbers:
        asked = repr(name) if term is None else f"{name!r}, {term!r}"
        return Numbers(self.table(name, term), f"{self.code}\ntable = result.table({asked})")
