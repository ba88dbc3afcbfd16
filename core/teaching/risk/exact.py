"""Exact risk in the proportional design.

With σ²_S = 1, t = 1 + νσ²_B and g = d·(relative bias)², R/t is noncentral χ² with noncentrality
g/t. Writing E_k for its law on k degrees of freedom, a pull p(R, s², b²) has

    d·risk  = d + E_d[p²R] − (2/t)·(E_d[pR] − g·E_{d+2}[p])
    d·bias² = g·E_{d+2}[p]²

p and p² are averaged over s² and b² once; each bias is then one row of a matrix product.
"""

from collections.abc import Callable, Sequence

import numpy as np

from ...arrays import Array
from ...rules.evidence import GapTotals, Jump
from ...rules.oracles import Split
from ...rules.rule import Rule
from .quadrature import ChiGrid, chi_grid, variance_nodes
from .scenario import Scenario, truth_of


def exact_risk(scenario: Scenario, bias: Array, rules: Sequence[Rule]) -> dict[str, Split]:
    truth = truth_of(scenario, bias)
    found = {rule.name: rule.closed_form(truth) for rule in rules if rule.closed_form}
    if len(found) == len(rules):
        return found
    stretch = 1 + truth.spread
    grid = chi_grid(scenario.d, bias * np.sqrt(scenario.d / stretch))
    for rule in rules:
        if rule.name not in found:
            moments = mean_pull(scenario, grid, stretch, rule, _sizes(scenario))
            found[rule.name] = split(scenario.d, grid, stretch, bias, *moments)
    return found


def split(d: int, grid: ChiGrid, stretch: float, bias: Array, p: Array, p2: Array) -> Split:
    size = stretch * grid.r**2
    drift = grid.on_d2 @ p
    risk = 1 + grid.on_d @ (size * (p2 - 2 / stretch * p)) / d + 2 / stretch * bias**2 * drift
    bias2 = (bias * drift) ** 2
    return bias2, risk - bias2


def _sizes(scenario: Scenario) -> tuple[int, int]:
    """How many nodes s² and b² need: few degrees of freedom make their laws wide."""
    small, big = scenario.n - scenario.d, scenario.N - scenario.d
    return (
        121 if small < 8 else 49 if small < 40 else 25,
        21 if big < 8 else 7 if big < 200 else 3,
    )


def _totals(
    scenario: Scenario, size: Array, nodes: tuple[int, int]
) -> tuple[GapTotals, Array, Array]:
    """GapTotals on the axes (b², s², R), with the weights of s² and of b²."""
    n, N, d = scenario.n, scenario.N, scenario.d
    s2, small = variance_nodes(n - d, nodes[0])
    b2, big = variance_nodes(N - d, nodes[1])
    b2 = b2 * scenario.var_big / scenario.var_small
    return GapTotals(n, N, d, size[None, None], s2[None, :, None], b2[:, None, None]), small, big


def mean_pull(
    scenario: Scenario, grid: ChiGrid, stretch: float, rule: Rule, nodes: tuple[int, int]
) -> tuple[Array, Array]:
    """The means of p and p² over s² and b², at each node of the grid.

    A jump is taken out first and integrated on its own, since nodes cannot see where it falls.
    """
    assert rule.pull is not None
    totals, small, big = _totals(scenario, stretch * grid.r**2, nodes)
    p = rule.pull(totals)
    powers, steps = [p, p * p], [0.0, 0.0]
    share: Array | float = 0.0
    if rule.jump and (jump := rule.jump(totals)):
        steps = [jump.below - jump.above, jump.below**2 - jump.above**2]
        before = totals.R <= jump.limit
        powers = [power - step * before for power, step in zip(powers, steps)]
        share = _share_before(scenario, grid, stretch, rule.jump)
    weight = _weights(p, small, big)
    first, second = (weight @ x.reshape(len(weight), -1) + k * share for x, k in zip(powers, steps))
    return first, second


def _weights(values: Array, small: Array, big: Array) -> Array:
    """A rule that ignores s² or b² never grows that axis, and costs that much less."""
    return np.outer(big if values.shape[0] > 1 else 1, small if values.shape[1] > 1 else 1).ravel()


def _share_before(
    scenario: Scenario, grid: ChiGrid, stretch: float, find: Callable[[GapTotals], Jump | None]
) -> Array:
    small_nodes = 241 if scenario.n - scenario.d < 30 else 49
    big_nodes = 241 if scenario.N - scenario.d < 30 else 49 if scenario.N < 500 else 11
    totals, small, big = _totals(scenario, np.zeros(1), (small_nodes, big_nodes))
    jump = find(totals)
    assert jump is not None
    return grid.share_below(np.sqrt(jump.limit / stretch).ravel(), _weights(jump.limit, small, big))
