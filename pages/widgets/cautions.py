"""Warnings, where the answer is."""

import streamlit as st

from .plain import plain

IN_FULL = 2  # more would push the answer out of view


def show_warnings(texts: list[str]) -> None:
    for text in texts[:IN_FULL]:
        st.warning(plain(text))
    if rest := texts[IN_FULL:]:
        label = f"{len(rest)} more warning{'s' if len(rest) > 1 else ''}"
        with st.expander(label, icon=":material/warning:"):
            st.markdown("\n".join(f"- {plain(text)}" for text in rest))
