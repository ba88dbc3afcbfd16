"""The fit page, over its examples, options and tabs."""

import math
import random

import pytest

from core.rules.catalog import data_rules
from core.solvers.options import PENALTIES
from pages.widgets.fit.tabs import TABS
from pages.words.examples import EXAMPLES

from .checks import NONSENSE, check, check_code, check_nonsense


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


def test_a_new_rule_or_strength_does_not_read_the_big_sample_again(visit, monkeypatch):
    seen = visit("fit")
    monkeypatch.delattr("core.files.source.Source.chunks")
    before = seen.text
    seen.app.selectbox("widget_rule").set_value("aicc")
    assert seen.run().text != before
    seen.app.toggle("own_lam").set_value(True)
    assert any("λ fixed at 1" in caption.value for caption in seen.run().app.caption)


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


@pytest.mark.parametrize("nonsense", NONSENSE)
def test_nonsense_in_a_link_falls_back_to_the_defaults(visit, nonsense):
    check_nonsense(visit, "fit", nonsense)


def test_each_figures_code_recomputes_its_numbers(visit):
    seen = visit("fit", rule="aicc")
    figures = dict(seen.figures)
    for tab in TABS:
        seen.app.session_state["tab"] = tab
        figures |= seen.run().figures
    check_code(figures)
