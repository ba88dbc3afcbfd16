"""The finding first, then how far to trust it, and the detail in tabs."""

import streamlit as st

from core.pair.show import answer
from core.pair.show.decision import decide
from core.pair.show.menus import SAFE_RULE
from core.pair.show.words import in_force
from pages.widgets import scheduler, settings
from pages.widgets.cautions import show_warnings
from pages.widgets.plain import plain

from .finding import show_finding
from .model import Chosen
from .serious import show_serious
from .tabs import TABS

BOXES = {"borrow": st.success, "alone": st.info, "wary": st.warning, "stop": st.error}


def show_results(chosen: Chosen) -> None:
    """The verdict needs a simulation and the held-out check, so its place is filled last."""
    analysis, details = chosen.analysis, chosen.analysis.remarks.table()
    show_serious(chosen)
    top, verdict, cautions, picture = st.container(), st.empty(), st.container(), st.container()
    with top:
        found, doubts = (None, []) if analysis.serious else show_finding(chosen, picture)
    with cautions:
        ordinary = details["text"][details["severity"] == "warning"]
        show_warnings([*chosen.data.cautions, *doubts, *ordinary])
    for remark in chosen.remarks:
        st.caption(remark)
    if options := in_force(analysis):
        st.caption(f"Options in force: {plain('; '.join(options))}.")
    tabs = st.tabs(list(TABS), key="tab", on_change="rerun")
    scheduler.leave_queue()
    if not analysis.serious:
        with verdict, st.spinner("Checking how far to trust the borrowing"):
            decision = decide(analysis)
        use, stop, why = answer.advice(analysis, decision).partition(". ")
        text = f"**{plain(use + stop)}** {plain(why)}"
        if decision.judged:
            text += f" {plain(answer.worth(analysis, decision))}"
        with verdict.container(gap="xsmall"):
            BOXES[decision.tone](text)
            if decision.has_safer and chosen.safe_rule_applies:
                safe = {"rule": SAFE_RULE, "lam": None, "penalty": None}
                st.button("Use the safe rule", on_click=settings.update, args=(safe,))
    for tab, draw in zip(tabs, TABS.values()):
        if tab.open:
            with tab:
                draw(chosen, found)
