"""The answer for many groups, its main figure, and the detail in tabs."""

import streamlit as st

from core.drawing.figure import Figure
from core.groups.analysis import GroupAnalysis
from core.groups.show import plots, report, words
from pages.widgets import downloads, frame, uploads
from pages.widgets.cautions import show_warnings
from pages.widgets.memory import remember
from pages.widgets.plain import plain

SHOWN_ROWS = 60


def show_results(analysis: GroupAnalysis) -> None:
    with st.spinner("Checking on held-out rows"):
        answer = words.answer(analysis)
    with st.container(key="parts", gap="xsmall"):
        for heading, text in answer.items():
            st.markdown(f"**{heading}.** {plain(text)}")
    lost = [uploads.LOST] if uploads.were_lost() else []
    show_warnings([*lost, *analysis.remarks.warnings])

    def every_strength() -> dict[str, list[Figure]]:
        strengths = analysis.held_out["strength"]
        return {words.strength_label(at): plots.pair(analysis, at) for at in strengths}

    pictures = remember("strengths", analysis, every_strength)
    with st.container(key="controls"):
        now = st.select_slider(
            "How strongly each group borrows",
            list(pictures),
            words.strength_label(1),
            key="widget_strength",
            help="It moves these two figures. All else stays at the chosen strength.",
        )
    frame.film("strength", pictures, now)

    ranking, table, notes, papers = st.tabs(
        ["Ranking", "Table", "Notes", "Report"], key="group_tab", on_change="rerun"
    )
    if ranking.open:
        with ranking:
            st.markdown(plain(words.ranking_sentence(analysis)))
            frame.show(plots.ranking(analysis))
            st.caption(words.PROMISE)
    with table:
        search = st.text_input("Find a group", key="search", placeholder="Part of its name")
        st.html(report.groups_html(analysis, search, SHOWN_ROWS))
        st.caption(f"Up to {SHOWN_ROWS} of {len(analysis.groups):,} groups. {words.PROMISE}")
        downloads.table("Download all groups", lambda: report.whole_table(analysis), "groups.csv")
    with notes:
        lines = [f"- {plain(note)}" for note in analysis.remarks.sentences]
        st.markdown("\n".join(lines) or "No row was dropped.")
    with papers:
        downloads.report(lambda: report.report(analysis))
        st.markdown(plain(words.methods(analysis)))
        st.code(analysis.code, wrap_lines=True)
