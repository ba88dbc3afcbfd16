"""What the visitor has stated of a study, and the widgets that state it.

A widget shows the study's own value, whether that was stated or proposed. Keys that start with an
underscore are the page's own, and no field of the study.
"""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import streamlit as st

from pages.widgets import settings

CARRIED = ("response", "question", "effect", "by")  # these stay in view, so other files keep them
OF_THESE_FILES = ("recode", "unshared", "dismissed", "published")
_OF_THE_RESPONSE = ("family", "event", "trials", "exposure", "stand_in", "key", "_out_of")
# What no longer holds once a field has changed.
FOLLOWERS = {
    "response": (*_OF_THE_RESPONSE, "adjust", "gaps", "logs", "bands", "seen", "dismissed"),
    "question": ("adjust", "gaps", "own_level", "free", "pooled"),
    "effect": ("control", "term", "randomised", "own_level", "gaps", "free", "pooled"),
    "control": ("term",),
    "randomised": ("own_level",),
    "by": ("within", "gaps"),
    "over": ("adjust", "count"),
    "family": ("event", "exposure"),
    "adjust": ("free", "pooled"),
    "intercept": ("free", "pooled"),
}


def _page() -> dict[str, Any]:
    pages: dict[str, dict[str, Any]] = st.session_state.setdefault("stated", {})
    return pages.setdefault(settings.page(), {"scope": None, "files": None, "fields": {None: {}}})


def begin(scope: str, start: Mapping[str, Any], files: object = None) -> bool:
    """Each `scope` has statements of its own, which begin as `start`. Gives whether it is another.

    Some statements last only as long as these very `files`.
    """
    page = _page()
    turned = page["scope"] not in (None, scope)
    page["scope"], own = scope, page["fields"].setdefault(scope, dict(start))
    if files is not None and own.setdefault("_files", files) != files:
        for name in OF_THESE_FILES:
            own.pop(name, None)
        own["_files"] = files
    return turned


def scope() -> str:
    return str(_page()["scope"])


def forget(scope: str) -> None:
    _page()["fields"].pop(scope, None)


def current() -> dict[str, Any]:
    fields: dict[str, Any] = _page()["fields"].setdefault(_page()["scope"], {})
    return fields


def as_groups() -> dict[str, Any]:
    """The split and the response of a file on the fit page, for fitting all its groups."""
    page = st.session_state.get("stated", {}).get("fit", {"scope": None, "fields": {None: {}}})
    own = page["fields"].get(page["scope"], {})
    by = [own["split"]["column"]] if own.get("split") else None
    return {name: x for name, x in (("by", by), ("response", own.get("response"))) if x}


def carried(columns: Iterable[str]) -> dict[str, Any]:
    """Those of the last statements that make sense for a table with these columns."""
    known, own = {*columns}, {name: current()[name] for name in CARRIED if name in current()}

    def holds(name: str, value: Any) -> bool:
        return name == "question" or set(value if name == "by" else [value]) <= known

    return {name: value for name, value in own.items() if holds(name, value)}


def state(name: str, value: object) -> None:
    """None takes a statement back."""
    for follower in (*FOLLOWERS.get(name, ()), name):
        current().pop(follower, None)
    if value is not None:
        current()[name] = value


def add(name: str, *values: object) -> None:
    """To a field that is a list."""
    state(name, list(dict.fromkeys([*current().get(name, ()), *values])))


def labelled() -> Callable[[str], str]:
    """How a menu shows a column: by the label that the visitor, or an example, gave it."""
    book = current().get("codebook", {})
    return lambda name: book.get(name, {}).get("label") or str(name)


def showing(key: str, value: object, changed: Callable[[Any], None]) -> dict[str, Any]:
    """Set on every run, or a widget that was hidden would come back looking empty."""
    st.session_state[key] = value
    return {"key": key, "on_change": lambda: changed(st.session_state[key])}


def one(
    label: str,
    name: str,
    options: Iterable[Any],
    value: object,
    widget: Any = st.selectbox,
    *,
    changed: Callable[[Any], None] | None = None,
    **more: Any,
) -> Any:
    """With `value` None, nothing is chosen at first. A choice cannot be cleared by accident."""
    options = list(dict.fromkeys([*options, *([] if value is None else [value])]))

    def chosen(new: object) -> None:
        if new is not None:
            (changed or (lambda own: state(name, own)))(new)

    more.setdefault("format_func", labelled())
    index = None if value is None else 0
    return widget(label, options, index, **showing(f"field_{name}", value, chosen), **more)


def optional(label: str, name: str, options: Iterable[str], value: str | None, **more: Any) -> None:
    one(label, name, ["", *options], value or "", format_func=lambda own: own or "None", **more)


def several(
    label: str,
    name: str,
    options: Iterable[str],
    value: Iterable[str],
    changed: Callable[[list[str]], None] | None = None,
    **more: Any,
) -> list[str]:
    chosen = list(value)
    tie = showing(f"field_{name}", chosen, changed or (lambda own: state(name, own)))
    more["format_func"] = labelled()
    return st.multiselect(label, list(dict.fromkeys([*options, *chosen])), wrap=True, **tie, **more)


def toggle(label: str, name: str, value: bool) -> bool:
    return st.toggle(label, **showing(f"field_{name}", value, lambda own: state(name, own)))
