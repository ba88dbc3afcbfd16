"""The frame that shows figures, with their downloads, caption and code."""

import json
from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from core.figures.figure import Figure, Part

from . import assets, settings

STYLES = f"<style>{assets.text('page.css')}{assets.text('table.css')}</style>"
ICON = assets.text("icon.svg")
LOADER = assets.text("loader.js")


def show(
    *figures: Figure,
    motion: Part | None = None,
    on_change: Callable[[Mapping[str, Any]], object] = settings.update,
) -> None:
    """Side by side where there is room. `on_change` gets what the `motion` controls send back."""
    key = f"figure_{figures[0].name}"

    def changed() -> None:
        if isinstance(change := st.session_state[key].get("change"), Mapping):
            on_change(change)

    # Registered on each call, since a registry lasts only as long as its Streamlit runtime.
    mount = st.components.v2.component("dataenrich_figures", js=LOADER, isolate_styles=False)
    data = {"figures": [figure.payload() for figure in figures], "motion": motion}
    # As bytes, since Streamlit would encode, parse and sort anything else to tell if it changed.
    mount(key=key, data=json.dumps(data, allow_nan=False).encode(), on_change_change=changed)


def reading(sentence: str) -> None:
    """The live sentence that reads a page's main figure aloud."""
    st.container(key="reading").markdown(sentence)
