"""Questions for a class. Each sets the sliders, and its answer is computed at those settings."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import cache
from typing import Any

from core import Scenario, curves, risk
from core.figures.menus import rule_label
from core.figures.teaching.sentences import against_small


@dataclass(frozen=True, eq=False)
class Question:
    prompt: str
    settings: dict[str, Any]
    solve: Callable[[Scenario, float], str]

    def answer(self) -> str:
        return _answer(self)


@cache
def _answer(question: Question) -> str:
    given = question.settings
    scenario = Scenario(**{f.name: given[f.name] for f in fields(Scenario) if f.name in given})
    return question.solve(scenario, given["bias"])


def _risks(scenario: Scenario, bias: float, *rules: str) -> list[float]:
    return risk(scenario, bias, rules, replicates=2000)["risk"].tolist()


def _ceiling(scenario: Scenario, bias: float) -> str:
    row = curves.worth(scenario, bias).iloc[0]
    return f"About {row.extra:,.0f} rows. Bias, not size, sets the limit: here, {row.ceiling:,.0f}."


def _pooling(scenario: Scenario, bias: float) -> str:
    pooled, oracle = _risks(scenario, bias, "pooled", "oracle")
    best = against_small(oracle, again=True)
    return f"Pooling has {against_small(pooled)}. The best blend has {best}."


def _compare(first: str, second: str, moral: str) -> Callable[[Scenario, float], str]:
    def solve(scenario: Scenario, bias: float) -> str:
        one, other = _risks(scenario, bias, first, second)
        return (
            f"{rule_label(first)} has {against_small(one)}. "
            f"{rule_label(second)} has {against_small(other, again=True)}. {moral}"
        )

    return solve


def _worst(scenario: Scenario, bias: float) -> str:
    pretest, plugin = curves.standings(scenario, bias, ["pretest", "plugin"])["worst"]
    return (
        f"At its worst the pretest has {against_small(pretest)}, and the plug-in "
        f"{against_small(plugin, again=True)}."
    )


def _threshold(scenario: Scenario, bias: float) -> str:
    last = curves.penalty_moves(scenario, bias).iloc[-1]
    return (
        f"L2 moves it {last.l2:.1f} standard errors, and L1 only {last.l1:.1f}. If the bias might "
        "be far larger than you think, L1 limits the damage."
    )


def _first_safe(scenario: Scenario, _: float) -> str:
    worst = (
        curves.stein_risk(scenario, range(1, 13)).groupby("d")[["weighting", "james_stein"]].max()
    )
    first = (worst < 1).idxmax()
    return (
        f"On the biases drawn, weighting stays below 1 from d = {first['weighting']}, and "
        f"James–Stein from d = {first['james_stein']}. For weighting the proof starts at d = 5."
    )


def _spread(scenario: Scenario, _: float) -> str:
    nu = curves.eigenvalues(scenario)["nu"]
    return (
        f"In the design drawn below, ν runs from {nu.min():.2g} to {nu.max():.2g}, around "
        f"n/N = {scenario.n / scenario.N:g}. Where ν is above 1, the small sample knows more."
    )


TRADEOFF = [
    Question(
        "You have 100 rows. Ten million more are off by one standard error. How many rows of "
        "your own are they worth?",
        {"N": 10_000_000, "bias": 1},
        _ceiling,
    ),
    Question(
        "The big sample is off by two standard errors. Does pooling help? Does any blend?",
        {"bias": 2, "weight": 0.09},
        _pooling,
    ),
]
WEIGHTS = [
    Question(
        "Test for a difference, and pool if you find none. Is that safer than the plug-in?",
        {"bias": 2, "rules": ("pretest", "plugin")},
        _worst,
    ),
    Question(
        "There is no bias at all. Which gains more, 5-fold CV or the plug-in?",
        {"bias": 0, "rules": ("cv5", "plugin")},
        _compare("cv5", "plugin", "Now follow both curves to the right."),
    ),
]
PENALTIES = [
    Question(
        "Both penalties are tuned for a bias of 1, but the gap comes out at 8 standard errors. "
        "How far does each move the estimate?",
        {"bias": 1},
        _threshold,
    ),
    Question(
        "The bias is known to be 2. Which oracle does better, L2 or L1?",
        {"bias": 2},
        _compare("oracle", "oracle_l1", "L1 jumps too far at small gaps."),
    ),
]
STEIN = [
    Question(
        "How many coefficients does it take before borrowing never loses?",
        {"d": 5, "bias": 3},
        _first_safe,
    ),
    Question(
        "With four coefficients and no bias, which gains more: James–Stein, or weighting?",
        {"d": 4, "bias": 0},
        _compare("james_stein", "weighting", "James–Stein pulls by d − 2, and weighting by d."),
    ),
]
DESIGNS = [
    Question(
        "The big sample has ten times the rows. Is it the more precise in every direction?",
        {"design": "wishart", "d": 10, "bias": 1},
        _spread,
    ),
    Question(
        "At a bias of 4, one λ can gain little. Can an oracle with a whole matrix of weights?",
        {"design": "spiked", "d": 5, "bias": 4},
        _compare(
            "oracle",
            "oracle_matrix",
            "The bias lies along one direction, and all the others can be borrowed.",
        ),
    ),
]
