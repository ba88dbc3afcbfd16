"""What a published table's heading and labels say, heeded for the small sample's columns."""

import numpy as np
import pandas as pd
import pytest

from core import InputError, Published, fit

RNG = np.random.default_rng(0)
SMALL = pd.DataFrame(
    {"age": RNG.normal(50, 12, 200), "band": RNG.choice(["low", "mid", "top"], 200)}
)
SMALL["ill"] = RNG.binomial(1, 1 / (1 + np.exp(0.05 * (SMALL.age - 50))))
SMALL["cost"] = np.exp(3 - 0.02 * SMALL.age + RNG.normal(0, 0.3, 200))
LOGIT = {"response": "ill", "family": "binary"}


def read(text, response="cost", **options):
    result = fit(SMALL, Published.read(text, ratios=False), response, **options)
    return result.table("coefficients").set_index("term").big.dropna().to_dict(), " ".join(
        result.warnings
    )


@pytest.mark.parametrize(
    ("text", "options", "coef", "said"),
    [
        ("age (per decade) -1.6 (0.1)", {}, {"age": -0.16}, "10 more of “age”"),
        ("age, per 5 years -0.8 (0.1)", {}, {"age": -0.16}, "5 more of “age”"),
        ("age (per SD) -2 (0.1)", {}, {"age": -2 / SMALL.age.std()}, "standard deviation"),
        ("age (inverted) -0.16 (0.01)", {}, {"age": -0.16}, "“inverted” were not understood"),
        ("Constant 9 (1)\nill (no vs. yes) -2 (1)", {}, {"Intercept": 7, "ill": 2}, "reversed"),
        (
            "band (low vs. top) -3 (1)\nband mid vs top -1 (1)",
            {},
            {"band[mid]": 2, "band[top]": 3},
            "",
        ),
        (
            "age -0.6 (0.05)\nStandardized beta coefficients; standard errors in parentheses",
            {},
            {"age": -0.6 * SMALL.cost.std() / SMALL.age.std()},
            "standardized",
        ),
        ("Probit regression\nterm coef se\nage -0.03 0.002", LOGIT, {"age": -0.051}, "probit"),
        (
            "Probability modeled is ill='no'.\nterm estimate se\nage 0.05 0.002",
            LOGIT,
            {"age": -0.05},
            "other event",
        ),
        (
            "Class Value Design Variables\nband low 1 0\n mid 0 1\n top -1 -1\n\n"
            "Parameter Estimate SE\nIntercept 1.0 0.1\nband low -0.5 0.1\nband mid 0.1 0.1",
            LOGIT,
            {"Intercept": 0.5, "band[mid]": 0.6, "band[top]": 0.9},
            "",
        ),
        ("age 0.05 (0.002)", LOGIT, {"age": 0.05}, "run against the small sample's"),
    ],
)
def test_the_model_is_restated(text, options, coef, said):
    found, warnings = read(text, **options)
    assert found == pytest.approx(coef, abs=1e-6) and said in warnings


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (
            "Logistic regression\nterm coef se\nage -0.05 0.01",
            {"response": "ill"},
            "logistic model",
        ),
        ("lm(formula = ill ~ age)\nterm coef se\nage -0.01 0.01", LOGIT, "linear model"),
        ("lm(formula = log(cost) ~ age)\nterm coef se\nage -0.02 0.01", {}, r'logs=\["cost"\]'),
        ("band.L 0.5 (0.1)", {}, "treatment contrasts"),
        ("band (low vs. top) -3 (1)\nband (mid vs. low) 1 (1)", {}, "another baseline"),
    ],
)
def test_another_kind_of_model_is_refused(text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, **options)


def test_an_assumed_size_is_stated_nowhere_as_fact(tmp_path):
    result = fit(SMALL, Published({"age": -0.16}), "cost")
    result.report(tmp_path / "report.html")
    text = (tmp_path / "report.html").read_text("utf-8").partition("<script>")[0] + result.summary()
    assert text.count("2,000") == text.count("taken as 2,000") > 0


@pytest.mark.parametrize("line", ["0.000*** (0.000)", "0.00 (0.00)", "-0.000***", "0.0 (0.0, 0.0)"])
def test_a_slope_that_is_rounded_to_zero_is_left_to_the_small_sample(line):
    paper = Published.read(f"Constant 20.0 (0.1)\nill 0.5 (0.1)\nage {line}\nN 9000")
    result = fit(SMALL, paper, "cost", rule="pooled")
    slope, level = np.polyfit(SMALL.age, SMALL.cost - result.coef["ill"] * SMALL.ill, 1)
    assert result.coef[["age", "Intercept"]].tolist() == pytest.approx([slope, level])
    assert "Rounding" in result.warnings[0] and "paper_lacks" not in set(result.details.kind)
    assert fit(SMALL, eval(repr(paper)), "cost", rule="pooled").coef.equals(result.coef)


def test_a_category_of_zeros_is_the_baseline():
    text = "Constant 9.0 (0.1)\nband low 0.000 (0.000)\nband mid 1.0 (0.1)\nband top 2.0 (0.1)"
    found, warnings = read(text)
    assert found == pytest.approx({"Intercept": 9, "band[mid]": 1, "band[top]": 2})
    assert "Rounding" not in warnings
