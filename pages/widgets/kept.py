"""Widgets whose values outlast a visit to another page, and a change of file.

A choice is stored by its key. It holds wherever it is among the options, and waits where it is not.
The keys of choices that are folded out of sight end in a `study`, so that other data start afresh.
"""

import hashlib
from collections.abc import Iterable, Sequence
from typing import Any

import streamlit as st

UPLOADS = "uploads"  # ends the keys of choices on the visitor's own data, on every page


def study(columns: Iterable[str]) -> str:
    """Equal for tables with the same columns, as a file and its corrected copy are."""
    return hashlib.sha256(repr(sorted(columns)).encode()).hexdigest()[:12]


def chosen() -> dict[str, Any]:
    return st.session_state.setdefault("kept", {})


def _showing(key: str, value: object) -> dict[str, Any]:
    """Set on every run, or a widget that a tab had hidden would come back looking empty."""
    st.session_state[key] = value
    return {"key": key, "on_change": lambda: chosen().update({key: st.session_state[key]})}


def one(
    label: str,
    options: Iterable[Any],
    key: str,
    index: int | None = None,
    widget: Any = st.selectbox,
    **more: Any,
) -> Any:
    """With no `index`, nothing is chosen at first."""
    options = list(options)
    value = chosen().get(key)
    if value not in options:
        value = None if index is None or not options else options[index]
    return widget(label, options, None if index is None else 0, **_showing(key, value), **more)


def several(
    label: str,
    options: Iterable[str],
    key: str,
    default: Sequence[str] = (),
    always: Sequence[str] = (),
    **more: Any,
) -> list[str]:
    """Those in `always` come first, and cannot be taken off."""
    options = list(options)
    stored = chosen().get(key)
    value = [name for name in stored or () if name in options]
    if stored is None or (stored and not value):
        value = list(default)
    value = list(dict.fromkeys([*always, *value]))
    return st.multiselect(label, options, wrap=True, **_showing(key, value), **more)


def text(label: str, key: str, widget: Any = st.text_input, **more: Any) -> str:
    return widget(label, **_showing(key, chosen().get(key, "")), **more) or ""


def toggle(label: str, key: str, on: bool = False) -> bool:
    return st.toggle(label, **_showing(key, chosen().get(key, on)))


def number(label: str, key: str, default: float | None, **more: Any) -> float | None:
    showing = _showing(key, chosen().get(key, default))
    typed: float | None = st.number_input(label, value=None, step=0.1, **showing, **more)
    return typed
