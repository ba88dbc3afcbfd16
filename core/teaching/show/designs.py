"""One drawn pair of designs, and Table 1."""

import math

import pandas as pd

from ...drawing.figure import Figure, along, axis, beside, dots, line, log_axis, number
from ...rules.catalog import RULES
from .. import curves
from ..risk import published
from .computed import compute
from .view import View

LAMBDA_AXIS = log_axis("Strength of the penalty, λ", -3, 3)


def one_design(view: View, seed: int) -> list[Figure]:
    scenario, d = view.scenario, view.scenario.d
    drawn = {"design": scenario.design.title(), "draw": seed}
    values = compute(curves.eigenvalues, scenario, seed=seed)
    path = compute(curves.one_design, scenario, view.bias, seed=seed)
    terms = path.scaled(["small", "big", "risk"], view.unit)
    lam, best, even = path["lam"], path["risk"].argmin(), scenario.n / scenario.N
    lowest_power = min(-4, math.floor(math.log10(even)) - 2)
    ticks = list(range(1, d + 1, 1 + d // 13))
    return [
        Figure(
            "eigenvalues",
            "Which sample knows more, by direction",
            view.subtitle(drawn, bias=False),
            "The eigenvalues ν of Vₛ Vʙ⁻¹ for one drawn pair of designs. Along a "
            "direction with small ν, the big sample is far the more precise.",
            values,
            axis("Direction, j", 0.5, d + 0.5, tickvals=ticks, ticktext=list(map(str, ticks))),
            log_axis("Big fit's variance ÷ small fit's, ν", lowest_power, 4),
            [
                line([0.5, d + 0.5], [even] * 2, "n/N", "grey", "dot", uid="even"),
                dots(values["j"], values["nu"], "ν", "blue", size=9),
            ],
            [along("even", "n/N", "grey", 0.05)],
            height=260,
        ),
        Figure(
            "degrees-of-freedom",
            "Borrowing lowers the degrees of freedom",
            view.subtitle(drawn, bias=False),
            "Degrees of freedom against λ for one drawn pair of designs, from d for the small "
            "sample alone down to their value under pooling.",
            path,
            LAMBDA_AXIS,
            axis("Degrees of freedom", 0, 1.08 * d),
            [line(lam, path["df"], "Freedom", "ink")],
            [beside(lam[-1], path["df"][-1], f"Near pooling: {number(path['df'][-1])}", "ink")],
            height=260,
            pinnable=True,
        ),
        Figure(
            "predictive-error",
            "The two terms of the predictive error",
            view.subtitle(drawn),
            "The predictive error against λ for one drawn pair of designs: the small sample's "
            "variance, the bias² and variance that the big sample brings, and their sum.",
            terms,
            LAMBDA_AXIS,
            view.risk_axis(1.6),
            [
                line(lam, terms["small"], "Small sample's noise", "blue", "dashdot", uid="small"),
                line(lam, terms["big"], "Big sample's error", "orange", "dash", uid="big"),
                line(lam, terms["risk"], "Risk", "ink", uid="risk"),
                dots([lam[best]], [terms["risk"][best]], "Oracle", "ink", "diamond"),
            ],
            [
                beside(lam[best], terms["risk"][best], "Oracle", "ink"),
                along("risk", "Risk", "ink", 0.15),
                along("small", "Small sample's noise", "blue", 0.85),
                along("big", "Big sample's error", "orange", 0.15),
            ],
            height=260,
            pinnable=True,
        ),
    ]


def table1(computed: pd.DataFrame) -> pd.DataFrame:
    """Each cell as "computed (published)", for the columns that are ready."""
    found = {(r.design, r.d, r.row): f"{r.computed:.2f}" for r in computed.itertuples()}
    table = {
        "Paper's row": list(published.ROWS),
        "Read as": [RULES[rule].label for rule, _ in published.ROWS.values()],
    }
    for place, (design, d) in enumerate(published.COLUMNS):
        table[f"{design.title()} d\u00a0=\u00a0{d}"] = [
            f"{found.get((design, d, row), '…')}\u00a0({printed[place]:.2f})"
            for row, (_, printed) in published.ROWS.items()
        ]
    return pd.DataFrame(table)
