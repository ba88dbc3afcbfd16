"""Guesses and warnings, beside the answer, each with what settles it."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from core import Guess, Study
from core.errors import count, quote
from core.notes import Note
from core.study.answer import Answered
from core.study.asking import name_of
from core.study.choices import book_of
from pages.widgets import uploads
from pages.widgets.plain import plain

from . import codebook, stated
from .options import MEANINGS, declare_role

Cures = dict[str, Callable[[], None]]  # by the button's label
IN_FULL = 2  # warnings; more would push the figure out of view
_INSTEAD = {
    "family": "Fit it as a plain number",
    "gaps": "Drop them",
    "codebook": "They are codes: do not cut them",
    "count": "Count each row once",
}


def _instead(study: Study, guess: Guess, other: Any) -> str:
    if guess.field == "adjust":
        return "Put it in" if len(other) > len(guess.value) else "Take it out"
    if guess.field == "within":
        return "Tell them apart" if other else "Add them up"
    column = {"event": study.response, "control": study.effect}.get(guess.field)
    name = book_of(study).value(column, other) if column else other
    return _INSTEAD.get(guess.field) or f"Use {quote(name)} instead"


def show_guesses(study: Study) -> None:
    for at, guess in enumerate(one for one in study.guesses if one.matters):
        others = {_instead(study, guess, other): other for other in guess.alternatives}
        change = partial(_change, guess.field, others)
        with st.container(horizontal=True, vertical_alignment="center", key=f"guess_{at}"):
            st.markdown(f":material/help: {plain(guess.reason)}", width="stretch")
            if len(others) == 1:
                (label,) = others
                st.button(plain(label), f"instead_{at}", on_click=change, args=(label,))
            elif others:
                hidden = {"label_visibility": "collapsed", "placeholder": "Change", "width": 220}
                stated.one("Instead", f"_instead_{at}", others, None, changed=change, **hidden)


def _change(field: str, others: dict[str, Any], label: str) -> None:
    stated.state(field, others[label])


def _recodings(note: Note) -> dict[str, dict[str, float]]:
    """The small sample is the one that changes, since the big one may be a summary."""
    facts = note.facts
    if note.kind == "exposure_units":
        larger = facts["larger"] == "small"
        label = f"{'Divide' if larger else 'Multiply'} the small sample's by {facts['factor']:,}"
        return {label: {"factor": 1 / facts["factor"] if larger else facts["factor"]}}
    (low, high), theirs = map(float, facts["small"]), list(map(float, facts["big"]))
    found = {}
    for first, last in (theirs, theirs[::-1]):
        factor = (last - first) / (high - low)
        label = f"My {low:g} is their {first:g}, and my {high:g} their {last:g}"
        found[label] = {"factor": factor, "shift": first - factor * low}
    return found


def _recode(column: str, how: dict[str, float]) -> None:
    stated.state("recode", stated.current().get("recode", {}) | {column: how})


def cures_for(note: Note) -> Cures:
    facts, column = note.facts, note.column
    if note.kind.startswith("undeclared_") or note.kind == "needs_trials":
        label = MEANINGS[facts["argument"]].format(column)
        declare = partial(declare_role, facts["argument"], column)
        return {f"Yes: {label[0].lower()}{label[1:]}": declare}
    if note.kind in ("stray_codes", "labelled_codes", "sentinel", "stray_answers"):
        label = "Treat as not checked" if note.kind == "stray_answers" else "Treat as missing"
        codes = facts.get("codes") or [facts["value"]]
        return {label: partial(codebook.declare_missing, column, codes)}
    if note.kind in ("recoded", "recoded_pair", "exposure_units"):
        return {label: partial(_recode, column, how) for label, how in _recodings(note).items()}
    if note.kind == "published_log":
        return {"Take the log": partial(stated.add, "logs", column)}
    if note.kind == "shared_rows":
        remove = partial(stated.state, "unshared", facts["columns"])
        return {"Remove them from the big sample": remove}
    if note.kind == "swapped" and len(uploads.samples()) == 2:
        return {"Swap the samples": uploads.swap_samples}
    if note.kind == "saturated":
        return {"Start the predictors afresh": partial(stated.state, "adjust", None)}
    return {}


def offer(note: Note, key: str = "", *, dismissible: bool = True) -> None:
    for label, cure in cures_for(note).items():
        st.button(plain(label), f"cure_{key}_{label}", on_click=cure)
    if dismissible:
        dismiss = partial(stated.add, "dismissed", name_of(note))
        st.button("Dismiss as a false alarm", f"dismiss_{key}", on_click=dismiss, type="tertiary")


def _show_warning(text: str, note: Note, at: int) -> None:
    if cures_for(note):
        st.warning(plain(text))
    with st.container(horizontal=True, vertical_alignment="center"):
        if not cures_for(note):
            st.warning(plain(text), width="stretch")
        offer(note, f"warning_{at}")


def show_warnings(found: Answered) -> None:
    ordinary = [note for note in found.result.notes if note.severity == "warning"]
    by_text = dict(zip(found.worded(ordinary).each, ordinary))
    each = sorted(by_text.items(), key=lambda pair: not cures_for(pair[1]))
    for at, (text, note) in enumerate(each[:IN_FULL]):
        _show_warning(text, note, at)
    if rest := each[IN_FULL:]:
        with st.expander(count(len(rest), "more warning"), icon=":material/warning:"):
            for at, (text, note) in enumerate(rest, IN_FULL):
                _show_warning(text, note, at)


def show_in_force(found: Answered) -> None:
    """What the visitor chose, with a way back from what a button did."""
    study, said = found.study, found.in_force
    said += [f"{count(len(found.dismissed), 'warning')} dismissed"] * bool(found.dismissed)
    if not said:
        return
    with st.container(horizontal=True, vertical_alignment="center", key="in_force"):
        text = plain("; ".join(said))
        st.markdown(f":material/tune: **Options in force:** {text}.", width="stretch")
        for name, label, is_on in (
            ("recode", "Undo the recoding", study.recode),
            ("unshared", "Put the rows back", study.unshared),
            ("dismissed", "Show them again", found.dismissed),
        ):
            if is_on:
                st.button(label, on_click=stated.state, args=(name, None), type="tertiary")
