"""Which of several big samples is closest to the small one, in a sentence and a figure."""

import numpy as np

from ...drawing.figure import Figure, dots, fitted_axis, rows_axis, spans, upright
from ...errors import quote
from ..model import Model
from ..tables.catalog import numbers_of, table_of
from .captions import described
from .words import sizes


def closest(model: Model) -> str:
    table, own = table_of(model, "sources"), model.facts.size
    first, last = (quote(name) for name in table["source"].iloc[[0, -1]])
    start, rivals = (
        f"Of the {len(table)} big samples, {first}",
        (~table["beyond_closest"]).sum() - 1,
    )
    if not table["beyond_closest"].iloc[-1]:
        return f"{start} looks closest and {last} furthest, but {own} cannot tell them apart."
    furthest = f"{last} looks furthest" if len(table) > 2 else f"{last} is further"
    if rivals:
        others = "1 other" if rivals == 1 else f"{rivals} others"
        return f"{start} looks closest, though {own} cannot tell it from {others}; {furthest}."
    return f"{start} is closest to yours, and {furthest}."


def figure(model: Model) -> Figure:
    numbers = numbers_of(model, "sources")
    names = [f"{name} ({rows:,} rows)" for name, rows in zip(numbers["source"], numbers["rows"])]
    y, at = rows_axis(names), np.arange(len(names))
    low, high, slopes, chance = (numbers[key] for key in ("low", "high", "slopes", "by_chance"))
    data = [
        upright(0, y, "Your sample"),
        spans(low, high, at - 0.16, "95% interval", "blue"),
        dots(numbers["level"], at - 0.16, "Level", "blue", "diamond", showlegend=True),
    ]
    if len(model.facts.names) > 1:
        within = spans(0 * chance, chance, at + 0.2, "Slopes, by chance alone", "grey/0.35", 8)
        data.append(within | {"showlegend": True})
        data.append(dots(slopes, at + 0.2, "Slopes", "orange", "square", 9, showlegend=True))
    x = fitted_axis(
        f"Difference from your sample, in {model.facts.scale}", [0], low, high, slopes, chance
    )
    words = described("sources", f"{sizes(model)}; the closest comes first")
    return Figure(*words, numbers, x, y, data, height=max(34 * len(names), 110))
