"""Every page, over the corners and random points of its controls."""

import base64
import itertools
import json
import math
import random
import re

import numpy as np
import pandas as pd
import pytest

from core.rules.catalog import data_rules
from core.solvers.options import PENALTIES
from core.teaching.risk.scenario import DESIGNS
from pages.widgets.controls import SLIDERS
from pages.widgets.fit.tabs import TABS
from pages.widgets.settings import EXACT_RULES, SETTINGS, SIMULATED_RULES
from pages.words import questions
from pages.words.examples import EXAMPLES

TEACHING = ["tradeoff", "weights", "penalties", "stein", "designs"]
STEPS = {name: steps for name, (_, steps, _) in SLIDERS.items()}
STEPS |= {"weight": [0, 0.3, 1], "h": [0, 1, 1000], "units": ["relative", "absolute"]}
STEPS["design"] = DESIGNS


def floats(packed):
    if isinstance(packed, list):
        return np.array(packed, dtype=float)
    return np.frombuffer(base64.b64decode(packed["bdata"]))


def check(visit):
    assert [box.value for box in visit.app.error if "this way hurt" not in box.value] == []
    assert not re.search(r"\b(nan|inf|None)\b|–%", visit.text)
    for figure in visit.figures.values():
        json.dumps(figure.payload(), allow_nan=False)
        assert figure.title and figure.subtitle and figure.caption
        assert sum(np.isfinite(floats(trace["y"])).sum() for trace in figure.data) > 2
        assert not re.search(r"\bnan\b", json.dumps(figure.plotly()["layout"]))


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
        seen = visit(page, **point)
        check(seen)
        assert len(seen.figures) >= 2 and not seen.app.warning
        for figure in seen.figures.values():
            if figure.name != "worst-case-map":  # it has no cells where N ≤ d
                assert not figure.numbers.table.isna().any().any(), (figure.name, point)
                assert not any(np.isnan(floats(trace["y"])).any() for trace in figure.data)


@pytest.mark.parametrize("example", EXAMPLES)
def test_the_fit_page(visit, example):
    rng = random.Random(example)
    queries = [{"rule": rule.name} for rule in rng.sample(data_rules(), 1)]
    queries += [
        {"penalty": name, "lam": rng.choice([0, 1, math.inf, ""])}
        for name in rng.sample(PENALTIES[:2], 1)
    ]
    for query in queries:
        seen = visit("fit", example=example, **query)
        for toggle in seen.app.toggle:
            if toggle.key.startswith(("intercept", "estimate")) and rng.random() < 0.3:
                toggle.set_value(not toggle.value)
        for menu in seen.app.multiselect:
            often_refused = menu.key.startswith(("logs", "categories"))
            if not often_refused and menu.options and rng.random() < 0.25:
                menu.set_value([rng.choice(menu.options)])
        for tab in rng.sample(list(TABS), 4):
            seen.app.session_state["tab"] = tab
            check(seen.run())
            assert seen.figures or tab in ("Predict", "Data", "Report")


@pytest.mark.parametrize("page", TEACHING)
def test_too_few_rows_get_a_plain_sentence(visit, page):
    seen = visit(page, n=5, d=9)
    if page == "penalties":
        assert seen.app.select_slider("widget_d").disabled
        assert "Fixed at 1" in seen.app.sidebar.caption[0].value
    else:
        assert "needs more rows than coefficients" in seen.app.info[0].value


@pytest.mark.parametrize("nonsense", ["banana", "-1", "nan", "1e999x", "<b>"])
@pytest.mark.parametrize("page", ["stein", "fit"])
def test_nonsense_in_a_link_falls_back_to_the_defaults(visit, page, nonsense):
    usual, odd = visit(page), visit(page, **dict.fromkeys(SETTINGS, nonsense))
    assert odd.text == usual.text and odd.app.query_params == {}


