"""How to borrow: the options of a fit, checked once, and the penalty matrix that they imply."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..errors import InputError, listing, quote, real, whole
from ..rules.catalog import RULES, find
from ..rules.rule import Rule
from .samples import Samples

PENALTIES = {
    "prediction_l2": "Squared differences in predictions",
    "coefficient_l2": "Squared differences in coefficients",
    "prediction_l1": "Absolute differences in predictions (L1)",
    "coefficient_l1": "Absolute differences in coefficients (L1)",
}
DATA_RULES = [rule for rule in RULES.values() if not rule.oracle]
ESTIMATE = "estimate"


class Target(NamedTuple):
    x: Array  # the complete rows, in working units
    rows: Array  # their places in the table


@dataclass(frozen=True, eq=False)
class Method:
    rule: Rule | None = None  # None when λ is fixed
    lam: float | None = None
    penalty: str = "prediction_l2"
    target: Target | None = None
    free: tuple[int, ...] = ()
    pooled: tuple[int, ...] = ()
    tau: float | None = 1.0  # None: estimate it
    standardize: bool = True
    seed: int = 0

    @property
    def l1(self) -> bool:
        return self.penalty.endswith("l1")

    @property
    def on_predictions(self) -> bool:
        return self.penalty.startswith("prediction")

    @property
    def label(self) -> str:
        return self.rule.label if self.rule else f"λ = {self.lam:.4g}".replace("inf", "∞")

    def tau_for(self, samples: Samples) -> float:
        if self.tau is not None:
            return self.tau
        fits = samples.separate
        return float(np.clip(max(fits.s2, 1e-150) / max(fits.b2, 1e-150), 1e-8, 1e8))

    def matrices(self, samples: Samples) -> tuple[Array, Array]:
        """(D, G): γ = G·g in working units, and the penalty is the norm of D·g.

        `free` and `pooled` speak of the data's own columns, so with either, g is not centred.
        """
        design = samples.design
        if not self.on_predictions:
            rows = np.eye(design.d) if self.standardize else design.to_raw.copy()
            rows[list(self.free)] = 0
        elif self.target is not None:
            rows = self.target.x
        else:
            rows = samples.x * (samples.weights if self.l1 else np.sqrt(samples.weights))[:, None]
        spans = np.eye(design.d)
        if design.intercept and (0 in self.pooled or (self.free and self.on_predictions)):
            spans[0, 1:] = design.centre[:-1] / design.scale
        rows = rows @ spans
        if self.on_predictions:
            rows[:, list(self.free)] = 0
        keep = [index for index in range(design.d) if index not in self.pooled]
        return rows[:, keep], spans[:, keep]


def objection(rule: Rule, penalty: str, *, shaped: bool, target: bool, tau: bool) -> str:
    """Why this rule has no meaning with these options; `shaped` means free or pooled terms."""
    if rule.oracle:
        return "needs the true bias, which real data do not show"
    endpoint = rule.strength is not None and not rule.whole_gap
    if penalty.endswith("l1") and not (endpoint or rule.needs_rows):
        return "cannot tune an L1 penalty"
    if (rule.blend or rule.shift) and (penalty != "prediction_l2" or shaped or target):
        return "has no penalty to change, so it takes no penalty, target, free or pooled terms"
    if rule.whole_gap and shaped:
        return "tests all the terms at once, so it takes no free or pooled terms"
    if tau and not rule.uses_tau:
        return "does not use τ"
    return ""


def default_rule(penalty: str, *, shaped: bool, target: bool) -> Rule:
    averaged = RULES["averaged"]
    barred = objection(averaged, penalty, shaped=shaped, target=target, tau=False)
    return RULES["cv10"] if barred else averaged


def choose_method(
    samples: Samples,
    *,
    rule: str | None = None,
    lam: float | None = None,
    penalty: str = "prediction_l2",
    target: Target | None = None,
    free: tuple[str, ...] = (),
    pooled: tuple[str, ...] = (),
    tau: float | str = 1.0,
    standardize: bool = True,
    seed: int = 0,
) -> Method:
    if not isinstance(penalty, str) or penalty not in PENALTIES:
        raise InputError(
            f"There is no penalty {quote(penalty)}. Choose from: {', '.join(PENALTIES)}."
        )
    if rule is not None and lam is not None:
        raise InputError("Give a rule or a fixed lam, not both: the rule would choose its own λ.")
    if target is not None and not penalty.startswith("prediction"):
        raise InputError("A target needs a prediction penalty. Choose one, or drop the target.")
    design = samples.design
    unpenalised, shared = design.positions(free, "free"), design.positions(pooled, "pooled")
    if both := sorted(set(unpenalised) & set(shared)):
        raise InputError(
            f"{listing(design.names[index] for index in both)} cannot be both free and pooled. "
            "Choose one."
        )
    weight = None if tau == ESTIMATE else real(f"tau, unless {quote(ESTIMATE)},", tau)
    if weight is not None and not 1e-12 <= weight <= 1e12:
        raise InputError(f"tau must lie between 1e-12 and 1e12; got {weight:g}.")
    if weight is None and min(samples.separate.small_dof, samples.separate.big_dof) <= 0:
        raise InputError("To estimate τ, each sample needs more rows than coefficients. Type it.")
    chosen = None
    if lam is not None:
        lam = real("lam", lam, zero=True, infinite=True)
        lam = math.inf if lam > 1e100 else lam
    else:
        shaped, aimed = bool(free or pooled), target is not None
        chosen = default_rule(penalty, shaped=shaped, target=aimed) if rule is None else find(rule)
        if why := objection(chosen, penalty, shaped=shaped, target=aimed, tau=weight != 1):
            raise InputError(f"The rule {chosen.name} {why}. Use another, such as cv10.")
    seed = whole("seed", seed, 0)
    return Method(chosen, lam, penalty, target, unpenalised, shared, weight, standardize, seed)
