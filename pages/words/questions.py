"""Questions for a class. Each sets the sliders, and its answer is computed at those settings."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

from core import Scenario, curves, risk
from core.drawing.menus import rule_label
from core.teaching.show.sentences import effect


@dataclass(frozen=True, eq=False)
class Question:
    prompt: str
    settings: dict[str, Any]
    solve: Callable[[Scenario, float], str]
    slot: str = "main"  # of the figures that show the answer

    @cached_property
    def answer(self) -> str:
        given = self.settings
        scenario = Scenario(**{f.name: given[f.name] for f in fields(Scenario) if f.name in given})
        return self.solve(scenario, given["bias"])


def _risks(scenario: Scenario, bias: float, *rules: str) -> list[float]:
    return risk(scenario, bias, rules, replicates=2000)["risk"].tolist()


def _ceiling(scenario: Scenario, bias: float) -> str:
    row = curves.worth(scenario, bias).iloc[0]
    return f"About {row.extra:,.0f} rows. Bias, not size, sets the limit: here, {row.ceiling:,.0f}."


def _pooling(scenario: Scenario, bias: float) -> str:
    pooled, oracle = _risks(scenario, bias, "pooled", "oracle")
    return f"Pooling {effect(pooled)}. The best blend {effect(oracle)}."


def _compare(first: str, second: str, moral: str) -> Callable[[Scenario, float], str]:
    def solve(scenario: Scenario, bias: float) -> str:
        one, other = _risks(scenario, bias, first, second)
        name = "the blending rule" if second == "weighting" else rule_label(second)
        return (
            f"Against the small sample alone, {rule_label(first)} {effect(one)}, and "
            f"{name} {effect(other)}. {moral}"
        )

    return solve


def _worst(scenario: Scenario, bias: float) -> str:
    pretest, plugin = curves.standings(scenario, bias, ["pretest", "plugin"])["worst"]
    return f"At its worst the pretest {effect(pretest)}, and the plug-in {effect(plugin)}."


def _threshold(scenario: Scenario, bias: float) -> str:
    last = curves.penalty_moves(scenario, bias).iloc[-1]
    return (
        f"L2 moves it {last.l2:.1f} standard errors, and L1 only {last.l1:.1f}. If the bias might "
        "be far larger than you think, L1 limits the damage."
    )


def _first_safe(scenario: Scenario, _: float) -> str:
    cells = curves.stein_map(scenario.N, 1.0).query("n_minus_d == 100 and worst_risk < 1.000001")
    return (
        f"With a hundred rows to spare, the blending rule never loses from d = {cells.d.min()} on, "
        "and that is proved. James–Stein needs only d = 3, but is told the true noise variance."
    )


def _spread(scenario: Scenario, _: float) -> str:
    nu = curves.eigenvalues(scenario)["nu"]
    return (
        f"In the design drawn here, ν runs from {nu.min():.2g} to {nu.max():.2g}, around "
        f"n/N = {scenario.n / scenario.N:g}. Where ν is above 1, the small sample knows more."
    )


def _least(method: str, bias: float | None) -> float:
    return float(curves.flexibility(method, bias=bias)["test"].min())


def _training(*_: object) -> str:
    table = curves.flexibility("degree")
    best, last = table.sort_values("test").iloc[0], table.iloc[-1]
    return (
        f"Only the training error does, down to {last.training:.3f}. The test error is least at "
        f"degree {best.setting:g}, {best.test:.3f}, and climbs back to {last.test:.3f}: each "
        "further degree adds more variance than it removes bias²."
    )


def _picks(*_: object) -> str:
    best = curves.flexibility("degree")["test"].idxmin()
    samples = (curves.flexible_sample("held_out", "degree", seed=seed) for seed in range(100))
    hits = sum(table["cv"].idxmin() == best for table in samples)
    return (
        f"In the 100 that we drew, it picked degree {best} just {hits} times. Its curve rests on "
        "25 noisy points, and the nearby degrees are almost as good."
    )


def _footing(_: Scenario, bias: float) -> str:
    return (
        f"The lasso. With no bias both reach {_least('ridge', 0):.3f}. Now its best is "
        f"{_least('lasso', bias):.3f}, and ridge's is {_least('ridge', bias):.3f}. The lasso lets "
        "go of the one coefficient that is far off, while ridge must treat all 12 alike."
    )


FLEXIBILITY = [
    Question(
        "Raise the degree all the way to 12. Do the training error and the test error keep "
        "falling?",
        {"degree": 12, "bias": 0, "reveal": 1},
        _training,
    ),
    Question(
        "In 100 samples like this one, how often would cross-validation pick the best degree?",
        {"degree": 3, "bias": 0},
        _picks,
        "folds",
    ),
    Question(
        "Shrink toward a big sample whose curve has a bend that is badly wrong: a relative bias of "
        "3. Which copes better, ridge or the lasso?",
        {"toward": "big", "bias": 3, "method": "lasso", "threshold": 1.3, "reveal": 1},
        _footing,
    ),
]
TRADEOFF = [
    Question(
        "You have 100 rows. Ten million more are off by one standard error. How many rows of "
        "your own are they worth?",
        {"N": 10_000_000, "bias": 1},
        _ceiling,
        "worth",
    ),
    Question(
        "The big sample is off by 1.25 standard errors. Does pooling help? Does any blend?",
        {"bias": 1.25, "weight": 0.09},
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
        {"bias": 1, "reveal": 1},
        _threshold,
    ),
    Question(
        "The bias is known to be 2. Which oracle does better, L2 or L1?",
        {"bias": 2},
        _compare("oracle", "oracle_l1", "L1 jumps too far at small gaps."),
        "oracles",
    ),
]
STEIN = [
    Question(
        "How many coefficients does it take before borrowing never loses?",
        {"d": 5, "bias": 3},
        _first_safe,
        "map",
    ),
    Question(
        "With four coefficients and no bias, which gains more: James–Stein or the blending rule?",
        {"d": 4, "bias": 0},
        _compare("james_stein", "weighting", "James–Stein pulls by d − 2, and the other by d."),
    ),
]
DESIGNS = [
    Question(
        "The big sample has ten times the rows. Is it the more precise in every direction?",
        {"design": "wishart", "d": 10, "bias": 1},
        _spread,
        "design",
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
