"""Predict, then look."""

from collections.abc import Sequence

import streamlit as st

from pages.words.questions import Question

from . import figure_row, settings


def ask(questions: Sequence[Question]) -> None:
    with st.expander("Predict, then look"):
        for place, question in enumerate(questions):
            st.markdown(f"**{place + 1}.** {question.prompt}")
            st.button(
                "Set the sliders and reveal", f"ask_{place}", on_click=_reveal, args=(question,)
            )
            if st.session_state.get("revealed") == question.prompt:
                moved = settings.current() != st.session_state.setdefault(
                    "asked_at", settings.current()
                )
                st.success(("At the question's own settings: " if moved else "") + question.answer)
                figure_row.live(question.slot, again=True, reveal=st.session_state.reveals)


def _reveal(question: Question) -> None:
    st.session_state.revealed = question.prompt
    st.session_state.reveals = st.session_state.get("reveals", 0) + 1
    st.session_state.pop("asked_at", None)
    settings.update(question.settings, fresh=True)
