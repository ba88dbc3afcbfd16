"""All that is known of a fit of groups, as plain tables. Figures and sentences use these alone."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..caching import Caching, cached
from ..drawing.origin import Origin
from ..notes import Remarks, Voice
from . import tables
from .inference import held_out_errors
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
        return pd.DataFrame(model.raw(model.solution.coef), model.index, model.design.names)

    @cached
    def common(self) -> "pd.Series[float]":
        coef = np.ravel(self._model.raw(self._model.solution.common))
        return pd.Series(coef, self._model.design.names, name="common")

    @cached
    def groups(self) -> pd.DataFrame:
        return tables.overview(self._model)

    @cached
    def held_out(self) -> pd.DataFrame:
        return held_out_errors(self._model.folds)

    @cached
    def path(self) -> pd.DataFrame:
        return tables.path(self._model)

    @cached
    def code(self) -> str:
        return self.origin.call("fit_groups", ["table"], self.arguments)
