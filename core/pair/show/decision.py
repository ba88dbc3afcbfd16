"""The one verdict, from the warnings, the held-out check, the gain and the cost.

Every line of the answer is worded from it, so that none can contradict another.
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..inference.cost import SAFE_RULE
from ..inference.held_out import THIS_FIT, Outcome, outcome
from ..model import Model

NEGLIGIBLE, LOSS = 0.95, 1.05  # between these ratios of squared errors, borrowing hardly matters
DOUBTFUL = 1.25  # a ratio from which a possible loss is reason for care
HIGH_COST = 1.5
# Warnings on the model's form, or on what borrowing mends. The others may mean wrong data.
ON_THE_MODEL = {"floor", "skewed_up", "skewed_down", "curved", "separates", "flat_categories"}
HARMLESS = {"event", *ON_THE_MODEL}

Kind = Literal["stop", "too_few", "nothing", "hurt", "alone", "careful", "check", "borrow"]
Tone = Literal["stop", "wary", "alone", "borrow"]
TONES: dict[Kind, Tone] = {
    "stop": "stop",
    "too_few": "wary",
    "nothing": "alone",
    "hurt": "stop",
    "alone": "alone",
    "careful": "wary",
    "check": "wary",
    "borrow": "borrow",
}


@dataclass(frozen=True)
class Decision:
    kind: Kind
    held_out: Outcome = "unclear"
    ratio: float = 1.0  # of the error on held-out rows
    likely_cost: float = 1.0  # the highest ratio at a bias that the data allow
    has_safer: bool = False  # the safe rule's worst case is much lower

    @property
    def tone(self) -> Tone:
        return TONES[self.kind]

    @property
    def judged(self) -> bool:
        """Whether the gain, the cost and the held-out check mean anything."""
        return self.kind not in ("stop", "too_few")


def decide(model: Model) -> Decision:
    facts = model.facts
    if model.serious:
        return Decision("stop")
    if facts.too_few:
        return Decision("too_few")
    if facts.borrows_nothing:
        return Decision("nothing")
    held_out, ratio = (
        outcome(model.held_out, facts.units),
        float(model.held_out["ratio"].iloc[0]),
    )
    likely_cost, has_safer = _risk(model)
    doubts = {note.kind for note in model.remarks.notes if note.warns} - HARMLESS
    kind: Kind = "check" if doubts else "borrow"
    if held_out == "hurt":
        kind = "hurt"
    elif model.gain.ratio > LOSS:
        kind = "careful" if held_out == "helped" else "alone"
    elif model.gain.ratio > NEGLIGIBLE:
        kind = "alone"
    elif max(likely_cost, ratio) > DOUBTFUL or model.comparison.reversed:
        kind = "careful"
    return Decision(kind, held_out, ratio, likely_cost, has_safer)


def _risk(model: Model) -> tuple[float, bool]:
    """An L1 penalty's cost takes too long to wait for. Short of pooling, it is bounded."""
    facts = model.facts
    if facts.options.l1:
        pools = facts.options.lam == math.inf or facts.rule == "pooled"
        return math.inf if pools else 1.0, False
    cost = model.cost
    has_safer = cost.worst > max(HIGH_COST, 1.1 * cost.safe_worst) and facts.rule != SAFE_RULE
    if math.isinf(cost.worst):
        return math.inf, has_safer
    own = cost.table[(cost.table["method"] == THIS_FIT) & (cost.table["direction"] == "gap")]
    risks = np.interp(np.linspace(*cost.allowed, 30), own["relative_bias"], own["risk"])
    return float(risks.max()), has_safer
