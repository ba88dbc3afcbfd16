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


@pytest.fixture
def visit(browser, server):
    """Opens a page as a new visitor. Any script error, traceback or other host fails the test."""
    contexts, errors, hosts = [], [], set()
    logged = len(server.log.read_text())

    def visit(address, size=LAPTOP, theme="light"):
        viewport = dict(zip(("width", "height"), size))
        contexts.append(browser.new_context(viewport=viewport, color_scheme=theme))
        contexts[-1].on("request", lambda request: hosts.add(urlsplit(request.url).hostname))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("dialog", lambda dialog: (errors.append(dialog.message), dialog.dismiss()))
        page.goto(address if "://" in address else server.url + address)
        if not address.startswith("file:"):
            serving.settle(page)
        return page

    yield visit
    for context in contexts:
        errors += context.pages[0].get_by_test_id("stException").all_inner_texts()
        context.close()
    assert errors == []
    assert hosts <= {"localhost", None}
    assert server.log.read_text()[logged:] == ""
