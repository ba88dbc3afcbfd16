"""Identifiers stay as written, and answers mean what they say."""

import numpy as np
import pandas as pd
import pytest

from core import InputError, Summary, fit, fit_groups, read_table, suggest_predictors, summarize
from tests.samples import csv, draw, pair

SMALL, BIG = pair()


def grouped(keys, name="key"):
    table = draw(240, 0).assign(**{name: np.resize(keys, 240)})
    return fit_groups(csv(table).encode(), name, "y", ["age"])


@pytest.mark.parametrize(
    "keys",
    [
        ["003Qx0aBc", "003Qx0ABc", "003Qx0abC", "003qX0aBc"],
        ["dQw4-x", "DQw4-x", "dqW4-x", "dqw4-x"],
        ["aBcD", "AbCd", "abCD", "ABCD"],
        ["cus_Ab3", "cus_ab3", "U01a", "U01A"],
        ["aB", "Ab", "AB", "ab"],
        ["0E4", "0E5", "1E1", "10E0"],
        ["12345678901234567890", "12345678901234567891", "12345678901234567892", "7"],
    ],
)
def test_keys_stay_apart(keys):
    assert sorted(grouped(keys).coef.index) == sorted(keys)
    assert read_table(csv(pd.DataFrame({"k": keys, "x": 1})).encode()).k.tolist() == keys


def test_keys_of_erratic_case_need_no_telling_name():
    assert len(grouped(["aBcD", "AbCd", "abCD", "ABCD"], "shop").coef) == 4
    assert len(grouped(["B1", "b1", "B2", "b2"], "block").coef) == 2


def test_a_new_key_is_not_taken_for_one_in_another_case():
    found = grouped(["x7Ab", "x7aB", "x7Cd", "q2Cd"])
    with pytest.warns(UserWarning, match="no group “x7cD”"):
        found.predict({"age": [40], "key": ["x7cD"]})


@pytest.mark.parametrize(
    "words",
    [["North", "north", "South", "West"], ["NorthEast", "northeast", "SouthWest", "MidWest"]],
)
def test_words_still_merge_with_a_warning(words):
    found = grouped(words)
    assert len(found.coef) == 3 and "count as one category" in found.warnings[0]


def test_numbers_with_a_power_stay_numbers():
    assert read_table(b"dose,x\n1E3,1\n2e4,1\n500,1\n").dose.tolist() == [1000, 20_000, 500]


@pytest.mark.parametrize("places", [3, 210])
def test_a_code_that_lost_its_zeros_is_the_same_place_unless_declared(places):
    codes = [
        spelling.format(code) for code in range(700, 700 + places) for spelling in ("{:05}", "{}")
    ]
    table = csv(draw(8 * places, 0).assign(key=np.resize(codes, 8 * places))).encode()
    found = fit_groups(table, "key", "y", ["age"])
    assert list(found.coef.index) == codes[::2]
    assert any("“00700”, “700”, count as one" in text for text in found.warnings)
    assert np.ptp(found.predict({"age": [40, 40], "key": codes[:2]})) == 0
    assert len(fit_groups(table, "key", "y", ["age"], categories=["key"]).coef) == 2 * places


def answered(frame, no, yes):
    return frame.assign(y=np.where(frame.y + frame.index % 3 > 9, yes, no))


@pytest.mark.parametrize("family", ["binary", "linear"])
@pytest.mark.parametrize(
    ("small", "big"),
    [("-+", "-+"), ("\u2212+", ["no", "yes"]), ([0, 1], "-+"), ([16.0**-65, 1], [16.0**-65, 1])],
)
def test_other_ways_to_write_no_and_yes(small, big, family, tmp_path):
    expected = fit(answered(SMALL, 0, 1), answered(BIG, 0, 1), "y", family=family, lam=1.0)
    tables = [csv(answered(frame, *own)).encode() for frame, own in ((SMALL, small), (BIG, big))]
    found = fit(*tables, "y", family=family, lam=1.0)
    assert found.coef.to_dict() == pytest.approx(expected.coef.to_dict())
    assert found.warnings == expected.warnings


def test_signs_in_a_saved_summary_and_as_the_event(tmp_path):
    assert "age" in suggest_predictors(answered(SMALL, *"-+"), answered(BIG, *"-+"), "y")
    summarize(answered(BIG, *"-+"), "y", family="binary", event="-").save(tmp_path / "big.json")
    found = fit(answered(SMALL, *"-+"), Summary.load(tmp_path / "big.json"), "y", lam=1.0)
    expected = fit(answered(SMALL, 1, 0), answered(BIG, 1, 0), "y", family="binary", lam=1.0)
    assert found.coef.to_dict() == pytest.approx(expected.coef.to_dict())


COUNTS = [
    frame.assign(y=frame.y.round() - 3).clip(lower=0)
    for frame in (SMALL[["y", "age"]], BIG[["y", "age"]])
]


def test_a_count_within_rounding_of_a_whole_number_is_that_number():
    expected = fit(*COUNTS, "y", family="count", lam=1.0).coef.to_dict()
    near = [f.assign(y=f.y + np.resize([-1e-15, 16.0**-65, 3e-8], len(f))) for f in COUNTS]
    assert fit(*near, "y", family="count", lam=1.0).coef.to_dict() == pytest.approx(expected)
    with pytest.raises(InputError, match="no count"):
        fit(COUNTS[0], COUNTS[1].assign(y=COUNTS[1].y + 0.001), "y", family="count")


@pytest.mark.parametrize(
    ("column", "texts", "said"),
    [
        (
            "y",
            ["1-9"],
            "biases the rate upward. To keep them, write a number in each such cell, such "
            "as 5 for “1-9”.",
        ),
        ("y", ["typo", "<5"], "such as “<5” (rows 1, 2). These are the small values"),
        ("y", ["Suppressed"], "biases the rate upward"),
        ("y", ["20+"], "biases the rate downward"),
        (
            "age",
            ["None", "65 or more"],
            "65 for “65 or more” and 0 for “None”; or keep them as gaps",
        ),
    ],
)
def test_a_bound_in_place_of_a_number_says_what_its_loss_does(column, texts, said):
    big = COUNTS[1].astype(object)
    big.loc[: len(texts) - 1, column] = texts
    assert any(said in text for text in fit(COUNTS[0], big, "y", family="count").warnings)


def test_an_earlier_summary_keeps_its_codes_apart(tmp_path):
    small, big = (f.assign(region=np.resize(["01", "1", "001"], len(f))) for f in (SMALL, BIG))
    summarize(big, "y").save(path := tmp_path / "big.json")
    earlier = (
        path.read_text().replace("exact codes", "codes").replace('"version": 4', '"version": 2')
    )
    found = fit(small, earlier.encode(), "y", lam=1.0)
    assert found.coef.to_dict() == pytest.approx(fit(small, big, "y", lam=1.0).coef.to_dict())
