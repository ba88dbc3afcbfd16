import os
import pickle
import shutil
import sys
from collections import defaultdict
from contextlib import closing
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from benchmarks import serving

from .actions import LAPTOP
from .tab import Tab

expect.set_options(timeout=30_000)  # other tests share the cores

# The two cores are busy already, so it is quickest to collect garbage seldom and on one thread,
# and to do without the costliest compiler.
THRIFTY = (
    "--min-semi-space-size=64 --initial-old-space-size=800 --single-threaded-gc "
    "--no-flush-bytecode --no-memory-reducer --no-turbofan"
)


def lacking(reason):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture
def pdftotext():
    return shutil.which("pdftotext") or lacking("No pdftotext found: install Poppler.")


@pytest.fixture(scope="package")
def browser():
    if not serving.find_chromium():
        lacking("No Chromium found: install it, or set CHROMIUM to its path.")
    with serving.chromium(f"--js-flags={THRIFTY}") as browser:
        yield browser


@pytest.fixture(scope="package")
def note(tmp_path_factory):
    return tmp_path_factory.mktemp("server") / "next_visitor"


@pytest.fixture(scope="package")
def server(browser, note):
    with serving.serve([sys.executable, "-m", "tests.browser.quick_server", note]) as server:
        # The port opens before the banner is printed, but nothing is answered until after it.
        with closing(HTTPConnection(urlsplit(server.url).netloc, timeout=60)) as connection:
            connection.request("GET", "/_stcore/health")
            connection.getresponse()
        yield server


@pytest.fixture(scope="package")
def idle_tabs():
    """By their use. A tab that leaves the server for a file loses its compiled scripts."""
    return defaultdict(list)


@pytest.fixture
def visit(browser, server, note, idle_tabs):
    """Opens a page as a new visitor. Any script error, traceback or other host fails the test.

    As a rule the page's scripts are already loaded, and only the session is new. With `load`, the
    browser loads the address as it would a link, and the test is free to damage that page.
    A run's elements arrive together, unless a test of the moments between asks for `piecemeal`.
    A visitor can `bring` files, by their roles, and the fields of a study as if already chosen.
    """
    used, logged = [], len(server.log.read_text())

    def visit(
        address,
        size=LAPTOP,
        theme="light",
        *,
        load=False,
        same_tab=False,
        bring=None,
        piecemeal=False,
    ):
        if bring:
            note.write_bytes(pickle.dumps(bring))
        if same_tab and used:
            used[-1][0].turn_blank()
        else:
            ours = address.startswith("/")
            idle = idle_tabs["elsewhere" if not ours else "loaded" if load else "next visitor"]
            used.append((idle.pop() if idle else Tab(browser, server.url), idle))
        return used[-1][0].open(address, size, theme, load, piecemeal)

    yield visit
    faults = [fault for tab, _ in used for fault in tab.leave()]
    for tab, idle in reversed(used):
        idle.append(tab)
    assert faults == []
    assert server.log.read_text()[logged:] == ""
