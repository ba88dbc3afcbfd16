"""The evidence behind the verdict, one view at a time."""

import streamlit as st

from core import InputError
from core.pair.show import answer, plots, sources, trade_plots
from core.pair.show.decision import decide
from core.pair.show.differences import differs
from core.pair.show.report import Asked
from core.pair.show.verdict import UNJUDGED, verdict
from core.pair.show.words import borrowing
from pages.widgets import downloads, frame, kept
from pages.widgets.plain import plain

from .model import Chosen


def _differences(chosen: Chosen, _: Asked | None) -> None:
    st.markdown(plain(differs(chosen.model)))
    if chosen.model.facts.sources > 1:
        frame.show(sources.figure(chosen.model))
    frame.show(plots.differences(chosen.model))


def _tipping_point(chosen: Chosen, asked: Asked | None) -> None:
    terms = chosen.model.facts.names
    first = terms.index(asked.term) if asked and asked.term else min(1, len(terms) - 1)
    term = kept.one("Term", terms, f"term_{terms[first]}", first)
    try:
        st.markdown(plain(trade_plots.sensitivity_sentence(chosen.model, term)))
        frame.show(trade_plots.sensitivity(chosen.model, term))
    except InputError as error:
        st.info(plain(error))


def _cost(chosen: Chosen, _: Asked | None) -> None:
    with st.spinner("Simulating what borrowing can cost"):
        decision = decide(chosen.model)
        figure = trade_plots.cost(chosen.model)
    st.markdown(plain(answer.worth(chosen.model, decision)))
    st.markdown(plain(answer.costs(chosen.model, decision)))
    frame.show(figure)
    st.caption(
        "Below the dotted line, borrowing pays. The solid curves move the big sample's truth the "
        "way that the two samples seem to differ; the dashed one takes the most harmful direction "
        "found. Your own case probably lies in the shaded band."
    )


def _held_out(chosen: Chosen, _: Asked | None) -> None:
    if not decide(chosen.model).judged:
        st.markdown(UNJUDGED)
        return
    with st.spinner("Cross-validating"):
        st.markdown(plain(verdict(chosen.model).sentence))
        figures = plots.verdict(chosen.model), plots.calibration(chosen.model)
    frame.show(figures[0])
    st.caption(
        "Each method is fitted without a tenth of the small sample, and scored on that tenth. The "
        "error includes noise that no method can remove. Picking the winner from this plot would "
        "flatter it."
    )
    frame.show(figures[1])


def _diagnosis(chosen: Chosen, _: Asked | None) -> None:
    st.markdown(plain(borrowing(chosen.model)))
    frame.show(plots.tuning(chosen.model))
    downloads.table("Download the whole path", lambda: chosen.result.path, "path.csv")
    frame.show(plots.ranges(chosen.model))
    frame.show(plots.residuals(chosen.model))


VIEWS = {
    "What differs": _differences,
    "Tipping point": _tipping_point,
    "What it can cost": _cost,
    "Held-out rows": _held_out,
    "Tuning and diagnosis": _diagnosis,
}


def show_trust(chosen: Chosen, asked: Asked | None) -> None:
    options = {"horizontal": True, "label_visibility": "collapsed"}
    VIEWS[kept.one("View", VIEWS, "trust", 0, st.radio, **options)](chosen, asked)
