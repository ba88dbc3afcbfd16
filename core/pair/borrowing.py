"""`fit`'s arguments on how to borrow, checked once and turned into a solver's options."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array
from ..columns.terms import names
from ..errors import InputError, listing, one_of, quote, real, whole
from ..rules.catalog import find
from ..solvers.options import PENALTIES, Options, default_rule, misfit
from .prepare.samples import Samples

ESTIMATE = "estimate"
_OBJECTIONS = {
    "oracle": "needs the true bias, which real data do not show",
    "l1": "cannot tune an L1 penalty",
    "penalty": "has no penalty to change, so it takes no penalty, target, free or pooled terms",
    "shaped": "tests all the terms at once, so it takes no free or pooled terms",
    "family": "scores held-out rows by squared error, which suits only a linear model",
    "tau": "does not use τ",
}


@dataclass(frozen=True, eq=False)
class Borrowing:
    """As the user gave them. `fit` says what each means."""

    rule: str | None = None
    lam: float | None = None
    penalty: str = "prediction_l2"
    target: object = None
    free: Iterable[str] | None = ()
    pooled: Iterable[str] | None = ()
    tau: float | str = 1.0
    standardize: bool = True
    seed: int = 0

    @classmethod
    def of(cls, options: Mapping[str, Any]) -> "Borrowing":
        if unknown := options.keys() - vars(cls()).keys():
            raise InputError(f"refit cannot change {listing(sorted(unknown))}. Call fit again.")
        return cls(**options)

    def __post_init__(self) -> None:
        object.__setattr__(self, "free", names(self.free))  # an iterator can be read only once
        object.__setattr__(self, "pooled", names(self.pooled))

    def unusual(self) -> dict[str, Any]:
        """Those that a line of code has to spell out, but for the target."""
        usual, chosen = vars(Borrowing()), {}
        for name, given in vars(self).items():
            value = given.item() if isinstance(given, np.generic) else given
            plain = name != "target" and isinstance(value, str | int | float | tuple)
            if plain and value != usual[name]:
                chosen[name] = list(value) if isinstance(value, tuple) else value
        return chosen


def choose_options(samples: Samples, asked: Borrowing, target: Array | None) -> Options:
    """`target` has the asked one's rows, in working units."""
    rule, lam, penalty, tau = asked.rule, asked.lam, asked.penalty, asked.tau
    one_of("penalty", penalty, PENALTIES)
    if rule is not None and lam is not None:
        raise InputError("Give a rule or a fixed lam, not both: the rule would choose its own λ.")
    if target is not None and not penalty.startswith("prediction"):
        raise InputError("A target needs a prediction penalty. Choose one, or drop the target.")
    family = samples.problem.family
    if penalty.endswith("l1") and not family.takes("l1"):
        raise InputError(f"A {family.words.model} model takes no L1 penalty. Choose a squared one.")
    if isinstance(tau, str) and tau == ESTIMATE and not family.takes("estimated tau"):
        raise InputError(
            f"In a {family.words.model} model the noise is known, so τ has to be typed."
        )
    design, free_names, pooled_names = samples.design, names(asked.free), names(asked.pooled)
    free_at = design.positions(free_names, "free")
    pooled_at = design.positions(pooled_names, "pooled")
    if both := sorted(set(free_at) & set(pooled_at)):
        raise InputError(
            f"{listing(design.names[index] for index in both)} cannot be both free and pooled. "
            "Choose one."
        )
    weight = _tau(samples, tau)
    if lam is not None:
        lam = real("lam", lam, zero=True, infinite=True)
        lam = math.inf if lam > 1e100 else lam
    else:
        shaped, aimed = bool(free_names or pooled_names), target is not None
        usual = default_rule(penalty, shaped=shaped, target=aimed, family=family)
        if samples.stated and usual.name == "averaged":
            usual = find("recalibrated")  # published slopes are often off by a factor
        chosen = usual if rule is None else find(rule)
        if why := misfit(
            chosen, penalty, shaped=shaped, target=aimed, tau=weight != 1, family=family
        ):
            raise InputError(
                f"The rule {chosen.name} {_OBJECTIONS[why]}. Use another, such as "
                f"{family.penalty_rule}."
            )
        rule = chosen.name
    standardize, seed = bool(asked.standardize), whole("seed", asked.seed, 0)
    return Options(rule, lam, penalty, target, free_at, pooled_at, weight, standardize, seed)


def _tau(samples: Samples, tau: float | str) -> float | None:
    """None asks the solver to estimate it."""
    if isinstance(tau, str) and tau == ESTIMATE:
        fits = samples.problem.fits
        if not fits.small_dof or not fits.big_dof:
            raise InputError(
                "To estimate τ, each sample needs more rows than coefficients. Type it."
            )
        return None
    weight = real(f"tau, unless {quote(ESTIMATE)},", tau)
    if not 1e-12 <= weight <= 1e12:
        raise InputError(f"tau must lie between 1e-12 and 1e12; got {weight:g}.")
    return weight
