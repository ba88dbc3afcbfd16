"""Who goes next on a busy server: pages in order of arrival, and then simulations.

Python runs one thread at a time, so pages drawn together would all finish late.
"""

import math
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

PATIENCE = 0.25  # seconds; a page that has taken longer is no longer waited for
_arrivals: dict[int, float] = {}
_change = threading.Condition()


def _wait_for_pages(before: float) -> None:
    end = time.monotonic() + PATIENCE
    with _change:
        while earlier := [arrival for arrival in _arrivals.values() if arrival < before]:
            if not _change.wait(min(max(earlier) + PATIENCE, end) - time.monotonic()):
                return


@contextmanager
def in_turn() -> Iterator[None]:
    with _change:
        arrival = _arrivals[threading.get_ident()] = time.monotonic()
    try:
        _wait_for_pages(arrival)
        yield
    finally:
        leave_queue()


def leave_queue() -> None:
    with _change:
        _arrivals.pop(threading.get_ident(), None)
        _change.notify_all()


def give_way() -> None:
    """For long work that has left the queue, to call between its steps."""
    _wait_for_pages(math.inf)
