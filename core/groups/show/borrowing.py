"""The two figures that follow the strength of the borrowing: each group's move, and the error."""

import math

import numpy as np

from ...arrays import Array, evenly
from ...drawing.figure import (
    Figure,
    Part,
    along,
    axis,
    beside,
    current,
    dots,
    fitted_axis,
    line,
    number,
    spans,
)
from ...drawing.numbers import Numbers
from ...errors import quote
from ..estimates import STRENGTHS
from ..model import GroupModel
from . import words
from .marks import mark, named, own_dots
from .scale import scale_of, size_title, sizes
from .view import GroupView

MOST_DRAWN, HEIGHT = 60, 195
FURTHER = 1.2  # by this factor the smaller groups must outmove the larger, for a title to say so


def shrinkage(model: GroupModel, view: GroupView) -> Figure:
    scale, strength, size = scale_of(model), view.strength, sizes(model)
    columns = [str(size.name), "own_mean"]
    table = model.groups[columns].assign(mean=model.path[strength]).reset_index(names="group")
    code = (
        f"{model.code}\ntable = result.groups[{columns}]"
        f'.assign(mean=result.path[float("{strength}")]).reset_index(names="group")'
    )
    in_order = table.sort_values(columns)
    chosen = np.flatnonzero(in_order["group"] == view.marked)
    drawn = in_order.iloc[np.union1d(evenly(len(table), MOST_DRAWN), chosen)]
    own, mean = (drawn[name].to_numpy() * scale.factor for name in ("own_mean", "mean"))
    at, names, size = np.arange(len(drawn)), drawn["group"].to_numpy(), drawn[columns[0]]
    x, overall = size_axis(model, size.to_numpy()), model.spread.overall * scale.factor
    data = [
        line(x["range"], [overall] * 2, "Overall", "grey", "dot", uid="overall"),
        own_dots(at, own, named(names)),
        *([] if view.asking else arrows(own, mean, names)),
    ]
    labels = [along("overall", "Overall", "grey", 0.97)]
    for place in np.flatnonzero(names == view.marked).tolist():
        ring, label = mark(place, (own if view.asking else mean)[place], names[place])
        data, labels = [*data, ring], [label, *labels]
    how = "own estimates" if view.asking else f"strength: {words.strength_label(strength).lower()}"
    cut = f"; {len(at)} of them drawn" if len(at) < len(table) else ""
    every = model.path.loc[names].to_numpy() * scale.factor  # so that the axis holds still
    return Figure(
        "group-shrinkage",
        _moves_title(scale.noun, model.nouns, view, size.to_numpy(), np.abs(mean - own)),
        f"{words.subtitle(model)}{cut}; {how}",
        f"Each {model.nouns[0]}'s {words.adjusted(model)} from its own rows, with an arrow to its "
        "estimate after borrowing from the others. They are in order of size.",
        Numbers(table, code),
        x,
        scale.axis(own, every),
        data,
        labels,
        HEIGHT,
    )


def arrows(own: Array, mean: Array, names: Array) -> list[Part]:
    """From each group's `own` estimate to its `mean`, for groups at 0, 1, … along the x axis."""
    at, down = np.arange(len(own)), mean <= own
    shafts = spans(own, mean, at, "Move", "blue/0.6", 1.6)
    traces = [shafts | {"x": shafts["y"], "y": shafts["x"]}]
    for some, symbol in ((down, "triangle-down"), (~down, "triangle-up")):
        more = named(names[some]) | {"showlegend": bool(some[-1])}
        traces.append(dots(at[some], mean[some], "After borrowing", "blue", symbol, 9, **more))
    return traces


def size_axis(model: GroupModel, size: Array) -> Part:
    """For groups in order of this `size`, and among equals in order of their own estimates."""
    ticks, title = (
        evenly(len(size), 8),
        f"{size_title(model)}, from the smallest {model.nouns[0]} up",
    )
    texts = [number(value) for value in size[ticks]]
    if size[0] == size[-1]:
        title = f"{model.nouns[1].capitalize()}, from the lowest to the highest"
        texts = [str(at + 1) for at in ticks]
    marks = {"tickvals": ticks.tolist(), "ticktext": texts, "showgrid": False}
    return axis(title, -1, len(size)) | marks


