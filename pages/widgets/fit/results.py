"""The finding first, then how far to trust it, and the detail in tabs."""

import streamlit as st

from core.notes import Remarks
from core.pair.show import answer
from core.pair.show.decision import decide
from core.pair.show.menus import SAFE_RULE
from core.pair.show.sources import closest
from pages.widgets import kept, scheduler, settings
from pages.widgets.cautions import show_in_force, show_warnings
from pages.widgets.plain import plain

from .cures import show_curable
from .finding import show_finding
from .model import Chosen
from .serious import show_serious
from .tabs import TABS

BOXES = {"borrow": st.success, "alone": st.info, "wary": st.warning, "stop": st.error}


def show_results(chosen: Chosen) -> None:
    """The verdict needs a simulation and the held-out check, so its place is filled last."""
    analysis = chosen.analysis
    show_serious(chosen)
    top, verdict, cautions, picture = st.container(), st.empty(), st.container(), st.container()
    with top:
        asked = None if analysis.serious else show_finding(chosen, picture)
        show_in_force(chosen.in_force, chosen.remarks)
    with cautions:
        ordinary = [note for note in analysis.remarks.notes if note.severity == "warning"]
        rest = Remarks(show_curable(ordinary, chosen.given), "page").sentences
        show_warnings([*chosen.data.cautions, *(asked.warnings if asked else ()), *rest])
        if kept.chosen().get(key := chosen.given.recodings_key):
            st.button("Undo the recoding", on_click=kept.chosen().pop, args=(key,), type="tertiary")
    if analysis.facts.sources > 1 and not analysis.serious and not analysis.facts.too_few:
        st.markdown(plain(closest(analysis)))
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
                draw(chosen, asked)
