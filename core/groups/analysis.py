"""All that is known of a fit of groups, as plain tables. Figures and sentences use these alone."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from ..caching import Caching, cached
from ..drawing.origin import Origin
from ..notes import Remarks, Voice
from . import tables
from .estimates import STRENGTHS, Spread
from .funnel import Funnel, funnel
from .model import GroupModel


@dataclass(frozen=True, eq=False)
class GroupAnalysis(Caching):
    _model: GroupModel
    origin: Origin
    arguments: dict[str, Any]  # of the call that repeats the fit, the table and defaults aside
    voice: Voice = "python"

    @cached
    def facts(self) -> tables.GroupFacts:
        return tables.facts(self._model)

    @property
    def remarks(self) -> Remarks:
        return Remarks(self._model.notes, self.voice)

    @cached
    def coef(self) -> pd.DataFrame:
        model = self._model
        return pd.DataFrame(
            model.design.raw(model.estimates.coef[:-1]), model.index, model.design.names
        )

    @cached
    def common(self) -> "pd.Series[float]":
        coef = self._model.design.raw(self._model.estimates.coef[-1])
        return pd.Series(coef, self._model.design.names, name="common")

    @cached
    def groups(self) -> pd.DataFrame:
        model = self._model
        return pd.DataFrame({"rows": model.sizes} | model.estimates.overview(), model.index)

    @cached
    def spread(self) -> Spread:
        return self._model.estimates.spread()

    @cached
    def held_out(self) -> pd.DataFrame:
        return self._model.estimates.held_out()

    @cached
    def path(self) -> pd.DataFrame:
        return pd.DataFrame(self._model.estimates.path().T, self._model.index, STRENGTHS)

    @cached
    def _funnels(self) -> dict[bool, Funnel]:
        return {}

    def funnel(self, widened: bool) -> Funnel:
        if widened not in self._funnels:
            own = self.groups["own_mean"]
            self._funnels[widened] = funnel(self.facts.family, self.spread, own, widened=widened)
        return self._funnels[widened]

    @cached
    def code(self) -> str:
        return self.origin.call("fit_groups", ["table"], self.arguments)
