import os
from urllib.parse import urlsplit

import pytest

from benchmarks import serving

from .actions import LAPTOP


@pytest.fixture(scope="package")
def browser():
    if not serving.find_chromium():
        reason = "No Chromium found: install it, or set CHROMIUM to its path."
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with serving.chromium() as browser:
        yield browser


@pytest.fixture(scope="package")
def server(browser):
    with serving.serve() as server:
        yield server


class Tab:
    """A tab with a profile of its own. Tests reuse it, since one that has already compiled
    Streamlit's and Plotly's scripts opens a page in a third of the time."""

    def __init__(self, browser):
        self.errors, self.hosts = [], set()
        self.page = serving.new_context(browser).new_page()
        self.page.on("request", lambda request: self.hosts.add(urlsplit(request.url).hostname))
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on(
            "dialog", lambda dialog: (self.errors.append(dialog.message), dialog.dismiss())
        )

    def open(self, address, size, theme):
        self.page.set_viewport_size(dict(zip(("width", "height"), size)))
        self.page.emulate_media(color_scheme=theme, media="null")
        self.page.goto(address)
        if not address.startswith("file:"):
            serving.settle(self.page)
        return self.page

    def leave(self, server):
        """Forgets its visitor, and gives what went wrong during the visit."""
        self.errors += self.page.get_by_test_id("stException").all_inner_texts()
        self.page.unroute_all()
        self.page.context.set_offline(False)
        self.page.goto(f"{server.url}/_stcore/health")
        self.page.mouse.move(0, 0)
        self.page.mouse.up()
        self.page.evaluate("localStorage.clear(), sessionStorage.clear()")
        self.page.context.clear_cookies()
        faults = self.errors + [f"asked {host}" for host in self.hosts - {"localhost", None}]
        self.errors, self.hosts = [], set()
        return faults


@pytest.fixture(scope="package")
def tabs():
    return []


@pytest.fixture
def visit(browser, server, tabs):
    """Opens a page as a new visitor. Any script error, traceback or other host fails the test."""
    used, logged = [], len(server.log.read_text())

    def visit(address, size=LAPTOP, theme="light", *, same_tab=False):
        if not (same_tab and used):
            used.append(tabs.pop() if tabs else Tab(browser))
        return used[-1].open(address if "://" in address else server.url + address, size, theme)

    yield visit
    faults = [fault for tab in used for fault in tab.leave(server)]
    tabs.extend(reversed(used))
    assert faults == []
    assert server.log.read_text()[logged:] == ""
