"""The funnel plot, and the sentence that reads it."""

import math

import numpy as np
import pandas as pd

from ...arrays import Array
from ...drawing.figure import Figure, Part, axis, dots, line, number
from ...drawing.numbers import Numbers
from ...errors import listing
from ..model import GroupModel
from . import words
from .marks import mark, name_tag, named
from .scale import scale_of, size_title
from .view import GroupView

MOST_LABELLED, MOST_LISTED = 12, 10
WIDE = 30  # sizes that span this ratio get a logarithmic axis


def funnel(model: GroupModel, view: GroupView) -> Figure:
    scale, found = scale_of(model), model.funnel(view.widened)
    groups, across = found.groups, found.curves["size"].to_numpy()
    size, own = groups["size"].to_numpy(), groups["own_mean"].to_numpy() * scale.factor
    overall, names = model.spread.overall * scale.factor, groups.index.map(model.shown).to_numpy()
    data = [line(across, np.full(len(across), overall), "Overall", "grey", "dot", showlegend=True)]
    for prefix, label, dash in (("", "95% limits", "dash"), ("far_", "99.8% limits", "solid")):
        for end in ("low", "high"):
            limit = found.curves[prefix + end] * scale.factor
            data.append(line(across, limit, label, "ink/0.7", dash, 1.6, showlegend=end == "high"))
    outside, far = (groups["outside"] != "").to_numpy(), _is_far(groups)
    dot = 8 if len(groups) <= 300 else 5
    for some, label, colour, symbol in (
        (~outside, "Within", "blue/0.6", "circle"),
        (outside & ~far, "Outside 95%", "orange", "square"),
        (far, "Outside 99.8%", "red", "diamond"),
    ):
        if some.any():
            data.append(
                dots(size[some], own[some], label, colour, symbol, dot, **named(names[some]))
            )
    sides = groups["outside"].str.partition(" ")[0].to_numpy()
    marked = np.flatnonzero(groups.index == view.marked)
    furthest = groups.index.get_indexer(_outside(model, view).index[:MOST_LABELLED])
    labels = []
    for at in dict.fromkeys([*marked, *furthest]):
        tag = name_tag(size[at], own[at], names[at], "ink") | {"minor": True}
        if at in marked:  # the legend names it too, since a crowd may leave its label no room
            ring, tag = mark(size[at], own[at], names[at])
            data.append(ring | {"showlegend": True})
        if outside[at]:
            away = [0, 1 if own[at] > overall else -1]
            tag |= {"side": away, "fence": overall, "kind": sides[at]}
        labels.append(tag)
    counts = {side: int((sides == side).sum()) for side in ("above", "below")}
    limits = "chance and the groups' true spread" if view.widened else "chance alone"
    typical = groups[["far_low", "far_high"]].iloc[np.argsort(size)[len(size) // 2]].to_numpy()
    call = "funnel(widened=True)" if view.widened else "funnel()"
    mixed = ", adjusted for its mix" if model.facts.predictors else ""
    return Figure(
        "group-funnel",
        f"{_of_all(int(outside.sum()), model)} outside the 95% limits",
        f"{words.subtitle(model)}; {limits} would put {_about(found.by_chance[0])} outside",
        f"Each {model.nouns[0]}'s own {words.adjusted(model)} against its size. Under {limits}, "
        "about 95% of groups would lie within the dashed limits, and 99.8% within the solid ones.",
        Numbers(
            groups.reset_index(names="group"),
            f'{model.code}\ntable = result.{call}.reset_index(names="group")',
        ),
        _size_axis(f"{size_title(model)} in the {model.nouns[0]}{mixed}", across),
        scale.axis(own, overall, typical * scale.factor),
        data,
        labels,
        height=270,
        tally={"heading": "Outside the limits, but not named", "counts": counts},
    )


def _size_axis(title: str, across: Array) -> Part:
    low, high = across[[0, -1]]
    if high < WIDE * low:
        return axis(title, low, high)
    steps = (1, 2, 5) if high < 1000 * low else (1,)
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)))
    ticks = [tick for p in powers for step in steps if low <= (tick := step * 10.0**p) <= high]
    marks = {"type": "log", "tickvals": ticks, "ticktext": [number(tick) for tick in ticks]}
    return axis(title, math.log10(low), math.log10(high)) | marks


def _is_far(groups: pd.DataFrame) -> Array:
    return groups["outside"].str.endswith("99.8%").to_numpy()


def _outside(model: GroupModel, view: GroupView) -> pd.DataFrame:
    """The groups outside a limit, the furthest first."""
    groups, overall = model.funnel(view.widened).groups, model.spread.overall
    groups = groups[groups["outside"] != ""]
    limit = groups["high"].where(groups["own_mean"] > overall, groups["low"])
    reach = (groups["own_mean"] - overall) / (limit - overall)
    return groups.iloc[np.lexsort([-reach.to_numpy(), ~_is_far(groups)])]


def _of_all(some: int, model: GroupModel) -> str:
    if not some:
        return f"None of the {words.every(model)} lies"
    return f"{some:,} of the {words.every(model)} {'lies' if some == 1 else 'lie'}"


def _about(expected: float) -> str:
    return (
        "hardly any" if expected < 0.05 else f"about {number(expected, 1 if expected < 1 else 2)}"
    )


def funnel_sentence(model: GroupModel, view: GroupView) -> str:
    outside, (near, far) = _outside(model, view), model.funnel(view.widened).by_chance
    cause = "chance and the usual spread" if view.widened else "chance alone"
    text = (
        f"{_of_all(len(outside), model)} outside the 95% limits, where {cause} "
        f"would put {_about(near)}"
    )
    if outside.empty:
        return f"{text}."
    beyond = int(_is_far(outside).sum())
    text += (
        f"; {f'{beyond:,}' if beyond else 'none'} outside the 99.8% limits, against {_about(far)}."
    )
    for side, end in (("above", "upper"), ("below", "lower")):
        if len(names := outside.index[outside["outside"].str.startswith(side)]):
            text += f" Past the {end} limit: {listing(map(model.shown, names), MOST_LISTED)}."
    return f"{text} Some pass a limit by chance, so that by itself is no clear difference."
