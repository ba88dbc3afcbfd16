"""What the figures and sentences know of a fit of groups."""

from dataclasses import dataclass, field
from typing import Any, Protocol

import pandas as pd

from ..caching import cached
from ..drawing.numbers import call_code
from ..pair.facts import Origin


@dataclass(frozen=True)
class GroupFacts:
    """The spreads are standard deviations, in the response's units."""

    group: str
    response: str
    predictors: tuple[str, ...]
    noise: float
    level_spread: float  # of the groups' true levels
    slope_spread: float  # of what their own slopes add to a typical row's prediction
    common_mean: float
    arguments: dict[str, Any]


class FittedGroups(Protocol):
    """The part of `GroupFit` that is drawn and worded."""

    @property
    def coef(self) -> pd.DataFrame: ...
    @property
    def common(self) -> "pd.Series[float]": ...
    @property
    def groups(self) -> pd.DataFrame: ...
    @property
    def held_out(self) -> pd.DataFrame: ...
    @property
    def path(self) -> pd.DataFrame: ...
    @property
    def notes(self) -> list[str]: ...
    @property
    def warnings(self) -> list[str]: ...
    @property
    def _facts(self) -> GroupFacts: ...


@dataclass(frozen=True, eq=False)
class GroupAnalysis:
    result: FittedGroups
    origin: Origin = field(default_factory=lambda: Origin("# table is the data."))

    @property
    def facts(self) -> GroupFacts:
        return self.result._facts

    @property
    def subtitle(self) -> str:
        groups = self.result.groups
        return f"{groups['rows'].sum():,} rows in {len(groups):,} groups by {self.facts.group}"

    @cached
    def code(self) -> str:
        return call_code("fit_groups", self.origin.code, ["table"], self.facts.arguments)
