"""A published model as a grid, which alone has to give the fit that its table gives."""

import json
import math

import pytest

from core import InputError, Published, fit
from core.pair.published.grid import LACKED, from_grid, propose_grid

from .test_translation import LOGIT, SMALL

LINEAR = {"response": "cost"}
RATIOS = "term OR (95% CI)\nage (per decade) 0.61 (0.55-0.68)\nband (low vs. top) 1.30 (1.10-1.54)"


def stored(table, options=LINEAR, **more):
    return json.loads(json.dumps(propose_grid(table, SMALL, **options, **more), allow_nan=False))


def cells(grid, *keys):
    return [[row[key] for key in keys] for row in grid["rows"]]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (RATIOS + "\nN 900", LOGIT),
        ("age (per SD) -2 (0.1)\nage squared 0.001 (0.001)", LINEAR),
        ("Constant 9 (1)\nill (no vs. yes) -2 (1)\nbandmid:age 0.1 (0.1)", LINEAR),
        ("Constant 9.0 (1.0)\nill 1.0 (0.5)\nage 0.000*** (0.000)", LINEAR),
        ("age -0.6 (0.05)\nStandardized beta coefficients; standard errors in parentheses", LINEAR),
        ("Probit regression\nterm coef se\nConstant 1.5 0.1\nage -0.03 0.002", LOGIT),
        ("Probability modeled is ill='no'.\nterm OR se\nage 1.05 0.002", LOGIT),
        ("Cox regression\nterm HR se\nage 0.95 0.002", LOGIT),
    ],
)
def test_the_grid_alone_gives_the_fit_of_its_table(text, options):
    direct = fit(SMALL, Published.read(text), **options)
    for table in (text, Published.read(text)):
        result = fit(SMALL, from_grid(stored(table, options)), **options)
        assert result.coef.to_dict() == pytest.approx(direct.coef.to_dict(), rel=1e-8)
        for words in ("probit", "standardized", "hazards", "Rounding"):
            assert (words in str(result.warnings)) == (words in str(direct.warnings))


def test_the_numbers_are_as_printed_and_the_words_have_cells_of_their_own():
    grid = stored("Probability modeled is ill='no'.\n" + RATIOS, LOGIT)
    assert cells(grid, "term", "column", "per", "estimate") == [
        ["age (per decade)", "age", 10, 0.61],
        ["band (low vs. top)", "band[low]", 1, 1.3],
        ["band[top]", "band[top]", 1, 1],
    ]
    assert grid["ratios"] and grid["reversed"] and not grid["probit"]
    assert {LACKED, "Intercept", "log(age)", "age × band[low]"} < set(grid["terms"])
    assert not any("ill" in term for term in grid["terms"])


@pytest.mark.parametrize("term", ["height", "agee", "age (inverted)", "bandlo"])
def test_an_unmatched_line_is_a_question(term):
    grid = stored(f"ill 1.0 (0.5)\n{term} -0.1 (0.05)")
    assert cells(grid, "column") == [["ill"], [None]] and grid["rows"][1]["nearest"]
    with pytest.raises(InputError, match=r"Row 2 .*which of your columns"):
        from_grid(grid)
    grid["rows"][1]["column"] = LACKED
    assert f"lacks the published term “{term}”" in fit(SMALL, from_grid(grid), "cost").warnings[0]


def test_whether_they_are_ratios_is_asked_where_it_matters():
    text = "age 0.95 (0.01)"
    assert stored(text)["ratios"] is False and stored(text, LOGIT)["ratios"] is None
    with pytest.raises(InputError, match="ratios or coefficients"):
        from_grid(stored(text, LOGIT))
    for table in (text, Published.read(text)):
        assert from_grid(stored(table, LOGIT, ratios=True)).coef == {"age": math.log(0.95)}


def test_a_grid_typed_from_nothing():
    grid = stored(None, LOGIT) | {"ratios": True, "N": 500}
    grid["rows"] += [{"column": "age", "per": 5, "estimate": 2, "error": 0.5}, {"error": math.nan}]
    paper = from_grid(grid)
    assert (paper.coef, paper.se, paper.N) == ({"age": math.log(2) * 0.2}, {"age": 0.05}, 500)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"estimate": None}, "number for its “estimate”"),
        ({"estimate": "0,5"}, "number for its “estimate”"),
        ({"estimate": -1}, "-1 is no ratio"),
        ({"error": -1}, "cannot be negative"),
        ({"per": 0}, "per 0 units"),
        ({"per": math.inf}, "number for its “per”"),
        ({"column": "ill"}, "row 1 is “ill” too"),
    ],
)
def test_a_bad_row_is_named(change, words):
    rows = [{"column": "ill", "estimate": 2}, {"term": "Age", "column": "age", "estimate": 2}]
    with pytest.raises(InputError, match=f"^Row 2 .*“Age”.*{words}"):
        from_grid({"rows": [rows[0], rows[1] | change], "ratios": True})
