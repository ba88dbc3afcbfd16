"""What every answer shows: its opening, its plain numbers, its notes and how to share it."""

from dataclasses import replace

import streamlit as st

from core import InputError, Study
from core.drawing.origin import runnable
from core.drawing.tables import columns_html
from core.errors import count
from core.notes import Refusal
from core.study.answer import Answered
from core.study.choices import allowed_for, book_of
from core.study.proposing import advice, suggestions
from core.study.tables import Tables
from pages.widgets import downloads
from pages.widgets.figure_row import scroll_to_answer
from pages.widgets.plain import plain

from . import doubts, editing, stated

MOST_TICKS = 16


def show_opening(found: Answered) -> None:
    lead, rest = found.opening
    said = f"**{plain(lead)}** {plain(rest)}"
    if not found.remarks.serious:
        st.container(key="finding").markdown(said)
        return
    st.error(said)
    for at, note in enumerate(one for one in found.result.notes if one.severity == "serious"):
        with st.container(horizontal=True, vertical_alignment="center"):
            doubts.offer(note, f"serious_{at}")


def show_doubts(found: Answered, study: Study) -> None:
    doubts.show_guesses(study)
    doubts.show_in_force(found)
    doubts.show_warnings(found)


def show_error(error: InputError, study: Study | None) -> None:
    """A guess may be its cause, so those stay in view."""
    st.error(plain(error))
    if isinstance(error, Refusal):
        with st.container(horizontal=True):
            doubts.offer(error.note, dismissible=False)
    if study:
        doubts.show_guesses(study)
    scroll_to_answer(str(error))


def ask_beforehand(study: Study, tables: Tables) -> None:
    """The suggested columns, as ticks."""
    tables, allowed = tables.joined_by(study.key, study.response), allowed_for(study)
    names = list(dict.fromkeys([*suggestions(study, tables)[:MOST_TICKS], *allowed]))
    if not names:
        return

    def tick(name: str, is_on: bool) -> None:
        stated.state("adjust", [*allowed, name] if is_on else [n for n in allowed if n != name])

    tip = (
        "Tick only what was fixed before the outcome, such as age. To allow for something that "
        "came later, such as the length of a stay, can hide a real difference or invent one."
    )
    with st.container(horizontal=True, vertical_alignment="center", key="beforehand"):
        st.markdown("**Which of these were known beforehand?**", width="content", help=tip)
        for name in names:
            tie = stated.showing(f"tick_{name}", name in allowed, lambda on, n=name: tick(n, on))  # type: ignore[misc]
            st.checkbox(plain(book_of(study).name(name)), **tie)


def explain_absences(study: Study, tables: Tables) -> None:
    absent = advice(study, tables).drop(index=allowed_for(study), errors="ignore")
    if absent.empty:
        return
    with st.expander(f"Left out: {count(len(absent), 'column')}, and why"):
        st.caption("To put one in, add it to the list above.")
        for name, reason in absent["reason"].items():
            st.markdown(f"**{plain(name)}** {plain(reason or 'is suggested, but not chosen')}.")


def show_samples(found: Answered) -> None:
    st.html(found.samples_html)
    downloads.table("Download these numbers", lambda: found.result.samples, "samples.csv")


def show_columns(tables: Tables) -> None:
    both = {"Small sample": tables.columns, "Big sample": tables.big_columns}
    for name, columns in ({"The table": tables.columns} if tables.big is None else both).items():
        st.subheader(name, anchor=False)
        st.html(columns_html(columns, f"{name}'s columns"))


def show_reading(found: Answered, tables: Tables) -> None:
    lines = [f"- {plain(note)}" for note in found.remarks.sentences]
    st.markdown("\n".join(lines) or "No row was dropped.")
    show_columns(tables)


def show_sharing(found: Answered, study: Study) -> None:
    st.markdown(
        "The report is one file with the finding, the data used, figures, methods and code. To "
        "repeat the analysis on other files, use *Save this study*, under your choices."
    )
    downloads.report(replace(found, study=editing.with_edits(study)).report)
    st.subheader("Methods", anchor=False)
    st.markdown(plain(found.result.methods))
    st.subheader("Python that repeats the answer", anchor=False)
    st.code(runnable(found.code), wrap_lines=True)
