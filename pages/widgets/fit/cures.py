"""Warnings that one click can cure, each with its buttons."""

from collections.abc import Callable, Iterable
from functools import partial

import streamlit as st

from core import Summary
from core.notes import Note, Remarks
from pages.widgets import columns, kept, uploads
from pages.widgets.cautions import show_warnings
from pages.widgets.plain import plain

from . import roles
from .data import Data, Recoding

Cures = dict[str, Callable[[], None]]  # by the button's label


def _recode(data: Data, recoding: Recoding) -> None:
    kept.chosen().setdefault(data.recodings_key, []).append(recoding)


def _recodings(note: Note) -> dict[str, Recoding]:
    """The small sample is the one that changes, since the big one may be a summary."""
    facts, name = note.facts, note.column
    if note.kind == "exposure_units":
        larger = facts["larger"] == "small"
        label = f"{'Divide' if larger else 'Multiply'} the small sample's by {facts['factor']:,}"
        return {label: Recoding(name, 1 / facts["factor"] if larger else facts["factor"], 0)}
    (low, high), theirs = map(float, facts["small"]), list(map(float, facts["big"]))
    found = {}
    for first, last in (theirs, theirs[::-1]):
        factor = (last - first) / (high - low)
        label = f"My {low:g} is their {first:g}, and my {high:g} their {last:g}"
        found[label] = Recoding(name, factor, first - factor * low)
    return found


def cures_for(note: Note, data: Data) -> Cures:
    if note.kind.startswith("undeclared_") or note.kind == "needs_trials":
        role = note.facts["argument"]
        label = roles.meaning(role, note.column)
        return {
            f"Yes: {label[0].lower()}{label[1:]}": partial(
                roles.declare, data.study, role, note.column
            )
        }
    if note.kind == "published_log":
        return {
            "Take the log": partial(kept.chosen().update, {f"logs_{data.study}": [note.column]})
        }
    if note.kind in ("stray_codes", "labelled_codes", "sentinel"):
        codes = note.facts.get("codes") or [note.facts["value"]]
        return {"Treat as missing": partial(columns.declare_codes, data.study, note.column, codes)}
    if note.kind in ("recoded", "recoded_pair", "exposure_units"):
        return {label: partial(_recode, data, how) for label, how in _recodings(note).items()}
    return {}


def offer(note: Note, data: Data) -> None:
    with st.container(horizontal=True):
        for label, cure in cures_for(note, data).items():
            st.button(plain(label), f"cure_{note.kind}_{note.column}_{label}", on_click=cure)


def _show_curable(notes: list[Note], data: Data) -> list[Note]:
    """Gives the others. One cure serves a column in both samples, so it is offered once."""
    offered, rest = set(), []
    for note in notes:
        if (note.kind, note.column) in offered or not cures_for(note, data):
            rest.append(note)
            continue
        offered.add((note.kind, note.column))
        st.warning(plain(Remarks([note], "page").each[0]))
        offer(note, data)
    return rest


def show_doubts(notes: Iterable[Note], data: Data, first: Iterable[str]) -> None:
    """The ordinary warnings among the notes, after those that come `first`."""
    ordinary = [note for note in notes if note.severity == "warning"]
    show_warnings([*first, *Remarks(_show_curable(ordinary, data), "page").sentences])
    if kept.chosen().get(key := data.recodings_key):
        st.button("Undo the recoding", on_click=kept.chosen().pop, args=(key,), type="tertiary")


def _back_to_suggestion(key: str) -> None:
    kept.chosen().pop(key, None)


def show_serious(remarks: Remarks, data: Data, predictors_key: str = "") -> bool:
    """A serious warning takes the answer's place. Gives whether there was any."""
    details, state = remarks.table(), st.session_state
    serious = details[details["severity"] == "serious"]
    for kind, text in serious[["kind", "text"]].to_numpy():
        st.error(f"**Do not rely on this fit yet.** {plain(text)}")
        if kind == "shared_rows" and not isinstance(data.big, list):
            cure = {"unshared": data.key}
            st.button("Remove them from the big sample", on_click=state.update, args=(cure,))
        elif kind == "swapped" and data.two_files and not isinstance(data.big, Summary):
            st.button("Swap the samples", on_click=uploads.swap_samples)
        elif kind == "saturated" and predictors_key in kept.chosen():
            key = predictors_key
            st.button("Use the suggested predictors", on_click=_back_to_suggestion, args=(key,))
    return not serious.empty
