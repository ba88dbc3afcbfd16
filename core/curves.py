"""The numbers behind each teaching figure, as DataFrames. Risks are relative, as in `risk`."""

from .theory.curves import (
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
    "table1",
    "tradeoff",
    "worth",
]
