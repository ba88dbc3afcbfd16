"""The finding first, then how far to trust it, and the detail in tabs."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.errors import quote
from core.pair.show import answer
from core.pair.show.decision import ON_THE_MODEL, decide
from core.pair.show.menus import SAFE_RULE
from core.pair.show.published import as_read_html
from core.pair.show.sources import closest
from pages.widgets import kept, scheduler, settings
from pages.widgets.cautions import show_in_force
from pages.widgets.plain import plain

from .cures import show_doubts, show_serious
from .finding import show_finding
from .model import Chosen
from .question import MEAN, PREDICTIONS
from .tabs import TABS

BOXES = {"borrow": st.success, "alone": st.info, "wary": st.warning, "stop": st.error}


def show_results(chosen: Chosen, detail: DeltaGenerator) -> None:
    """The verdict needs a simulation and the held-out check, so its place is filled last."""
    model, question = chosen.model, chosen.question
    sound = not show_serious(model.remarks, chosen.given, chosen.predictors_key)
    top, verdict, cautions, picture = st.container(), st.empty(), st.container(), st.container()
    with top:
        asked = show_finding(chosen, picture) if sound else None
        show_in_force(chosen.in_force, chosen.remarks)
    with cautions:
        modelled = question.kind != MEAN or question.over is not None
        if modelled:
            _ask_about_columns(chosen)
        notes = [n for n in model.remarks.notes if modelled or n.kind not in ON_THE_MODEL]
        show_doubts(
            notes, chosen.given, [*chosen.data.cautions, *(asked.warnings if asked else ())]
        )
    if model.facts.sources > 1 and sound and not model.facts.too_few:
        st.markdown(plain(closest(model)))
    if chosen.lines:
        st.html(as_read_html(model, chosen.lines))
    tabs = detail.tabs(list(TABS), key="tab", on_change="rerun")
    scheduler.leave_queue()
    if sound and question.kind == PREDICTIONS:  # it was worked out for no other question
        with verdict.container(gap="xsmall"):
            _verdict(chosen)
    for tab, draw in zip(tabs, TABS.values()):
        if tab.open:
            with tab:
                draw(chosen, asked)


def _ask_about_columns(chosen: Chosen) -> None:
    used = list(chosen.model.facts.predictors)
    for name, doubt in chosen.doubts.items():
        inside = name in used
        others = [one for one in used if one != name] if inside else [*used, name]
        with st.container(horizontal=True, vertical_alignment="center"):
            place = "It is in the model" if inside else "It is left out"
            said = plain(f"{quote(name)} {doubt}. {place}.")
            st.markdown(f":material/help: {said} Is that right?", width="stretch")
            change = {chosen.predictors_key: others}
            label = "No, take it out" if inside else "No, put it in"
            st.button(label, f"doubt_{name}", on_click=kept.chosen().update, args=(change,))


def _verdict(chosen: Chosen) -> None:
    model = chosen.model
    with st.spinner("Checking how far to trust the borrowing"):
        decision = decide(model)
    use, stop, why = answer.advice(model, decision).partition(". ")
    text = f"**{plain(use + stop)}** {plain(why)}"
    if decision.judged:
        text += f" {plain(answer.worth(model, decision))}"
    BOXES[decision.tone](text)
    if decision.has_safer and chosen.safe_rule_applies:
        safe = {"rule": SAFE_RULE, "lam": None, "penalty": None}
        st.button("Use the safe rule", on_click=settings.update, args=(safe,))
