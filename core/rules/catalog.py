"""Every rule, once. An entry here appears in each menu, legend and table where it applies."""

import math

from ..errors import InputError, quote
from . import averaged, criteria, oracles, plugin, scalar
from .rule import Rule

# fmt: off
_ENTRIES = [
    Rule("averaged", "Averaged",
         "Borrows level and slopes at separate strengths, averaged by the evidence.",
         "sky", "solid", shift=averaged.shift),
    Rule("small_only", "Small sample only", "Ignores the big sample.",
         "grey", "dot", closed_form=lambda truth: oracles.fixed_pull(truth, 0.0),
         pull=lambda t: 0 * t.R, strength=lambda _: 0.0),
    Rule("pooled", "Pooling", "Treats both samples as one.",
         "red", "longdash", closed_form=lambda truth: oracles.fixed_pull(truth, truth.pooling),
         pull=lambda t: 0 * t.R + t.pooling, strength=lambda _: math.inf),
    Rule("oracle", "L2 oracle", "The best quadratic penalty, chosen knowing the true bias.",
         "ink", "solid", score=oracles.true_error, oracle=True,
         closed_form=lambda truth: oracles.fixed_pull(truth, oracles.best_pull(truth))),
    Rule("oracle_l1", "L1 oracle", "The best L1 penalty, chosen knowing the true bias.",
         "ink", "dash", oracle=True, location_only=True,
         closed_form=lambda truth: oracles.soft_threshold(truth, oracles.best_reach(truth))),
    Rule("oracle_matrix", "Matrix oracle", "The best weight for each direction, knowing the bias.",
         "ink", "dashdot", closed_form=oracles.best_matrix, shift=oracles.matrix_shift,
         oracle=True),
    Rule("plugin", "Plug-in", "Takes the observed gap for the bias, and acts as the oracle would.",
         "blue", "solid", pull=plugin.pull(plugin.full_trace), score=plugin.score(plugin.full)),
    Rule("plugin_simple", "Simple plug-in", "The plug-in without the big fit's own variance.",
         "blue", "dash", pull=plugin.pull(plugin.simple_trace), score=plugin.score(plugin.simple)),
    Rule("bapi", "Adjusted plug-in", "Takes both fits' noise off the gap, stopping at zero.",
         "blue", "dot", pull=plugin.pull(plugin.adjusted_trace),
         score=plugin.score(plugin.adjusted)),
    Rule("bapi_simple", "Simple adjusted", "Takes the small fit's noise off the gap, to zero.",
         "blue", "longdashdot", pull=plugin.pull(plugin.adjusted_simple_trace),
         score=plugin.score(plugin.adjusted_simple)),
    Rule("bapi_unbiased", "Unbiased plug-in", "Minimises an unbiased estimate of the error.",
         "blue", "dashdot", pull=plugin.pull(plugin.unbiased_trace),
         score=plugin.score(plugin.unbiased)),
    Rule("weighting", "Weighting", "One plug-in weight for all coefficients: the theorem's rule.",
         "sky", "longdash", pull=scalar.weighting, blend=True, uses_tau=False),
    Rule("weighting_bapi", "Adjusted weighting", "One weight, with the noise taken off the gap.",
         "sky", "dash", pull=scalar.weighting_adjusted, blend=True),
    Rule("aic", "AIC", "Charges 2 for each degree of freedom.",
         "orange", "dash", pull=criteria.pull(criteria.aic), score=criteria.score(criteria.aic)),
    Rule("aicc", "AICc", "AIC with a steeper charge when rows are few.",
         "orange", "solid", pull=criteria.pull(criteria.aicc), jump=criteria.jump(criteria.aicc),
         score=criteria.score(criteria.aicc)),
    Rule("bic", "BIC", "Charges log n for each degree of freedom, so it borrows boldly.",
         "orange", "dot", pull=criteria.pull(criteria.bic), jump=criteria.jump(criteria.bic),
         score=criteria.score(criteria.bic)),
    Rule("cv5", "5-fold CV", "Best predicts each fifth of the small sample from all other rows.",
         "green", "dot", pull=criteria.held_out_pull(5), score=criteria.held_out_score(5),
         needs_rows=True),
    Rule("cv10", "10-fold CV", "Best predicts each tenth of the small sample from all other rows.",
         "green", "dashdot", pull=criteria.held_out_pull(10), score=criteria.held_out_score(10),
         needs_rows=True),
    Rule("loo", "Leave-one-out", "Best predicts each row of the small sample from all other rows.",
         "green", "longdash", pull=criteria.held_out_pull(None),
         score=criteria.held_out_score(None), needs_rows=True),
    Rule("pretest", "Pretest", "Pools unless a test at the 5% level finds a difference.",
         "purple", "longdashdot", pull=scalar.pretest_pull, jump=scalar.pretest_jump,
         strength=scalar.pretest_strength, whole_gap=True),
    Rule("james_stein", "James–Stein", "Shrinks toward the big fit, and may overshoot it.",
         "red", "dot", pull=scalar.james_stein, blend=True, uses_tau=False),
    Rule("james_stein_plus", "James–Stein+", "The positive part: never shrinks past the big fit.",
         "purple", "dash", pull=scalar.james_stein_plus, blend=True, uses_tau=False),
]
# fmt: on

RULES = {rule.name: rule for rule in _ENTRIES}


def find(name: object) -> Rule:
    if not isinstance(name, str) or name not in RULES:
        raise InputError(f"There is no rule {quote(name)}. Choose from: {', '.join(RULES)}.")
    return RULES[name]
