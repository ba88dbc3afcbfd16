"""The finding for many groups, and under it a tab for each figure and table."""

import streamlit as st

from core import InputError
from core.drawing.figure import Figure
from core.drawing.origin import with_imports
from core.drawing.tables import html
from core.groups.analysis import GroupAnalysis
from core.groups.show import borrowing, report, words
from core.groups.show.funnel import funnel, funnel_sentence
from core.groups.show.ranking import ranking
from core.groups.show.view import View
from pages.widgets import downloads, frame, kept, settings, stage, uploads
from pages.widgets.cautions import show_in_force, show_warnings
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
    show_in_force(chosen.in_force, chosen.guesses)
    show_warnings(analysis.remarks.warnings)
    parts = {"Borrowing": _borrowing, "Funnel": _funnel, "Ranking": _ranking}
    parts |= {"Table": _table, "New rows": _predictions, "Notes": _notes, "Report": _report}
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
    names, view = (
        report.matching(analysis, search),
        View(widened=kept.chosen().get("widened", False)),
    )
    with st.container(height=420 if len(names) > 11 else "content", border=False):
        st.html(report.groups_html(analysis, names, view))
    caption = report.table_caption(analysis, len(names), len(names))
    limits = f"The limits are the funnel's{', widened' if view.widened else ''}."
    st.caption(plain(f"{caption} {limits} {words.promise(analysis)}"))
    downloads.table("Download all groups", lambda: report.whole_table(analysis, view), "groups.csv")


def _predictions(chosen: Chosen) -> None:
    tip = "It needs the group, the predictors and any exposure."
    rows = uploads.table("group_new", "Rows to predict", "the rows to predict", tip)
    if rows is None:
        return
    try:
        found = remember(
            "group_new",
            (chosen, rows.key),
            lambda: chosen.result.predictions(rows.file, warn=False),
        )
    except InputError as error:
        st.error(plain(error))
        return
    show_in_force(rows.in_force, place="rows")
    show_warnings(found.attrs["warnings"])
    with st.container(height=300 if len(found) > 7 else "content", border=False):
        st.html(html(found.head(SHOWN_ROWS), "Predictions", strong=found.columns[-2]))
    cut = f"The first {SHOWN_ROWS} of {len(found):,} rows. " if len(found) > SHOWN_ROWS else ""
    st.caption(plain(cut + words.predicted(chosen.analysis)))
    downloads.table("Download the predictions", lambda: found, "predictions.csv")
    code = f"{chosen.analysis.code}\npredictions = result.predictions({rows.code()})"
    st.code(with_imports(code), wrap_lines=True)


def _notes(chosen: Chosen) -> None:
    lines = [f"- {plain(note)}" for note in chosen.analysis.remarks.sentences]
    st.markdown("\n".join(lines) or "No row was dropped.")


def _report(chosen: Chosen) -> None:
    analysis = chosen.analysis
    downloads.report(lambda: report.report(analysis, chosen.guesses))
    st.markdown(plain(words.methods(analysis)))
    st.code(analysis.code, wrap_lines=True)
