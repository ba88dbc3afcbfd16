"""The question by subgroup: its few options, and its answer. It needs no regression."""

from dataclasses import dataclass
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core import fit_subgroups
from core.drawing.in_force import worded
from core.drawing.menus import FAMILIES
from core.pair.show import subgroups as show
from core.pair.subgroups.result import Breakdown, breakdown_of
from pages.widgets import columns as options
from pages.widgets import downloads, frame, kept, scheduler
from pages.widgets.cautions import show_in_force
from pages.widgets.memory import remember
from pages.widgets.plain import plain

from . import roles
from .cures import show_doubts, show_serious
from .data import Data
from .reading import show_reading


@dataclass(frozen=True, eq=False)
class Divided:
    found: Breakdown
    data: Data  # as fitted
    given: Data  # before any recoding or removal
    guesses: list[str]


def divide(
    given: Data, response: str, by: list[str], family: dict[str, Any], progress: DeltaGenerator
) -> Divided:
    columns, study = given.columns()[0], given.study
    with st.expander("Advanced"):
        roles.ask_roles(given, response)
        terms = options.gap_options([response, *by], study) | family
        numeric = [name for name in by if columns["kind"][name] == "number"]
        label = "Numeric codes that are categories"
        terms["categories"] = kept.several(label, numeric, f"categories_{study}")
        if FAMILIES[family["family"]].takes("log"):
            terms["logs"] = kept.several("Take the log of", [response], f"logs_{study}")
        terms["weights"] = roles.ask_weights(given, response)
    data = given.cured(list(columns.index[columns["shared"] != ""]))

    def attempt(gaps: str) -> Breakdown:
        arguments: dict[str, Any] = terms | {"gaps": gaps, "sources": data.sources}
        with options.reading(progress, "Reading the big sample") as report:
            result = fit_subgroups(data.small, data.big, response, by, **arguments, progress=report)
        return breakdown_of(result, "page", data.origin)

    found = remember(
        "subgroups",
        (data.key, response, by, terms),
        lambda: options.settled(terms["gaps"], attempt, lambda one: [n.kind for n in one.notes]),
    )
    kept_gaps = terms["gaps"] == "auto" and found.arguments.get("gaps") == "keep"
    return Divided(found, data, given, [options.KEPT] if kept_gaps else [])


def show_subgroups(divided: Divided) -> None:
    found, data = divided.found, divided.data
    sound = not show_serious(found.remarks, divided.given)
    if sound:
        lead, rest = show.sentences(found)
        st.container(key="finding").markdown(f"**{plain(lead)}** {plain(rest)}")
    show_in_force([*worded(found.arguments), *data.in_force], divided.guesses)
    show_doubts(found.notes, divided.given, data.cautions)
    if sound:
        frame.show(show.figure(found))
        st.markdown(show.PROMISE)
    table, read, share = st.tabs(
        ["The table", "What was read?", "How do I share it?"], key="subgroup_tab", on_change="rerun"
    )
    scheduler.leave_queue()
    with table:
        st.html(show.table_html(found))
        downloads.table("Download the table", lambda: found.table, "subgroups.csv")
    if read.open:
        with read:
            show_reading(data, found.n, f"{found.N:,}", found.remarks.sentences)
    with share:
        downloads.report(lambda: show.report(found))
        st.markdown(plain(show.methods(found)))
        st.code(f"{found.code}\nprint(result)", wrap_lines=True)
