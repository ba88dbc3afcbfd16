"""Widgets that are no part of a study, whose values outlast a visit to another tab or page."""

from collections.abc import Iterable
from typing import Any

import streamlit as st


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


def text(label: str, key: str, widget: Any = st.text_input, **more: Any) -> str:
    return widget(label, **_showing(key, chosen().get(key, "")), **more) or ""


def toggle(label: str, key: str, on: bool = False) -> bool:
    return st.toggle(label, **_showing(key, chosen().get(key, on)))
