import streamlit as st

from core import InputError
from core.notes import Refusal
from pages.widgets.fit.cures import offer
from pages.widgets.fit.data import Data, choose_data
from pages.widgets.fit.model import analyse
from pages.widgets.fit.reading import show_columns
from pages.widgets.fit.results import show_results
from pages.widgets.fit.stand_in import Checked, show_stand_in
from pages.widgets.fit.subgroups import Divided, show_subgroups
from pages.widgets.frame import CHOICES_STYLES, scroll_to_answer
from pages.widgets.plain import plain

TO_ANSWER = '<a class="to-answer" href="#answer">To the answer</a>'  # shown on a phone

st.title("How much should your sample borrow?", anchor=False)
st.html(CHOICES_STYLES + TO_ANSWER)
choices, results = st.columns([1, 2.5], gap="medium")
results.html('<span id="answer"></span>')
progress, whole = results.empty(), results.container(key="answer", gap="xsmall")
answer, editor, detail = (whole.container(gap="xsmall") for _ in range(3))

data: Data | str = ""
try:
    with choices, st.container(key="choices", gap="xsmall"):
        data = choose_data()
        chosen = None if isinstance(data, str) else analyse(data, progress, editor)
    with answer:
        if isinstance(data, str):
            st.info(data)
        elif isinstance(chosen, str):
            st.info(chosen)
        elif chosen is None:
            st.info("Choose the response, and the fit appears here. This is what was read:")
            show_columns(data)
        elif isinstance(chosen, Checked):
            show_stand_in(chosen)
        elif isinstance(chosen, Divided):
            show_subgroups(chosen)
        else:
            show_results(chosen, detail)
except InputError as error:
    answer.error(plain(error))
    if isinstance(error, Refusal) and isinstance(data, Data):
        with answer:
            offer(error.note, data)
    scroll_to_answer(str(error))
