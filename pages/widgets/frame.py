"""The frame that shows a row of figures, with their downloads, caption and code, or a sentence."""

import json
import re
from collections.abc import Mapping
from html import escape
from typing import Any

import streamlit as st

from core.drawing.figure import Figure, Part
from pages.scenes import LIVE_SLIDERS, SCENES

from . import assets, settings

STYLES = f"<style>{assets.text('page.css')}{assets.text('table.css')}</style>"
CHOICES_STYLES = f"<style>{assets.text('choices.css')}</style>"
NARROW = '<style>[data-testid="stMainBlockContainer"] { max-width: 1080px; }</style>'
ICON = assets.text("icon.svg")
LOADER = assets.text("loader.js")


def sentence_html(sentence: str) -> str:
    return re.sub(r"\*\*(.+?)\*\*", r"<strong>\1</strong>", escape(sentence))


def mount(key: str, content: str | list[Figure], **more: Any) -> None:
    def changed() -> None:
        if isinstance(change := st.session_state[key].get("change"), Mapping):
            settings.update(change)

    if isinstance(content, str):
        data: Part = {"sentence": sentence_html(content)}
    else:
        data = {"figures": [figure.payload() for figure in content]}
    # Registered on each call, since a registry lasts only as long as its Streamlit runtime.
    show = st.components.v2.component("dataenrich_figures", js=LOADER, isolate_styles=False)
    # As bytes, since Streamlit would encode, parse and sort anything else to tell if it changed.
    show(key=key, data=json.dumps(data | more, allow_nan=False).encode(), on_change_change=changed)


def show(*figures: Figure, **more: Any) -> None:
    """Side by side where there is room."""
    mount(f"figure_{figures[0].name}", list(figures), **more)


def film(slider: str, pictures: Mapping[str, list[Figure]], now: str) -> None:
    """For a visitor's own data, which no route may touch: pictures for each step of a slider."""
    frames = {label: {"figures": [one.picture() for one in row]} for label, row in pictures.items()}
    show(*pictures[now], live={"slider": slider, "film": frames})


def live(slot: str, *, again: bool = False, **more: Any) -> None:
    """A slot of this page's scene, which follows its sliders. `again` is for a second copy."""
    page, values = settings.page(), settings.current()
    content = SCENES[page][slot](values)
    follows = {"page": page, "slot": slot, "sliders": LIVE_SLIDERS[page]}
    more["live"] = follows | {"values": settings.address(values)}
    if isinstance(content, str):
        with st.container(key=slot):
            mount(f"sentence_{slot}", content, **more)
    else:
        mount(f"figure_{page}_{slot}{'_again' if again else ''}", content, **more)


def scroll_to_answer(occasion: object) -> None:
    """Once for each new occasion. The choices stay in view, so the page may be far down."""
    script = assets.text("to_answer.js").replace("OCCASION", str(hash(occasion)))
    st.html(f"<script>{script}</script>", unsafe_allow_javascript=True)
