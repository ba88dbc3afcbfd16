"""What the fit page may offer, and what each choice is called."""

from ...families import FAMILIES
from ...rules.catalog import data_rules
from ...solvers.options import default_rule, misfit
from ..inference import cost

SAFE_RULE = cost.SAFE_RULE
PENALTIES = {
    "prediction_l2": "Squared differences in predictions",
    "coefficient_l2": "Squared differences in coefficients",
    "prediction_l1": "Absolute differences in predictions (L1)",
    "coefficient_l1": "Absolute differences in coefficients (L1)",
}
DATA_RULES = [rule.name for rule in data_rules()]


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
