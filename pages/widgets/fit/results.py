"""The answer first, and the detail in tabs."""

import streamlit as st

from core.figures.fit.words import borrowing, in_force
from pages.widgets.plain import plain

from .cautions import show_serious, show_warnings
from .model import Chosen
from .tabs import TABS

BOXES = {"helped": st.success, "hurt": st.error, "unclear": st.info}


def show_results(chosen: Chosen) -> None:
    result, details = chosen.result, chosen.result.details
    show_serious(chosen)
    answer = st.empty()
    st.markdown(plain(borrowing(result)))
    ordinary = details["text"][details["severity"] == "warning"]
    show_warnings([*chosen.data.cautions, *ordinary])
    for remark in chosen.remarks:
        st.info(remark)
    if options := in_force(result):
        st.caption(f"Options in force: {plain('; '.join(options))}.")
    for tab, draw in zip(st.tabs(list(TABS), key="tab", on_change="rerun"), TABS.values()):
        if tab.open:
            with tab:
                draw(chosen)
    if "serious" not in details["severity"].tolist():
        with answer, st.spinner("Cross-validating, to see whether borrowing helped"):
            verdict = result.verdict()
        with answer:
            BOXES[verdict.outcome](plain(verdict.sentence))
