"""Widgets whose values outlast a visit to another page."""

from collections.abc import Iterable
from typing import Any

import streamlit as st


def one(label: str, options: Iterable[Any], key: str, index: int | None = None, **more: Any) -> Any:
    """With no `index`, nothing is chosen at first."""
    return st.selectbox(label, list(options), index, key=key, persist_state="session", **more)


def several(label: str, options: Iterable[str], key: str, **more: Any) -> list[str]:
    return st.multiselect(label, list(options), key=key, persist_state="session", wrap=True, **more)


def toggle(label: str, key: str, on: bool = False) -> bool:
    return st.toggle(label, on, key=key, persist_state="session")
