"""Pinned settings, whose curves stay in grey behind the present ones."""

from collections.abc import Mapping
from typing import Any

from core.drawing.figure import number

PAGES = ("tradeoff", "weights", "penalties", "rule", "stein", "designs")
# What a pin keeps, and what a figure calls it. The rules and the units stay the present ones.
NAMES = {
    "bias": "bias",
    "n": "n",
    "N": "N",
    "var_small": "σ²_S",
    "var_big": "σ²_B",
    "d": "d",
    "weight": "ω",
    "lam": "λ",
    "h": "caution",
    "design": "design",
    "ratio": "N/n",
    "pulls": "rule",
}
_OF_A_DRAWING = ("d", "ratio", "pulls")
_ONLY_ON = {"weight": "tradeoff", "lam": "penalties", "h": "stein", "design": "designs"}
_ONLY_ON |= {"ratio": "rule", "pulls": "rule"}


def kept(page: str, values: Mapping[str, Any]) -> dict[str, Any]:
    if page == "rule":
        return {name: values[name] for name in _OF_A_DRAWING}
    names = [name for name in NAMES if _ONLY_ON.get(name, page) == page]
    return {name: values[name] for name in names if (page, name) != ("penalties", "d")}


def differences(page: str, pinned: Mapping[str, Any], now: Mapping[str, Any]) -> dict[str, str]:
    """The pinned settings that the present ones have left, as a figure writes them."""
    return {
        NAMES[name]: value.title() if isinstance(value, str) else number(value, 8)
        for name, value in kept(page, pinned).items()
        if value != now[name] and name != "pulls"
    }
