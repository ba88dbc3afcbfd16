"""Each rule's colour and dash, the same in every figure."""

from typing import NamedTuple


class Look(NamedTuple):
    colour: str  # a key of the palette
    dash: str


# Okabe and Ito's colour-blind-safe hues, adjusted for contrast on each background.
_KEYS = ("paper", "ink", "grey", "grid", "blue", "sky", "orange", "red", "green", "purple")
_LIGHT = "#ffffff #1b1f27 #636b78 #e6e8ec #0067a5 #2a96d1 #c47f00 #c94f00 #008561 #b0568a"
_DARK = "#11151c #f2f4f7 #a5adba #2a303b #5b9cf5 #93dcff #f5b83d #ff8347 #35c79a #e59bc5"
PALETTES = {"light": dict(zip(_KEYS, _LIGHT.split())), "dark": dict(zip(_KEYS, _DARK.split()))}

LOOKS = {
    "recalibrated": Look("green", "dash"),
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
