"""Where ignoring the big sample is inadmissible: exact risks across dimensions."""

from dataclasses import replace
from functools import lru_cache, partial

import numpy as np
import pandas as pd

from ...arrays import Array
from ...rules import one_weight
from ...rules.catalog import RULES
from ...rules.rule import Rule
from .exact import exact_risk, mean_pull, split
from .quadrature import ChiGrid, chi_grid
from .scenario import Scenario

COMPARED = ("james_stein", "james_stein_plus", "weighting")
BIASES = np.linspace(0, 1, 41) ** 1.5 * 8
MAP_DIMS = range(1, 13)
MAP_SPARE = (1, 2, 3, 4, 5, 6, 8, 10, 15, 30, 100)
# Lengths of the bias in the gap's standard deviations. The far ones catch a late crossing of 1.
CENTRES = np.concatenate([np.arange(0, 6, 0.25), np.geomspace(6, 60, 20)])


def with_h(rule: Rule, h: float) -> Rule:
    return (
        replace(rule, pull=partial(one_weight.weighting, h=h)) if rule.name == "weighting" else rule
    )


def proved(d: int, spare: int) -> bool:
    """The condition that the theorem's proof needs. Its headline case is d ≥ 5 and n − d ≥ 10."""
    return d >= 5 and spare * (d - 4) >= 2 * d


def risk_by_dimension(scenarios: list[Scenario], h: float) -> pd.DataFrame:
    rules = [with_h(RULES[name], h) for name in COMPARED]
    found = [exact_risk(scenario, BIASES, rules) for scenario in scenarios]
    return pd.DataFrame(
        {
            "d": np.repeat([scenario.d for scenario in scenarios], len(BIASES)),
            "relative_bias": np.tile(BIASES, len(scenarios)),
            **{name: np.ravel([np.add(*one[name]) for one in found]) for name in COMPARED},
        }
    )


@lru_cache(maxsize=50)
def _grid(d: int) -> ChiGrid:
    return chi_grid(d, CENTRES, fine=3)


def _risks(scenario: Scenario, rule: Rule) -> Array:
    d, grid = scenario.d, _grid(scenario.d)
    stretch = 1 + scenario.n / scenario.N * scenario.var_big
    nodes = 16, 7 if scenario.N - d < 200 else 2
    moments = mean_pull(scenario, grid, stretch, rule, nodes)
    return np.add(*split(d, grid, stretch, CENTRES * np.sqrt(stretch / d), *moments))


def worst_risk(scenario: Scenario, h: float) -> float:
    """Of `weighting`. Risk tends to 1 as the bias grows, so 1 means that it never loses."""
    even = replace(scenario, var_small=1, var_big=scenario.var_big / scenario.var_small)
    return max(float(_risks(even, with_h(RULES["weighting"], h)).max()), 1)


def worst_cases(N: int, ratio: float, h: float) -> pd.DataFrame:
    cells = [(d, spare) for d in MAP_DIMS if d < N for spare in MAP_SPARE]
    worst = [worst_risk(Scenario(d + spare, N, 1, ratio, d), h) for d, spare in cells]
    return pd.DataFrame(
        {
            "d": [d for d, _ in cells],
            "n_minus_d": [spare for _, spare in cells],
            "worst_risk": worst,
            "proved": [proved(*cell) for cell in cells],
        }
    )
