"""The examples on the fitting pages, by their names in the address."""

from core.examples import GROUPS, PAIRS

EXAMPLES = PAIRS
GROUP_EXAMPLES = {"schools": GROUPS["groups"], "batting": GROUPS["batting"]}
