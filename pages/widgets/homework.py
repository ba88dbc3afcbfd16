"""The buttons that save the lesson and its key. Each is made only when it is asked for."""

from collections.abc import Callable

import streamlit as st

from pages.lesson import document
from pages.parameters import MOST_SEED


def _button(label: str, make: Callable[[int], str], name: str, tip: str | None = None) -> None:
    seed = st.session_state.get("homework", 0)
    st.download_button(label, lambda: make(seed), name, "text/html", help=tip, on_click="ignore")


def lesson_button() -> None:
    tip = "One file that works with no server. The first takes some seconds to make."
    _button("Download the lesson", document.lesson, "lesson.html", tip)


def for_teachers() -> None:
    with st.expander("Set the lesson as homework"):
        st.markdown(
            "The lesson is one file that needs no server, and ends with ten exercises. The seed "
            "picks their numbers. Anyone who knows it can make the key, so choose one of your own."
        )
        with st.container(horizontal=True, vertical_alignment="bottom"):
            st.number_input(
                "Seed", 0, MOST_SEED, key="homework", width=180, persist_state="session"
            )
            _button("Download the students' file", document.lesson, "lesson.html")
            _button("Download the key", document.key, "answers.html")
