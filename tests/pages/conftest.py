import sys
import warnings
from pathlib import Path

import pytest
import streamlit as st
from streamlit.components.v2.component_manager import BidiComponentManager
from streamlit.runtime.scriptrunner.script_cache import ScriptCache
from streamlit.testing.v1 import AppTest, app_test, local_script_runner

from pages.widgets import figure_row
from tests.shortened import shorten_pages

SHELL = str(Path(__file__).parents[2] / "pages" / "_shell.py")
COMPILED = ScriptCache()


class Visit:
    """One visitor's page, with the figures and the downloads of its latest run."""

    def __init__(self, page, query, drawn, downloads):
        self.app = AppTest.from_file(SHELL, default_timeout=300)
        self.drawn, self.downloads = drawn, downloads
        self.app.switch_page(f"{page}.py")
        self.app.query_params.update({name: str(value) for name, value in query.items()})
        self.run()

    def run(self):
        self.drawn.clear()
        self.downloads.clear()
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            self.app.run()
        assert [str(warning.message) for warning in caught] == []
        assert [error.stack_trace for error in self.app.exception] == []
        self.figures = {name: one for name, one in self.drawn.items() if not isinstance(one, str)}
        sentences = [one for one in self.drawn.values() if isinstance(one, str)]
        self.text = " ".join([*sentences, *(part.value for part in self.app.markdown)])
        return self


def wait_for_the_end(runner, timeout):
    runner._script_thread.join(timeout)
    assert runner.script_stopped()


@pytest.fixture
def visit(monkeypatch):
    shorten_pages(monkeypatch)
    drawn, mount = {}, figure_row.mount
    downloads, download_button = {}, st.download_button

    def record(key, content, **options):
        drawn.update({key: content} if isinstance(content, str) else {f.name: f for f in content})
        mount(key, content, **options)

    def offer(label, make, *more, **options):
        downloads[label] = make
        download_button(label, make, *more, **options)

    # Streamlit leaves its script as `__main__`, which any process spawned later would run.
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
    # Each visit would search every installed package for components, of which we use none.
    monkeypatch.setattr(
        BidiComponentManager, "discover_and_register_components", lambda *_, **__: None
    )
    # Each run would compile the scripts again, and be interrupted a thousand times a second.
    for module in (app_test, local_script_runner):
        monkeypatch.setattr(module, "ScriptCache", lambda: COMPILED)
    monkeypatch.setattr(local_script_runner, "require_widgets_deltas", wait_for_the_end)
    monkeypatch.setattr(figure_row, "mount", record)
    monkeypatch.setattr(st, "download_button", offer)
    return lambda page, **query: Visit(page, query, drawn, downloads)
