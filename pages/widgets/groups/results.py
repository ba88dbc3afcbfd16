"""The finding for many groups, and under it a tab for each figure and table."""

import streamlit as st

from core.drawing.figure import Figure
from core.groups.analysis import GroupAnalysis
from core.groups.show import borrowing, report, words
from core.groups.show.funnel import funnel, funnel_sentence
from core.groups.show.ranking import ranking
from core.groups.show.view import View
from pages.widgets import downloads, frame, kept, settings, stage
from pages.widgets.cautions import show_warnings
from pages.widgets.memory import remember
from pages.widgets.plain import plain

from .choices import Chosen

SHOWN_ROWS = 60
SLIDER = "How strongly each group borrows"


def show_results(chosen: Chosen) -> None:
    analysis = chosen.analysis
    if stage.presenting():
        _borrowing(chosen)
        return
    with st.container(key="parts", gap="xsmall"):
        rest = f"{words.differ(analysis)} {words.standing_out(analysis)}"
        st.markdown(f"**{plain(words.overall(analysis))}** {plain(rest)}")
    show_warnings(analysis.remarks.warnings)
    parts = {"Borrowing": _borrowing, "Funnel": _funnel, "Ranking": _ranking}
    parts |= {"Table": _table, "Notes": _notes, "Report": _report}
    # Those who bring their own rates expect a funnel first.
    first = "Funnel" if analysis.facts.family.discrete and not chosen.example else "Borrowing"
    tabs = st.tabs(list(parts), default=first, key=f"group_tab_{first}", on_change="rerun")
    for tab, show in zip(tabs, parts.values()):
        if tab.open:
            with tab, st.container(gap="xsmall"):
                show(chosen)


def _marked(analysis: GroupAnalysis) -> str | None:
    """The same choice in every tab."""
    names, key = analysis.groups.index, f"marked_{analysis.facts.group}"
    name: str | None = kept.one("Look at one group", names, key, placeholder="Any", width=240)
    return name


def _say_of_marked(analysis: GroupAnalysis, name: str | None) -> None:
    if name is not None:
        st.container(key="one_group").markdown(plain(words.one_group(analysis, name)))


def _borrowing(chosen: Chosen) -> None:
    analysis, hindsight = chosen.analysis, chosen.hindsight
    with st.spinner("Checking on held-out rows"):
        strengths = {words.strength_label(at): at for at in analysis.held_out["strength"]}
    slider = "hindsight" if hindsight else "strength"
    if st.session_state.setdefault("asked_of", chosen.example) != chosen.example:
        st.session_state.asked_of = chosen.example
        settings.clear("reveal")  # another example asks its question afresh
    with stage.controls():
        now = st.select_slider(
            SLIDER,
            list(strengths),
            words.strength_label(1),
            key=f"widget_{slider}",
            help="It moves these figures. All else stays at the chosen strength.",
            persist_state="session",
        )
        marked = _marked(analysis)

    def scene(view: View) -> tuple[str, list[Figure]]:
        if hindsight:
            return hindsight.sentence(view), [hindsight.estimates(view), hindsight.errors(view)]
        figures = [borrowing.shrinkage(analysis, view), borrowing.held_out(analysis, view)]
        return borrowing.sentence(analysis, view), figures

    def every_strength() -> dict[str, tuple[str, list[Figure]]]:
        return {label: scene(View(at, marked)) for label, at in strengths.items()}

    scenes = remember("strengths", (chosen, marked), every_strength)
    told = not chosen.example or stage.revealed(now) or strengths[now] != 1
    frame.film(
        slider,
        {label: figures for label, (_, figures) in scenes.items()},
        now,
        {label: sentence for label, (sentence, _) in scenes.items()},
        label=SLIDER,
        opening=None if told else scene(View(marked=marked, asking=True)),
    )
    stage.end()
    if hindsight:
        _say_of_marked(analysis, marked)
    elif told:
        st.markdown(f"**What borrowing is worth.** {plain(words.worth(analysis))}")


def _funnel(chosen: Chosen) -> None:
    analysis = chosen.analysis
    with stage.controls():
        widened = kept.toggle("Widen the limits for the real spread between groups", "widened")
        view = View(marked=_marked(analysis), widened=widened)
    _say_of_marked(analysis, view.marked)
    frame.show(funnel(analysis, view))
    st.markdown(plain(funnel_sentence(analysis, view)))


def _ranking(chosen: Chosen) -> None:
    analysis = chosen.analysis
    marked = _marked(analysis)
    _say_of_marked(analysis, marked)
    st.markdown(plain(words.ranking_sentence(analysis)))
    frame.show(ranking(analysis, View(marked=marked)))
    st.caption(plain(words.promise(analysis)))


def _table(chosen: Chosen) -> None:
    analysis = chosen.analysis
    search = st.text_input("Find a group", key="search", placeholder="Part of its name")
    names = report.matching(analysis, search)
    st.html(report.groups_html(analysis, names[:SHOWN_ROWS]))
    caption = report.table_caption(analysis, min(len(names), SHOWN_ROWS), len(names))
    st.caption(plain(f"{caption} {words.promise(analysis)}"))
    downloads.table("Download all groups", lambda: report.whole_table(analysis), "groups.csv")


def _notes(chosen: Chosen) -> None:
    lines = [f"- {plain(note)}" for note in chosen.analysis.remarks.sentences]
    st.markdown("\n".join(lines) or "No row was dropped.")


def _report(chosen: Chosen) -> None:
    analysis = chosen.analysis
    downloads.report(lambda: report.report(analysis))
    st.markdown(plain(words.methods(analysis)))
    st.code(analysis.code, wrap_lines=True)
