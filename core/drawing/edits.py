"""An author's edits to figures, as plain data by each figure's name. docs/figures.md has the keys.

browser/edits.js applies them alike, for the preview and the exports.
"""

import copy
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..errors import InputError, one_of, quote
from .figure import Figure, Part

Edits = dict[str, Part]
WORDS = ("title", "subtitle", "x_title", "y_title")
MILLIMETRES = {"width_mm": (60, 400), "height_mm": (30, 400)}
KEYS = (*WORDS, "legend", *MILLIMETRES, "markers", "written_for")


def checked(edits: object) -> Edits:
    """A copy, once every key and value is known to be right."""
    if not isinstance(edits, dict) or not all(isinstance(own, dict) for own in edits.values()):
        example = '{"subgroups": {"title": "Wages"}}'
        raise InputError(f"Give edits by figure, as in {example}; got {quote(edits)}.")
    for name, own in edits.items():
        for key, value in own.items():
            one_of(f"edit of the figure {quote(name)} called", key, KEYS)
            if wanted := _lacks(key, value):
                where = f"{quote(key)} of the figure {quote(name)}"
                raise InputError(f"{where} must be {wanted}; got {quote(value)}.")
    return copy.deepcopy(edits)


def _lacks(key: str, value: Any) -> str:
    """What the value should be, or nothing if it is that."""
    texts = isinstance(value, dict) and all(isinstance(x, str) for x in (*value, *value.values()))
    if key in MILLIMETRES:
        least, most = MILLIMETRES[key]
        right = isinstance(value, int | float) and least <= value <= most
        return "" if right else f"a number from {least} to {most}"
    if key == "legend":
        return "" if texts or value is False else "false, or a new name for each old one"
    if key == "written_for":
        return "" if texts and set(value) <= set(WORDS) else f"a text for any of {', '.join(WORDS)}"
    if key == "markers":
        return "" if isinstance(value, bool) else "true or false"
    return "" if isinstance(value, str) else "a text, which is empty to leave it out"


def edited(figure: Figure, edits: Mapping[str, Part]) -> Figure:
    """With its own among these checked edits.

    A title or subtitle that was written before the figure changed stays, and sets `doubt`. An axis
    title renames one quantity, so it does not apply to another.
    """
    own = edits.get(figure.name, {})
    written = own.get("written_for", {})
    headings = {key: own[key] for key in ("title", "subtitle") if key in own}
    stale = [key for key in headings if key in written and written[key] != figure.stamp()]
    doubt = f"This figure has changed since you wrote its {' and '.join(stale)}."
    if not own.get("markers", True):
        figure = _unmarked(figure)

    def retitled(axis: Part, key: str) -> Part:
        title = axis.get("title", {}).get("text", "")
        applies = key in own and written.get(key, title) == title
        return axis | {"title": {"text": own[key]}} if applies else axis

    return replace(
        figure,
        **headings,
        x=retitled(figure.x, "x_title"),
        y=retitled(figure.y, "y_title"),
        data=[_renamed(trace, own.get("legend", {})) for trace in figure.data],
        size={key: own[key] for key in MILLIMETRES if key in own},
        doubt=doubt if stale else "",
    )


def _unmarked(figure: Figure) -> Figure:
    data, labels = (
        [part for part in parts if part.get("meta") != "current"]
        for parts in (figure.data, figure.labels)
    )
    subtitle = figure.subtitle.replace(figure.marked, "")
    return replace(figure, data=data, labels=labels, subtitle=subtitle)


def _renamed(trace: Part, legend: Any) -> Part:
    if not trace.get("showlegend"):
        return trace
    name = "" if legend is False else legend.get(trace["name"], trace["name"])
    return trace | ({"name": name} if name else {"showlegend": False})
