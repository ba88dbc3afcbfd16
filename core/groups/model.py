"""A solved fit of groups, and its tables. The slow ones are worked out when first asked for."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from ..arrays import Array
from ..caching import Caching, cached
from ..columns.codebook import Codebook
from ..columns.design import Design
from ..columns.labels import Spellings
from ..columns.reading import Reading
from ..drawing.origin import Origin
from ..families import Family
from ..notes import Note, Remarks, Voice
from ..summaries.moments import Moments
from .estimates import STRENGTHS, GroupEstimates, Spread
from .funnel import Funnel, funnel


@dataclass(frozen=True)
class GroupFacts:
    """What the model's columns are called. Those that it lacks are empty."""

    family: Family
    group: str
    response: str
    event: str
    trials: str
    exposure: str
    weights: str
    predictors: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class GroupModel(Caching):
    design: Design
    readings: dict[str, Reading]
    levels: dict[str, Spellings]
    moments: Moments  # of all rows
    keys: list[str]
    names: list[str]
    sizes: Array
    estimates: GroupEstimates
    notes: list[Note]
    origin: Origin
    arguments: dict[str, Any]  # of the call that repeats the fit, the table and defaults aside
    voice: Voice = "python"
    book: Codebook = field(default_factory=Codebook)

    @property
    def nouns(self) -> tuple[str, str]:
        """What one group is called, and several."""
        return self.book.nouns(self.design.terms.group_columns[-1])

    def shown(self, group: str) -> str:
        return self.book.value(self.design.terms.group or "", group)

    @property
    def expected(self) -> "pd.Series[float]":
        """Of a rate: each group's events, were it like all others but for its mix of cases."""
        return pd.Series(self.spread.expected, self.index, name="expected")

    @property
    def index(self) -> "pd.Index[str]":
        return pd.Index(self.names, name=self.design.terms.group)

    @cached
    def facts(self) -> GroupFacts:
        design, terms = self.design, self.design.terms
        event = self.readings[terms.response].event
        return GroupFacts(
            family=terms.family,
            group=terms.group or "",
            response=terms.shown(terms.response),
            event=event[-1] if event else "",
            trials=terms.trials or "",
            exposure=terms.exposure or "",
            weights=terms.weights or "",
            predictors=tuple(
                dict.fromkeys(name for feature in design.features for name, _ in feature)
            ),
        )

    @property
    def remarks(self) -> Remarks:
        return Remarks(self.notes, self.voice)

    @cached
    def coef(self) -> pd.DataFrame:
        return pd.DataFrame(
            self.design.raw(self.estimates.coef[:-1]), self.index, self.design.names
        )

    @cached
    def common(self) -> "pd.Series[float]":
        coef = self.design.raw(self.estimates.coef[-1])
        return pd.Series(coef, self.design.names, name="common")

    @cached
    def groups(self) -> pd.DataFrame:
        return pd.DataFrame({"rows": self.sizes} | self.estimates.overview(), self.index)

    @cached
    def spread(self) -> Spread:
        return self.estimates.spread()

    @cached
    def held_out(self) -> pd.DataFrame:
        return self.estimates.held_out()

    @cached
    def path(self) -> pd.DataFrame:
        return pd.DataFrame(self.estimates.path().T, self.index, STRENGTHS)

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
