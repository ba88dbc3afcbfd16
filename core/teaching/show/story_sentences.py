"""The live sentences of the story, and the score of its game."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...arrays import Array
from ...drawing.tables import html
from ..story import HIDDEN_BIASES, REPEATS, SCENARIO, TRUTH
from .sentences import effect
from .story_pictures import Case, Disguise, standard_errors

CASES = len(HIDDEN_BIASES)
# Levels and slopes, each far from the others and from the truth of the first steps.
HIDDEN_TRUTHS = [(6.2, -0.26), (5.0, 0.1), (4.7, -0.12), (3.2, 0.31), (5.9, -0.07), (4.4, 0.01)]
STANDARD_ERROR = SCENARIO.unit**0.5  # of the trusted line, in points
PLAYERS = {
    "you": "You",
    "small_only": "Never borrow",
    "pooled": "Always pool",
    "plugin": "Plug-in rule",
}
HEADINGS = ("Lowest error wins", "Last case", "Total")
RIVALS = ("never borrowing", "always pooling", "the plug-in rule")


def _misses(case: Case) -> tuple[float, ...]:
    """How far the first study's trusted and doubtful lines are from the truth, in points."""
    numbers = case.numbers("lines")
    return tuple(numbers["error"][numbers["fit"] == fit][0] ** 0.5 for fit in ("small", "big"))


def one_study(case: Case) -> str:
    assert case.bias is not None
    small, big = _misses(case)
    return (
        f"A bias of {standard_errors(case.bias)} is **{case.bias * STANDARD_ERROR:.2f} points** of "
        f"test score. Chance moves each line too: in this one study theirs misses the truth by "
        f"{big:.2f} points, and yours by {small:.2f}."
    )


def both_fans(case: Case, repeats: int) -> str:
    assert case.bias is not None
    if repeats == 1:
        return "One study gives one line of each kind. Drag to do it again."
    scatter = STANDARD_ERROR * (SCENARIO.n / SCENARIO.N) ** 0.5
    centre = (
        f"a line that is **{case.bias * STANDARD_ERROR:.2f}** off" if case.bias else "the truth too"
    )
    return (
        f"The picture has {repeats} studies. In the long run, trusted lines scatter by "
        f"**{STANDARD_ERROR:.2f}** points around the truth. Doubtful ones scatter by only "
        f"**{scatter:.2f}**, around {centre}."
    )


def blend(case: Case) -> str:
    variance, bias2, risk = case.parts().values()
    return (
        f"At weight {case.weight:g}, variance {variance:.2f} and squared bias {bias2:.2f} make an "
        f"error of **{risk:.2f}**, where the trusted points alone score 1. Those are exact; "
        f"the fan shows {REPEATS} repeats."
    )


def curve(case: Case) -> str:
    weights, risks = case.reached(case.errors())
    if len(weights) <= 1:
        return "The trusted points alone score 1. Will borrowing score less? Drag the weight down."
    best = int(risks.argmin())
    found = f"best weight so far is **{weights[best]:.2g}**, which {effect(risks[best], 'error')}."
    if case.bias is None:
        return f"Over these {REPEATS} repeats, the {found}"
    return f"The {found} That is exact; the dots stray, as they average only {REPEATS} repeats."


def hidden_case(place: int, weight: float, seed: int) -> Case:
    """Each case of a game has its own bias and its own truth, and the bias may point either way."""
    rng = np.random.default_rng(seed)
    bias = float(rng.permutation(HIDDEN_BIASES)[place])
    level, slope = rng.permutation(HIDDEN_TRUTHS)[place].tolist()
    sign = int(rng.choice([-1, 1], CASES)[place])
    disguise = Disguise(sign, round(level - sign * TRUTH[0], 2), round(slope - sign * TRUTH[1], 2))
    return Case(bias, weight, CASES * seed + place + 1, disguise)


def guess(case: Case, number: int) -> str:
    weighs = f"Your blend gives the trusted line a weight of **{case.weight:g}**."
    return f"Case {number} of {CASES}. {weighs}"


def _played(case: Case, player: str) -> tuple[float, float]:
    """That player's weight, and the error that it left."""
    score = case.numbers("score")
    row = list(score["player"]).index(player)
    return score["weight"][row], score["error"][row] / SCENARIO.unit


def outcome(case: Case) -> str:
    weight, error = _played(case, "you")
    return (
        f"The bias was {standard_errors(case.bias or 0)}. Your weight, {weight:g}, left an "
        f"error of **{error:.2f}**."
    )


def rival(case: Case) -> str:
    weight, error = _played(case, "plugin")
    return f"The plug-in rule chose {weight:.2f}, and had **{error:.2f}**."


def errors_of(case: Case) -> Array:
    """For each player, as they are printed, so that the totals add up."""
    return np.round(case.numbers("score")["error"] / SCENARIO.unit, 2)


def _errors(guesses: Sequence[float], seed: int) -> Array:
    return np.array([errors_of(hidden_case(*played, seed)) for played in enumerate(guesses)])


def final_score(guesses: Sequence[float], seed: int) -> str:
    own, *others = _errors(guesses, seed).sum(axis=0).round(2)
    outcomes: dict[str, list[str]] = {"beat": [], "tied with": [], "lost to": []}
    for name, total in zip(RIVALS, others):
        outcome = "beat" if own < total else "lost to" if own > total else "tied with"
        outcomes[outcome].append(f"{name} ({total:.2f})")
    told = [f"{verb} {' and '.join(names)}" for verb, names in outcomes.items() if names]
    return (
        f"**Final score: a total error of {own:.2f}** in {CASES} cases. You {'; you '.join(told)}."
    )


def score_html(guesses: Sequence[float], seed: int) -> str:
    errors = _errors(guesses, seed)
    columns = dict(zip(HEADINGS, (PLAYERS.values(), errors[-1], errors.sum(axis=0))))
    table = pd.DataFrame(columns).sort_values("Total", kind="stable")
    return html(table, "Score", show="{:.2f}".format, strong="Total")
