"""The fit page, over its examples, options and tabs."""

import math
import random

import pytest

from core.rules.catalog import data_rules
from core.solvers.options import PENALTIES
from pages.widgets.fit.tabs import TABS
from pages.widgets.fit.trust import VIEWS
from pages.words import examples

from .checks import NONSENSE, check, check_code, check_nonsense

EXAMPLES = [name for name in examples.EXAMPLES if name != "stories"]  # that has a stand-in

TRUST = "How far can I trust it?"
PLACES = [(tab, "") for tab in TABS if tab != TRUST] + [(TRUST, view) for view in VIEWS]


def go_to(seen, tab, view):
    seen.app.session_state["tab"] = tab
    seen.app.session_state["kept"]["trust"] = view
    return seen.run()


def asking(seen, question):
    seen.app.radio[0].set_value(question)
    return seen.run()


def test_the_verdict_stands_under_predictions_alone(visit):
    seen = visit("fit")
    assert list(seen.figures) == ["subgroups"]
    check(seen)
    check_code(dict(enumerate([*seen.figures.values()] * 2)))
    for question in seen.app.radio[0].options:
        boxes = [box.value for box in asking(seen, question).app.success]
        assert ("do the work of" in " ".join([seen.text, *boxes])) == (question == "Predictions")


@pytest.mark.parametrize("example", EXAMPLES)
def test_an_example_by_subgroup(visit, example):
    seen = asking(visit("fit", example=example), "The same, by subgroup")
    menu = seen.app.multiselect(f"by_{example}")
    menu.set_value(menu.options[:2])
    if example == "published":
        assert "no rows to divide" in seen.run().app.error[0].value
    else:
        check(seen.run())
        assert "subgroups" in seen.figures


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
            often_refused = menu.key.startswith(("logs", "categories", "roles"))
            if not often_refused and menu.options and rng.random() < 0.25:
                menu.set_value([rng.choice(menu.options)])
        for view in rng.sample(PLACES, 4):
            check(go_to(seen, *view))
            assert "finding" in seen.figures


def test_a_new_rule_or_strength_does_not_read_the_big_sample_again(visit, monkeypatch):
    seen = asking(visit("fit"), "Predictions")
    monkeypatch.delattr("core.files.source.Source.chunks")
    before = seen.text
    seen.app.selectbox("widget_rule").set_value("aicc")
    assert seen.run().text != before
    seen.app.toggle("own_lam").set_value(True)
    assert "λ fixed at 1" in seen.run().text


def test_the_safe_rule_is_one_click_away(visit):
    seen = asking(visit("fit", example="earnings"), "Predictions")
    next(button for button in seen.app.button if button.label == "Use the safe rule").click()
    assert seen.run().app.selectbox("widget_rule").value == "weighting"


def test_options_start_afresh_with_another_example(visit):
    seen = visit("fit", lam=2)
    seen.app.multiselect("squares_wages").set_value(["educ"])
    assert "educ × educ" in seen.run().text
    seen.app.selectbox("widget_example").set_value("schools")
    assert "in force" not in seen.run().text
    assert "lam" not in seen.app.query_params


@pytest.mark.parametrize("nonsense", NONSENSE)
def test_nonsense_in_a_link_falls_back_to_the_defaults(visit, nonsense):
    check_nonsense(visit, "fit", nonsense)


def test_each_figures_code_recomputes_its_numbers(visit):
    seen = visit("fit", rule="aicc")
    figures = dict(seen.figures)
    for view in PLACES:
        figures |= go_to(seen, *view).figures
    check_code(figures)
    seen.app.selectbox("over_wages").set_value("The big sample's rows")
    check_code(go_to(seen, *PLACES[0]).figures)
    assert "**Over the 550 rows" in seen.text


def test_the_predictor_that_is_asked_about_joins_the_model_and_opens_the_page(visit):
    seen = asking(visit("fit"), "Predictions")
    seen.app.multiselect("predictors_wages_lwage").set_value(["educ"])
    seen.run().app.radio("question_wages").set_value("One predictor's effect")
    seen.run().app.selectbox("asked_wages").set_value("union")
    assert seen.run().app.multiselect("predictors_wages_lwage").value == ["union", "educ"]
    assert "**“union" in seen.text and len(TABS) <= 5
    check_code(seen.figures)


def test_no_example_stands_above_lost_uploads(visit):
    seen = visit("fit", uploads="yes")
    assert "uploads are gone" in seen.app.info[0].value
    assert not seen.figures and not seen.app.success
    seen.app.button[0].click()
    assert seen.run().figures and not seen.app.info
