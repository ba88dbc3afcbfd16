"""What a rule is, and the one way to ask it how much to borrow: `Rule.answer`.

Fits and simulations both call it. Each subclass is one way of deciding.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any

import numpy as np

from ..arrays import Array
from ..tolerances import HALF_DIGITS
from .evidence import Evidence, GapTotals, Jump, Path, Truth


@dataclass(frozen=True)
class Strength:
    """Fit with the penalty at this λ."""

    lam: Array | float


@dataclass(frozen=True)
class Blend:
    """Move every coefficient this share of the way from the small fit to the big one."""

    pull: Array


@dataclass(frozen=True)
class Shift:
    """Move the small fit by this vector, in z coordinates."""

    move: Array
    level: Array | float = 0.0  # lifts what only the big sample sees, in units of Evidence.level
    slope: Array | float = 0.0  # and tilts it, in units of Evidence.slope
    log_evidence: Array | float = 0.0  # of a Bayesian rule's prior, up to a constant
    matrix: Callable[[], Array] | None = None  # of one data set: it turns the gap into the move


Answer = Strength | Blend | Shift
Forms = dict[str, Any]  # the arguments that give a rule both for fits and for exact curves
Criterion = Callable[[Evidence, Path], Array]
Search = Callable[[Criterion], Array | float]  # finds the λ at which a criterion is least


@dataclass(frozen=True)
class Rule(ABC):
    name: str
    label: str
    explanation: str
    _: KW_ONLY

    # The same rule in the proportional design. Either of the first two gives an exact risk curve.
    closed_form: Callable[[Truth], tuple[Array, Array]] | None = None
    pull: Callable[[GapTotals], Array] | None = None
    jump: Callable[[GapTotals], Jump | None] | None = None  # where `pull` is not continuous in R

    oracle: bool = False  # needs the true bias
    needs_rows: bool = False  # holds rows out, so it cannot be simulated from the fits alone
    needs_slopes: bool = False  # looks at the big fit itself, which a Scenario does not have
    location_only: bool = False  # known for one mean only, and then in closed form
    uses_tau: bool = True
    whole_gap: bool = False  # judges all the terms at once, so none can be free or pooled

    @abstractmethod
    def answer(self, evidence: Evidence, search: Search) -> Answer:
        """How much to borrow, for each data set in `evidence`. `search` minimises over λ."""

    @property
    def exact(self) -> bool:
        return self.closed_form is not None or self.pull is not None

    @property
    def simulated(self) -> bool:
        return not (self.needs_rows or self.needs_slopes or self.location_only)


@dataclass(frozen=True, kw_only=True)
class CriterionRule(Rule):
    """Takes the λ at which a criterion is least."""

    criterion: Criterion

    def answer(self, evidence: Evidence, search: Search) -> Answer:
        return Strength(search(self.criterion))


@dataclass(frozen=True, kw_only=True)
class StrengthRule(Rule):
    """Names λ outright."""

    strength: Callable[[Evidence], Array | float]

    def answer(self, evidence: Evidence, search: Search) -> Answer:
        return Strength(self.strength(evidence))


@dataclass(frozen=True)
class BlendRule(Rule):
    """Applies its `pull` to the whole gap, in any design."""

    def __post_init__(self) -> None:
        if self.pull is None:
            raise TypeError(f"The rule {self.name} blends, so it needs a pull.")

    def answer(self, evidence: Evidence, search: Search) -> Answer:
        assert self.pull is not None
        return Blend(self.pull(evidence.totals))


@dataclass(frozen=True, kw_only=True)
class ShiftRule(Rule):
    """Moves each direction by an amount of its own."""

    shift: Callable[[Evidence], Shift]

    def answer(self, evidence: Evidence, search: Search) -> Answer:
        return self.shift(evidence)

    def pull_matrix(self, evidence: Evidence, found: Shift) -> Array:
        """How the move that was `found` depends on the gap: its `matrix`, or else differences."""
        if found.matrix:
            return found.matrix()
        step = 10 * HALF_DIGITS * np.sqrt(evidence.totals.R.item() + evidence.s2.item())
        nudged = replace(evidence, gap=evidence.gap + step * np.eye(evidence.d))
        return (self.shift(nudged).move - found.move)[0].T / step
