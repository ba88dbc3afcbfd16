"""A response that only the checked rows have: which column stands in for it, and the answer."""

from dataclasses import dataclass
from typing import Any

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core import InputError, fit_stand_in
from core.drawing.in_force import worded
from core.errors import quote
from core.pair.show import stand_in as show
from core.pair.stand_in.result import StandInModel, likely_stand_ins, stand_in_model
from pages.widgets import columns as options
from pages.widgets import downloads, frame, kept, scheduler
from pages.widgets.cautions import show_in_force
from pages.widgets.memory import remember
from pages.widgets.plain import plain

from .cures import show_doubts, show_serious
from .data import Data
from .family import choose_event
from .question import EFFECT, MEAN

MOST_COMPARED, MOST_LEVELS = 10, 12  # columns in which the checked rows are set against the rest


@dataclass(frozen=True, eq=False)
class Checked:
    study: StandInModel
    data: Data
    predictor: str | None
    guesses: list[str]
    in_force: tuple[str, ...]  # what was done to the files


def with_stand_in(data: Data, response: str, progress: DeltaGenerator) -> Checked | str:
    """The fit, or a sentence on what is still to choose."""
    columns, scope = data.columns()[0], f"{data.scope}_{response}"
    shared = columns[(columns["shared"] != "") & (columns.index != response)]
    usable = shared[shared["kind"].isin(["number", "category"]) & (shared["gaps"] < 0.5)]
    if usable.empty:
        raise InputError(
            f"No other column has a number or label to stand in for {quote(response)}."
        )
    ranked = remember(
        "stand_ins",
        (data.key, response),
        lambda: likely_stand_ins(data.small, response, usable.index),
    )
    tip = "A self-report, a cheap test or a model's label, which the unchecked rows have too."
    stand_in = kept.one("Which column stands in for it?", ranked, f"stand_in_{scope}", 0, help=tip)
    levels = [value for value in columns["levels"][response] if value != "NA"]
    event = choose_event(levels, scope) if len(levels) == 2 else None
    others = [name for name in shared.index if name != stand_in]
    kinds = [MEAN, EFFECT] if others else [MEAN]
    predictor, predictors = None, _compared(usable.drop(stand_in))
    if (
        kept.one("What do you want to know?", kinds, f"question_{data.scope}", 0, st.radio)
        == EFFECT
    ):
        predictor = kept.one(
            "The predictor", others, f"asked_{data.scope}", placeholder="Choose one"
        )
        if predictor is None:
            return "Choose the predictor."
        predictors = kept.several("Predictors", others, f"adjusted_{scope}", always=[predictor])
    with st.expander("Advanced"):
        terms = options.gap_options([response, stand_in, *predictors], data.study)
        terms["event"] = event
        if predictor:
            numeric = [name for name in predictors if columns["kind"][name] == "number"]
            label, key = "Numeric codes that are categories", f"categories_{data.study}"
            terms["categories"] = kept.several(label, numeric, key)
            labelled = [
                name for name in predictors if name not in numeric or name in terms["categories"]
            ]
            terms["baseline"] = options.baseline_option(columns, labelled, data.study)

    cured = data.cured([])

    def attempt(gaps: str, predictors: list[str] = predictors) -> StandInModel:
        with options.reading(progress, "Reading the rows") as report:
            given: dict[str, Any] = terms | {"gaps": gaps, "progress": report}
            result = fit_stand_in(cured.small, cured.big, response, stand_in, predictors, **given)
        return stand_in_model(result, "page", cured.origin)

    def fitted() -> StandInModel:
        if predictor:
            return options.settled(terms["gaps"], attempt, lambda one: [n.kind for n in one.notes])
        try:
            return attempt("keep")
        except InputError:  # the overall figure does not need those columns
            return attempt("drop", [])

    study = remember(
        "stand_in", (cured.key, response, stand_in, predictor, predictors, terms), fitted
    )
    kept_gaps = predictor and terms["gaps"] == "auto" and study.arguments.get("gaps") == "keep"
    return Checked(study, data, predictor, [options.KEPT] if kept_gaps else [], cured.in_force)


def _compared(columns: pd.DataFrame) -> list[str]:
    plain_enough = (columns["kind"] == "number") | (columns["values"] <= MOST_LEVELS)
    return list(columns.index[plain_enough & (columns["remarks"] == "")])[:MOST_COMPARED]


def show_stand_in(checked: Checked) -> None:
    study, data, term = checked.study, checked.data, None
    sound = not show_serious(study.remarks, data)
    if checked.predictor:
        terms, key = study.samples.design.terms_of(checked.predictor), f"asked_term_{data.scope}"
        term = kept.one("Which of its terms?", terms, key, 0) if len(terms) > 1 else terms[0]
    answer = study.answer(term)
    if sound:
        lead, rest = show.sentences(study, answer)
        st.container(key="finding").markdown(f"**{plain(lead)}** {plain(rest)}")
    in_force = {name: value for name, value in study.arguments.items() if term or name != "gaps"}
    show_in_force([*worded(in_force), *checked.in_force], checked.guesses)
    overall = ("", study.stand_in, study.naming.terms.response)  # no other column changes that
    show_doubts([n for n in study.notes if term or n.column in overall], data, data.cautions)
    if sound:
        frame.show(show.figure(study, answer))
        for heading, text in show.trust(study, answer).items():
            st.markdown(f"**{heading}.** {plain(text)}")
    frame.show(show.against(study))
    read, share = st.tabs(["What was read?", "How do I share it?"], key="stand_in_tab")
    scheduler.leave_queue()
    read.markdown(f"The fit uses {len(study.y):,} checked rows, and {study.N:,} others.")
    read.markdown("\n".join(f"- {plain(note)}" for note in study.remarks.sentences))
    with share:
        downloads.report(lambda: show.report(study, answer))
        st.markdown(plain(show.methods(study)))
        st.code(f"{study.code}\nprint({show.call(answer)})", wrap_lines=True)
