"""The detail of a fit, under the questions that an analyst asks."""

import streamlit as st

from core.drawing.tables import html
from core.pair.show import plots, report, tables, trade_plots
from core.pair.show.report import Asked
from core.pair.show.words import INTERVALS, methods
from pages.widgets import downloads, frame, kept
from pages.widgets.plain import plain

from .model import Chosen
from .reading import show_reading
from .trust import show_trust

SHOWN_ROWS = 50


def _coefficients(chosen: Chosen, asked: Asked | None) -> None:
    result = chosen.result
    frame.show(plots.effects(chosen.model))
    st.html(tables.coefficients_html(chosen.model))
    st.caption(INTERVALS)
    downloads.table(
        "Download the coefficients",
        lambda: tables.coefficients(chosen.model),
        "coefficients.csv",
    )
    if chosen.model.facts.options.l1:
        st.subheader("Singled out by the L1 penalty", anchor=False)
        singled = result.table("singled_out")
        if len(singled):
            st.caption("Here the big sample is left to differ, by this much. Elsewhere they agree.")
            st.html(html(singled.head(SHOWN_ROWS).rename(columns=str.title), "Singled out"))
            downloads.table(f"Download all {len(singled):,}", lambda: singled, "singled-out.csv")
        else:
            st.markdown("Nothing: at this λ the samples are taken to agree everywhere.")
    if predictors := chosen.model.facts.predictors:
        first = predictors.index(name) if (name := chosen.question.predictor) in predictors else 0
        name = kept.one("Predictor to draw", predictors, f"drawn_{predictors[first]}", first)
        frame.show(trade_plots.data(chosen.model, name))


def _data(chosen: Chosen, _: Asked | None) -> None:
    facts = chosen.model.facts
    show_reading(chosen.data, facts.n, facts.big_size, chosen.model.remarks.sentences)


def _report(chosen: Chosen, asked: Asked | None) -> None:
    model = chosen.model
    if asked is None and not model.serious:
        st.info("The report and the code are those of your question. Finish asking it first.")
        return
    st.markdown("One file with the finding, the verdict, the data used, figures, methods and code.")
    downloads.report(lambda: report.report(model, asked))
    st.subheader("Methods", anchor=False)
    st.markdown(plain(methods(model)))
    st.subheader("Python that repeats the answer", anchor=False)
    st.code(report.code(model, asked) if asked else model.code, wrap_lines=True)


TABS = {
    "What goes with the response?": _coefficients,
    "How far can I trust it?": show_trust,
    "What was read?": _data,
    "How do I share it?": _report,
}
