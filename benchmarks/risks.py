"""Exact and simulated risk, beside a loop that draws every row."""

from functools import partial

import numpy as np

from core import Scenario, risk
from core.teaching.risk.published import TABLE_RULES
from core.teaching.risk.risks import applicable

from .measure import alone, seconds, show

BIASES, REPLICATES = np.linspace(0, 8, 21), 10_000


def row_by_row(scenario: Scenario, rng: np.random.Generator) -> None:
    """One replicate at one bias: both samples' rows and fits, and not even a rule."""
    for rows in (scenario.n, scenario.N):
        x = rng.standard_normal((rows, scenario.d))
        np.linalg.lstsq(x, x.sum(axis=1) + rng.standard_normal(rows), rcond=None)


def heaviest() -> None:
    scenario = Scenario(10_000, 10**7, d=50, design="wishart")
    risk(scenario, BIASES, [rule.name for rule in applicable(scenario)], replicates=100_000)


def main() -> None:
    exact = []
    for n, N, d in ((100, 1000, 1), (3, 4, 2), (51, 60, 50), (100, 1000, 10), (10**4, 10**7, 50)):
        curves = partial(risk, Scenario(n, N, d=d), np.linspace(0, 8, 161))
        exact.append({"n": n, "N": N, "d": d, "ms": 1000 * seconds(curves)})
    show("Every exact rule at 161 biases", exact, 0)

    paper = Scenario(1000, 10_000, 1, 2, 10, "wishart")
    each = seconds(partial(row_by_row, paper, np.random.default_rng(0)), 500)
    loop, simulated = each * REPLICATES * len(BIASES), []
    for N in (10_000, 10**7):
        taken = seconds(partial(risk, Scenario(1000, N, 1, 2, 10, "wishart"), BIASES, TABLE_RULES))
        simulated.append({"N": N, "seconds": taken, "times as fast": loop / taken})
    show(f"Simulation; at N = 10,000 the loop would take {loop:.0f} s", simulated)
    print("Every rule, d = 50, 100,000 replicates: {:.0f} s, {:.0f} MB".format(*alone(heaviest)))


if __name__ == "__main__":
    main()
