import streamlit as st

from core import InputError, Study
from core.study.choices import regresses
from pages.widgets import uploads
from pages.widgets.figure_row import CHOICES_STYLES, scroll_to_answer
from pages.widgets.fit import files, published, question
from pages.widgets.fit.method import ask_method
from pages.widgets.fit.results import show_results
from pages.widgets.study import answer, codebook, editing, options

TO_ANSWER = '<a class="to-answer" href="#answer">To the answer</a>'  # shown on a phone

st.title("How much should your sample borrow?", anchor=False)
st.html(CHOICES_STYLES + TO_ANSWER)

left, right = st.columns([1, 2.5], gap="medium")
choices = left.container(key="choices", gap="xsmall")
right.html('<span id="answer"></span>')
progress, whole = right.empty(), right.container(key="answer", gap="xsmall")
top, editors, detail = (whole.container(gap="xsmall") for _ in range(3))
study: Study | None = None


def edit_and_answer() -> str:
    """Gives what is still to be said, if anything."""
    global study
    editing.restore()
    if isinstance(given := files.choose_files(), str):
        return given
    table = published.given() if files.is_published() and not given.example else None
    tables = editing.tables_of(given)
    if not question.ask_response(tables):
        top.info("Choose the response, and the answer appears here. This is what was read:")
        with top:
            answer.show_columns(tables)
        return ""
    said = {"checked": "at_random"} if files.is_partly_checked() and not given.example else {}
    study = editing.study_of(given, tables, said)
    if study.stand_in:
        question.ask_stand_in(study, tables)
    asked = question.ask_question(study, given, tables)
    if isinstance(asked, str):
        return asked
    given, study = asked, editing.study_of(asked, tables, said)
    scroll_to_answer((given.tables["small"], study.response, study.question, study.effect))
    question.ask_columns(study, tables)
    with st.expander("Advanced"):
        options.advanced(study, tables)
        if regresses(study):
            given, method = ask_method(study, given)
            study = editing.study_of(given, tables, said | method)
    if files.is_published() or study.published:
        with editors if study.published else top:
            if not published.confirm(study, tables, table):
                return ""
    if regresses(study) and uploads.is_awaited("target"):
        return "Add the target, under Advanced."
    editing.offer_to_save(study, given, tables)
    with editors:
        codebook.edit(study, tables)
    found = editing.answer_to(study, given, tables, progress)
    with top:
        show_results(found, study, tables, detail)
    return ""


try:
    with choices:
        if waiting := edit_and_answer():
            top.info(waiting)
except InputError as error:
    with top:
        answer.show_error(error, study)
with choices:
    uploads.offer_to_open_study()
