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
    drawn_rule,
    flexibility,
    folds,
    paths,
    penalties,
    rules,
    sentences,
    stein,
    story_pictures,
    story_sentences,
    tradeoff,
)
from core.teaching.show.computed import Biases, code_for, compute
from core.teaching.show.pinned import with_pin
from core.teaching.show.simulations import SIMULATED_BIASES
from core.teaching.show.view import View
from pages import catalog
from pages.widgets import jobs
from pages.words.story import GAME, STEPS

Values = Mapping[str, Any]
Slot = Callable[[Values], str | list[Figure]]  # a sentence, or a row of figures
WIDEST_RATIO = 1e6
TYPICAL_DRAW = 5  # a seed whose first trusted line misses by about the usual amount
TYPICAL_POINTS = 2  # and one whose points have about the usual noise
DESIGN_TITLES = {
    "proportional": "Risk when the predictors are spread alike",
    "wishart": "Risk when each sample has a random spread",
    "spiked": "Risk when each sample has one stretched direction",
}
ROUGH = 60  # replicates that can follow a hand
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


def _simulated(values: Values) -> tuple[Numbers, int]:
    """The page's own simulation so far, or else a rough one; and its replicates."""
    scenario, drawn, replicates = simulation_of(values)
    done, table = jobs.so_far(scenario, drawn, replicates)
    if not done:
        return compute(risk, scenario, SIMULATED_BIASES, drawn, replicates=ROUGH), ROUGH
    return Numbers(table, code_for(risk, scenario, SIMULATED_BIASES, drawn, replicates=done)), done


def _design_reading(values: Values) -> str:
    numbers, done = _simulated(values)
    return sentences.designs(design_view(values), numbers, done < values["replicates"])


def _design_risk(values: Values, part: str, title: str, top: float, height: int) -> Figure:
    (numbers, done), design = _simulated(values), values["design"]
    rough = " (rough)" if done < values["replicates"] else ""
    used = {"design": design.title(), "replicates": f"{done:,}{rough}"}
    if values["d"] == 1 and part == "risk":
        title = "Risk with one mean, and no predictor"
    return rules.against_bias(design_view(values), numbers, design, title, part, top, height, used)


def story_case(values: Values) -> story_pictures.Case:
    if values["step"] == GAME:
        guess = locked_guess(values)
        weight = values["weight"] if guess is None else guess
        return story_sentences.hidden_case(values["case"] - 1, weight, values["seed"])
    bias = None if values["step"] == 6 else values["bias"]
    return story_pictures.Case(bias, values["weight"], TYPICAL_DRAW + values["seed"])


def is_revealed(values: Values) -> bool:
    return bool(len(values["guesses"]) >= values["case"])


def locked_guess(values: Values) -> float | None:
    """The weight that was played, once the game has shown that case's truth."""
    played = values["step"] == GAME and is_revealed(values)
    return values["guesses"][values["case"] - 1] if played else None


def as_shown(page: str, values: Values) -> Values:
    """The settings, with each slider where the page shows it."""
    guess = locked_guess(values) if page == "story" else None
    return values if guess is None else {**values, "weight": guess}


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
        case 5 if values["case"] == story_sentences.CASES and is_revealed(values):
            score = story_sentences.final_score(values["guesses"], values["seed"])
            return f"{story_sentences.outcome(case)} {score}"
        case 5 if is_revealed(values):
            return f"{story_sentences.outcome(case)} {story_sentences.rival(case)}"
        case 5:
            return story_sentences.guess(case, values["case"])
    return story_sentences.curve(case)


def _story_reading(values: Values) -> str:
    """A presentation has no title, so the step's question leads its sentence."""
    sentence = _story_sentence(values)
    return f"**{STEPS[values['step'] - 1].question}** {sentence}" if values["present"] else sentence


