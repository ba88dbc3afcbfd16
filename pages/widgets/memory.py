"""What is kept for one visitor: in memory only, shared with nobody, and freed when they leave."""

import gc
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from typing import Any, TypeVar

import streamlit as st

from . import internals

T = TypeVar("T")
GRACE = 120  # seconds for a dropped connection to come back
SWEEP = 20


@dataclass
class Drawer:
    uploads: dict[str, Any] = field(default_factory=dict)
    results: dict[str, tuple[object, Any]] = field(default_factory=dict)
    last_seen: float = field(default_factory=time.monotonic)


_drawers: dict[str, Drawer] = {}


def drawer() -> Drawer:
    own: Drawer = st.session_state.setdefault("drawer", Drawer())
    if session := internals.session_id():
        _drawers[session] = own
        _start_sweeping()
    return own


def remember(slot: str, key: object, compute: Callable[[], T]) -> T:
    """Each slot holds one result, so memory is bounded."""
    slots = drawer().results
    if slot not in slots or slots[slot][0] != key:
        slots.pop(slot, None)
        slots[slot] = key, compute()
    return slots[slot][1]


def sweep(now: float) -> None:
    """Streamlit drops a closed tab's session only when some other visitor leaves."""
    gone = []
    for session, own in list(_drawers.items()):
        if internals.is_connected(session):
            own.last_seen = now
        elif now - own.last_seen > GRACE:
            own.uploads.clear()
            own.results.clear()
            gone.append(session)
    for session in gone:
        del _drawers[session]
        internals.close_if_disconnected(session)
    if gone:
        time.sleep(0.1)  # for the server's own thread to close them
        gc.collect()


@cache
def _start_sweeping() -> None:
    def keep_sweeping() -> None:
        while True:
            time.sleep(SWEEP)
            sweep(time.monotonic())

    threading.Thread(target=keep_sweeping, name="sweep uploads", daemon=True).start()