def _moves_title(
    noun: str, nouns: tuple[str, str], view: GroupView, size: Array, moves: Array
) -> str:
    """`size` rises, and `moves` are those groups' distances from their own estimates."""
    if view.asking:
        return f"Is the highest {nouns[0]} really the best?"
    if view.strength == 0:
        return f"Each {nouns[0]} keeps its own {noun}"
    if view.strength == math.inf:
        return f"Every {nouns[0]} gets the overall {noun}"
    small, large = moves[size < np.median(size)], moves[size >= np.median(size)]
    if small.size and small.mean() > FURTHER * large.mean():
        return f"Small {nouns[1]} move furthest"
    return f"Each {nouns[0]}, before and after borrowing"


def held_out(model: GroupModel, view: GroupView) -> Figure:
    table, loss = model.held_out, model.facts.family.words.loss
    return by_strength(
        view,
        "Will borrowing predict better?" if view.asking else words.best_strength(model),
        f"{words.subtitle(model)}; lower is better",
        f"Five-fold cross-validated {loss}",
        Numbers(table, f"{model.code}\ntable = result.held_out"),
        f"Held-out {loss}",
    )


def by_strength(
    view: GroupView,
    title: str,
    subtitle: str,
    measure: str,
    numbers: Numbers,
    y_title: str,
    reach: float = 1.6,
) -> Figure:
    """The `error` in `numbers`, at each of STRENGTHS. While asking, only the first one shows."""
    error, strengths = numbers["error"], STRENGTHS.tolist()
    at, chosen, now = np.arange(len(error)), strengths.index(1), strengths.index(view.strength)
    # With few rows a group, going alone can soar. The axis stops near `reach` times the least.
    least = error.min()
    shown = error[error <= max(reach * least, least + 2 * (error[-1] - least))]
    ticks = {"tickvals": [0, chosen, len(at) - 1], "ticktext": ["Alone", "Chosen", "Pooled"]}
    data = [
        line(at, error, y_title, "ink"),
        dots([chosen], [error[chosen]], "Chosen", "blue", "diamond"),
        current(dots([now], [error[now]], "Now", "green", "circle-open", 20)),
    ]
    labels = [current(beside(now, error[now], words.strength_label(view.strength), "green"))]
    if view.asking:
        data = [
            line(at, error[:1].repeat(len(at)), "Alone", "grey", "dot"),
            dots([0], error[:1], "Alone", "ink"),
        ]
        labels = [
            beside(0, error[0], words.strength_label(0), "ink"),
            beside(chosen, shown.mean(), "Move the slider to draw this curve", "grey"),
        ]
    return Figure(
        "group-strength",
        title,
        subtitle,
        f"{measure}, from each group alone, through multiples of the chosen pull toward the common "
        "fit, to all groups pooled.",
        numbers,
        axis("Strength of the borrowing", -0.8, len(at) - 0.2) | ticks,
        fitted_axis(y_title, shown),
        data,
        labels,
        HEIGHT,
    )


def _unstarred(text: str) -> str:
    """A page would take two stars in a group's name for bold type."""
    return text.replace("*", "*\u2060")


def sentence(model: GroupModel, view: GroupView) -> str:
    """Follows the marked group, or else the one that is highest by its own rows."""
    if view.marked and view.strength == 1 and not view.asking:
        return _unstarred(words.one_group(model, view.marked))
    scale, groups, means = scale_of(model), model.groups, model.path[view.strength]
    name = view.marked or str(groups["own_mean"].idxmax())
    own, width = groups["own_mean"][name], groups["high"][name] - groups["low"][name]
    size = scale.size(sizes(model)[name])
    top = ", the highest of all" if own == groups["own_mean"].max() else ""
    text = _unstarred(
        f"By its own {size}, {quote(model.shown(name))} is at {scale.text(own, width)}{top}."
    )
    if view.asking:
        return f"{text} How far would you trust that? Move the slider."
    if view.strength == math.inf:
        return f"{text} Pooled, it gets {scale.text(means[name], width)}, like every other."
    rank = f"ranks {words.ranks(means)[name]:,} of {len(means):,}"
    if view.strength == 0:
        return f"{text} Alone, it keeps that, and {rank}."
    return f"{text} At this strength, it gets {scale.text(means[name], width)} and {rank}."
