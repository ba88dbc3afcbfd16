import streamlit as st

from core import InputError, Study
from core.study.choices import GROUPS
from pages.widgets import stage, uploads
from pages.widgets.figure_row import CHOICES_STYLES, scroll_to_answer
from pages.widgets.groups import choices
from pages.widgets.groups.results import show_results
from pages.widgets.study import answer, codebook, editing

stage.heading("How much should each group borrow from the rest?")

if stage.presenting():
    st.html("<style>.st-key-choices { display: none !important; }</style>")
    left = right = st.container(gap=None)
else:
    st.html(CHOICES_STYLES)
    left, right = st.columns([1, 3.2], gap="medium")
menu = left.container(key="choices", gap="xsmall")
progress, whole = right.empty(), right.container(key="answer", gap="xsmall")
top, editors = whole.container(gap="xsmall"), whole.container()
study: Study | None = None


def edit_and_answer() -> str:
    """Gives what is still to be said, if anything."""
    global study
    editing.restore()
    if isinstance(given := choices.choose_table(), str):
        return given
    tables = editing.tables_of(given)
    if not choices.ask_group(tables):
        return "Choose the column that names each row's group, and the response."
    study = editing.study_of(given, tables, {"question": GROUPS})
    scroll_to_answer((given.tables["small"], *study.by, study.response))
    if waiting := choices.ask_out_of(study, tables):
        return waiting
    choices.ask_more(study, tables)
    editing.offer_to_save(study, given, tables)
    if not stage.presenting():
        with editors:
            codebook.edit(study, tables)
    found = editing.answer_to(study, given, tables, progress)
    with top:
        show_results(found, study, tables, given.example)
    return ""


try:
    with menu:
        if waiting := edit_and_answer():
            top.info(waiting)
except InputError as error:
    with top:
        answer.show_error(error, study)
with menu:
    uploads.offer_to_open_study()
if stage.presenting():  # with no figure, this is the way out
    with stage.controls():
        pass
