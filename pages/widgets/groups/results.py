"""The finding for many groups, and under it a tab for each figure and table."""

import streamlit as st

from core import InputError
from core.drawing.figure import Figure
from core.drawing.origin import with_imports
from core.drawing.tables import html
from core.groups.model import GroupModel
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
    model = chosen.model
    if stage.presenting():
        _borrowing(chosen)
        return
    with st.container(key="parts", gap="xsmall"):
        rest = f"{words.differ(model)} {words.standing_out(model)}"
        st.markdown(f"**{plain(words.overall(model))}** {plain(rest)}")
    show_in_force(chosen.in_force, chosen.guesses)
    show_warnings(model.remarks.warnings)
    parts = {"Borrowing": _borrowing, "Funnel": _funnel, "Ranking": _ranking}
    parts |= {"Table": _table, "New rows": _predictions, "Notes": _notes, "Report": _report}
    # Those who bring their own rates expect a funnel first.
    first = "Funnel" if model.facts.family.discrete and not chosen.example else "Borrowing"
    tabs = st.tabs(list(parts), default=first, key=f"group_tab_{first}", on_change="rerun")
    for tab, show in zip(tabs, parts.values()):
        if tab.open:
            with tab, st.container(gap="xsmall"):
                show(chosen)


def _marked(model: GroupModel) -> str | None:
    """The same choice in every tab."""
    names, key = model.groups.index, f"marked_{model.facts.group}"
    name: str | None = kept.one("Look at one group", names, key, placeholder="Any", width=240)
    return name


def _say_of_marked(model: GroupModel, name: str | None) -> None:
    if name is not None:
        st.container(key="one_group").markdown(plain(words.one_group(model, name)))


def _borrowing(chosen: Chosen) -> None:
    model, hindsight = chosen.model, chosen.hindsight
    with st.spinner("Checking on held-out rows"):
        strengths = {words.strength_label(at): at for at in model.held_out["strength"]}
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
        marked = _marked(model)

    def scene(view: View) -> tuple[str, list[Figure]]:
        if hindsight:
            return hindsight.sentence(view), [hindsight.estimates(view), hindsight.errors(view)]
        figures = [borrowing.shrinkage(model, view), borrowing.held_out(model, view)]
        return borrowing.sentence(model, view), figures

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
        _say_of_marked(model, marked)
    elif told:
        st.markdown(f"**What borrowing is worth.** {plain(words.worth(model))}")


def _funnel(chosen: Chosen) -> None:
    model = chosen.model
    with stage.controls():
        widened = kept.toggle("Widen the limits for the real spread between groups", "widened")
        view = View(marked=_marked(model), widened=widened)
    _say_of_marked(model, view.marked)
    frame.show(funnel(model, view))
    st.markdown(plain(funnel_sentence(model, view)))


def _ranking(chosen: Chosen) -> None:
    model = chosen.model
    marked = _marked(model)
    _say_of_marked(model, marked)
    st.markdown(plain(words.ranking_sentence(model)))
    frame.show(ranking(model, View(marked=marked)))
    st.caption(plain(words.promise(model)))


def _table(chosen: Chosen) -> None:
    model = chosen.model
    search = st.text_input("Find a group", key="search", placeholder="Part of its name")
    names, view = (
        report.matching(model, search),
        View(widened=kept.chosen().get("widened", False)),
    )
    with st.container(height=420 if len(names) > 11 else "content", border=False):
        st.html(report.groups_html(model, names, view))
    caption = report.table_caption(model, len(names), len(names))
    limits = f"The limits are the funnel's{', widened' if view.widened else ''}."
    st.caption(plain(f"{caption} {limits} {words.promise(model)}"))
    downloads.table("Download all groups", lambda: report.whole_table(model, view), "groups.csv")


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
    st.caption(plain(cut + words.predicted(chosen.model)))
    downloads.table("Download the predictions", lambda: found, "predictions.csv")
    code = f"{chosen.model.code}\npredictions = result.predictions({rows.code()})"
    st.code(with_imports(code), wrap_lines=True)


def _notes(chosen: Chosen) -> None:
    lines = [f"- {plain(note)}" for note in chosen.model.remarks.sentences]
    st.markdown("\n".join(lines) or "No row was dropped.")


def _report(chosen: Chosen) -> None:
    model = chosen.model
    downloads.report(lambda: report.report(model, chosen.guesses))
    st.markdown(plain(words.methods(model)))
    st.code(model.code, wrap_lines=True)
