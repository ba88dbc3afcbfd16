"""The present settings, and their place in the address.

A visitor's own choices are kept in their session and written to the address. A setting that they
have not touched takes the page's default, so that /stein can open at a d where its story starts.
"""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import streamlit as st

from pages.catalog import HOME, PAGES
from pages.parameters import SETTINGS, STAY_ON_PAGE, Setting, text_of

from . import internals


def _chosen() -> dict[str, Any]:
    return st.session_state.setdefault("chosen", {})


def page() -> str:
    return str(st.session_state.page or HOME)


def setting(page: str, name: str) -> Setting:
    return PAGES[page].settings.get(name) or SETTINGS[name]


def _defaults(page: str) -> dict[str, Any]:
    return {name: setting(page, name).default for name in SETTINGS} | PAGES[page].defaults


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
    if not values["pin"] or not PAGES[page].pinned:
        return None
    given = parsed(page, dict(pair.split(":") for pair in values["pin"]))
    return {**values, **PAGES[page].kept(given)}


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
