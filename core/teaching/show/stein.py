"""Inadmissibility: risk as d grows, and the map of worst cases."""

from dataclasses import replace

import numpy as np

from ...drawing.figure import (
    Figure,
    Part,
    along,
    axis,
    current,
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
from .rules import against_gap, caution
from .view import BIAS_AXIS, View

NEVER_WORSE = 1 + 1e-6  # closer to 1 than this, the quadrature cannot tell
HEIGHT = 240
RULE = "Blending rule"  # what this page calls `weighting`
# Each is darker than the last, so that they read in greyscale too.
SHADES = {
    "Never above 1": "blue/0.07",
    "Up to 1.01": "red/0.25",
    "Up to 1.1": "red/0.48",
    "Above 1.1": "red/0.72",
}


def _drawn(d: int) -> tuple[str, ...]:
    """James–Stein pulls by d − 2, so below d = 3 it is only the small sample again."""
    return ("weighting", "james_stein", "james_stein_plus") if d >= 3 else ("weighting",)


def _renamed(figure: Figure) -> Figure:
    data = [
        trace | {"name": RULE} if trace.get("uid") == "weighting" else trace
        for trace in figure.data
    ]
    return replace(figure, data=data, height=HEIGHT)


def risks(view: View, h: float) -> Figure:
    d = view.scenario.d
    numbers = compute(curves.stein_risk, view.scenario, (d,), h=h).scaled(COMPARED, view.unit)
    x, y = numbers["relative_bias"], view.risk_axis(1.4)
    others = ", the James–Stein estimator and its positive part" if d >= 3 else ""
    return Figure(
        "stein-risk",
        f"Risk with {count(d, 'coefficient')}",
        view.subtitle(caution(h), bias=False),
        f"Exact risk of the blending rule (data enrichment by weighting){others}. A rule whose "
        "curve is wholly below the dotted line always beats the small sample alone.",
        numbers,
        BIAS_AXIS,
        y,
        [
            current(upright(view.bias, y, "Current bias")),
            rule_line([0, 8], [view.unit] * 2, "small_only", showlegend=False),
            *(rule_line(x, numbers[name], name) for name in _drawn(d)),
        ],
        [
            current(along("upright", f"Bias = {view.bias:g}", "grey", 0.05)),
            along("small_only", "Small sample only", "grey", 0.8),
        ],
        pinnable=True,
    )


def pair(view: View, h: float) -> list[Figure]:
    weights = against_gap(view, _drawn(view.scenario.d), "stein", h)
    return [_renamed(risks(view, h)), _renamed(weights)]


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
        across, up = outline.T
        data.append(line(across, up, "Proved never to lose", "ink", showlegend=True))
    y = rows_axis([str(spare) for spare in MAP_SPARE], "Rows to spare, n − d")
    ticks = {"tickvals": list(MAP_DIMS), "ticktext": [str(d) for d in MAP_DIMS], "showgrid": False}
    return Figure(
        "worst-case-map",
        "Worst risk of the blending rule, over all biases",
        settings({"N": f"{view.scenario.N:,}", "σ²_B/σ²_S": number(ratio)} | caution(h)),
        "The largest relative risk of the blending rule over all biases. Inside the outline it "
        "is proved never to exceed 1, at any caution; all other cells are only computed.",
        numbers,
        axis("Number of coefficients, d", 0.4, 12.6) | ticks,
        y | {"range": [-0.6, len(MAP_SPARE) - 0.4], "showgrid": False},
        data,
        height=340,
    )
