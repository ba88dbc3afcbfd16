"""The shape of one entry in the catalog."""

from collections.abc import Callable
from dataclasses import dataclass

from ..arrays import Array
from .evidence import Evidence, Jump, Path, Totals, Truth


@dataclass(frozen=True)
class Rule:
    """A way to decide how much to borrow. Which fields are set decides where it is offered."""

    name: str
    label: str
    explanation: str
    colour: str  # a key of the palette in pages/browser/draw.js
    dash: str

    # In the proportional design. Either of the first two gives an exact risk curve.
    closed_form: Callable[[Truth], tuple[Array, Array]] | None = None
    pull: Callable[[Totals], Array] | None = None
    jump: Callable[[Totals], Jump | None] | None = None  # where `pull` is not continuous in R

    # In any design, on data and in simulation alike. At most one of these four is set.
    strength: Callable[[Evidence], Array | float] | None = None  # λ itself
    score: Callable[[Evidence, Path], Array] | None = None  # λ minimises this
    blend: bool = False  # `pull` is applied to the whole gap
    shift: Callable[[Evidence], Array] | None = None  # the move away from the small fit

    oracle: bool = False  # needs the true bias
    needs_rows: bool = False  # holds rows out, so it cannot be simulated from the fits alone
    location_only: bool = False
    uses_tau: bool = True
    whole_gap: bool = False  # judges all the terms at once, so none can be free or pooled

    @property
    def exact(self) -> bool:
        return self.closed_form is not None or self.pull is not None

    @property
    def simulated(self) -> bool:
        general = self.strength or self.score or self.blend or self.shift
        return bool(general) and not self.needs_rows
