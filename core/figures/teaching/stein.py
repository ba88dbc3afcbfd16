"""Inadmissibility: risk as d grows, and the map of worst cases."""

from dataclasses import replace

import numpy as np

from ...theory import curves
from ...theory.stein import COMPARED, MAP_DIMS, MAP_SPARE
from ..figure import (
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
from ..numbers import compute
from .rules import against_gap
from .view import BIAS_AXIS, View

NEVER_WORSE = 1 + 1e-6  # closer to 1 than this, the quadrature cannot tell
SHADES = {
    "Never above 1": "blue/0.22",
    "Up to 1.01": "red/0.13",
    "Up to 1.1": "red/0.36",
    "Above 1.1": "red/0.65",
}


def risks(view: View, h: float) -> Figure:
    d = view.scenario.d
    numbers = compute(curves.stein_risk, view.scenario, (d,), h=h).scaled(COMPARED, view.unit)
    x, y = numbers["relative_bias"], view.risk_axis(1.4)
    return Figure(
        "stein-risk",
        f"Risk with {d} coefficient{'s' * (d > 1)}",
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
    )


def pair(view: View, h: float) -> list[Figure]:
    return [risks(view, h), against_gap(view, COMPARED, "The weight that each method gives", h)]


def playing(view: View, h: float, request: int | None) -> Part:
    """What browser/motion.js needs to step through d. The frames come only on request."""
    scenario = view.scenario
    last = min(MAP_DIMS[-1], scenario.n - 1, scenario.N - 1)
    motion: Part = {"kind": "play", "last": last, "request": request}
    if request:
        views = [replace(view, scenario=replace(scenario, d=d)) for d in range(1, last + 1)]
        motion["frames"] = [[figure.plotly() for figure in pair(one, h)] for one in views]
        for first, _ in motion["frames"]:  # one frame of axes for the whole film
            first["layout"]["yaxis"] = views[-1].risk_axis(1.4)
    return motion


def worst_cases(view: View, h: float) -> Figure:
    ratio = view.scenario.var_big / view.scenario.var_small
    numbers = compute(curves.stein_map, view.scenario.N, ratio, h=h)
    worst, proved = (numbers[key].reshape(-1, len(MAP_SPARE)).T for key in ("worst_risk", "proved"))
    dims = list(MAP_DIMS[: worst.shape[1]])
    texts = [
        [
            "≤ 1" if value < NEVER_WORSE else "> 1" if value < 1.0005 else f"{value:.3f}"
            for value in row
        ]
        for row in worst.tolist()
    ]
    shades = list(SHADES.values())
    heat = {
        "type": "heatmap",
        "x": dims,
        "y": list(range(len(MAP_SPARE))),
        "z": np.digitize(worst, [NEVER_WORSE, 1.01, 1.1]).tolist(),
        "text": texts,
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
    data += [
        dots([-9], [0], name, shade, "square", 16, showlegend=True)
        for name, shade in SHADES.items()
    ]
    if edge := [(d, int(column.argmax())) for d, column in zip(dims, proved.T) if column.any()]:
        top, right = len(MAP_SPARE) - 0.5, dims[-1] + 0.5
        stairs = [(d + side, row - 0.5) for d, row in edge for side in (-0.5, 0.5)]
        outline = np.array([(stairs[0][0], top), *stairs, (right, top), (stairs[0][0], top)])
        corner = MAP_SPARE.index(10) - 0.5
        data += [
            line(
                outline[:, 0],
                outline[:, 1],
                "Proved: (n − d)(1 − 4/d) ≥ 2",
                "ink",
                "dot",
                showlegend=True,
            ),
            line(
                [4.5, 4.5, right, right, 4.5],
                [top, corner, corner, top, top],
                "Theorem: d ≥ 5, n − d ≥ 10",
                "ink",
                showlegend=True,
            ),
        ]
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
