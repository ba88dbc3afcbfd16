"""What a page may offer, and what each choice is called."""

from ..families import FAMILIES
from ..files import encoding
from ..inference import cost
from ..rules.catalog import RULES, data_rules
from ..solvers.options import default_rule, misfit
from ..teaching.risk import scenario

CODE_PAGES = encoding.CODE_PAGES
SAFE_RULE = cost.SAFE_RULE
MODELS = {
    "linear": "Linear, for a number",
    "binary": "Logistic, for yes or no",
    "count": "Poisson, for a count",
}
DESIGNS = scenario.DESIGNS
PENALTIES = {
    "prediction_l2": "Squared differences in predictions",
    "coefficient_l2": "Squared differences in coefficients",
    "prediction_l1": "Absolute differences in predictions (L1)",
    "coefficient_l1": "Absolute differences in coefficients (L1)",
}
# The teaching pages always draw the small sample alone and their oracles, so menus leave those out.
EXACT_RULES = [name for name, rule in RULES.items() if rule.pull and name != "small_only"]
SIMULATED_RULES = [
    name for name, rule in RULES.items() if rule.simulated and name not in ("small_only", "oracle")
]
DATA_RULES = [rule.name for rule in data_rules()]


def rule_label(name: str) -> str:
    return RULES[name].label


def rule_explanation(name: str) -> str:
    return RULES[name].explanation


def rules_for(
    penalty: str, family: str, *, shaped: bool, target: bool, tau: bool
) -> tuple[list[str], str]:
    """The rules that these options allow, and the one that `fit` would take by default."""
    kind = FAMILIES[family]
    allowed = [
        rule.name
        for rule in data_rules()
        if not misfit(rule, penalty, shaped=shaped, target=target, tau=tau, family=kind)
    ]
    return allowed, default_rule(penalty, shaped=shaped, target=target, family=kind).name
