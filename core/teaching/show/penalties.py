"""The L2 and L1 penalties side by side, for a single mean."""

import numpy as np

from ...drawing.figure import (
    Figure,
    along,
    axis,
    beside,
    current,
    dots,
    line,
    log_axis,
    number,
    upright,
)
from ...drawing.looks import look
from ...drawing.numbers import Numbers
from .. import curves
from ..risk.scenario import NEGLIGIBLE
from .computed import compute
from .view import View

DASHES = {"l2": look("oracle").dash, "l1": look("oracle_l1").dash}


def marked(numbers: Numbers, mark: str, column: str) -> float:
    """From the row of `curves.penalty_risk` that has this mark."""
    (row,) = np.flatnonzero(numbers["best"] == mark)
    return float(numbers[column][row])


def moves(view: View, lam: float, show_best: bool) -> Figure:
    numbers = compute(curves.penalty_moves, view.scenario, view.bias, lam=lam)
    numbers = numbers.scaled(numbers.table.columns, view.unit**0.5)
    units, frame = "units of y" if view.absolute else "standard errors", view.frame**0.5
    gap, pooling = numbers["gap"], look("pooled")
    data = [line(gap, numbers["pooled"], "Pooling", *pooling, uid="pooled")]
    labels = [along("pooled", "Pooling", pooling.colour, 0.9)]
    for (key, dash), place in zip(DASHES.items(), (0.88, 0.1)):
        name = key.upper()
        if show_best:
            data.append(line(gap, numbers[key], f"Best {name}", "green", dash, uid=f"best_{key}"))
            labels.append(along(f"best_{key}", f"Best {name}", "green", 1 - place))
        data.append(line(gap, numbers[f"{key}_chosen"], name, "ink", dash, uid=key))
        labels.append(along(key, name, "ink", place))
    return Figure(
        "penalty-moves",
        "L2 moves by a share, L1 up to a cap",
        view.subtitle({"λ": number(lam, 8)}, bias=show_best),
        "How far each penalty moves the small sample's mean, against the gap between the two "
        "means." + (" Green is for the best λ at this bias." if show_best else ""),
        numbers,
        axis(f"Gap between the means, in {units}", -6 * frame, 6 * frame),
        axis(f"Move, in {units}", -3 * frame, 3 * frame),
        data,
        labels,
        pinnable=True,
    )


def strengths(view: View, lam: float, show_best: bool) -> Figure:
    numbers = compute(curves.penalty_risk, view.scenario, view.bias, lam=lam)
    numbers, y_axis = numbers.scaled(DASHES, view.unit), view.risk_axis(1.6)
    on_curve = numbers["best"] == ""
    data, labels = [current(upright(lam, y_axis, "Your λ"))], []
    for key, dash in DASHES.items():
        name, own = key.upper(), marked(numbers, "chosen", key)
        data.append(
            line(numbers["lam"][on_curve], numbers[key][on_curve], name, "ink", dash, uid=key)
        )
        data.append(
            current(dots([lam], [own], f"Your {name}", "blue", "circle-open", 16, uid=f"own_{key}"))
        )
        if show_best:
            best, least = marked(numbers, key, "lam"), marked(numbers, key, key)
            data.append(dots([min(best, 1e6)], [least], f"Best {name}", "green", "diamond"))
            text = f"Best {name}: λ = {number(best)}"
            labels.append(beside(max(best, NEGLIGIBLE), least, text, "green"))
    labels.append(current(along("upright", f"λ = {number(lam, 8)}", "blue", 0.95)))
    return Figure(
        "risk-against-lambda",
        "The risk at each strength",
        view.subtitle(),
        "Exact risk against λ for the penalties λδ² (L2) and 2λ|δ| (L1) on the difference δ "
        "between the two means.",
        numbers,
        log_axis("Strength of the penalty, λ", -2, 6),
        y_axis,
        data,
        [*labels, along("l2", "L2", "ink", 0.55), along("l1", "L1", "ink", 0.3)],
        pinnable=True,
    )
