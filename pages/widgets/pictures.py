"""The pictures that follow a held slider, as JSON. All visitors share the latest of them."""

import json
import re
from collections import OrderedDict
from collections.abc import Mapping, Sequence
from typing import Any

from core import InputError
from pages import scenes
from pages.parameters import text_of

from . import settings
from .figure_row import sentence_html

FIRST_COUNTS = 5
MOST_KEPT = 1200  # of about 30 kB each
_ARRAY = re.compile(r'"bdata":"([^"]*)"')
_kept: OrderedDict[object, str] = OrderedDict()


def live_slots(page: str, query: Mapping[str, str]) -> dict[str, Any]:
    """The slots that `query` names, at its settings. Those are checked as a link's are.

    `figure` in the query picks one figure of each row. A sentence never speaks of one that is left
    out: either the whole row comes with it, or the sentence is left out too.
    """
    values, asked = settings.parsed(page, query), query.get("slots", "").split(",")
    only = None if page in scenes.READ_TOGETHER else query.get("figure")
    found: dict[str, Any] = {}
    for name in (name for name in scenes.SCENES[page] if name in asked):
        try:
            content = scenes.content(page, name, values, settings.pinned(page, values))
        except InputError as error:
            return {"reading": {"sentence": sentence_html(str(error))}}
        if not isinstance(content, str):
            chosen = [one for at, one in enumerate(content) if only in (None, str(at))]
            found[name] = {"figures": [figure.picture() for figure in chosen]}
        elif only in (None, "0"):
            found[name] = {"sentence": sentence_html(content)}
    return found


def compact(slots: Mapping[str, Any]) -> str:
    return json.dumps(slots, allow_nan=False, separators=(",", ":"))


def as_json(page: str, query: Mapping[str, str]) -> str:
    return compact(live_slots(page, query))


def key_of(page: str, query: Mapping[str, str]) -> object:
    """The same for any two queries that get the same answer."""
    asked = set(query.get("slots", "").split(",")) & scenes.SCENES[page].keys()
    figure = query["figure"][:3] if "figure" in query else None
    return page, frozenset(asked), figure, *settings.parsed(page, query).values()


def recall(key: object) -> str | None:
    if key in _kept:
        _kept.move_to_end(key)
    return _kept.get(key)


def keep(key: object, text: str) -> None:
    _kept[key] = text
    if len(_kept) > MOST_KEPT:
        _kept.popitem(last=False)


def nearest_first(steps: Sequence[float], now: float) -> list[float]:
    """The order in which a hand can reach the steps."""
    every = sorted({*steps, now})
    start = every.index(now)
    return [every[at] for at in sorted(range(len(every)), key=lambda at: abs(at - start))]


def coarse_first(steps: Sequence[float], now: float) -> list[float]:
    """An order that spans the whole range wherever it is cut short.

    Most happens in the first steps of a count, such as d, so those come early.
    """
    places = [len(steps) - 1, *range(FIRST_COUNTS if isinstance(steps, range) else 0)]
    for power in reversed(range(len(steps).bit_length())):
        places += range(0, len(steps), 2**power)
    return list(dict.fromkeys([now, *(steps[at] for at in places)]))


class Film:
    """Writes steps in the form that browser/film.js reads. Each array is sent only once."""

    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}

    def lines(self, step: float | str, text: str) -> str:
        new = []

        def refer(found: re.Match[str]) -> str:
            if found[1] not in self._numbers:
                self._numbers[found[1]] = len(self._numbers)
                new.append(f"#\t{found[1]}\n")
            return f'"bdata":{self._numbers[found[1]]}'

        slots = _ARRAY.sub(refer, text)
        return f"{''.join(new)}{text_of(step)}\t{slots}\n"
