"""The numbers behind each teaching figure. Risks are relative, as in `risk`.

Parameters
----------
scenario : a `Scenario`; only `eigenvalues` and `one_design` take a design that is not proportional
relative_bias : one bias, in standard errors of the small sample's fit
rules : names of rules
weight : on the small sample, from 0 to 1
h : the Stein theorem's extra caution, as a multiple of its plug-in value
seed : for whatever is drawn at random

Returns
-------
Each function returns a DataFrame, which its own docstring describes.

Examples
--------
>>> curves.worth(Scenario(n=100, N=1000), 1.0).extra.round(1).tolist()
[90.9]
>>> curves.standings(Scenario(), 2.0, ["pooled"]).risk.round(2).tolist()
[3.4]
"""

from .teaching.curves import (
    eigenvalues,
    gap_weights,
    one_design,
    penalty_moves,
    penalty_risk,
    repeated_samples,
    standings,
    stein_map,
    stein_risk,
    table1,
    tradeoff,
    worth,
)
from .teaching.story import story

__all__ = [
    "eigenvalues",
    "gap_weights",
    "one_design",
    "penalty_moves",
    "penalty_risk",
    "repeated_samples",
    "standings",
    "stein_map",
    "stein_risk",
    "story",
    "table1",
    "tradeoff",
    "worth",
]
