import streamlit as st

from core import InputError
from pages.widgets import stage
from pages.widgets.cautions import show_in_force
from pages.widgets.frame import CHOICES_STYLES, scroll_to_answer
from pages.widgets.groups.choices import choose_fit
from pages.widgets.groups.results import show_results
from pages.widgets.plain import plain

stage.heading("How much should each group borrow from the rest?")
if stage.presenting():
    st.html("<style>.st-key-choices { display: none !important; }</style>")
    choices = results = st.container(gap=None)
else:
    st.html(CHOICES_STYLES)
    choices, results = st.columns([1, 3.2], gap="medium")
progress, answer = results.empty(), results.container(key="answer", gap="xsmall")

guesses: list[str] = []
try:
    with choices, st.container(key="choices", gap="xsmall"):
        chosen = choose_fit(progress, guesses)
    with answer:
        if not isinstance(chosen, str):
            show_results(chosen)
            st.stop()
        st.info(chosen)
except InputError as error:
    with answer:
        st.error(plain(error))
        show_in_force([], guesses)
    scroll_to_answer(str(error))
if stage.presenting():
    with stage.controls():  # for its way out
        pass
