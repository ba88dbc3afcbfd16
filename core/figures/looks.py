"""Each rule's colour and dash, the same in every figure."""

from typing import NamedTuple


class Look(NamedTuple):
    colour: str  # a key of the palette
    dash: str


LOOKS = {
    "averaged": Look("sky", "solid"),
    "small_only": Look("grey", "dot"),
    "pooled": Look("red", "longdash"),
    "oracle": Look("ink", "solid"),
    "oracle_l1": Look("ink", "dash"),
    "oracle_matrix": Look("ink", "dashdot"),
    "plugin": Look("blue", "solid"),
    "plugin_simple": Look("blue", "dash"),
    "bapi": Look("blue", "dot"),
    "bapi_simple": Look("blue", "longdashdot"),
    "bapi_unbiased": Look("blue", "dashdot"),
    "weighting": Look("sky", "longdash"),
    "weighting_bapi": Look("sky", "dash"),
    "aic": Look("orange", "dash"),
    "aicc": Look("orange", "solid"),
    "bic": Look("orange", "dot"),
    "cv5": Look("green", "dot"),
    "cv10": Look("green", "dashdot"),
    "loo": Look("green", "longdash"),
    "pretest": Look("purple", "longdashdot"),
    "james_stein": Look("red", "dot"),
    "james_stein_plus": Look("purple", "dash"),
}
UNLISTED = Look("green", "solid")


def look(rule: str) -> Look:
    return LOOKS.get(rule, UNLISTED)
