"""The dashboard, with shorter simulations. Takes the path of a note, and Streamlit's flags.

A test can leave files and choices in that note. The next visitor to a fitting page then starts with
them, which spares the test the clicks that others have already checked.
"""

import gc
import pickle
import sys
from pathlib import Path
from types import SimpleNamespace

import streamlit as st
from pytest import MonkeyPatch
from streamlit.web.cli import main

import pages  # noqa: F401  (its settings must come before NumPy loads)
from tests.remembered import remember_columns
from tests.shortened import shorten_pages

# The page matches each of its own messages against every origin that may embed it.
ONE_ORIGIN = ["--client.allowedOrigins", "http://localhost"]


def start_visitors_from(note):
    from pages.widgets import uploads
    from pages.widgets.memory import drawer
    from pages.widgets.study import editing

    restore, begin_uploads = editing.restore, editing.begin_uploads

    def restore_from_note():
        if note.exists():
            files, st.session_state.first_choices = pickle.loads(note.read_bytes())
            note.unlink()
            for role, (name, content) in files.items():
                file = SimpleNamespace(name=name, file_id=name, getvalue=content.encode)
                drawer().uploads[role] = uploads.taken(file)
        restore()

    def begin_with_choices(columns, files, start=()):
        begin_uploads(columns, files, dict(start) | st.session_state.pop("first_choices", {}))

    editing.restore, editing.begin_uploads = restore_from_note, begin_with_choices


def offer_a_blank_page():
    """For a tab to rest on between visitors: it keeps no widget or figure of the last one."""
    from pages.widgets import settings

    follow_address = settings.follow_address

    def follow_unless_blank(page):
        if "blank" in st.query_params:
            st.title("Blank")
            st.stop()
        follow_address(page)

    settings.follow_address = follow_unless_blank


if __name__ == "__main__":
    remember_columns()
    shorten_pages(MonkeyPatch())
    offer_a_blank_page()
    start_visitors_from(Path(sys.argv[1]))
    gc.freeze()  # a visitor's leaving sets off a full collection, which can skip the modules
    main(["run", "app.py", *sys.argv[2:], *ONE_ORIGIN])
