"""The fit page, as an analyst gives it files and changes them."""

import numpy as np
import pandas as pd
import pytest

from core import summarize
from tests.files.saving import workbook
from tests.pair import test_families
from tests.samples import csv, pair

from .analyst import OTHER, OWN, QUESTION, Analyst, fit, lead

SMALL, BIG = pair()


def test_a_bad_file_costs_neither_the_other_upload_nor_the_choices(visit):
    page = Analyst.with_samples(visit, SMALL, BIG)
    page.choose("Rule", "bic")
    page.upload(OTHER, "broken.csv", csv(BIG[:9]) + "1,2,3,4,5,6\n" + csv(BIG[9:], header=False))
    assert "Line 11 of “broken.csv” has 6 cells" in page.text
    page.upload(OTHER, "mended.csv", BIG)
    assert page.shows(fit(SMALL, BIG, "y", rule="bic"))


def test_choices_survive_a_file_with_other_columns(visit):
    page = Analyst.with_samples(visit, SMALL, BIG, "effect")
    page.choose("The predictor", "age")
    page.tick("income")
    page.choose("Take the log of", "income")
    page.upload(OTHER, "fewer.csv", BIG.drop(columns="region"))
    expected = fit(SMALL, BIG, "y", ["age", "income"], logs=["income"])
    assert lead(expected.finding("age")) in page.text


def test_one_file_that_holds_both_samples(visit):
    page = Analyst(visit)
    page.upload(OWN, "both.csv", pd.concat([BIG.assign(wave="old"), SMALL.assign(wave="new")]))
    page.choose("This file holds", "Both samples")
    page.choose("Column that tells the samples apart", "wave")
    page.choose("Response", "y")
    page.choose(QUESTION, "predictions")
    assert page.shows(fit(SMALL, BIG, "y"))
    assert page.labelled("Value that marks", "selectbox")[0].value == "new"


def test_a_chosen_sheet_and_a_summary(visit, tmp_path):
    summarize(BIG, "y").save(path := tmp_path / "big.json")
    page = Analyst(visit)
    page.upload(OWN, "book.xlsx", workbook(("Draft", SMALL[:20]), ("Final", SMALL)))
    page.upload(OTHER, "big.json", path.read_bytes())
    assert "has several sheets" in page.text
    page.choose("Sheet that holds the small sample", "Final")
    page.choose(QUESTION, "predictions")
    assert page.shows(fit(SMALL, BIG, "y"))


def test_gaps_are_kept_when_they_would_cost_too_much_and_codes_can_be_declared(visit):
    small, big = (f.assign(age=f.age.mask(f.index % 5 == 0, -999)) for f in (SMALL, BIG))
    page = Analyst.with_samples(visit, small, big)
    assert "declare it in the codebook" in page.text
    page.press("Treat as missing")
    page.choose("Predictors", "age")
    assert "Rows with a gap are kept" in page.text
    expected = fit(small, big, "y", missing=[-999], gaps="keep").coef
    shown = expected.rename({"age[missing]": "age: missing"})
    assert page.coefficients() == pytest.approx(shown.to_dict(), rel=1e-4)


def test_a_yes_or_no_response_gets_a_logistic_fit(visit):
    frames = [
        f.iloc[:, :4].replace({"y": {0: "no", 1: "yes"}}) for f in test_families.both("binary")
    ]
    page = Analyst.with_samples(visit, *frames)
    page.choose("The event", "no")
    expected = fit(*frames, "y", family="binary", event="no")
    assert np.log(page.coefficients()["age"]) == pytest.approx(expected.coef["age"])


def test_a_categorys_effect_comes_with_the_other_categories(visit):
    page = Analyst.with_samples(visit, SMALL, BIG, "effect")
    page.choose("The predictor", "region")
    result = fit(SMALL, BIG, "y", ["region"])
    first, other = (name for name in result.coef.index if name.startswith("region"))
    assert lead(result.finding(first)) in page.text
    assert f"For comparison: “{other[7:-1]}”" in page.text


def test_an_option_shows_beside_the_answer_and_stays_with_its_study(visit):
    small, big = (frame.assign(Weight=1 + frame.index % 7) for frame in (SMALL, BIG))
    page = Analyst.with_samples(visit, small, big)
    page.choose("Survey weights", "Weight")
    page.upload(OWN, "mended.csv", small[1:])
    assert "Options in force: weights from Weight" in page.text
    cars = [frame.drop(columns="region") for frame in (small, big)]
    page.upload(OWN, "cars.csv", cars[0])
    page.upload(OTHER, "more cars.csv", cars[1])
    assert "Options in force" not in page.text
    assert page.shows(fit(*cars, "y", list(page.coefficients())[1:]))
