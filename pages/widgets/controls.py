"""The controls of the teaching pages."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import streamlit as st

from core import InputError
from core.drawing.figure import number
from core.drawing.menus import rule_label
from core.teaching.show.view import View
from pages import catalog, scenes
from pages.words.presets import PRESETS

from . import settings, stage


@lru_cache(maxsize=2048)
def _step_label(step: float) -> str:
    return number(step, 8)


def slider(
    name: str, label: str, values: Sequence[float], *, fixed: float | None = None, **options: Any
) -> Any:
    """A value from a link that falls between two steps becomes a step of its own."""
    value = settings.get(name) if fixed is None else fixed
    return st.select_slider(
        label,
        sorted({*values, value}, reverse=values[0] > values[-1]),
        format_func=_step_label,
        disabled=fixed is not None,
        **settings.bound(name, value, draggable=True),
        **options,
    )


def live_slider(name: str, **options: Any) -> Any:
    label, steps, tip, _ = catalog.PAGES[settings.page()].sliders_at(settings.current())[name]
    return slider(name, label, steps, help=None if stage.presenting() else tip, **options)


def main_sliders() -> None:
    for name in catalog.PAGES[settings.page()].main_at(settings.current()):
        live_slider(name)


def switch(name: str) -> None:
    label, choices = catalog.SWITCHES[name]
    st.segmented_control(
        label, list(choices), format_func=choices.__getitem__, required=True, **settings.bound(name)
    )


def _presets() -> None:
    with st.container(horizontal=True):
        chosen = st.menu_button("Paper's figures", list(PRESETS), key="preset")
        st.button("Reset", on_click=settings.update, args=({},), kwargs={"fresh": True})
    if chosen:
        page, values = PRESETS[chosen]
        settings.update(values, fresh=True)
        st.switch_page(page)


def sidebar() -> None:
    """The sliders that do not stand beside the figure, and the units."""
    page = catalog.PAGES[settings.page()]
    with st.sidebar:
        _presets()
        for name in page.sliders_at(settings.current()):
            if name not in (*page.main, *page.below):
                live_slider(name)
        if "var_small" not in page.sliders:
            return
        st.segmented_control(
            "Units of risk",
            ["relative", "absolute"],
            format_func=str.title,
            required=True,
            help="Relative risk divides by the small sample's own, which hides the scale of σ² "
            "and most of n. Absolute risk is in the response's squared units.",
            **settings.bound("units"),
        )


def view(**fixed: float) -> View:
    """The page stops if the settings make no scenario."""
    try:
        return scenes.view(settings.current(), **fixed)
    except InputError as error:
        st.info(str(error))
        st.stop()


def rule_menu(name: str, options: Sequence[str]) -> tuple[str, ...]:
    chosen = st.sidebar.multiselect(
        "Rules to compare",
        options,
        format_func=rule_label,
        wrap=True,
        **settings.bound(name),
    )
    return tuple(chosen)
