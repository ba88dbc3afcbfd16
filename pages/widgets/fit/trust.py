"""The evidence behind the verdict, one view at a time."""

import streamlit as st

from core import InputError
from core.drawing.tables import html
from core.pair.show import answer, plots, sources, tables, trade_plots
from core.pair.show.decision import decide
from core.pair.show.differences import differs
from core.pair.show.verdict import UNJUDGED, verdict
from core.pair.show.words import INTERVALS, borrowing
from core.study.answer import Answered
from core.study.choices import PREDICTIONS
from pages.widgets import downloads, figure_row, kept
from pages.widgets.plain import plain

SHOWN_ROWS = 50


def _differences(found: Answered) -> None:
    model = found.result.model
    st.markdown(plain(differs(model)))
    if model.facts.sources > 1:
        figure_row.show(sources.figure(model))
    figure_row.show(plots.differences(model))


def _tipping_point(found: Answered) -> None:
    model = found.result.model
    terms = model.facts.names
    asked = found.result.table.get("term", [None])[0]
    first = terms.index(asked) if asked in terms else min(1, len(terms) - 1)
    term = kept.one("Term", terms, f"term_{terms[first]}", first, format_func=model.book.term)
    try:
        st.markdown(plain(trade_plots.sensitivity_sentence(model, term)))
        figure_row.show(trade_plots.sensitivity(model, term))
    except InputError as error:
        st.info(plain(error))


def _cost(found: Answered) -> None:
    model = found.result.model
    with st.spinner("Simulating what borrowing can cost"):
        decision = decide(model)
        figure = trade_plots.cost(model)
    st.markdown(plain(answer.worth(model, decision)))
    st.markdown(plain(answer.costs(model, decision)))
    figure_row.show(figure)
    st.caption(
        "Below the dotted line, borrowing pays. The solid curves move the big sample's truth the "
        "way that the two samples seem to differ; the dashed one takes the most harmful direction "
        "found. Your own case probably lies in the shaded band."
    )


def _held_out(found: Answered) -> None:
    model = found.result.model
    if not decide(model).judged:
        st.markdown(UNJUDGED)
        return
    with st.spinner("Cross-validating"):
        st.markdown(plain(verdict(model).sentence))
        figures = plots.verdict(model), plots.calibration(model)
    figure_row.show(figures[0])
    st.caption(
        "Each method is fitted without a tenth of the small sample, and scored on that tenth. The "
        "error includes noise that no method can remove. Picking the winner from this plot would "
        "flatter it."
    )
    figure_row.show(figures[1])


def _diagnosis(found: Answered) -> None:
    model = found.result.model
    st.markdown(plain(borrowing(model)))
    figure_row.show(plots.tuning(model))
    downloads.table("Download the whole path", lambda: found.result.released.path, "path.csv")
    figure_row.show(plots.ranges(model))
    figure_row.show(plots.residuals(model))


VIEWS = {
    "What differs": _differences,
    "Tipping point": _tipping_point,
    "What it can cost": _cost,
    "Held-out rows": _held_out,
    "Tuning and diagnosis": _diagnosis,
}


def show_trust(found: Answered) -> None:
    """The last three views are about predictions."""
    views = list(VIEWS)[: None if found.study.question == PREDICTIONS else 2]
    options = {"horizontal": True, "label_visibility": "collapsed"}
    VIEWS[kept.one("View", views, "trust", 0, st.radio, **options)](found)


def show_model(found: Answered) -> None:
    model = found.result.model
    figure_row.show(plots.effects(model))
    st.html(tables.coefficients_html(model))
    st.caption(INTERVALS)
    downloads.table(
        "Download the coefficients", lambda: tables.coefficients(model), "coefficients.csv"
    )
    if model.facts.options.l1:
        st.subheader("Singled out by the L1 penalty", anchor=False)
        singled = found.result.released.table("singled_out")
        if len(singled):
            st.caption("Here the big sample is left to differ, by this much. Elsewhere they agree.")
            st.html(html(singled.head(SHOWN_ROWS).rename(columns=str.title), "Singled out"))
            downloads.table(f"Download all {len(singled):,}", lambda: singled, "singled-out.csv")
        else:
            st.markdown("Nothing: at this λ the samples are taken to agree everywhere.")
    names, asked = model.facts.predictors, found.study.effect
    first = names.index(asked) if asked in names else 0
    key = f"drawn_{names[first]}"
    name = kept.one("Predictor to draw", names, key, first, format_func=model.book.name)
    figure_row.show(trade_plots.data(model, name))
