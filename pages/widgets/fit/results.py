"""The answer first, and the detail in tabs."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.pair.show import answer
from core.pair.show.menus import SAFE_RULE
from core.pair.show.words import in_force
from pages.widgets import scheduler, settings
from pages.widgets.cautions import show_warnings
from pages.widgets.plain import plain

from .model import Chosen
from .serious import show_serious
from .tabs import TABS

BOXES = {"borrow": st.success, "alone": st.info, "stop": st.error}


def show_results(chosen: Chosen) -> None:
    """The simulation and the held-out check are the slow parts, so their places are filled last."""
    analysis, details = chosen.analysis, chosen.analysis.remarks.table()
    show_serious(chosen)
    places = None if answer.serious(analysis) else _quick_parts(chosen)
    ordinary = details["text"][details["severity"] == "warning"]
    show_warnings([*chosen.data.cautions, *ordinary])
    for remark in chosen.remarks:
        st.info(remark)
    if options := in_force(analysis):
        st.caption(f"Options in force: {plain('; '.join(options))}.")
    for tab, draw in zip(st.tabs(list(TABS), key="tab", on_change="rerun"), TABS.values()):
        if tab.open:
            with tab:
                draw(chosen)
    if places:
        scheduler.leave_queue()
        _slow_parts(chosen, *places)


def _part(heading: str, text: str) -> str:
    return f"**{heading}.** {plain(text)}"


def _quick_parts(chosen: Chosen) -> tuple[DeltaGenerator, DeltaGenerator, DeltaGenerator]:
    with st.container(key="parts", gap="xsmall"):
        alarm = st.empty()
        st.markdown(_part(answer.DIFFERS, answer.differs(chosen.analysis)))
        st.markdown(_part(answer.WORTH, answer.worth(chosen.analysis)))
        return alarm, st.empty(), st.empty()


def _slow_parts(
    chosen: Chosen, alarm: DeltaGenerator, cost: DeltaGenerator, use: DeltaGenerator
) -> None:
    analysis = chosen.analysis
    with use, st.spinner("Checking on held-out rows"):
        advice = answer.advice(analysis)
    with alarm if advice.first else use:
        BOXES[advice.tone](_part(answer.USE, advice.text))
    if analysis.facts.options.l1 and not cost.button("Simulate what it can cost (slow with L1)"):
        return
    with cost, st.spinner("Simulating what borrowing can cost"):
        text = answer.costs(analysis)
    with cost.container(gap="xsmall"):
        st.markdown(_part(answer.COST, text))
        if answer.is_risky(analysis) and chosen.safe_rule_applies:
            safe = {"rule": SAFE_RULE, "lam": None, "penalty": None}
            st.button("Use the safe rule", on_click=settings.update, args=(safe,))
