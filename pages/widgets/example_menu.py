"""What a page offers while the visitor has no uploads."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from pages.widgets import settings, uploads


def choose_example(label: str, examples: Mapping[str, Mapping[str, Any]]) -> str:
    name: str = st.selectbox(
        label,
        list(examples),
        format_func=lambda key: examples[key]["title"],
        **settings.bound("example"),
    )
    st.caption(f"{examples[name]['about']} Data: {examples[name]['credit']}")
    return name


def offer_example_for_lost_uploads() -> str:
    """Gives the sentence that says they are gone."""
    st.button("Show an example instead", on_click=settings.update, args=({"uploads": None},))
    return uploads.LOST
