"""The L2 and L1 penalties side by side, for a single mean."""

import numpy as np

from ...drawing.figure import Figure, along, axis, beside, dots, log_axis, number, rule_line
from ...drawing.looks import look
from .. import curves
from ..risk.scenario import NEGLIGIBLE
from .computed import compute
from .view import View

ORACLES = {"l2": "oracle", "l1": "oracle_l1"}


def moves(view: View) -> Figure:
    numbers = compute(curves.penalty_moves, view.scenario, view.bias)
    numbers = numbers.scaled(["gap", "l2", "l1", "pooled"], view.unit**0.5)
    units, frame = "units of y" if view.absolute else "standard errors", view.frame**0.5
    gap, drawn = numbers["gap"], {"pooled": "pooled"} | ORACLES
    return Figure(
        "penalty-moves",
        "A straight line, or a soft threshold",
        view.subtitle(),
        "How far each penalty moves the small sample's mean, against the gap between the two "
        "means. Each λ is the best one for this bias.",
        numbers,
        axis(f"Gap between the means, in {units}", -6 * frame, 6 * frame),
        axis(f"Move, in {units}", -3 * frame, 3 * frame),
        [rule_line(gap, numbers[key], rule, showlegend=False) for key, rule in drawn.items()],
        [
            along("oracle", "L2", "ink", 0.88),
            along("oracle_l1", "L1", "ink", 0.1),
            along("pooled", "Pooling", look("pooled").colour, 0.9),
        ],
    )


def strengths(view: View) -> Figure:
    numbers = compute(curves.penalty_risk, view.scenario, view.bias).scaled(ORACLES, view.unit)
    lam, on_curve, data, labels = numbers["lam"], numbers["best"] == "", [], []
    for key, rule in ORACLES.items():
        (row,) = np.flatnonzero(numbers["best"] == key)
        name, least = key.upper(), numbers[key][row]
        curve = rule_line(lam[on_curve], numbers[key][on_curve], rule, showlegend=False)
        data.append(curve | {"name": name})
        data.append(dots([min(lam[row], 1e6)], [least], f"Best {name}", "green", "diamond"))
        text = f"Best {name}: λ = {number(lam[row])}"
        labels.append(beside(max(lam[row], NEGLIGIBLE), least, text, "green"))
    return Figure(
        "risk-against-lambda",
        "Each penalty has a best strength",
        view.subtitle(),
        "Exact risk against λ for the penalties λδ² (L2) and 2λ|δ| (L1) on the difference δ "
        "between the two means, with each optimum marked.",
        numbers,
        log_axis("Strength of the penalty, λ", -2, 6),
        view.risk_axis(1.6),
        data,
        [*labels, along("oracle", "L2", "ink", 0.55), along("oracle_l1", "L1", "ink", 0.3)],
    )
