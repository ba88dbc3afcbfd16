"""The groups in order, before and after borrowing."""

import numpy as np

from ...drawing.figure import Figure, dots, line, rows_axis, spans
from ...drawing.numbers import Numbers
from ..model import GroupModel
from . import words
from .marks import mark, named, own_dots
from .scale import scale_of, sizes
from .view import GroupView

EACH_END, OWN_END = 12, 3  # groups shown at each end: after borrowing, and by their own rows
ROW_HEIGHT, SHORT_NAME = 21, 12  # a longer name leaves no room for its group's size


def ranking(model: GroupModel, view: GroupView) -> Figure:
    scale, table = scale_of(model), model.groups.reset_index(names="group")
    ranked = table.sort_values("mean", ascending=False, kind="stable", ignore_index=True)
    shown = np.ones(len(ranked), dtype=bool)
    if len(ranked) > 3 * EACH_END:
        by_own = np.argsort(ranked["own_mean"].to_numpy(), kind="stable")
        shown[EACH_END:-EACH_END] = False
        shown[[*by_own[:OWN_END], *by_own[-OWN_END:]]] = True
        shown[ranked["group"] == view.marked] = True
    drawn, size = ranked[shown], ranked[sizes(model).name]
    with_sizes = scale.unit and drawn["group"].str.len().max() <= SHORT_NAME
    rows, at, breaks = list[str](), list[int](), list[int]()
    for before, place in zip([-1, *drawn.index], drawn.index):
        if left_out := place - before - 1:
            breaks.append(len(rows))
            rows.append(f"⋯ {left_out:,} left out")
        at.append(len(rows))
        after = f" ({scale.size(size[place])})" if with_sizes else ""
        rows.append(f"{place + 1}. {model.shown(ranked['group'][place])}{after}")
    own, mean, low, high = drawn[["own_mean", "mean", "low", "high"]].to_numpy().T * scale.factor
    overall, names, y = model.spread.overall * scale.factor, drawn["group"], np.array(at)
    x = scale.axis(own, low, high, overall)
    data = [
        *(line(x["range"], [row, row], "Left out", "grey", "dash", 1.2) for row in breaks),
        line([overall] * 2, [-1, len(rows)], "Overall", "grey", "dot", showlegend=True),
        spans(low, high, y, "95% interval", "blue"),
        own_dots(own, y, named(names, "x")),
        dots(mean, y, "After borrowing", "blue", "diamond", 10, **named(names, "x")),
    ]
    data += [mark(mean[i], y[i], "")[0] for i in np.flatnonzero(names == view.marked)]
    cut = "" if shown.all() else f"; {(~shown).sum():,} left out"
    return Figure(
        "group-ranking",
        "The ranking, before and after borrowing",
        words.subtitle(model) + cut,
        f"The {model.nouns[1]} in order of their {words.adjusted(model)}s after borrowing, with "
        "95% intervals, beside the estimates from their own rows. A long list keeps both its ends, "
        "and those whose own estimates are the most extreme.",
        Numbers(table, f'{model.code}\ntable = result.groups.reset_index(names="group")'),
        x,
        rows_axis(rows),
        data,
        height=max(ROW_HEIGHT * len(rows), 110),
    )
