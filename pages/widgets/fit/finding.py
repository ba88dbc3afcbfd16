"""The top of the answer: what the visitor asked for, in a sentence and one figure or table."""

from dataclasses import replace
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core import InputError, Published, describe
from core.pair.finding.question import Found, find
from core.pair.show import finding, report, tables
from core.pair.show.report import Asked
from pages.widgets import downloads, frame, kept
from pages.widgets.memory import remember
from pages.widgets.plain import plain
from pages.widgets.uploads import Upload

from .model import Chosen
from .question import MEAN, PREDICTIONS, SUBGROUPS, UPLOADED, turn_to

SHOWN_ROWS = 50
MOST_TERMS = 5  # of one predictor, in a sentence


def show_finding(chosen: Chosen, below: DeltaGenerator) -> Asked | None:
    """The sentence goes in the present place, and its figure or table `below`."""
    question = chosen.question
    try:
        if question.waiting:
            st.info(question.waiting)
            return None
        if question.kind == PREDICTIONS:
            return _predictions(chosen, below)
        found = _found(chosen)
    except InputError as error:
        st.error(plain(error))
        return None
    _say(*finding.sentences(chosen.model.facts, found))
    if question.predictor is not None:
        terms = chosen.model.samples.design.terms_of(question.predictor)
        if 1 < len(terms) <= MOST_TERMS:
            others = [find(chosen.model, term) for term in terms if term != found.term]
            st.markdown(plain(finding.of_others(others)))
    elif not found.over and chosen.model.facts.predictors:
        _offer_help(chosen)
    with below:
        frame.show(finding.figure(chosen.model, found))
    return report.about_finding(chosen.model, found)


def _say(lead: str, rest: str) -> None:
    st.container(key="finding").markdown(f"**{plain(lead)}** {plain(rest)}")


def _found(chosen: Chosen) -> Found:
    model, question = chosen.model, chosen.question
    if question.predictor is not None:
        terms = model.samples.design.terms_of(question.predictor)
        key = f"asked_term_{chosen.data.scope}"
        term = kept.one("Which of its terms?", terms, key, 0) if len(terms) > 1 else terms[0]
        return find(model, term)

    def mean(count: str | None) -> Found:
        key = model, question.over_code, question.rows and question.rows.key, count
        asked = None, question.over, count
        found = remember(f"found_{bool(count)}", key, lambda: find(model, *asked, own_level=True))
        return replace(found, over_code=question.over_code)

    found = mean(None)
    if question.rows is None:
        return found
    likely = next((note.column for note in found.notes if note.kind == "looks_counted"), "")
    if count := _count(chosen, question.rows, likely):
        return mean(count)
    return replace(found, notes=tuple(n for n in found.notes if n.kind != "looks_counted"))


def _count(chosen: Chosen, table: Upload, likely: str) -> str:
    """Asked beside the answer, since it is a guess that changes it."""
    kinds = remember("population_columns", table.key, lambda: describe(table.file)["kind"])
    used = chosen.model.facts.predictors
    options = ["", *(name for name in kinds.index[kinds == "number"] if name not in used)]
    if len(options) == 1:
        return ""
    count: str = kept.one(
        "Each row of the population stands for",
        options,
        f"count_{kept.study(kinds.index)}",
        options.index(likely) if likely in options else 0,
        format_func=lambda name: f"As many as its “{name}”" if name else "One case",
        width=340,
    )
    return count


def _offer_help(chosen: Chosen) -> None:
    scope = chosen.data.scope
    with st.container(horizontal=True):
        if not isinstance(chosen.data.big, Published):
            st.button("Break it down by subgroup", on_click=turn_to, args=(scope, SUBGROUPS))
        st.button("Add a table of the population", on_click=turn_to, args=(scope, MEAN, UPLOADED))


def _predictions(chosen: Chosen, below: DeltaGenerator) -> Asked:
    rows, result = chosen.question.rows, chosen.result
    assert rows is not None
    found = remember(
        "new", (result, rows.key), lambda: result.predictions(rows.file, warn=False, robust=True)
    )
    _say(*finding.of_predictions(chosen.model.facts, found))
    with below:
        saved = partial(tables.predictions_saved, chosen.model, found)
        downloads.table("Download the predictions", saved, "predictions.csv")
        with st.container(height=300 if len(found) > 7 else "content", border=False):
            st.html(tables.predictions_html(chosen.model, found.head(SHOWN_ROWS)))
        if said := report.on_predictions(chosen.model, found, SHOWN_ROWS):
            st.caption(said)
    return report.about_predictions(chosen.model, found, rows.code())
