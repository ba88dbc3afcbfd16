"""The finding for many groups, and under it a tab for each figure and table."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from core import InputError, Study, read_table
from core.drawing.figure import Figure
from core.drawing.origin import file_code, runnable, with_imports
from core.drawing.tables import html
from core.groups.model import GroupModel
from core.groups.show import borrowing, report, words
from core.groups.show.funnel import funnel, funnel_sentence
from core.groups.show.hindsight import Hindsight
from core.groups.show.ranking import ranking
from core.groups.show.view import GroupView
from core.study.answer import Answered
from core.study.tables import Tables
from pages.widgets import downloads, figure_row, kept, settings, stage, uploads
from pages.widgets.memory import remember
from pages.widgets.plain import plain
from pages.widgets.study import answer

SHOWN_ROWS = 60
SLIDER = "How strongly each group borrows"


def show_results(found: Answered, study: Study, tables: Tables, example: Mapping[str, Any]) -> None:
    model, sound = found.result.model, not found.is_withheld
    if stage.presenting() and sound:
        _borrowing(found, example)
    answer.show_opening(found)
    if sound and not example:
        answer.ask_beforehand(study, tables)
    answer.show_doubts(found, study)
    parts: dict[str, Callable[[], None]] = {
        "Borrowing": partial(_borrowing, found, example),
        "Funnel": partial(_funnel, model),
        "Ranking": partial(_ranking, model),
        "Table": partial(_table, found),
        "New rows": partial(_predictions, found),
    }
    parts = parts if sound else {}
    parts["Notes"] = partial(answer.show_reading, found, tables)
    parts["Report"] = partial(answer.show_sharing, found, study)
    # Those who bring their own rates expect a funnel first.
    first = "Funnel" if sound and model.facts.family.discrete and not example else next(iter(parts))
    tabs = st.tabs(list(parts), default=first, key=f"group_tab_{first}", on_change="rerun")
    for tab, show in zip(tabs, parts.values()):
        if tab.open:
            with tab, st.container(gap="xsmall"):
                show()


def _hindsight(found: Answered, example: Mapping[str, Any]) -> Hindsight | None:
    """For an example that knows what happened later, as long as it is fitted as intended."""
    study, later = found.study, example.get("later")
    named = ("response", "by", "trials", "adjust")
    if not later or any(getattr(study, name) != example["study"][name] for name in named):
        return None
    code = f"later = read_table(small).set_index({study.by[0]!r})[{later!r}]"
    return Hindsight(
        found.result.model, read_table(study.small).set_index(study.by[0])[later], code
    )


def _marked(model: GroupModel) -> str | None:
    """The same choice in every tab."""
    names, key = model.groups.index, f"marked_{model.facts.group}"
    name: str | None = kept.one(
        "Look at one group", names, key, placeholder="Any", width=240, format_func=model.shown
    )
    return name


def _say_of_marked(model: GroupModel, name: str | None) -> None:
    if name is not None:
        st.container(key="one_group").markdown(plain(words.one_group(model, name)))


def _borrowing(found: Answered, example: Mapping[str, Any]) -> None:
    """An example opens on its question, with nothing borrowed until the slider moves."""
    model, hindsight, name = found.result.model, _hindsight(found, example), example.get("folder")
    with st.spinner("Checking on held-out rows"):
        strengths = {words.strength_label(at): at for at in model.held_out["strength"]}
    slider = "hindsight" if hindsight else "strength"
    if st.session_state.setdefault("asked_of", name) != name:
        st.session_state.asked_of = name
        st.session_state.pop("opened_at", None)
        st.session_state.pop(f"widget_{slider}", None)
        settings.clear("reveal")  # another example asks its question afresh
    with stage.controls():
        now = st.select_slider(
            SLIDER,
            list(strengths),
            words.strength_label(1 if settings.get("reveal") or not example else 0),
            key=f"widget_{slider}",
            help="It moves these figures. All else stays at the chosen strength.",
            persist_state="session",
        )
        marked = _marked(model)

    def scene(view: GroupView) -> tuple[str, list[Figure]]:
        if hindsight:
            return hindsight.sentence(view), [hindsight.estimates(view), hindsight.errors(view)]
        figures = [borrowing.shrinkage(model, view), borrowing.held_out(model, view)]
        return borrowing.sentence(model, view), figures

    def every_strength() -> dict[str, tuple[str, list[Figure]]]:
        return {label: scene(GroupView(at, marked)) for label, at in strengths.items()}

    scenes = remember("strengths", (found, marked), every_strength)
    told = not example or stage.revealed(now) or strengths[now] != 0
    figure_row.film(
        slider,
        {label: figures for label, (_, figures) in scenes.items()},
        now,
        {label: sentence for label, (sentence, _) in scenes.items()},
        label=SLIDER,
        opening=None if told else scene(GroupView(0, marked, asking=True)),
    )
    stage.end()
    if hindsight:
        _say_of_marked(model, marked)
    elif told:
        st.markdown(f"**What borrowing is worth.** {plain(words.worth(model))}")


def _funnel(model: GroupModel) -> None:
    with stage.controls():
        widened = kept.toggle("Widen the limits for the real spread between groups", "widened")
        view = GroupView(marked=_marked(model), widened=widened)
    _say_of_marked(model, view.marked)
    figure_row.show(funnel(model, view))
    st.markdown(plain(funnel_sentence(model, view)))


def _ranking(model: GroupModel) -> None:
    marked = _marked(model)
    _say_of_marked(model, marked)
    st.markdown(plain(words.ranking_sentence(model)))
    figure_row.show(ranking(model, GroupView(marked=marked)))
    st.caption(plain(words.promise(model)))


def _table(found: Answered) -> None:
    model = found.result.model
    search = st.text_input("Find a group", key="search", placeholder="Part of its name")
    names, view = (
        report.matching(model, search),
        GroupView(widened=kept.chosen().get("widened", False)),
    )
    with st.container(height=420 if len(names) > 11 else "content", border=False):
        st.html(report.groups_html(model, names, view))
    caption = report.table_caption(model, len(names), len(names))
    limits = f"The limits are the funnel's{', widened' if view.widened else ''}."
    st.caption(plain(f"{caption} {limits} {words.promise(model)}"))
    downloads.table("Download all groups", lambda: report.whole_table(model, view), "groups.csv")
    answer.show_samples(found)


def _predictions(found: Answered) -> None:
    tip, result = "It needs the group, the predictors and any exposure.", found.result
    rows = uploads.table("group_new", "Rows to predict", "the rows to predict", tip)
    if rows is None:
        return
    try:
        table = remember(
            "group_new",
            (found, rows.key),
            lambda: result.released.predictions(rows.file, warn=False),
        )
    except InputError as error:
        st.error(plain(error))
        return
    for text in table.attrs["warnings"]:
        st.warning(plain(text))
    with st.container(height=300 if len(table) > 7 else "content", border=False):
        st.html(html(table.head(SHOWN_ROWS), "Predictions", strong=table.columns[-2]))
    cut = f"The first {SHOWN_ROWS} of {len(table):,} rows. " if len(table) > SHOWN_ROWS else ""
    st.caption(plain(cut + words.predicted(result.model)))
    downloads.table("Download the predictions", lambda: table, "predictions.csv")
    code = f"{result.model.code}\npredictions = result.predictions({file_code(rows.file)})"
    st.code(runnable(with_imports(code)), wrap_lines=True)
