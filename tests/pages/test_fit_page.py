"""The fit page, over its examples, options and tabs."""

import math
import random

import pytest

from core.rules.catalog import data_rules
from core.solvers.options import PENALTIES
from pages.widgets.fit.trust import VIEWS
from pages.words import examples

from .checks import NONSENSE, check, check_code, check_nonsense

EXAMPLES = [name for name in examples.EXAMPLES if name != "stories"]  # that has a stand-in

TRUST = "How far can I trust it?"
TABS = ["The plain numbers", "The model", "What was read?", "How do I share it?"]
PLACES = [(tab, "") for tab in TABS] + [(TRUST, view) for view in VIEWS]


def go_to(seen, tab, view):
    seen.app.session_state["tab"] = tab
    seen.app.session_state["kept"]["trust"] = view
    return seen.run()


def asking(seen, question):
    seen.app.radio("field_question").set_value(question)
    return seen.run()


def test_the_verdict_stands_under_predictions_alone(visit):
    seen = visit("fit")
    assert list(seen.figures) == ["subgroups"]
    check(seen)
    check_code(dict(enumerate([*seen.figures.values()] * 2)))
    for question in ("overall", "effect", "predictions"):
        boxes = [box.value for box in asking(seen, question).app.success]
        assert ("do the work of" in " ".join([seen.text, *boxes])) == (question == "predictions")


@pytest.mark.parametrize("example", EXAMPLES)
def test_an_example_by_subgroup(visit, example):
    seen = visit("fit", example=example)
    if example == "published":
        assert "The same, by subgroup" not in seen.app.radio("field_question").options
        return
    menu = asking(seen, "subgroups").app.multiselect("field_by")
    menu.set_value(examples.EXAMPLES[example]["study"]["adjust"][:2])
    check(seen.run())
    assert "subgroups" in seen.figures


@pytest.mark.parametrize("example", EXAMPLES)
def test_the_fit_page(visit, example):
    rng = random.Random(example)
    queries = [
        {"rule": rng.choice(data_rules()).name},
        {"penalty": rng.choice(PENALTIES[:2]), "lam": rng.choice([0, 1, math.inf, ""])},
    ]
    places = rng.sample(PLACES, 4)
    for query, views in zip(queries, (places[:2], places[2:])):
        seen = asking(visit("fit", example=example, **query), "predictions")
        for toggle in seen.app.toggle:
            if toggle.key.startswith(("field_intercept", "estimate")) and rng.random() < 0.3:
                toggle.set_value(not toggle.value)
        for menu in seen.run().app.multiselect:
            if menu.key == "field_products" and rng.random() < 0.5:
                menu.set_value([rng.choice(menu.options)])
            elif menu.key in ("field_free", "field_pooled") and rng.random() < 0.25:
                menu.set_value(menu.options[:1] if menu.key == "field_free" else menu.options[-1:])
        for view in views:
            check(go_to(seen, *view))
            assert "the predicted" in seen.text


def test_a_new_rule_or_strength_does_not_read_the_big_sample_again(visit, monkeypatch):
    seen = asking(visit("fit"), "predictions")
    monkeypatch.delattr("core.files.source.Source.chunks")
    before = seen.text
    seen.app.selectbox("widget_rule").set_value("aicc")
    assert seen.run().text != before
    seen.app.toggle("own_lam").set_value(True)
    assert "λ fixed at 1" in seen.run().text


def test_the_safe_rule_is_one_click_away(visit):
    seen = asking(visit("fit", example="earnings"), "predictions")
    next(button for button in seen.app.button if button.label == "Use the safe rule").click()
    assert seen.run().app.selectbox("widget_rule").value == "weighting"


def test_options_start_afresh_with_another_example(visit):
    seen = visit("fit", lam=2)
    seen.app.multiselect("field_products").set_value(["educ²"])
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
    asking(seen, "overall").app.selectbox("field_over").set_value("big")
    check_code(go_to(seen.run(), *PLACES[1]).figures)
    assert "**Over the 550 rows" in seen.text


def test_an_example_keeps_its_predictors_and_a_tick_takes_one_off(visit):
    seen = asking(visit("fit"), "effect")
    seen.app.selectbox("field_effect").set_value("union")
    assert "**Compared with non\\-members\\, union members" in seen.run().text
    assert "allowing for schooling" in seen.text
    seen.app.checkbox("tick_educ").uncheck()
    assert "allowing for experience" in seen.run().text
    check_code(go_to(seen, "The model", "").figures)


def test_no_example_stands_above_lost_uploads(visit):
    seen = visit("fit", uploads="yes")
    assert "uploads are gone" in seen.app.info[0].value
    assert not seen.figures and not seen.app.success
    seen.app.button[0].click()
    assert seen.run().figures and not seen.app.info
