"""What the teaching pages offer. They always draw the small sample alone and their oracles."""

from ...rules.catalog import RULES
from ..risk import scenario

DESIGNS = scenario.DESIGNS
EXACT_RULES = [name for name, rule in RULES.items() if rule.pull and name != "small_only"]
SIMULATED_RULES = [
    name for name, rule in RULES.items() if rule.simulated and name not in ("small_only", "oracle")
]
