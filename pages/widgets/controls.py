"""The sidebar of the teaching pages."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

import streamlit as st

from core import InputError
from core.drawing.figure import number
from core.drawing.menus import rule_label
from core.teaching.show.view import View
from pages import scenes
from pages.words.presets import PRESETS

from . import settings


def ladder(
    low: float, high: float, steps: Sequence[float] = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8)
) -> list[float]:
    """Round values, spaced about evenly on a log scale."""
    values = [float(f"{step}e{power}") for power in range(-6, 8) for step in steps]
    return [value for value in values if low <= value <= high]


SLIDERS: dict[str, tuple[str, list[float], str | None]] = {
    "bias": (
        "Relative bias",
        [step / 20 for step in range(161)],
        "How far the big sample's truth lies from the small one's, in standard errors of the "
        "small sample's fit.",
    ),
    "n": ("Small sample size, n", [*range(2, 20), *map(int, ladder(20, 1e4))], None),
    "N": ("Big sample size, N", [*range(2, 10), *map(int, ladder(10, 1e7))], None),
    "var_small": ("Small sample's noise, σ²s", ladder(0.01, 100), None),
    "var_big": ("Big sample's noise, σ²ʙ", ladder(0.01, 100), None),
    "d": ("Number of coefficients, d", list(range(1, 51)), "The intercept counts as one."),
}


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
        sorted({*values, value}),
        format_func=_step_label,
        disabled=fixed is not None,
        **settings.bound(name, value),
        **options,
    )


def presets() -> None:
    with st.sidebar.container(horizontal=True):
        chosen = st.menu_button("Paper's figures", list(PRESETS), key="preset")
        st.button("Reset", on_click=settings.update, args=({},), kwargs={"fresh": True})
    if chosen:
        page, values = PRESETS[chosen]
        settings.update(values, fresh=True)
        st.switch_page(page)


def scenario_controls(fixed: Mapping[str, tuple[float, str]] | None = None) -> View:
    """`fixed` gives the value of a slider that has no meaning here, and the reason.

    The page stops if the settings make no scenario.
    """
    fixed = fixed or {}
    with st.sidebar:
        for name, (label, steps, tip) in SLIDERS.items():
            value, reason = fixed.get(name, (None, ""))
            slider(name, label, steps, fixed=value, help=tip)
            if reason:
                st.caption(reason)
        st.segmented_control(
            "Units of risk",
            ["relative", "absolute"],
            format_func=str.title,
            required=True,
            help="Relative risk divides by the small sample's own, which hides the scale of σ² "
            "and most of n. Absolute risk is in the response's squared units.",
            **settings.bound("units"),
        )
    try:
        return scenes.view(settings.current(), **{name: own[0] for name, own in fixed.items()})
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
