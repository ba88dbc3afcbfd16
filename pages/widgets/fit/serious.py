"""A serious warning takes the answer's place, and comes with its cure."""

import streamlit as st

from core import Summary
from core.notes import Remarks
from pages.widgets import kept, uploads
from pages.widgets.plain import plain

from .data import Data


def _back_to_suggestion(key: str) -> None:
    kept.chosen().pop(key, None)


def show_serious(remarks: Remarks, data: Data, predictors_key: str = "") -> bool:
    """Gives whether there was any."""
    details, state = remarks.table(), st.session_state
    serious = details[details["severity"] == "serious"]
    for kind, text in serious[["kind", "text"]].to_numpy():
        st.error(f"**Do not rely on this fit yet.** {plain(text)}")
        if kind == "shared_rows" and not isinstance(data.big, list):
            cure = {"unshared": data.key}
            st.button("Remove them from the big sample", on_click=state.update, args=(cure,))
        elif kind == "swapped" and data.two_files and not isinstance(data.big, Summary):
            st.button("Swap the samples", on_click=uploads.swap_samples)
        elif kind == "saturated" and predictors_key in kept.chosen():
            key = predictors_key
            st.button("Use the suggested predictors", on_click=_back_to_suggestion, args=(key,))
    return not serious.empty