def picture(seen):
    """What is drawn, and the percentages read aloud: no mere echo of a slider's value."""
    traces = [trace for figure in seen.figures.values() for trace in figure.data]
    return [(trace["x"], trace["y"]) for trace in traces], re.findall(r"[\d.]+%", seen.text)


@pytest.mark.parametrize("page", TEACHING)
def test_every_slider_changes_what_is_shown(visit, page):
    seen = visit(page, h=1)
    further = {"n": 30, "N": 200, "var_small": 4, "var_big": 10, "d": 3, "bias": 2, "h": 10}
    further["weight"] = 0.3
    for name, value in (further | {"replicates": 2000}).items():
        for slider in seen.app.select_slider:
            if slider.key == f"widget_{name}" and not slider.disabled:
                before = picture(seen)
                slider.set_value(value)
                assert picture(seen.run()) != before, name
    assert {slider.key[7:] for slider in seen.app.select_slider} <= {*further, "replicates"}


@pytest.mark.parametrize("page", TEACHING)
def test_a_question_sets_the_sliders_and_reveals_its_answer(visit, page):
    seen = visit(page, n=17)
    assert not seen.app.success
    for place, question in enumerate(getattr(questions, page.upper())):
        seen.app.button(f"ask_{place}").click()
        seen.run()
        assert seen.app.select_slider("widget_n").value == 100
        assert seen.app.select_slider("widget_bias").value == question.settings["bias"]
        assert re.search(r"\d", seen.app.success[0].value)


@pytest.mark.parametrize("page", [*TEACHING, "story", "fit", "groups"])
def test_each_figures_code_recomputes_its_numbers(visit, page):
    seen = visit(page, n=30, d=3, units="absolute", rule="aicc", step=4)
    figures = dict(seen.figures)
    for tab in TABS if page == "fit" else ():
        seen.app.session_state["tab"] = tab
        figures |= seen.run().figures
    assert len(figures) >= 2
    for figure in figures.values():
        run = {}
        exec(figure.numbers.code, run)
        pd.testing.assert_frame_equal(run["table"], figure.numbers.table)


def test_a_new_rule_or_strength_does_not_read_the_big_sample_again(visit, monkeypatch):
    seen = visit("fit")
    monkeypatch.delattr("core.files.source.Source.chunks")
    before = seen.text
    seen.app.selectbox("widget_rule").set_value("aicc")
    assert seen.run().text != before
    seen.app.toggle("own_lam").set_value(True)
    assert any("λ fixed at 1" in caption.value for caption in seen.run().app.caption)


def test_the_story_from_start_to_end(visit):
    seen = visit("story")
    for step in range(1, 7):
        check(seen)
        if step == 5:
            for _ in range(9):
                seen.app.button("game").click()
                check(seen.run())
            assert seen.app.query_params["guesses"] == ",".join(["0.5"] * 5)
            assert seen.app.button("game").label == "Play again"
        if step < 6:
            seen.app.button("next").click()
            assert seen.run().app.query_params["step"] == str(step + 1)


def test_the_truth_is_hidden_until_the_guess_is_made(visit):
    def names(seen):
        return [trace["name"] for trace in seen.figures["story-guess"].data]

    assert "Truth" not in names(visit("story", step=5))
    assert "Truth" in names(visit("story", step=5, guesses=0.3))


def test_the_safe_rule_is_one_click_away(visit):
    seen = visit("fit", example="earnings")
    next(button for button in seen.app.button if button.label == "Use the safe rule").click()
    assert seen.run().app.selectbox("widget_rule").value == "weighting"


def test_options_start_afresh_with_new_data(visit):
    seen = visit("fit", lam=2)
    seen.app.multiselect("squares_0").set_value(["educ"])
    assert any("educ × educ" in caption.value for caption in seen.run().app.caption)
    seen.app.selectbox("widget_example").set_value("schools")
    assert not any("in force" in caption.value for caption in seen.run().app.caption)
    assert "lam" not in seen.app.query_params
