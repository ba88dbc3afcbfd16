"""What any page may offer, and what each choice is called."""

from .. import families, limits
from ..files import encoding
from ..rules.catalog import RULES

CODE_PAGES = encoding.CODE_PAGES
MOST_SOURCES = limits.SOURCES
FAMILIES = families.FAMILIES
family_taking = families.family_taking


def rule_label(name: str) -> str:
    return RULES[name].label


def rule_explanation(name: str) -> str:
    return RULES[name].explanation