def _curve(values: Values) -> flexibility.Curve:
    method, bias = values["method"], values["bias"] if values["toward"] == "big" else None
    setting, seed = values[catalog.SETTING_OF[method]], TYPICAL_POINTS + values["seed"]
    return flexibility.Curve(method, setting, values["n"], values["noise"], bias, seed)


def _penalised(values: Values) -> tuple[View, float, bool]:
    return view(values, d=1), values["lam"], bool(values["reveal"])


def drawing_of(values: Values) -> drawn_rule.Drawing:
    pulls = tuple(map(float, values["pulls"].split("_")))
    return drawn_rule.Drawing(values["d"], values["ratio"], pulls)


def _drawn(values: Values) -> list[Figure]:
    """A presentation has room for the third only once there is a frontier to show."""
    own, revealed = drawing_of(values), bool(values["reveal"])
    third = [drawn_rule.standing(own, revealed)] if revealed or not values["present"] else []
    return [drawn_rule.pad(own), drawn_rule.risk_curve(own), *third]


SCENES: dict[str, dict[str, Slot]] = {
    "story": {"reading": _story_reading, "main": _story_pictures},
    "flexibility": {
        "reading": lambda v: flexibility.sentence(_curve(v), v["reveal"]),
        "main": lambda v: [flexibility.fits(_curve(v)), flexibility.errors(_curve(v), v["reveal"])],
        "scores": lambda v: folds.sentence(_curve(v), v["fold"]),
        "folds": lambda v: [own(_curve(v), v["fold"]) for own in (folds.one_fold, folds.estimate)],
        "arrivals": lambda v: paths.sentence(_curve(v), v["lam"]),
        "paths": lambda v: [paths.paths(_curve(v), method, v["lam"]) for method in paths.TITLES],
    },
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
        "reading": lambda v: sentences.weights(view(v), _risks(v)),
        "main": _rule_risks,
        "gap": lambda v: [rules.against_gap(view(v), deciding(v), "rules")],
    },
    "penalties": {
        "reading": lambda v: sentences.penalties(*_penalised(v)),
        "main": lambda v: [penalties.strengths(*_penalised(v)), penalties.moves(*_penalised(v))],
        "oracles": _oracle_risks,
    },
    "rule": {"reading": lambda v: drawn_rule.sentence(drawing_of(v)), "main": _drawn},
    "stein": {
        "reading": lambda v: sentences.stein(view(v), v["h"]),
        "main": lambda v: stein.pair(view(v), v["h"]),
        "map": lambda v: [stein.worst_cases(view(v), v["h"])],
    },
    "designs": {
        "reading": _design_reading,
        "main": lambda v: [_design_risk(v, "risk", DESIGN_TITLES[v["design"]], 1.5, 300)],
        "parts": lambda v: [
            _design_risk(v, "bias2", "The bias² in each rule's risk", 0.5, 240),
            _design_risk(v, "variance", "The variance in each rule's risk", 1.25, 240),
        ],
        "design": lambda v: designs.one_design(design_view(v), v["seed"])[:2],
        "error": lambda v: designs.one_design(design_view(v), v["seed"])[2:],
    },
}
# A sentence reads the first figure of its row, but on these pages it reads them all.
READ_TOGETHER = ("story", "flexibility", "rule")
SIMULATED = ("designs",)  # what these pages show improves with time
# The sentence that reads a row of figures aloud. The other rows have only their captions.
SENTENCES = {"main": "reading", "worth": "rows", "folds": "scores", "paths": "arrivals"}


def content(page: str, slot: str, values: Values, pinned: Values | None) -> str | list[Figure]:
    """A slot at these settings, over its curves at the pinned ones."""
    now = SCENES[page][slot](values)
    if pinned is None or isinstance(now, str) or not any(figure.pinnable for figure in now):
        return now
    try:
        then = SCENES[page][slot](pinned)
    except InputError:  # a link can pin settings that make no scenario
        return now
    assert not isinstance(then, str)
    differences = catalog.PAGES[page].differences(pinned, values)
    return [with_pin(*pair, differences) for pair in zip(now, then)]
