"""`risk`: exact where the design and the rule allow it, simulated elsewhere."""

from collections.abc import Iterable, Iterator

import numpy as np
import numpy.typing as npt
import pandas as pd

from ...arrays import Array
from ...errors import InputError, whole
from ...rules.catalog import RULES, find
from ...rules.rule import Rule, ShiftRule
from .exact import exact_risk
from .scenario import Scenario, biases
from .simulate import Estimate, Pause, simulate


def risk(
    scenario: Scenario,
    relative_bias: npt.ArrayLike,
    rules: Iterable[str] | None = None,
    *,
    replicates: int = 10_000,
    seed: int = 0,
) -> pd.DataFrame:
    """Give each rule's risk: its expected squared error, divided by the small sample's own.

    Parameters
    ----------
    scenario : Scenario
        The samples' sizes, noise and design.
    relative_bias : float or list of float
        The big sample's bias, in standard errors of the small sample's fit.
    rules : list of str, optional
        Any rules that `fit` lists, except "recalibrated". There are also three that know the true
        bias: "oracle", "oracle_l1" and "oracle_matrix". In the proportional design, the default is
        every rule with one exact weight. In the others, it is every rule that can be simulated.
    replicates : int, default 10_000
        How many studies to simulate, where the risk is not known exactly.
    seed : int, default 0
        The seed for that simulation.

    Returns
    -------
    pandas.DataFrame
        A row for each `rule` and `relative_bias`. The `risk` is the sum of `bias2` and `variance`.
        `se` is the simulation's standard error, and 0 where the risk is exact.

    Examples
    --------
    >>> risk(Scenario(), [0, 2], ["plugin"]).risk.round(3).tolist()
    [0.518, 1.145]
    """
    ((_, table),) = risk_in_stages(scenario, relative_bias, rules, replicates, seed)
    return table


def risk_in_stages(
    scenario: Scenario,
    relative_bias: npt.ArrayLike,
    rules: Iterable[str] | None,
    replicates: int,
    seed: int,
    every: int | None = None,
    pause: Pause = lambda: None,
) -> Iterator[tuple[int, pd.DataFrame]]:
    """The replicates done and the table so far, `every` so many; the last table is `risk`'s."""
    if not isinstance(scenario, Scenario):
        raise InputError("The first argument must be a Scenario, such as Scenario(n=100, N=1000).")
    bias, chosen = biases(relative_bias), _choose(scenario, rules)
    replicates, seed = whole("replicates", replicates, 10), whole("seed", seed, 0)
    exact = [rule for rule in chosen if rule.exact and scenario.design == "proportional"]
    known: dict[str, Estimate] = {
        name: (*split, np.zeros(len(bias)))
        for name, split in exact_risk(scenario, bias, exact).items()
    }
    rest = [rule for rule in chosen if rule.name not in known]
    stages = simulate(scenario, bias, rest, replicates, seed, pause) if rest else [(replicates, {})]
    for done, found in stages:
        if done >= replicates or (every and done % every == 0):
            yield done, _table(chosen, bias, known | found)


def applicable(scenario: Scenario) -> list[Rule]:
    """The rules that have a risk in this scenario."""
    proportional = scenario.design == "proportional"
    return [
        rule
        for rule in RULES.values()
        if (rule.simulated or (proportional and rule.exact))
        and (scenario.d == 1 or not rule.location_only)
    ]


def _choose(scenario: Scenario, names: Iterable[str] | None) -> list[Rule]:
    possible = applicable(scenario)
    if names is None:
        if scenario.design != "proportional":
            return possible
        # A rule that moves each direction separately has no one weight, unless d must be 1.
        return [rule for rule in possible if rule.location_only or not isinstance(rule, ShiftRule)]
    chosen = [find(name) for name in dict.fromkeys([names] if isinstance(names, str) else names)]
    if not chosen:
        raise InputError("Name at least one rule, or pass rules=None for all of them.")
    for rule in chosen:
        if rule.needs_slopes:
            raise InputError(
                f"The risk of {rule.name} depends on the big sample's slopes, which a Scenario "
                "lacks. Fit your data with it, and call cost() on the result."
            )
        if rule not in possible:
            where = "at d = 1 " if rule.location_only else ""
            raise InputError(
                f"The rule {rule.name} has a risk curve only {where}in the proportional design. "
                "Leave it out, or change the scenario."
            )
    return chosen


def _table(rules: list[Rule], bias: Array, found: dict[str, Estimate]) -> pd.DataFrame:
    bias2, variance, se = np.concatenate([np.stack(found[rule.name]) for rule in rules], axis=1)
    return pd.DataFrame(
        {
            "rule": np.repeat(np.array([rule.name for rule in rules], dtype=object), len(bias)),
            "relative_bias": np.tile(bias, len(rules)),
            "risk": bias2 + variance,
            "bias2": bias2,
            "variance": variance,
            "se": se,
        }
    )
