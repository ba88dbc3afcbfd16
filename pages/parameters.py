"""Every parameter of an address: its default, and the values that it may take."""

import math
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from typing import Any

from core.pair.show.menus import DATA_RULES, PENALTIES
from core.teaching.show.drawn_rule import DIGITS, KNOTS
from core.teaching.show.flexibility import SETTINGS as METHODS
from core.teaching.show.folds import FOLDS
from core.teaching.show.menus import DESIGNS, EXACT_RULES, SIMULATED_RULES
from pages.words.examples import EXAMPLES


def text_of(value: object) -> str:
    if isinstance(value, tuple | list):
        return ",".join(map(text_of, value))
    return str(value).removesuffix(".0")


@dataclass(frozen=True)
class Setting:
    default: Any
    parse: Callable[[str], Any]  # raises ValueError on nonsense


def _number(default: float | None, low: float, high: float, digits: int | None = None) -> Setting:
    """Whole if the default is."""

    def parse(text: str) -> float:
        value = float(text)
        if not low <= value <= high or (isinstance(default, int) and not value.is_integer()):
            raise ValueError
        return int(value) if isinstance(default, int) else round(value, digits or 300) + 0.0

    return Setting(default, parse)


def choice(default: str, options: Collection[str]) -> Setting:
    return Setting(default, lambda text: list(options)[list(options).index(text)])


def _rules(default: tuple[str, ...], options: Collection[str]) -> Setting:
    one = choice("", options).parse
    return Setting(default, lambda text: tuple(dict.fromkeys(one(x) for x in text.split(",") if x)))


def _guesses(text: str) -> tuple[float, ...]:
    return tuple(_number(0.5, 0, 1, 2).parse(part) for part in text.split(",")[:5])


def drawn(pulls: Iterable[float]) -> str:
    """A drawing as one word, so that a pin can hold it."""
    return "_".join(text_of(round(float(pull), DIGITS) + 0.0) for pull in pulls)


def _pulls(text: str) -> str:
    pulls = [_number(0.0, 0, 1).parse(part) for part in text.replace(",", "_").split("_")]
    if len(pulls) != len(KNOTS):
        raise ValueError
    return drawn(pulls)


def _pin(text: str) -> tuple[str, ...]:
    """Pairs such as "bias:1.5,n:30". Those left out are at the page's defaults."""
    pairs = dict(part.split(":") for part in text.split(","))
    if not pairs.keys() <= SYMBOLS.keys():
        raise ValueError
    for name, value in pairs.items():
        (STRENGTH if name == "lam" else SETTINGS[name]).parse(value)
    return tuple(f"{name}:{value}" for name, value in pairs.items())


MOST_SEED = 10**9
SETTINGS: dict[str, Setting] = {
    "n": _number(100, 2, 10_000),
    "N": _number(1000, 2, 10_000_000),
    # Far wider than their sliders, so that a link can carry a real data set's variances.
    "var_small": _number(1.0, 1e-12, 1e18),
    "var_big": _number(1.0, 1e-12, 1e18),
    "d": _number(1, 1, 50),
    "bias": _number(1.0, 0, 8, 4),
    "units": choice("relative", ("relative", "absolute")),
    "weight": _number(0.75, 0, 1, 2),
    "seed": _number(0, 0, MOST_SEED),
    "rules": _rules(("pooled", "plugin", "cv10", "aicc", "pretest"), EXACT_RULES),
    "h": _number(1.0, 0, 1e6),
    "design": choice("wishart", DESIGNS),
    "compare": _rules(("oracle_matrix", "pooled", "aicc", "averaged"), SIMULATED_RULES),
    "replicates": _number(10_000, 500, 100_000),
    "ratio": _number(10.0, 1, 1000),
    "pulls": Setting("_".join("0" * len(KNOTS)), _pulls),
    "method": choice("degree", METHODS),
    "toward": choice("zero", ("zero", "big")),
    "degree": _number(1, 0, 12),
    "threshold": _number(4.0, 0, 6, 1),
    "noise": _number(0.4, 0.1, 1, 1),
    "fold": _number(1, 1, FOLDS),
    "step": _number(1, 1, 6),
    "repeats": _number(1, 1, 100),
    "case": _number(1, 1, 5),
    "guesses": Setting((), _guesses),
    "example": choice("wages", EXAMPLES),
    "rule": choice("recalibrated", DATA_RULES),
    "penalty": choice("prediction_l2", PENALTIES),
    "lam": _number(None, 0, math.inf),
    "uploads": choice("", ["yes"]),  # lets a reloaded page know that it has lost some
    "present": _number(0, 0, 1),
    "reveal": _number(0, 0, 1),
    "pin": Setting((), _pin),
}
STRENGTH = _number(20.0, 0.01, 1e6)  # a teaching page's λ
PATH_STRENGTH = _number(1.0, 0, 6, 1)  # the λ of ridge and the lasso
STAY_ON_PAGE = ("example", "lam", "pin", "reveal", "pulls")  # the others follow the visitor
# What a figure calls each setting that a pin can keep.
SYMBOLS = {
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
    "method": "method",
    "toward": "toward",
    "degree": "degree",
    "threshold": "threshold",
    "noise": "σ",
}
