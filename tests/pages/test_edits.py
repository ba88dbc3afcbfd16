"""A page hands over its figures' edits, and takes them back."""

import json

from streamlit.testing.v1 import AppTest

SAVED = {"subgroups": {"title": "Wages", "subtitle": "", "width_mm": 85}}


def script(saved):
    import streamlit as st

    from core import InputError
    from pages.widgets import figure_row

    st.session_state.page = "fit"
    figure_row.restore_edits({"finding": {"title": "Earlier"}})
    figure_row.restore_edits(saved | {"untouched": {}})
    try:
        figure_row.restore_edits({"subgroups": {"width_mm": 5}})
    except InputError as error:
        st.error(str(error))
    figure_row.edits()["subgroups"].clear()
    st.json(figure_row.edits())
    st.session_state.page = "groups"
    st.json(figure_row.edits())


def test_edits_are_replaced_whole_and_stay_on_their_page(visit):
    app = AppTest.from_function(script, args=(SAVED,), default_timeout=60).run()
    assert [json.loads(shown.value) for shown in app.json] == [SAVED, {}]
    assert "width_mm" in app.error[0].value
