"""Every teaching page, over the corners and random points of its controls."""

import itertools
import random
import re

import numpy as np
import pytest

from core.teaching.risk.scenario import DESIGNS
from core.teaching.show.menus import EXACT_RULES, SIMULATED_RULES
from pages.catalog import PAGES
from pages.catalog import SCENARIO as SLIDERS
from pages.widgets import settings
from pages.words import questions

from .checks import NONSENSE, check, check_code, check_nonsense, floats

TEACHING = [name for name, page in PAGES.items() if page.main]
BROKEN_LINES = ("Other samples", "Miss")
STEPS = {name: own.steps for name, own in SLIDERS.items()}
STEPS |= {"weight": [0, 0.3, 1], "h": [0, 1, 1000], "units": ["relative", "absolute"]}
STEPS |= {
    "design": DESIGNS,
    "method": ["degree", "ridge", "lasso"],
    "toward": ["zero", "big"],
    "noise": [0.1, 1],
    "ratio": [1, 10, 1000],
    "pulls": ["0_0_0_0_0_0_0_0_0", "1_0_1_0_1_0_1_0_1"],
}


def points(page):
    """The corners of n, N and d with the other controls at random ends, and random points."""
    rng = random.Random(page)
    for d, (n, N) in itertools.product((1, 50), ((0, 0), (10**4, 10**7))):
        ends = {name: rng.choice([steps[0], steps[-1]]) for name, steps in STEPS.items()}
        every = {"rules": ",".join(EXACT_RULES), "compare": ",".join(SIMULATED_RULES)}
        yield ends | every | {"d": d, "n": n or d + 1, "N": N or d + 1}
    for _ in range(3):
        point = {name: rng.choice(steps) for name, steps in STEPS.items()}
        point["d"] = rng.randrange(1, min(point["n"], point["N"], 51))
        for name, menu in (("rules", EXACT_RULES), ("compare", SIMULATED_RULES)):
            point[name] = ",".join(rng.sample(menu, rng.randrange(4)))
        yield point


@pytest.mark.parametrize("page", TEACHING)
def test_teaching_pages(visit, page):
    for point in points(page):
        if page == "flexibility":
            point["n"] = max(point["n"], 20)
        seen = visit(page, reveal=1, **point)
        check(seen)
        assert len(seen.figures) >= 2 and not seen.app.warning
        for figure in seen.figures.values():
            if figure.name != "worst-case-map":  # it has no cells where N ≤ d
                assert not figure.numbers.table.isna().any().any(), (figure.name, point)
                whole = [trace for trace in figure.data if trace["name"] not in BROKEN_LINES]
                assert not any(np.isnan(floats(trace["y"])).any() for trace in whole)


@pytest.mark.parametrize("page", [name for name in TEACHING if "n" in PAGES[name].sliders])
def test_too_few_rows_get_a_plain_sentence(visit, page):
    seen = visit(page, n=5, d=9)
    if page == "penalties":
        assert "widget_d" not in [slider.key for slider in seen.app.select_slider]
        assert "fixed at 1" in seen.app.sidebar.caption[0].value
    elif page == "flexibility":
        assert "needs 20 points" in seen.app.info[0].value
    else:
        assert "needs more rows than coefficients" in seen.app.info[0].value


def picture(seen):
    """What is drawn, and the percentages read aloud: no mere echo of a slider's value."""
    traces = [trace for figure in seen.figures.values() for trace in figure.data]
    return [(trace["x"], trace["y"]) for trace in traces], re.findall(r"[\d.]+%", seen.text)


@pytest.mark.parametrize("page", TEACHING)
def test_every_slider_changes_what_is_shown(visit, page):
    seen = visit(page, h=1, toward="big")
    further = {"n": 30, "N": 200, "var_small": 4, "var_big": 10, "d": 3, "bias": 2, "h": 10}
    further |= {"weight": 0.3, "lam": 100, "ratio": 1}
    if page == "flexibility":
        further |= {"degree": 5, "noise": 0.8, "fold": 2, "lam": 3}
    for name, value in (further | {"replicates": 2000}).items():
        for slider in seen.app.select_slider:
            if slider.key == f"widget_{name}" and not slider.disabled:
                before = picture(seen)
                slider.set_value(value)
                assert picture(seen.run()) != before, name
    assert {slider.key[7:] for slider in seen.app.select_slider} <= {*further, "replicates"}


@pytest.mark.parametrize("page", [name for name in TEACHING if name != "rule"])  # it is one
def test_a_question_sets_the_sliders_and_reveals_its_answer(visit, page):
    seen = visit(page, n=27)
    assert not seen.app.success
    for place, question in enumerate(getattr(questions, page.upper())):
        seen.app.button(f"ask_{place}").click()
        seen.run()
        assert seen.app.select_slider("widget_n").value == PAGES[page].defaults.get("n", 100)
        values = settings.parsed(page, settings.address(question.settings))
        for name in PAGES[page].main_at(values):
            assert seen.app.select_slider(f"widget_{name}").value == values[name]
        assert re.search(r"\d", seen.app.success[0].value)


def test_the_story_from_start_to_end(visit):
    seen = visit("story")
    for step in range(1, 7):
        check(seen)
        if step == 5:
            for move in ["truth", "deal"] * 4 + ["truth"]:
                seen.app.button(move).click()
                check(seen.run())
            assert seen.app.query_params["guesses"] == ",".join(["0.5"] * 5)
            assert seen.app.button("again").label == "Play again"
        if step < 6:
            seen.app.button("next").click()
            assert seen.run().app.query_params["step"] == str(step + 1)


def test_a_new_game_starts_at_an_even_weight(visit):
    seen = visit("story", step=5, case=5, guesses="1,1,1,1,0.9", weight=0.9)
    seen.app.button("again").click()
    assert seen.run().app.query_params["weight"] == "0.5"
    assert "guesses" not in seen.app.query_params


def test_the_truth_is_hidden_until_the_guess_is_made(visit):
    def names(seen):
        return [trace["name"] for trace in seen.figures["story-guess"].data]

    assert "Truth" not in names(visit("story", step=5))
    assert "Truth" in names(visit("story", step=5, guesses=0.3))


@pytest.mark.parametrize("nonsense", NONSENSE)
def test_nonsense_in_a_link_falls_back_to_the_defaults(visit, nonsense):
    check_nonsense(visit, "stein", nonsense)


@pytest.mark.parametrize("page", [*TEACHING, "story", "groups"])
def test_each_figures_code_recomputes_its_numbers(visit, page):
    check_code(visit(page, n=30, d=3, units="absolute", rule="aicc", step=4).figures)
