"""Predict, then look."""

from collections.abc import Sequence

import streamlit as st

from pages.words.questions import Question

from . import settings


def ask(questions: Sequence[Question]) -> None:
    with st.expander("Predict, then look"):
        for place, question in enumerate(questions):
            st.markdown(f"**{place + 1}.** {question.prompt}")
            if st.session_state.get("revealed") == question.prompt:
                st.success(question.answer())
            st.button(
                "Set the sliders and reveal", f"ask_{place}", on_click=_reveal, args=(question,)
            )


def _reveal(question: Question) -> None:
    st.session_state.revealed = question.prompt
    settings.update(question.settings, fresh=True)
