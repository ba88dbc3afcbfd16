"""The figures of a fit of groups."""

from collections.abc import Callable

import numpy as np

from ...arrays import evenly
from ...drawing.figure import (
    Figure,
    Part,
    along,
    axis,
    beside,
    dots,
    fitted_axis,
    line,
    rows_axis,
    spans,
)
from ...drawing.numbers import Numbers
from ..analysis import GroupAnalysis
from .words import strength_label, subtitle

MOST_DRAWN, EACH_END, HEIGHT = 60, 12, 270


def shrinkage(analysis: GroupAnalysis, strength: float = 1) -> Figure:
    facts = analysis.facts
    table = analysis.groups[["rows", "own_mean"]].assign(mean=analysis.path[strength])
    table = table.reset_index(names="group")
    code = (
        f'{analysis.code}\ntable = result.groups[["rows", "own_mean"]]'
        f'.assign(mean=result.path[float("{strength}")]).reset_index(names="group")'
    )
    by_size = table.sort_values("rows", kind="stable")
    drawn = by_size.iloc[evenly(len(table), MOST_DRAWN)]
    own, mean, at = drawn["own_mean"].to_numpy(), drawn["mean"].to_numpy(), np.arange(len(drawn))
    ticks = np.unique(np.linspace(0, len(at) - 1, 8).round().astype(int))
    x = axis("Rows in the group, from the smallest to the largest", -1, len(at))
    x |= {"tickvals": ticks.tolist(), "ticktext": [f"{n:,}" for n in drawn["rows"].iloc[ticks]]}
    shafts, names = spans(own, mean, at, "Move", "blue/0.6", 1.6), drawn["group"].to_numpy()
    hover: Part = {"hovertemplate": "%{text}: %{y:.4~g}<extra></extra>", "showlegend": True}
    data = [
        line(x["range"], [facts.common_mean] * 2, "Common level", "grey", "dot", uid="common"),
        shafts | {"x": shafts["y"], "y": shafts["x"]},
        dots(at, own, "Own estimate", "orange", "circle-open", 7, text=list(names), **hover),
    ]
    for some, symbol in ((mean <= own, "triangle-down"), (mean > own, "triangle-up")):
        more = hover | {"text": list(names[some]), "showlegend": symbol == "triangle-down"}
        data.append(dots(at[some], mean[some], "After borrowing", "blue", symbol, 9, **more))
    cut = f"; {len(at)} of them drawn" if len(at) < len(table) else ""
    return Figure(
        "group-shrinkage",
        "Small groups move furthest",
        f"{subtitle(analysis)}{cut}; strength: {strength_label(strength).lower()}",
        "Each group's adjusted mean from its own rows, with an arrow to its estimate after "
        "borrowing from the others. The groups are in order of size.",
        Numbers(table, code),
        x | {"showgrid": False},
        fitted_axis(f"Adjusted mean of {facts.response}", own),
        data,
        [along("common", "Common level", "grey", 0.9)],
        HEIGHT,
    )


def held_out(analysis: GroupAnalysis, strength: float = 1) -> Figure:
    table = analysis.held_out
    strengths, error = table["strength"].tolist(), table["error"].to_numpy()
    at, chosen, now = np.arange(len(error)), strengths.index(1), strengths.index(strength)
    # With few rows a group, going alone can soar, and would flatten the rest.
    least = error.min()
    shown = error[error <= max(1.6 * least, least + 2 * (error[-1] - least))]
    ticks = {"tickvals": [0, chosen, len(at) - 1], "ticktext": ["Alone", "Chosen", "Pooled"]}
    return Figure(
        "group-strength",
        "Neither end predicts best" if 0 < error.argmin() < len(at) - 1 else "Error by strength",
        f"{subtitle(analysis)}; lower is better",
        "Five-fold cross-validated squared error, from each group alone, through multiples of the "
        "chosen pull toward the common fit, to all groups pooled.",
        Numbers(table, f"{analysis.code}\ntable = result.held_out"),
        axis("Strength of the borrowing", -0.8, len(at) - 0.2) | ticks,
        fitted_axis("Held-out squared error", shown),
        [
            line(at, error, "Held-out error", "ink"),
            dots([chosen], [error[chosen]], "Chosen", "blue", "diamond"),
            dots([now], [error[now]], "Now", "green", "circle-open", 20),
        ],
        [beside(now, error[now], strength_label(strength), "green")],
        HEIGHT,
    )


def ranking(analysis: GroupAnalysis) -> Figure:
    table = analysis.groups.reset_index(names="group")
    ranked = table.assign(own_rank=table["own_mean"].rank(ascending=False, method="min"))
    ranked, cut = ranked.sort_values("mean", ascending=False), ""
    if len(ranked) > 3 * EACH_END:
        place, own = np.arange(len(ranked)), ranked["own_rank"].to_numpy()
        ends = (np.minimum(place, place[::-1]) < EACH_END) | (
            np.minimum(own, len(own) + 1 - own) <= 5
        )
        ranked, cut = ranked[ends].head(4 * EACH_END), "; the two ends of both rankings"
    names = [f"{row.group!s} ({row.rows!s} rows)" for row in ranked.itertuples()]
    own, mean, low, high = (ranked[name].to_numpy() for name in ("own_mean", "mean", "low", "high"))
    at = np.arange(len(ranked))
    return Figure(
        "group-ranking",
        "The ranking, before and after borrowing",
        subtitle(analysis) + cut,
        "The groups in order of their adjusted means after borrowing, with 95% intervals, beside "
        "the estimates from their own rows.",
        Numbers(table, f'{analysis.code}\ntable = result.groups.reset_index(names="group")'),
        fitted_axis(f"Adjusted mean of {analysis.facts.response}", own, low, high),
        rows_axis(names),
        [
            spans(low, high, at, "95% interval", "blue"),
            dots(own, at, "Own estimate", "orange", "circle-open", 8, showlegend=True),
            dots(mean, at, "After borrowing", "blue", "diamond", 10, showlegend=True),
        ],
        height=max(21 * len(at), 110),
    )


def pair(analysis: GroupAnalysis, strength: float) -> list[Figure]:
    return [shrinkage(analysis, strength), held_out(analysis, strength)]


PLOTS: dict[str, Callable[[GroupAnalysis], Figure]] = {
    "shrinkage": shrinkage,
    "strength": held_out,
    "ranking": ranking,
}
