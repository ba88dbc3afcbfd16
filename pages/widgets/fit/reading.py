"""What was read of each sample, and what was assumed."""

import streamlit as st

from core.pair.show import tables
from pages.widgets.plain import plain

from .data import Data


def show_columns(data: Data) -> None:
    for role, columns in zip(("Small", "Big"), data.columns()):
        if role == "Big" and data.big_columns is not data.big:
            break
        st.subheader(f"{role} sample", anchor=False)
        st.html(tables.columns_html(columns, f"{role} sample's columns"))


def show_reading(data: Data, n: int, N: str, notes: list[str]) -> None:
    st.markdown(f"The fit uses {n:,} rows of the small sample. Of the big one: {N}.")
    st.markdown("\n".join(f"- {plain(note)}" for note in (*data.notes, *notes)))
    show_columns(data)
