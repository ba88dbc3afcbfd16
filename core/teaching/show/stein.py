"""Inadmissibility: risk as d grows, and the map of worst cases."""

from dataclasses import replace

import numpy as np

from ...drawing.figure import (
    Figure,
    Part,
    along,
    axis,
    dots,
    line,
    number,
    rows_axis,
    rule_line,
    settings,
    upright,
)
from ...errors import count
from .. import curves
from ..risk.stein import COMPARED, MAP_DIMS, MAP_SPARE
from .computed import compute
from .rules import against_gap
from .view import BIAS_AXIS, View

NEVER_WORSE = 1 + 1e-6  # closer to 1 than this, the quadrature cannot tell
HEIGHT = 240
# Each is darker than the last, so that they read in greyscale too.
SHADES = {
    "Never above 1": "blue/0.07",
    "Up to 1.01": "red/0.25",
    "Up to 1.1": "red/0.48",
    "Above 1.1": "red/0.72",
}


def risks(view: View, h: float) -> Figure:
    d = view.scenario.d
    numbers = compute(curves.stein_risk, view.scenario, (d,), h=h).scaled(COMPARED, view.unit)
    x, y = numbers["relative_bias"], view.risk_axis(1.4)
    return Figure(
        "stein-risk",
        f"Risk with {count(d, 'coefficient')}",
        view.subtitle({"h": number(h)}, bias=False),
        "Exact risk of the James–Stein estimator, its positive part, and data enrichment by "
        "weighting. A curve wholly below the dotted line makes the small fit inadmissible.",
        numbers,
        BIAS_AXIS,
        y,
        [
            upright(view.bias, y, "Current bias"),
            rule_line([0, 8], [view.unit] * 2, "small_only", showlegend=False),
            *(rule_line(x, numbers[name], name) for name in COMPARED),
        ],
        [
            along("upright", f"Bias = {view.bias:g}", "grey", 0.05),
            along("small_only", "Small sample only", "grey", 0.8),
        ],
        HEIGHT,
    )


def pair(view: View, h: float) -> list[Figure]:
    weights, title = against_gap(view, COMPARED, "stein", h), "The weight that each method gives"
    return [risks(view, h), replace(weights, title=title, height=HEIGHT)]


def _cell(worst: float, decimals: int) -> str:
    if worst < NEVER_WORSE:
        return "≤ 1"
    return "> 1" if round(worst, decimals) == 1 else f"{worst:.{decimals}f}"


def worst_cases(view: View, h: float) -> Figure:
    ratio = view.scenario.var_big / view.scenario.var_small
    numbers = compute(curves.stein_map, view.scenario.N, ratio, h=h)
    worst, proved = (numbers[key].reshape(-1, len(MAP_SPARE)).T for key in ("worst_risk", "proved"))
    dims = list(MAP_DIMS[: worst.shape[1]])
    shades = list(SHADES.values())
    heat = {
        "type": "heatmap",
        "x": dims,
        "y": list(range(len(MAP_SPARE))),
        "z": np.digitize(worst, [NEVER_WORSE, 1.01, 1.1]).tolist(),
        "text": [[_cell(value, 3) for value in row] for row in worst.tolist()],
        "meta": {"shortText": [[_cell(value, 2) for value in row] for row in worst.tolist()]},
        "texttemplate": "%{text}",
        "textfont": {"color": "ink", "size": 13},
        "hovertemplate": "d = %{x}: %{text}<extra></extra>",
        "zmin": 0,
        "zmax": 3,
        "colorscale": [[index / 3, shade] for index, shade in enumerate(shades)],
        "showscale": False,
        "xgap": 1,
        "ygap": 1,
    }
    data: list[Part] = [heat]
    data += [dots([-9], [0], *key, "square", 16, showlegend=True) for key in SHADES.items()]
    if edge := [(d, int(column.argmax())) for d, column in zip(dims, proved.T) if column.any()]:
        top, right = len(MAP_SPARE) - 0.5, dims[-1] + 0.5
        stairs = [(d + side, row - 0.5) for d, row in edge for side in (-0.5, 0.5)]
        outline = np.array([(stairs[0][0], top), *stairs, (right, top), (stairs[0][0], top)])
        corner = MAP_SPARE.index(10) - 0.5
        box = [4.5, 4.5, right, right, 4.5], [top, corner, corner, top, top]
        across, up = outline.T
        data.append(line(across, up, "Proved: (n − d)(1 − 4/d) ≥ 2", "ink", "dot", showlegend=True))
        data.append(line(*box, "Theorem: d ≥ 5, n − d ≥ 10", "ink", showlegend=True))
    y = rows_axis([str(spare) for spare in MAP_SPARE], "Error degrees of freedom, n − d")
    ticks = {"tickvals": list(MAP_DIMS), "ticktext": [str(d) for d in MAP_DIMS], "showgrid": False}
    return Figure(
        "worst-case-map",
        "Worst risk of weighting, over all biases",
        settings({"N": f"{view.scenario.N:,}", "σ²_B/σ²_S": number(ratio), "h": number(h)}),
        "The largest relative risk of the weighting rule over all biases. Inside the outlines it "
        "is proved never to exceed 1, for any h ≥ 0; all other cells are only computed.",
        numbers,
        axis("Number of coefficients, d", 0.4, 12.6) | ticks,
        y | {"range": [-0.6, len(MAP_SPARE) - 0.4], "showgrid": False},
        data,
        height=340,
    )
