"""The answer first, and the detail in tabs."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from core import InputError
from core.columns.table import Table
from core.files.writing import beside, to_csv
from core.fitting.result import borrowing, model_of, row_intervals
from pages.figures import fit as figures
from pages.figures import tables
from pages.figures.figure import number
from pages.figures.fit import Analysis
from pages.figures.report import report
from pages.widgets import frame, settings
from pages.widgets.plain import plain
from pages.words.fit import INTERVALS, methods

from .data import FORMATS, Data
from .memory import remember
from .uploads import reading_options, uploader

SHOWN_ROWS = 50
BOXES = {"helped": st.success, "hurt": st.error, "unclear": st.info}


def show_results(analysis: Analysis, data: Data) -> None:
    result, answer = analysis.result, st.empty()
    st.markdown(plain(borrowing(result)))
    with st.container():
        for warning in result.warnings[:3]:
            st.warning(plain(warning))
        if len(result.warnings) > 3:
            st.warning(f"{len(result.warnings) - 3} more warnings are among the notes below.")
    for tab, draw in zip(st.tabs(list(TABS), key="tab", on_change="rerun"), TABS.values()):
        if tab.open:
            with tab:
                draw(analysis, data)
    with answer, st.spinner("Cross-validating, to see whether borrowing helped"):
        verdict = result.verdict()
    with answer:
        BOXES[verdict.outcome](plain(verdict.sentence))


def _download(label: str, content: Callable[[], str], name: str, mime: str = "text/csv") -> None:
    """The content is made only when asked for. A byte-order mark tells Excel that it is UTF-8."""

    def encoded() -> bytes:
        text = content()
        return text.encode("utf-8" if text.isascii() or mime != "text/csv" else "utf-8-sig")

    st.download_button(label, encoded, name, mime, on_click="ignore")


def _notes(analysis: Analysis) -> None:
    if analysis.result.notes:
        st.subheader("Notes", anchor=False)
        st.markdown("\n".join(f"- {plain(note)}" for note in analysis.result.notes))


def _coefficients(analysis: Analysis, _: Data) -> None:
    result = analysis.result
    frame.show(figures.effects(analysis))
    st.html(tables.coefficients_html(result))
    st.caption(INTERVALS)
    _download(
        "Download the coefficients", lambda: to_csv(tables.coefficients(result)), "coefficients.csv"
    )
    if model_of(result).options.l1:
        st.subheader("Singled out by the L1 penalty", anchor=False)
        chosen = result.table("singled_out")
        if len(chosen):
            st.caption("Here the big sample is left to differ, by this much. Elsewhere they agree.")
            st.html(tables.html(chosen.head(SHOWN_ROWS).rename(columns=str.title), "Singled out"))
            _download(f"Download all {len(chosen):,}", lambda: to_csv(chosen), "singled-out.csv")
        else:
            st.markdown("Nothing: at this λ the samples are taken to agree everywhere.")
    _notes(analysis)


def _verdict(analysis: Analysis, _: Data) -> None:
    with st.spinner("Cross-validating"):
        figure = figures.verdict(analysis)
    frame.show(figure)
    st.caption(
        "Each method is fitted without a tenth of the small sample, and scored on that tenth. The "
        "error includes noise that no method can remove. Picking the winner from this plot would "
        "flatter it."
    )


def _tuning(analysis: Analysis, _: Data) -> None:
    frame.show(figures.tuning(analysis))
    if analysis.result.lam is None:
        st.caption(
            "This rule picks no single λ, so its fit is not on the curve. The line shows where it "
            "stands in degrees of freedom."
        )
    _download("Download the whole path", lambda: to_csv(analysis.result.path), "path.csv")


def _diagnosis(analysis: Analysis, _: Data) -> None:
    result, fits = analysis.result, model_of(analysis.result).solver.fits
    d = min(len(result.coef), 50, result.n - 1, result.N - 1)
    own = {
        "n": result.n,
        "N": result.N,
        "d": len(result.coef),
        "bias": round(fits.relative_bias, 2),
    }
    shown = {
        "n": min(result.n, 10_000),
        "N": min(result.N, 10**7),
        "d": d,
        "bias": min(own["bias"], 8),
    }
    noise = {"var_small": float(f"{fits.s2:.4g}"), "var_big": float(f"{fits.b2:.4g}")}
    st.page_link(
        "weights.py",
        label="Open the risk curves for these data",
        icon=":material/show_chart:",
        query_params=settings.address(shown | noise),
    )
    capped = [name for name in own if own[name] != shown[name]]
    st.caption(
        f"Estimated relative bias: {own['bias']:g}. The curves assume proportional designs."
        + f" They stop short of these data in: {', '.join(capped)}." * bool(capped)
    )
    for make in (figures.differences, figures.ranges, figures.residuals):
        frame.show(make(analysis))


def _predict(analysis: Analysis, _: Data) -> None:
    upload = uploader("new", "Rows to predict", f"{FORMATS} It needs the predictors only.")
    if upload is None:
        return
    try:
        with st.expander("How to read this file"):
            upload = reading_options("new", upload)
        source = upload.source
        rows = remember("new", upload.key, lambda: Table.of(source, "the table to predict"))
        found, problems = row_intervals(analysis.result, rows)
    except InputError as error:
        st.error(plain(error))
        return
    for problem in problems:
        st.warning(plain(problem))
    _download("Download the predictions", lambda: to_csv(beside(source, found)), "predictions.csv")
    st.html(tables.predictions_html(found.head(SHOWN_ROWS)))
    st.caption(f"The first {min(len(found), SHOWN_ROWS)} of {len(found):,} rows. {INTERVALS}")


def show_previews(data: Data) -> None:
    for role, side in zip(("Small", "Big"), data.previews):
        st.subheader(plain(f"{role} sample: {side.name}"), anchor=False)
        if side.head is not None:
            head, show = side.head.iloc[:5, :60], partial(number, digits=8)
            st.html(tables.html(head, f"{role} sample's first rows", show=show))
        st.html(tables.html(side.types(), f"{role} sample's columns"))


def _data(analysis: Analysis, data: Data) -> None:
    result = analysis.result
    st.markdown(f"The fit uses {result.n:,} rows of the small sample and {result.N:,} of the big.")
    _notes(analysis)
    show_previews(data)


def _report(analysis: Analysis, data: Data) -> None:
    st.markdown("One file with the data used, settings, verdict, figures, methods and code.")
    _download(
        "Download the report", lambda: report(analysis, data.sources), "report.html", "text/html"
    )
    st.subheader("Methods", anchor=False)
    st.markdown(plain(methods(analysis.result)))
    st.subheader("Python that repeats the fit", anchor=False)
    st.code(analysis.code, wrap_lines=True)


TABS = {
    "Coefficients": _coefficients,
    "Verdict": _verdict,
    "Tuning": _tuning,
    "Diagnosis": _diagnosis,
    "Predict": _predict,
    "Data": _data,
    "Report": _report,
}
