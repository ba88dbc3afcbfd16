import gc
import os
import sys

import pytest

# The matrices are small, and idle BLAS threads would spin on every core.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

# Many tests start a process, and each of those would compile the whole package again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False

gc.disable()  # until the tests are collected

from hypothesis import settings  # noqa: E402

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def remembered_columns():
    from .remembered import remember_columns

    remember_columns()


@pytest.fixture
def rough_checks(monkeypatch):
    """Fewer repeats in a fit's own checks, for tests of anything but their accuracy."""
    from .shortened import shorten_checks

    shorten_checks(monkeypatch)


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """Two workers start on half of the browser tests each, so no other need start a browser.

    Each worker is first given an equal run of the list.
    """
    workers = int(os.environ.get("PYTEST_XDIST_WORKER_COUNT", 1))
    if workers == 1:
        return
    slow = [item for item in items if item.path.parent.name == "browser"]
    others = [item for item in items if item.path.parent.name != "browser"]
    half = len(slow) // 2
    room = max(len(items) // workers - half, 0)
    items[:] = slow[:half] + others[:room] + slow[half:] + others[room:]


def pytest_collection_finish():
    """The modules loaded by now stay to the end, so the collector need not walk them again."""
    gc.freeze()
    gc.set_threshold(20_000)
    gc.enable()
