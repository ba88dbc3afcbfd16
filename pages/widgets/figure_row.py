"""The frame that shows a row of figures, each with its Export control, or a sentence."""

import json
import re
from collections.abc import Mapping
from contextlib import suppress
from html import escape
from typing import Any

import streamlit as st

from core import InputError
from core.drawing.edits import MILLIMETRES, Edits, checked
from core.drawing.figure import Figure, Part
from pages import catalog, scenes

from . import assets, settings

STYLES = f"<style>{assets.text('page.css')}{assets.text('table.css')}</style>"
CHOICES_STYLES = f"<style>{assets.text('choices.css')}</style>"
ICON = assets.text("icon.svg")
LOADER = assets.text("loader.js")


def sentence_html(sentence: str) -> str:
    return re.sub(r"\*\*(.+?)\*\*", r"<strong>\1</strong>", escape(sentence))


def _edits() -> Edits:
    by_page: dict[str, Edits] = st.session_state.setdefault("figure_edits", {})
    return by_page.setdefault(settings.page(), {})


def edits() -> Edits:
    """What the visitor has changed in this page's exports, as plain data by each figure's name."""
    return checked({name: own for name, own in _edits().items() if own})


def restore_edits(saved: object) -> None:
    """In place of all of this page's edits. Call it before the figures are shown."""
    restored = checked(saved)
    _edits().clear()
    _edits().update(restored)


def mount(key: str, content: str | list[Figure], **more: Any) -> None:
    def changed() -> None:
        if isinstance(change := st.session_state[key].get("change"), Mapping):
            settings.update(change)

    def edited() -> None:
        with suppress(InputError):  # the page's own fields send nothing wrong
            _edits().update(checked(st.session_state[key].get("edit")))

    if isinstance(content, str):
        data: Part = {"sentence": sentence_html(content)}
    else:
        data = {"figures": [figure.payload() for figure in content], "limits": MILLIMETRES}
        data["edits"] = {figure.name: _edits().get(figure.name, {}) for figure in content}
    # Registered on each call, since a registry lasts only as long as its Streamlit runtime.
    show = st.components.v2.component("dataenrich_figures", js=LOADER, isolate_styles=False)
    # As bytes, since Streamlit would encode, parse and sort anything else to tell if it changed.
    sent = json.dumps(data | more, allow_nan=False).encode()
    show(key=key, data=sent, on_change_change=changed, on_edit_change=edited)


def show(*figures: Figure, **more: Any) -> None:
    """Side by side where there is room."""
    mount(f"figure_{figures[0].name}", list(figures), **more)


def film(
    slider: str,
    pictures: Mapping[str, list[Figure]],
    now: str,
    sentences: Mapping[str, str] | None = None,
    *,
    label: str = "",
    opening: tuple[str, list[Figure]] | None = None,
    lead: int = 0,
) -> None:
    """For a visitor's own data, which no route may touch: pictures for each step of a slider.

    Parameters
    ----------
    slider : the slider's key, after "widget_"
    pictures, sentences : for each of its labels, in order; `now` is the present one
    label : what an exported page calls the slider
    opening : a sentence and figures that stand in for those of `now` until the slider moves
    lead : which figure of the row a presentation shows
    """
    follows: Part = {"slider": slider, "now": now, "label": label}
    said = {step: sentence_html(text) for step, text in (sentences or {}).items()}
    if sentences:
        lines = {step: {"sentence": text} for step, text in said.items()}
        with st.container(key="reading"):
            sentence = opening[0] if opening else sentences[now]
            mount("sentence_reading", sentence, live=follows | {"film": lines}, announced=True)
    frames = {step: {"figures": [one.picture() for one in row]} for step, row in pictures.items()}
    follows |= {"steps": list(pictures), "film": frames, "sentences": said}
    row = opening[1] if opening else pictures[now]
    show(*row, live=follows, **_placed(lead))


def _placed(lead: int | None) -> Part:
    """The main row grows to the foot of the window. A presentation shows its `lead`, or all."""
    return {"fills": True} | ({"alone": lead} if settings.get("present") else {})


def live(slot: str, *, again: bool = False, lead: int | None = 0, **more: Any) -> None:
    """A slot of this page's scene, which follows its sliders. `again` is for a second copy."""
    page, values = settings.page(), settings.current()
    content = scenes.content(page, slot, values, settings.pinned(page, values))
    labels = {name: slider.label for name, slider in catalog.PAGES[page].sliders_at(values).items()}
    simulated = page in scenes.SIMULATED
    more["live"] = {
        "page": page,
        "slot": slot,
        "values": settings.address(scenes.as_shown(page, values)),
        "sliders": list(labels),
        "changing": simulated,
        # Any other slider would need a simulation for each of its steps.
        "exported": {"bias": labels["bias"]} if simulated and slot != "design" else labels,
        "sentenceSlot": scenes.SENTENCES.get(slot, ""),
    }
    if isinstance(content, str):
        with st.container(key=slot):
            mount(f"sentence_{slot}", content, announced=slot == "reading", **more)
    else:
        more |= _placed(lead) if slot == "main" and not again else {}
        mount(f"figure_{page}_{slot}{'_again' if again else ''}", content, **more)


def player(name: str, last: int) -> None:
    """A button that steps this setting from 1 to `last`."""
    with st.container(width="content"):
        mount("player", [], play={"name": name, "last": last, "now": settings.get(name)})


def scroll_to_answer(occasion: object) -> None:
    """Once for each new occasion. The choices stay in view, so the page may be far down."""
    script = assets.text("to_answer.js").replace("OCCASION", str(hash(occasion)))
    st.html(f"<script>{script}</script>", unsafe_allow_javascript=True)
