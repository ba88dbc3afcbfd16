"""A reel is a scene's controls, with its sentence and figures at every setting of them.

browser/moving.js plays it. A frame's key joins the steps of the controls in force with "|".
"""

from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from typing import Any

from core.drawing.figure import Figure, Part, number
from core.groups.model import GroupModel
from core.groups.show import borrowing
from core.groups.show.view import GroupView
from core.groups.show.words import strength_label
from core.teaching.show import drawn_rule, story_pictures, story_sentences
from pages import catalog, scenes
from pages.parameters import text_of
from pages.widgets import pictures, settings
from pages.widgets.figure_row import sentence_html
from pages.words.story import FIRST_GUESS, MOVES

Values = Mapping[str, Any]
Steps = Iterable[Any]


def control(label: str, steps: Mapping[Any, str], start: object, **more: object) -> Part:
    """`steps` has each one's name. It is a slider, unless its `kind` is "switch" or "hidden"."""
    named = {text_of(step): name for step, name in steps.items()}
    at = list(named).index(text_of(start))
    return {"label": label, "steps": list(named.items()), "at": at} | more


def own_control(page: str, name: str, start: object, steps: Steps = ()) -> Part:
    """One of that page's sliders or switches, perhaps with fewer steps."""
    if name in catalog.SWITCHES:
        return control(*catalog.SWITCHES[name], start, kind="switch")
    own = catalog.PAGES[page].sliders[name]
    named = {step: number(step, 8) for step in steps or own.steps}
    return control(own.label, named, start, when=own.when)


def _reel(
    controls: Mapping[str, Part], frame: Callable[[Values], Part], opening: Part | None = None
) -> Part:
    """`opening` is shown until the first move, and so can keep an answer back."""
    every: list[dict[str, str]] = [{}]
    for name, own in controls.items():
        switch, choice = own.get("when") or ("", "")
        idle = [chosen for chosen in every if chosen.get(switch, choice) != choice]
        used = [chosen for chosen in every if chosen not in idle]
        every = idle + [chosen | {name: step} for chosen in used for step, _ in own["steps"]]
    frames = {"|".join(chosen.values()): frame(chosen) for chosen in every}
    frames |= {"opening": opening} if opening else {}
    film = pictures.Film()
    lines = (film.lines(key, pictures.compact(slots)) for key, slots in frames.items())
    return {"controls": controls, "film": "".join(lines)}


def _slots(sentence: str, figures: list[Figure], **more: object) -> Part:
    shown = {"sentence": sentence_html(sentence), "figures": [one.picture() for one in figures]}
    return {"main": shown | more}


def of_page(page: str, steps: Mapping[str, Steps], slot: str = "main", **given: object) -> Part:
    """A slot of that page and its sentence, at the `given` settings and these `steps` of others."""
    query = settings.address(given) | {"slots": f"{slot},{scenes.SENTENCES[slot]}"}
    start = settings.parsed(page, query)
    controls = {name: own_control(page, name, start[name], own) for name, own in steps.items()}
    opening = pictures.live_slots(page, query)
    return _reel(
        controls, lambda now: pictures.live_slots(page, query | {"reveal": "1", **now}), opening
    )


@lru_cache(maxsize=8)
def game(seed: int) -> Part:
    def frame(now: Values) -> Part:
        place, told = int(now["case"]), now["truth"] == "1"
        case = story_sentences.hidden_case(place - 1, float(now["weight"]), seed)
        picture = story_pictures.one_study(case, truth=told, blend=True)
        if not told:
            return _slots(story_sentences.guess(case, place), [picture])
        said = f"{story_sentences.outcome(case)} {story_sentences.rival(case)}"
        return _slots(said, [picture], errors=story_sentences.errors_of(case).tolist())

    cases = dict.fromkeys(range(1, story_sentences.CASES + 1), "")
    controls = {
        "case": control("", cases, 1, kind="hidden"),
        "truth": control("", {0: "", 1: ""}, 0, kind="hidden"),
        "weight": own_control("story", "weight", FIRST_GUESS),
    }
    players = list(story_sentences.PLAYERS.values())
    words = MOVES | {"headings": story_sentences.HEADINGS, "players": players}
    return _reel(controls, frame) | {"game": words}


def rule(dims: Steps) -> Part:
    def frame(now: Values) -> Part:
        values = settings.parsed("rule", now)
        blank, starts = scenes.drawing_of(values), {}
        for name, pulls in drawn_rule.starts(blank).items():
            caveat = drawn_rule.caveat(drawn_rule.Drawing(blank.d, blank.ratio, tuple(pulls)))
            starts[name] = pulls.tolist(), sentence_html(caveat)
        for bound in drawn_rule.CHOSEN_BOUNDS if values["reveal"] else ():
            starts[f"Best up to {bound:g}"] = drawn_rule.best(blank, bound).tolist(), ""
        slots = pictures.live_slots("rule", {**now, "slots": "reading,main"})
        return slots | {"more": {"starts": starts}}

    frontier = control("The frontier", {0: "Hide", 1: "Show"}, 0, kind="switch")
    return _reel({"d": own_control("rule", "d", 1, dims), "reveal": frontier}, frame)


def groups(model: GroupModel) -> Part:
    def frame(view: GroupView) -> Part:
        figures = [borrowing.shrinkage(model, view), borrowing.held_out(model, view)]
        return _slots(borrowing.sentence(model, view), figures)

    steps = {strength: strength_label(strength) for strength in model.held_out["strength"]}
    controls = {"strength": control("Strength of the borrowing", steps, 0)}
    opening = frame(GroupView(0, asking=True))
    return _reel(controls, lambda now: frame(GroupView(float(now["strength"]))), opening)
