"""Every rule, once. An entry here appears in each menu, legend and table where it applies."""

import math

from ..errors import one_of
from . import averaged, criteria, one_weight, oracles, plugin, recalibrated
from .mixture import PosteriorRule
from .rule import BlendRule, CriterionRule, Rule, ShiftRule, StrengthRule

_ENTRIES = [
    PosteriorRule(
        "recalibrated",
        "Recalibrated",
        "Borrows level and slopes separately, and rescales slopes that are all too steep or flat.",
        shift=recalibrated.shift,
        needs_slopes=True,
    ),
    PosteriorRule(
        "averaged",
        "Averaged",
        "Borrows level and slopes at separate strengths, averaged by the evidence.",
        shift=averaged.shift,
    ),
    StrengthRule(
        "small_only",
        "Small sample only",
        "Ignores the big sample.",
        strength=lambda _: 0.0,
        pull=lambda totals: 0 * totals.R,
        closed_form=lambda truth: oracles.fixed_pull(truth, 0.0),
    ),
    StrengthRule(
        "pooled",
        "Pooling",
        "Treats both samples as one.",
        strength=lambda _: math.inf,
        pull=lambda totals: 0 * totals.R + totals.pooling,
        closed_form=lambda truth: oracles.fixed_pull(truth, truth.pooling),
    ),
    CriterionRule(
        "oracle",
        "L2 oracle",
        "The best quadratic penalty, chosen knowing the true bias.",
        criterion=oracles.true_error,
        closed_form=lambda truth: oracles.fixed_pull(truth, oracles.best_pull(truth)),
        oracle=True,
    ),
    ShiftRule(
        "oracle_l1",
        "L1 oracle",
        "The best L1 penalty, chosen knowing the true bias.",
        shift=oracles.l1_shift,
        closed_form=lambda truth: oracles.soft_threshold(truth, oracles.best_reach(truth)),
        oracle=True,
        location_only=True,
    ),
    ShiftRule(
        "oracle_matrix",
        "Matrix oracle",
        "The best weight for each direction, knowing the bias.",
        shift=oracles.matrix_shift,
        closed_form=oracles.best_matrix,
        oracle=True,
    ),
    CriterionRule(
        "plugin",
        "Plug-in",
        "Takes the observed gap for the bias, and acts as the oracle would.",
        **plugin.forms(plugin.full, plugin.full_trace),
    ),
    CriterionRule(
        "plugin_simple",
        "Simple plug-in",
        "The plug-in without the big fit's own variance.",
        **plugin.forms(plugin.simple, plugin.simple_trace),
    ),
    CriterionRule(
        "bapi",
        "Adjusted plug-in",
        "Takes both fits' noise off the gap, stopping at zero.",
        **plugin.forms(plugin.adjusted, plugin.adjusted_trace),
    ),
    CriterionRule(
        "bapi_simple",
        "Simple adjusted",
        "Takes the small fit's noise off the gap, to zero.",
        **plugin.forms(plugin.adjusted_simple, plugin.adjusted_simple_trace),
    ),
    CriterionRule(
        "bapi_unbiased",
        "Unbiased plug-in",
        "Minimises an unbiased estimate of the error.",
        **plugin.forms(plugin.unbiased, plugin.unbiased_trace),
    ),
    BlendRule(
        "weighting",
        "Weighting",
        "One plug-in weight for all coefficients: the theorem's rule.",
        pull=one_weight.weighting,
        uses_tau=False,
    ),
    BlendRule(
        "weighting_bapi",
        "Adjusted weighting",
        "One weight, with the noise taken off the gap.",
        pull=one_weight.weighting_adjusted,
    ),
    CriterionRule(
        "aic",
        "AIC",
        "Akaike's criterion: weighs the misfit against a charge for each coefficient left free.",
        criterion=criteria.information(criteria.aic),
        pull=criteria.pull(criteria.aic),
    ),
    CriterionRule(
        "aicc",
        "AICc",
        "Akaike's criterion, with a steeper charge for each free coefficient when rows are few.",
        criterion=criteria.information(criteria.aicc),
        pull=criteria.pull(criteria.aicc),
        jump=criteria.jump(criteria.aicc),
    ),
    CriterionRule(
        "bic",
        "BIC",
        "The Bayesian criterion: charges log n for each free coefficient, so it borrows boldly.",
        criterion=criteria.information(criteria.bic),
        pull=criteria.pull(criteria.bic),
        jump=criteria.jump(criteria.bic),
    ),
    CriterionRule(
        "cv5",
        "5-fold CV",
        "Cross-validation: best predicts each fifth of the small sample from all other rows.",
        **criteria.cross_validation(5),
    ),
    CriterionRule(
        "cv10",
        "10-fold CV",
        "Cross-validation: best predicts each tenth of the small sample from all other rows.",
        **criteria.cross_validation(10),
    ),
    CriterionRule(
        "loo",
        "Leave-one-out",
        "Best predicts each row of the small sample from all other rows.",
        **criteria.cross_validation(None),
    ),
    StrengthRule(
        "pretest",
        "Pretest",
        "Pools unless a test at the 5% level finds a difference.",
        strength=one_weight.pretest_strength,
        pull=one_weight.pretest_pull,
        jump=one_weight.pretest_jump,
        whole_gap=True,
    ),
    BlendRule(
        "james_stein",
        "James–Stein",
        "Shrinks toward the big fit, and may overshoot it.",
        pull=one_weight.james_stein,
        uses_tau=False,
    ),
    BlendRule(
        "james_stein_plus",
        "James–Stein+",
        "The positive part: never shrinks past the big fit.",
        pull=one_weight.james_stein_plus,
        uses_tau=False,
    ),
]

RULES = {rule.name: rule for rule in _ENTRIES}


def find(name: object) -> Rule:
    return RULES[one_of("rule", name, RULES)]


def data_rules() -> list[Rule]:
    """The rules that can be used on real data."""
    return [rule for rule in RULES.values() if not rule.oracle]
