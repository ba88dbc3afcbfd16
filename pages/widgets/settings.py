"""Every setting: its default, the values that it may take, and its place in the address.

A visitor's own choices are kept in their session and written to the address. A setting that they
have not touched takes the page's default, so that /stein can open at a d where its story starts.
"""

import math
from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import streamlit as st

from core.pair.show.menus import DATA_RULES, PENALTIES
from core.teaching.show.drawing import DIGITS, KNOTS
from core.teaching.show.menus import DESIGNS, EXACT_RULES, SIMULATED_RULES
from pages import pins
from pages.words.examples import EXAMPLES

from . import internals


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


def _choice(default: str, options: Collection[str]) -> Setting:
    return Setting(default, lambda text: list(options)[list(options).index(text)])


def _rules(default: tuple[str, ...], options: Collection[str]) -> Setting:
    one = _choice("", options).parse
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
    if not pairs.keys() <= pins.NAMES.keys() or len(_valid("penalties", pairs)) < len(pairs):
        raise ValueError
    return tuple(f"{name}:{value}" for name, value in pairs.items())


SETTINGS = {
    "n": _number(100, 2, 10_000),
    "N": _number(1000, 2, 10_000_000),
    # Far wider than their sliders, so that a link can carry a real data set's variances.
    "var_small": _number(1.0, 1e-12, 1e18),
    "var_big": _number(1.0, 1e-12, 1e18),
    "d": _number(1, 1, 50),
    "bias": _number(1.0, 0, 8, 4),
    "units": _choice("relative", ("relative", "absolute")),
    "weight": _number(0.75, 0, 1, 2),
    "seed": _number(0, 0, 1e9),
    "rules": _rules(("pooled", "plugin", "cv10", "aicc", "pretest"), EXACT_RULES),
    "h": _number(1.0, 0, 1e6),
    "design": _choice("wishart", DESIGNS),
    "compare": _rules(("oracle_matrix", "pooled", "aicc", "averaged"), SIMULATED_RULES),
    "replicates": _number(10_000, 500, 100_000),
    "ratio": _number(10.0, 1, 1000),
    "pulls": Setting("_".join("0" * len(KNOTS)), _pulls),
    "step": _number(1, 1, 6),
    "repeats": _number(1, 1, 100),
    "case": _number(1, 1, 5),
    "guesses": Setting((), _guesses),
    "example": _choice("wages", EXAMPLES),
    "rule": _choice("recalibrated", DATA_RULES),
    "penalty": _choice("prediction_l2", PENALTIES),
    "lam": _number(None, 0, math.inf),
    "uploads": _choice("", ["yes"]),  # lets a reloaded page know that it has lost some
    "present": _number(0, 0, 1),
    "reveal": _number(0, 0, 1),
    "pin": Setting((), _pin),
}
# Where a page gives a name a meaning of its own.
PAGE_SETTINGS = {
    "groups": {"example": _choice("schools", ("schools", "batting"))},
    "penalties": {"lam": _number(20.0, 0.01, 1e6)},
}
STAY_ON_PAGE = ("example", "lam", "pin", "reveal", "pulls")  # the others follow the visitor
PAGE_DEFAULTS: dict[str, dict[str, Any]] = {
    "stein": {"d": 5},
    "designs": {"d": 5},
    "story": {"bias": 1.5, "weight": 1.0},
}


def _chosen() -> dict[str, Any]:
    return st.session_state.setdefault("chosen", {})


def page() -> str:
    return str(st.session_state.page or "tradeoff")


def setting(page: str, name: str) -> Setting:
    return PAGE_SETTINGS.get(page, {}).get(name) or SETTINGS[name]


def _defaults(page: str) -> dict[str, Any]:
    return {name: setting(page, name).default for name in SETTINGS} | PAGE_DEFAULTS.get(page, {})


def current() -> dict[str, Any]:
    return _defaults(page()) | _chosen() | ({"present": 1} if st.context.is_embedded else {})


def get(name: str) -> Any:
    return current()[name]


def any_chosen(*names: str) -> bool:
    return not _chosen().keys().isdisjoint(names)


