"""A first model that can be handed over, and effects that mean what they say."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf

from core import InputError, describe, fit, suggest_predictors


def patients(size, seed, treated=0.0):
    rng = np.random.default_rng(seed)
    age, arm = rng.integers(30, 80, size), rng.binomial(1, treated, size)
    y = 0.05 * age - arm + rng.normal(size=size)
    return pd.DataFrame({"nhs": rng.permutation(5 * size)[:size], "age": age, "drug": arm, "y": y})


TRIAL, REGISTRY = patients(60, 0, 0.5), patients(2000, 1)


@pytest.mark.parametrize("registry", [REGISTRY, REGISTRY.drop(columns="drug")])
def test_a_trial_with_historical_controls(registry):
    chosen = suggest_predictors(TRIAL, registry, "y", keep=["drug"])
    result = fit(TRIAL, registry, "y", chosen, rule="recalibrated")
    assert chosen == ["age", "drug"] and "no clear shift" in result.answer()
    assert ("controls" in " ".join(result.warnings)) == ("drug" not in registry)
    trusting, wary = result.sensitivity("drug", [0, 100]).itertuples()
    own = smf.ols("y ~ age + drug", TRIAL).fit().conf_int().loc["drug"]
    pooled = smf.ols("y ~ age + drug", pd.concat([TRIAL, REGISTRY])).fit()
    assert [wary.low, wary.high] == pytest.approx(own.tolist())
    assert trusting.estimate == pytest.approx(pooled.params["drug"], abs=0.05)
    assert trusting.high - trusting.low < 0.8 * (wary.high - wary.low)


def test_a_missing_column_that_marks_no_controls_is_still_an_error():
    with pytest.raises(InputError, match="no column “sex”"):
        fit(TRIAL.assign(sex=["F", "M"] * 30), REGISTRY, "y", ["age", "sex"])


def test_a_band_of_the_response_or_of_the_asked_predictor_is_left_out():
    small, big = (
        table.assign(high=np.where(table.y > 3.5, "yes", "no"), old=1 * (table.age > 60))
        for table in (TRIAL, REGISTRY)
    )
    assert suggest_predictors(small, big, "y", keep=["age"]) == ["age"]
    doubts = describe(small, big, "y", keep=["age"]).doubt
    assert "range the response lies" in doubts["high"] and "range “age” lies" in doubts["old"]


def test_a_close_call_on_a_column_is_a_doubt():
    rng = np.random.default_rng(2)
    small, big = (
        table.assign(
            size=table.y + rng.normal(0, 0.35, len(table)),
            twice=2 * table.y,
            year=year + table.index % 2,
        )
        for table, year in ((TRIAL, 2020), (REGISTRY, 1990))
    )
    found = describe(small, big, "y").query("doubt != ''")
    assert found.suggested.to_dict() == {"size": True, "twice": False, "year": False}


@pytest.mark.parametrize("order", [["area", "people"], ["people", "area"]])
@pytest.mark.parametrize("baseline", "ac")
def test_a_column_that_categories_fix_has_no_effect(order, baseline):
    areas = {
        "area": lambda t: np.array(list("abcd"))[t.index % 4],
        "people": lambda t: 7 ** (t.index % 4),
    }
    small, big = (table.assign(**areas).eval("y = y + people / 99") for table in (TRIAL, REGISTRY))
    assert "people" not in suggest_predictors(small, big, "y")
    with pytest.raises(InputError):
        fit(small, big, "y", order, baseline={"area": baseline}).finding("people")


def test_a_predictors_square_moves_with_it():
    small, big = (
        table.assign(sq=table.age**2 / 100).eval("y = y + 0.3 * age - 0.3 * sq")
        for table in (TRIAL, REGISTRY)
    )
    result = fit(small, big, "y", ["age", "sq"])
    older, younger = (
        result.predict({"age": small.age + by, "sq": (small.age + by) ** 2 / 100}) for by in (5, -5)
    )
    found = result.finding("age")
    assert found.table.estimate[0] == pytest.approx((older - younger).mean())
    assert "“sq” moving along" in found.sentence and "equal" not in found.sentence
    assert "no predictor's whole effect" in result.finding("sq").sentence


def test_predictions_lead_with_the_responses_units_and_say_which_rows_are_odd():
    small, big = (table.assign(y=np.exp(table.y)) for table in (TRIAL, REGISTRY))
    rows = {"age": [50, None, 140]}
    found = fit(small, big, "y", ["age"], logs=["y"]).predictions(rows, warn=False)
    assert found.columns[1] == "median" and "prediction" in found
    assert found.prediction_note.tolist() == [
        "",
        "no usable age",
        "its age is outside what was fitted",
    ]


def test_a_single_case_is_as_far_off_as_the_answer_says():
    result, new = fit(TRIAL, REGISTRY, "y", ["age", "drug"]), patients(3000, 5, 0.5)
    said = result.answer().partition("A single case is typically about ")[2].split()[0]
    assert float(said) == pytest.approx(np.std(new.y - result.predict(new)), rel=0.15)
