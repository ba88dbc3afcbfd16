"""What the figures, the sentences and the report know of a fit."""

from dataclasses import dataclass, field
from typing import Any, Protocol

import pandas as pd

from ..errors import quote
from ..families import Family
from .inference.comparison import Comparison
from .inference.cost import Cost
from .inference.gain import Gain
from .inference.held_out import Outcome


@dataclass(frozen=True)
class Facts:
    """How a fit was made, beyond what its public members say."""

    column: str  # of the response
    logged: bool
    family: Family
    event: tuple[str, ...]  # of a yes/no response; otherwise empty
    predictors: tuple[str, ...]
    intercept: bool
    keep_gaps: bool
    penalty: str
    free: tuple[str, ...]
    pooled: tuple[str, ...]
    target_rows: int | None
    tau_estimated: bool
    criterion: str  # the rule whose criterion the tuning table holds
    arguments: dict[str, Any]  # of the call that repeats the fit, the tables aside

    @property
    def response(self) -> str:
        """As it stands in the model."""
        return f"log({self.column})" if self.logged else self.column

    @property
    def scale(self) -> str:
        """What the coefficients are differences in."""
        return self.family.words.scale.format(self.outcome)

    @property
    def outcome(self) -> str:
        return " = ".join([self.response, *self.event])

    @property
    def predicted(self) -> str:
        """What a prediction is."""
        return self.family.words.predicted.format(self.outcome)

    @property
    def quantity(self) -> str:
        return self.family.words.quantity.format(quote(" = ".join([self.column, *self.event])))

    @property
    def multiplies(self) -> bool:
        """Whether a difference on the model's scale is a percentage on the user's."""
        return self.logged or bool(self.family.words.ratio)

    @property
    def average(self) -> str:
        return "median" if self.logged else self.family.words.average

    @property
    def l1(self) -> bool:
        return self.penalty.endswith("l1")


@dataclass(frozen=True)
class Origin:
    """Where the tables came from."""

    code: str = "# small and big are the two samples."  # that defines `small` and `big`
    sources: dict[str, str] = field(default_factory=dict)
    target: str = "target"  # the expression for the target table


class Fitted(Protocol):
    """The part of `Fit` that is drawn and worded."""

    @property
    def coef(self) -> "pd.Series[float]": ...
    @property
    def rule(self) -> str | None: ...
    @property
    def lam(self) -> float | None: ...
    @property
    def df(self) -> float: ...
    @property
    def tau(self) -> float: ...
    @property
    def n(self) -> int: ...
    @property
    def N(self) -> int: ...
    @property
    def notes(self) -> list[str]: ...
    @property
    def warnings(self) -> list[str]: ...
    @property
    def details(self) -> pd.DataFrame: ...
    @property
    def _facts(self) -> Facts: ...
    @property
    def _comparison(self) -> Comparison: ...
    @property
    def _check(self) -> tuple[Outcome, float]: ...

    def table(self, name: str, term: str | None = None) -> pd.DataFrame: ...
    def sensitivity(self, term: str) -> pd.DataFrame: ...
    def gain(self) -> Gain: ...
    def cost(self) -> Cost: ...
    def intervals(self) -> pd.DataFrame: ...
    def verdict(self) -> Any: ...
