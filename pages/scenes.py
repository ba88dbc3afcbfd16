"""What each teaching page shows at given settings, slot by slot.

A page draws its slots, and while a slider is held the browser asks for the same ones by name.
"""

from collections.abc import Callable, Mapping
from typing import Any

from core import InputError, Scenario, curves, risk
from core.drawing.figure import Figure
from core.drawing.numbers import Numbers
from core.teaching.show import (
    designs,
    penalties,
    rules,
    sentences,
    stein,
    story_pictures,
    story_sentences,
    tradeoff,
)
from core.teaching.show.computed import Biases, code_for, compute
from core.teaching.show.simulations import SIMULATED_BIASES
from core.teaching.show.view import View
from pages.widgets import jobs

Values = Mapping[str, Any]
Slot = Callable[[Values], str | list[Figure]]  # a sentence, or a row of figures
WIDEST_RATIO = 1e6
TYPICAL_DRAW = 5  # a seed whose first trusted line misses by about the usual amount
USUAL_RULES = ("plugin", "cv10", "aicc", "pretest")


def view(values: Values, **fixed: Any) -> View:
    scenario = Scenario(**{k: values[k] for k in ("n", "N", "var_small", "var_big", "d")} | fixed)
    if not 1 / WIDEST_RATIO <= scenario.var_big / scenario.var_small <= WIDEST_RATIO:
        raise InputError("One noise variance is over a million times the other. Bring them closer.")
    return View(scenario, values["bias"], values["units"] == "absolute")


def compared(values: Values) -> tuple[str, ...]:
    oracles = ("oracle", "oracle_l1") if values["d"] == 1 else ("oracle",)
    return ("small_only", *oracles, *values["rules"])


def deciding(values: Values) -> tuple[str, ...]:
    return tuple(rule for rule in values["rules"] if rule != "pooled") or USUAL_RULES


def standings(values: Values) -> Numbers:
    return compute(curves.standings, view(values).scenario, values["bias"], compared(values))


def _risks(values: Values) -> Numbers:
    return compute(risk, view(values).scenario, Biases(161), compared(values))


def _rule_risks(values: Values) -> list[Figure]:
    title = "What each rule gains, and what it risks"
    return [rules.against_bias(view(values), _risks(values), "rules", title, top=2.5, height=310)]


def _oracle_risks(values: Values) -> list[Figure]:
    one = view(values, d=1)
    numbers = compute(risk, one.scenario, Biases(161), ("small_only", "oracle", "oracle_l1"))
    return [rules.against_bias(one, numbers, "oracles", "Each penalty at its best λ", top=1.2)]


def design_view(values: Values) -> View:
    return view(values, design=values["design"])


def simulation_of(values: Values) -> tuple[Scenario, tuple[str, ...], int]:
    drawn = ("small_only", "oracle", *values["compare"])
    return design_view(values).scenario, drawn, values["replicates"]


def _simulated(values: Values) -> tuple[Numbers, dict[str, str]]:
    """As far as the page's own simulation has come. This never starts or advances one."""
    scenario, drawn, replicates = simulation_of(values)
    done, table = jobs.so_far(scenario, drawn, replicates)
    code = code_for(risk, scenario, SIMULATED_BIASES, drawn, replicates=done)
    return Numbers(table, code), {"design": scenario.design.title(), "replicates": f"{done:,}"}


def _design_risk(values: Values, part: str, title: str, top: float, height: int) -> Figure:
    (numbers, used), own, design = _simulated(values), design_view(values), values["design"]
    title = title.format(design.replace("wishart", "Wishart"))
    return rules.against_bias(own, numbers, design, title, part, top, height, used)


def story_case(values: Values) -> story_pictures.Case:
    if values["step"] == 5:
        place, guesses = values["case"] - 1, values["guesses"]
        weight = guesses[place] if is_revealed(values) else values["weight"]
        return story_sentences.hidden_case(place, weight, values["seed"])
    bias = None if values["step"] == 6 else values["bias"]
    return story_pictures.Case(bias, values["weight"], TYPICAL_DRAW + values["seed"])


def is_revealed(values: Values) -> bool:
    return bool(len(values["guesses"]) >= values["case"])


def _story_pictures(values: Values) -> list[Figure]:
    case = story_case(values)
    match values["step"]:
        case 1:
            return [story_pictures.one_study(case)]
        case 2:
            return [story_pictures.both_fans(case, values["repeats"])]
        case 3:
            return [story_pictures.blended_fan(case), story_pictures.error_bars(case)]
        case 5:
            return [story_pictures.one_study(case, truth=is_revealed(values), blend=True)]
    return [story_pictures.blended_fan(case), story_pictures.error_curve(case)]


def _story_sentence(values: Values) -> str:
    case = story_case(values)
    match values["step"]:
        case 1:
            return story_sentences.one_study(case)
        case 2:
            return story_sentences.both_fans(case, values["repeats"])
        case 3:
            return story_sentences.blend(case)
        case 5:
            return story_sentences.guess(case, values["case"] - 1, is_revealed(values))
    return story_sentences.curve(case)


SCENES: dict[str, dict[str, Slot]] = {
    "story": {"reading": _story_sentence, "main": _story_pictures},
    "tradeoff": {
        "reading": lambda v: sentences.tradeoff(view(v), v["weight"]),
        "main": lambda v: [
            tradeoff.balance(view(v), v["weight"]),
            tradeoff.scatter(view(v), v["weight"], v["seed"]),
        ],
        "wins": lambda v: sentences.wins(view(v)),
        "rows": lambda v: sentences.worth(view(v)),
        "worth": lambda v: tradeoff.worth(view(v)),
    },
    "weights": {
        "reading": lambda v: sentences.weights(view(v), _risks(v), standings({**v, "bias": 0.0})),
        "main": _rule_risks,
        "gap": lambda v: [rules.against_gap(view(v), deciding(v), "rules")],
    },
    "penalties": {
        "reading": lambda v: sentences.penalties(view(v, d=1)),
        "main": lambda v: [penalties.moves(view(v, d=1)), penalties.strengths(view(v, d=1))],
        "oracles": _oracle_risks,
    },
    "stein": {
        "reading": lambda v: sentences.stein(view(v), v["h"]),
        "main": lambda v: stein.pair(view(v), v["h"]),
        "map": lambda v: [stein.worst_cases(view(v), v["h"])],
    },
    "designs": {
        "reading": lambda v: sentences.designs(design_view(v), _simulated(v)[0]),
        "main": lambda v: [_design_risk(v, "risk", "Risk in the {} design", 1.5, 300)],
        "parts": lambda v: [
            _design_risk(v, "bias2", "The bias² in each rule's risk", 0.5, 240),
            _design_risk(v, "variance", "The variance in each rule's risk", 1.25, 240),
        ],
        "design": lambda v: designs.one_design(design_view(v), v["seed"])[:2],
        "error": lambda v: designs.one_design(design_view(v), v["seed"])[2:],
    },
}

_SCENARIO = ("n", "N", "var_small", "var_big", "d", "bias")
LIVE_SLIDERS = {
    "story": ("bias", "repeats", "weight"),
    "tradeoff": (*_SCENARIO, "weight"),
    "weights": _SCENARIO,
    "penalties": tuple(name for name in _SCENARIO if name != "d"),
    "stein": (*_SCENARIO, "h"),
    "designs": ("bias",),
}