def parsed(page: str, query: Mapping[str, str]) -> dict[str, Any]:
    """The settings of a link to this page."""
    return _defaults(page) | _valid(page, query)


def pin_of(values: Mapping[str, object]) -> list[str]:
    """The value of `pin` that keeps these settings. It names the first, so as never to be empty."""
    usual, first = _defaults(page()), next(iter(values))
    named = {name: value for name, value in values.items() if name == first or value != usual[name]}
    return [f"{name}:{text}" for name, text in address(named).items()]


def pinned(page: str, values: Mapping[str, Any]) -> dict[str, Any] | None:
    """All the settings of the pinned view, if there is one."""
    if not values["pin"] or page not in pins.PAGES:
        return None
    given = parsed(page, dict(pair.split(":") for pair in values["pin"]))
    return {**values, **pins.kept(page, given)}


def text_of(value: object) -> str:
    if isinstance(value, tuple | list):
        return ",".join(map(text_of, value))
    return str(value).removesuffix(".0")


def _valid(page: str, values: Mapping[str, object]) -> dict[str, Any]:
    found = {}
    for name, value in values.items():
        with suppress(KeyError, ValueError):
            found[name] = setting(page, name).parse(text_of(value))
    return found


def _take(values: Mapping[str, object]) -> None:
    for name in values:
        _chosen().pop(name, None)
    _chosen().update(_valid(page(), values))


def update(values: Mapping[str, object], *, fresh: bool = False) -> None:
    """For callbacks. A value that a setting cannot take leaves it at its default."""
    if fresh:
        _chosen().clear()
        st.session_state.pop("opened_at", None)
    _take(values)
    st.session_state.touched = True


def put(values: Mapping[str, object]) -> None:
    """As `update`, but in the middle of a run."""
    _take(values)
    if (written := address(_chosen())) != st.session_state.written:
        st.session_state.written = written
        st.query_params.from_dict(written)


def clear(*names: str) -> None:
    """Back to their defaults, in the middle of a run."""
    put(dict.fromkeys(names))


def address(values: Mapping[str, object]) -> dict[str, str]:
    return {name: text_of(value) for name, value in values.items()}


def _turn_to(page: str) -> None:
    """Put away the settings that stay on the last page, and take out this one's."""
    state, chosen = st.session_state, _chosen()
    put_away = state.setdefault("put_away", {})
    put_away[state.get("page")] = {key: chosen.pop(key) for key in STAY_ON_PAGE if key in chosen}
    chosen.update(put_away.get(page, {}))
    state.page = page


def _arrived_by(given: dict[str, str], turned: bool) -> bool:
    """Whether this address is the visitor's own wish, from a link or the Back button.

    The menu opens a page with a bare address, and the settings follow the visitor there. A quick
    second click comes with the address from before the first.
    """
    state = st.session_state
    if state.pop("touched", False) or given == state.get("written"):
        return False
    if turned:
        return bool(given)
    return given != state.get("before") or internals.by_history()


def follow_address(page: str) -> None:
    """Read the address if the visitor arrived by it, and then keep it up to date."""
    state, given = st.session_state, st.query_params.to_dict()
    turned = state.get("page") != page
    if turned:
        _turn_to(page)
        state.pop("opened_at", None)
    if _arrived_by(given, turned):
        _chosen().clear()
        state.pop("opened_at", None)
        _take(given)
    state.before, state.written = given, address(_chosen())
    if given != state.written:
        st.query_params.from_dict(state.written)


def bound(name: str, value: object = None, *, draggable: bool = False) -> dict[str, Any]:
    """The arguments that tie a widget to a setting. `value` is shown in place of the setting's.

    The browser hears a widget's value only on a run that sets its key, and each page has widgets
    of its own. But to set the key would pull a slider from a hand that holds it, so a slider whose
    value is unchanged is told through its default.
    """
    key, value = f"widget_{name}", get(name) if value is None else value
    value = list(value) if isinstance(value, tuple) else value
    tie = {"key": key, "on_change": lambda: update({name: st.session_state[key]})}
    if draggable and st.session_state.get(key) == value:
        return tie | {"value": value}
    st.session_state[key] = value
    return tie
