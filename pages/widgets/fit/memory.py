"""Results kept for one visitor. Each slot holds one, so memory is bounded and nothing is shared."""

from collections.abc import Callable
from typing import TypeVar

import streamlit as st

T = TypeVar("T")


def remember(slot: str, key: object, compute: Callable[[], T]) -> T:
    slots = st.session_state.setdefault("remembered", {})
    if slot not in slots or slots[slot][0] != key:
        slots.pop(slot, None)
        slots[slot] = key, compute()
    return slots[slot][1]


def forget() -> None:
    st.session_state.remembered = {}
