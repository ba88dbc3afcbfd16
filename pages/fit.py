import streamlit as st

from core import InputError
from pages.widgets.fit.data import choose_data
from pages.widgets.fit.model import analyse
from pages.widgets.fit.results import show_previews, show_results
from pages.widgets.plain import plain

st.title("Fit your data: does borrowing help?", anchor=False)
choices, results = st.columns([1, 2.5], gap="medium")
progress, answer = results.empty(), results.container()

try:
    with choices, st.container(key="choices", gap="xsmall"):
        data = choose_data()
        analysis = None if isinstance(data, str) else analyse(data, progress)
    with answer:
        if isinstance(data, str):
            st.info(data)
        elif analysis is None:
            st.info("Choose the response, and the fit appears here. This is what was read:")
            show_previews(data)
        else:
            show_results(analysis, data)
except InputError as error:
    answer.error(plain(error))
