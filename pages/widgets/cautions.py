"""Warnings, guesses and options, where the answer is."""

from collections.abc import Sequence

import streamlit as st

from .plain import plain

IN_FULL = 2  # more would push the answer out of view


def show_in_force(options: Sequence[str], guesses: Sequence[str] = (), place: str = "top") -> None:
    """What the visitor chose, and what the page chose for them."""
    if not options and not guesses:
        return
    with st.container(key=f"in_force_{place}", gap=None):
        for guess in guesses:
            st.markdown(f":material/info: {plain(guess)}")
        if options:
            st.markdown(f":material/tune: **Options in force:** {plain('; '.join(options))}.")


def show_warnings(texts: list[str]) -> None:
    for text in texts[:IN_FULL]:
        st.warning(plain(text))
    if rest := texts[IN_FULL:]:
        label = f"{len(rest)} more warning{'s' if len(rest) > 1 else ''}"
        with st.expander(label, icon=":material/warning:"):
            st.markdown("\n".join(f"- {plain(text)}" for text in rest))
