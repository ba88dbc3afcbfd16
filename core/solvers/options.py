"""How to borrow, and the penalty matrix that this implies."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..families import LINEAR, Family
from ..rules.catalog import RULES
from ..rules.rule import CriterionRule, Rule, StrengthRule
from ..tolerances import TINY_ROOT
from .problem import Problem

PENALTIES = ("prediction_l2", "coefficient_l2", "prediction_l1", "coefficient_l1")
TAU_RANGE = 1e-8, 1e8  # an estimate stays finite when a sample has no noise


@dataclass(frozen=True, eq=False)
class Options:
    rule: str | None = None  # None when λ is fixed
    lam: float | None = None
    penalty: str = "prediction_l2"
    target: Array | None = None  # the rows on which a prediction penalty acts, in working units
    free: tuple[int, ...] = ()  # places among the coefficients, like `pooled`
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

    def tau_for(self, problem: Problem) -> float:
        """The weight of a big row against a small one: as given, or σ²_S/σ²_B as estimated."""
        if self.tau is not None:
            return self.tau
        fits = problem.fits
        return float(np.clip(max(fits.s2, TINY_ROOT) / max(fits.b2, TINY_ROOT), *TAU_RANGE))

    def matrices(self, problem: Problem) -> tuple[Array, Array]:
        """(D, G): γ = G·g in working units, and the penalty is the norm of D·g.

        D is (m, k) and G (d, k), for the k terms that are not pooled. `free` and `pooled` speak of
        the data's own columns, so with either, g is not centred.
        """
        if not self.on_predictions:
            rows = np.eye(problem.d) if self.standardize else problem.to_raw.copy()
            rows[list(self.free)] = 0
        elif self.target is not None:
            rows = self.target
        else:
            weights = problem.fit_weights
            rows = problem.x * (weights if self.l1 else np.sqrt(weights))[:, None]
        spans = np.eye(problem.d)
        if problem.intercept and (0 in self.pooled or (self.free and self.on_predictions)):
            spans[0, 1:] = -problem.to_raw[0, 1:]
        rows = rows @ spans
        if self.on_predictions:
            rows[:, list(self.free)] = 0
        keep = [index for index in range(problem.d) if index not in self.pooled]
        return rows[:, keep], spans[:, keep]


def misfit(
    rule: Rule, penalty: str, *, shaped: bool, target: bool, tau: bool, family: Family = LINEAR
) -> str | None:
    """What rules this rule out, if anything. `shaped` means that some term is free or pooled."""
    if rule.oracle:
        return "oracle"
    if rule.needs_rows and not family.takes("cross-validation"):
        return "family"
    endpoint = isinstance(rule, StrengthRule) and not rule.whole_gap
    if penalty.endswith("l1") and not (endpoint or rule.needs_rows):
        return "l1"
    has_penalty = isinstance(rule, StrengthRule | CriterionRule)
    if not has_penalty and (penalty != "prediction_l2" or shaped or target):
        return "penalty"
    if rule.whole_gap and shaped:
        return "shaped"
    if tau and not rule.uses_tau:
        return "tau"
    return None


def default_rule(penalty: str, *, shaped: bool, target: bool, family: Family = LINEAR) -> Rule:
    usual = RULES[family.default_rule]
    if not misfit(usual, penalty, shaped=shaped, target=target, tau=False):
        return usual
    return RULES[family.penalty_rule]
