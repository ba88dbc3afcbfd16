"""The detail of a fit, one tab at a time."""

import streamlit as st

from core import InputError
from core.drawing.tables import html
from core.pair.show import plots, tables, trade_plots
from core.pair.show.report import report
from core.pair.show.verdict import verdict
from core.pair.show.words import BACK_TRANSFORMED, INTERVALS, borrowing, methods
from pages.widgets import downloads, frame, kept, uploads
from pages.widgets.cautions import show_warnings
from pages.widgets.memory import remember
from pages.widgets.plain import plain

from .data import Data
from .model import Chosen

SHOWN_ROWS = 50


def _notes(chosen: Chosen) -> None:
    if notes := [*chosen.data.notes, *chosen.analysis.remarks.sentences]:
        st.subheader("Notes", anchor=False)
        st.markdown("\n".join(f"- {plain(note)}" for note in notes))


def _coefficients(chosen: Chosen) -> None:
    result = chosen.result
    frame.show(plots.effects(chosen.analysis))
    st.html(tables.coefficients_html(chosen.analysis))
    st.caption(INTERVALS)
    downloads.table(
        "Download the coefficients",
        lambda: tables.coefficients(chosen.analysis),
        "coefficients.csv",
    )
    if chosen.analysis.facts.options.l1:
        st.subheader("Singled out by the L1 penalty", anchor=False)
        singled = result.table("singled_out")
        if len(singled):
            st.caption("Here the big sample is left to differ, by this much. Elsewhere they agree.")
            st.html(html(singled.head(SHOWN_ROWS).rename(columns=str.title), "Singled out"))
            downloads.table(f"Download all {len(singled):,}", lambda: singled, "singled-out.csv")
        else:
            st.markdown("Nothing: at this λ the samples are taken to agree everywhere.")
    _notes(chosen)


def _picture(chosen: Chosen) -> None:
    predictors = chosen.analysis.facts.predictors
    if not predictors:
        st.markdown("With no predictors, the fit compares two means: see *Coefficients*.")
        return
    place = st.container()
    name = kept.one("Predictor to draw", predictors, "drawn", 0)
    with place:
        frame.show(trade_plots.data(chosen.analysis, name))


def _cost(chosen: Chosen) -> None:
    with st.spinner("Simulating"):
        figure = trade_plots.cost(chosen.analysis)
    frame.show(figure)
    st.caption(
        "Below the dotted line, borrowing pays. The solid curves move the big sample's truth the "
        "way that the two samples seem to differ; the dashed one takes the most harmful direction "
        "found. Your own case probably lies in the shaded band."
    )


def _sensitivity(chosen: Chosen) -> None:
    terms = list(chosen.result.coef.index)
    term = kept.one("Term", terms, "term", min(1, len(terms) - 1))
    try:
        st.markdown(plain(trade_plots.sensitivity_sentence(chosen.analysis, term)))
        frame.show(trade_plots.sensitivity(chosen.analysis, term))
    except InputError as error:
        st.info(plain(error))


def _verdict(chosen: Chosen) -> None:
    with st.spinner("Cross-validating"):
        figure = plots.verdict(chosen.analysis)
    st.markdown(plain(verdict(chosen.analysis).sentence))
    frame.show(figure)
    st.caption(
        "Each method is fitted without a tenth of the small sample, and scored on that tenth. The "
        "error includes noise that no method can remove. Picking the winner from this plot would "
        "flatter it."
    )
    with st.spinner("Cross-validating"):
        figure = plots.calibration(chosen.analysis)
    frame.show(figure)


def _tuning(chosen: Chosen) -> None:
    st.markdown(plain(borrowing(chosen.analysis)))
    frame.show(plots.tuning(chosen.analysis))
    downloads.table("Download the whole path", lambda: chosen.result.path, "path.csv")


def _diagnosis(chosen: Chosen) -> None:
    for make in (plots.differences, plots.ranges, plots.residuals):
        frame.show(make(chosen.analysis))


def _predict(chosen: Chosen) -> None:
    tip = f"{uploads.FORMATS} It needs the predictors only."
    upload = uploads.uploader("new", "Rows to predict", tip)
    try:
        upload = upload and uploads.with_sheet("new", upload, "the rows to predict")
        if upload is None:
            return
        with st.expander("How to read this file"):
            rows = uploads.with_options("new", upload)
        result = chosen.result
        found = remember(
            "new", (result, rows.key), lambda: result.predictions(rows.file, warn=False)
        )
    except InputError as error:
        st.error(plain(error))
        return
    show_warnings(found.attrs["warnings"])
    downloads.table("Download the predictions", lambda: found, "predictions.csv")
    st.html(tables.predictions_html(chosen.analysis, found.head(SHOWN_ROWS)))
    if chosen.analysis.facts.logged:
        st.caption(BACK_TRANSFORMED)
    st.caption(f"The first {min(len(found), SHOWN_ROWS)} of {len(found):,} rows. {INTERVALS}")


def show_columns(data: Data) -> None:
    for role, columns in zip(("Small", "Big"), data.columns()):
        st.subheader(f"{role} sample", anchor=False)
        st.html(tables.columns_html(columns, f"{role} sample's columns"))


def _data(chosen: Chosen) -> None:
    result = chosen.result
    st.markdown(f"The fit uses {result.n:,} rows of the small sample and {result.N:,} of the big.")
    _notes(chosen)
    show_columns(chosen.data)


def _report(chosen: Chosen) -> None:
    st.markdown("One file with the answer, the data used, settings, figures, methods and code.")
    downloads.report(lambda: report(chosen.analysis))
    st.subheader("Methods", anchor=False)
    st.markdown(plain(methods(chosen.analysis)))
    st.subheader("Python that repeats the fit", anchor=False)
    st.code(chosen.analysis.code, wrap_lines=True)


TABS = {
    "Coefficients": _coefficients,
    "Picture": _picture,
    "Risk": _cost,
    "Sensitivity": _sensitivity,
    "Verdict": _verdict,
    "Tuning": _tuning,
    "Diagnosis": _diagnosis,
    "Predict": _predict,
    "Data": _data,
    "Report": _report,
}
