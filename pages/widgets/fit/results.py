"""The finding first, then how far to trust it, and the detail in tabs."""

from collections.abc import Callable
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core import Study
from core.pair.model import Model
from core.pair.show import answer as advice
from core.pair.show import stand_in
from core.pair.show.decision import decide
from core.pair.show.menus import SAFE_RULE
from core.pair.show.sources import closest
from core.study.answer import Answered
from core.study.choices import EFFECT, OVERALL, PREDICTIONS, SUBGROUPS, allowed_for
from core.study.tables import Tables
from pages.widgets import downloads, figure_row, scheduler, settings
from pages.widgets.plain import plain
from pages.widgets.study import answer, stated

from .question import UPLOADED
from .trust import show_model, show_trust

BOXES = {"borrow": st.success, "alone": st.info, "wary": st.warning, "stop": st.error}


def show_results(found: Answered, study: Study, tables: Tables, detail: DeltaGenerator) -> None:
    """The verdict needs a simulation and the held-out check, so its place is filled last."""
    result, sound = found.result, not found.is_withheld
    answer.show_opening(found)
    _next_step(found, study, tables)
    answer.show_doubts(found, study)
    verdict = st.empty()
    if sound and study.question == PREDICTIONS:
        _show_table(found, "predictions")
        if result.model.facts.sources > 1 and not result.model.facts.too_few:
            st.markdown(plain(closest(result.model)))
    elif sound:
        figure_row.show(result.figure())
        for heading, text in result.trust().items():
            st.markdown(f"**{heading}.** {plain(text)}")

    parts: dict[str, Callable[[], None]] = {"The plain numbers": partial(_numbers, found)}
    if sound and isinstance(result.model, Model) and result.model.facts.predictors:
        parts["How far can I trust it?"] = partial(show_trust, found)
        parts["The model"] = partial(show_model, found)
    parts["What was read?"] = partial(answer.show_reading, found, tables)
    parts["How do I share it?"] = partial(answer.show_sharing, found, study)
    tabs = detail.tabs(list(parts), key="tab", on_change="rerun")
    scheduler.leave_queue()
    if sound and study.question == PREDICTIONS:  # it was worked out for no other question
        with verdict.container(gap="xsmall"):
            _verdict(result.model, study)
    for tab, draw in zip(tabs, parts.values()):
        if tab.open:
            with tab:
                draw()


def _next_step(found: Answered, study: Study, tables: Tables) -> None:
    if study.question == EFFECT and not study.published:
        answer.ask_beforehand(study, tables)
    if found.is_withheld or study.stand_in:
        return
    if study.question == EFFECT and study.randomised:
        label = "Borrow the outside controls' level too: a bet that they are like yours"
        tie = stated.showing(
            "bet", not study.own_level, lambda on: stated.state("own_level", not on)
        )
        st.toggle(label, **tie)
    if study.question == OVERALL and not allowed_for(study) and len(tables.shared) > 1:
        with st.container(horizontal=True):
            if not study.published:
                st.button(
                    "Break it down by subgroup", on_click=stated.state, args=("question", SUBGROUPS)
                )
            st.button(
                "Add a table of the population", on_click=stated.state, args=("over", UPLOADED)
            )


def _show_table(found: Answered, name: str) -> None:
    result = found.result
    label = "Download the predictions" if result.saved else "Download the table"
    downloads.table(label, result.saved or result.table.copy, f"{name}.csv")
    with st.container(
        height=300 if result.saved and len(result.table) > 7 else "content", border=False
    ):
        st.html(result.shown())


def _numbers(found: Answered) -> None:
    study, model = found.study, found.result.model
    answer.show_samples(found)
    if found.is_withheld:
        return
    if study.question == SUBGROUPS:
        _show_table(found, "subgroups")
    elif study.stand_in and (table := stand_in.agreement_html(model)):
        st.markdown("The checked rows, by their stand-in and their true answer:")
        st.html(table)
    elif study.stand_in:
        figure_row.show(stand_in.against(model))


def _verdict(model: Model, study: Study) -> None:
    with st.spinner("Checking how far to trust the borrowing"):
        decision = decide(model)
    use, stop, why = advice.advice(model, decision).partition(". ")
    text = f"**{plain(use + stop)}** {plain(why)}"
    if decision.judged:
        text += f" {plain(advice.worth(model, decision))}"
    BOXES[decision.tone](text)
    is_shaped = study.free or study.pooled or study.target is not None or study.tau != 1
    if decision.has_safer and not is_shaped:
        safe = {"rule": SAFE_RULE, "lam": None, "penalty": None}
        st.button("Use the safe rule", on_click=settings.update, args=(safe,))
