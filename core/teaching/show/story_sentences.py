"""The live sentences of the story, and the score of its game."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...arrays import Array
from ...drawing.tables import html
from ..story import HIDDEN_BIASES, SCENARIO
from .sentences import effect
from .story_pictures import Case

CASES = len(HIDDEN_BIASES)
PLAYERS = {
    "you": "You",
    "small_only": "Never borrow",
    "pooled": "Always pool",
    "plugin": "Plug-in rule",
}


def _distances(case: Case, fit: str) -> Array:
    numbers = case.numbers("lines")
    return np.sqrt(numbers["error"][numbers["fit"] == fit])


def one_study(case: Case) -> str:
    small, big = (_distances(case, fit)[0] for fit in ("small", "big"))
    return (
        f"Here the trusted line is **{small:.2f}** from the truth, on average, and the doubtful "
        f"line **{big:.2f}**."
    )


def both_fans(case: Case, repeats: int) -> str:
    if repeats == 1:
        return "One study gives one line of each kind. Drag to do it again."
    small, big = (np.sqrt(np.mean(_distances(case, f)[:repeats] ** 2)) for f in ("small", "big"))
    why = "nearly always the same way" if (case.bias or 0) >= 0.75 else "as they have little bias"
    return (
        f"Over {repeats} studies, the trusted lines miss by about **{small:.2f}**, each in its own "
        f"way. The doubtful ones miss by **{big:.2f}**, {why}."
    )


def blend(case: Case) -> str:
    return (
        f"At weight {case.weight:g}, variance {case.at('variance'):.2f} and squared bias "
        f"{case.at('bias2'):.2f} make an error of **{case.at('risk'):.2f}**, where the trusted "
        "points alone score 1."
    )


def curve(case: Case) -> str:
    weights, risks = case.reached()
    if len(weights) == 1:
        return "The trusted points alone score 1. Drag the weight down to add points."
    best = int(risks.argmin())
    return (
        f"The best weight so far is **{weights[best]:.2g}**, which {effect(risks[best], 'error')}."
    )


def hidden_case(place: int, weight: float, seed: int) -> Case:
    biases = np.random.default_rng(seed).permutation(HIDDEN_BIASES)
    return Case(float(biases[place]), weight, CASES * seed + place + 1)


def guess(case: Case, place: int, revealed: bool) -> str:
    if not revealed:
        weighs = f"Your blend gives the trusted line a weight of **{case.weight:g}**."
        return f"Case {place + 1} of {CASES}. {weighs}"
    score = case.numbers("score")
    error, weight = (dict(zip(score["player"], score[name])) for name in ("error", "weight"))
    return (
        f"The bias was {case.bias:g}. Your weight, {case.weight:g}, left an error of "
        f"**{error['you'] / SCENARIO.unit:.2f}**. The plug-in rule chose {weight['plugin']:.2f}, "
        f"and had **{error['plugin'] / SCENARIO.unit:.2f}**."
    )


def score_html(guesses: Sequence[float], seed: int) -> str:
    errors = [
        hidden_case(place, weight, seed).numbers("score")["error"] / SCENARIO.unit
        for place, weight in enumerate(guesses)
    ]
    columns = {"Lowest error wins": PLAYERS.values(), "This case": errors[-1], "Total": sum(errors)}
    table = pd.DataFrame(columns).sort_values("Total", kind="stable")
    return html(table, "Score", show="{:.2f}".format, strong="Total")
