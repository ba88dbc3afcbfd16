"""A table to predict is read by the fit's schema, and each row gets an answer."""

import numpy as np
import pandas as pd
import pytest

from core import DataWarning, fit, read_table
from tests.samples import csv


def weighed(rows, seed):
    rng = np.random.default_rng(seed)
    quality = np.resize(["Poor", "Good", "Average", "Total"], rows)
    mass = rng.integers(50, 100, rows)
    y = mass / 10 + (quality == "Good") + rng.normal(size=rows)
    return pd.DataFrame({"quality": quality, "mass": mass, "y": y.round(3)})


FRAMES = weighed(40, 0), weighed(300, 1)
FILES = [csv(frame.assign(mass=frame.mass.map("{} kg".format))).encode() for frame in FRAMES]
PLAIN, IN_KILOS = fit(*FRAMES, "y"), fit(*FILES, "y")


@pytest.mark.parametrize("last", ["Average", "Total"])
def test_a_category_that_sounds_like_a_total_is_a_row(last):
    rows = {"quality": ["Poor", "Good", last], "mass": [60, 70, 130 if last == "Total" else 65]}
    found = PLAIN.predict(csv(pd.DataFrame(rows)).encode())
    assert len(found) == 3 and found == pytest.approx(PLAIN.predict(rows))


@pytest.mark.parametrize("train", [lambda f: f, read_table])
@pytest.mark.parametrize("read", [lambda f: f, read_table])
def test_another_unit_has_no_answer(train, read):
    result = fit(*map(train, FILES), "y")
    with pytest.warns(DataWarning, match="fitted in “kg”, so numbers in “lb”"):
        assert np.isnan(result.predict(read(b"quality,mass\nGood,154 lb\nGood,150 lb\n"))).all()
    same = result.predict(read(b"quality,mass\nGood,70 kg\nGood,71 kg\n"))
    assert same == pytest.approx(PLAIN.predict({"quality": ["Good"] * 2, "mass": [70, 71]}))


def test_one_row_in_another_unit_costs_that_row_alone():
    with pytest.warns(DataWarning, match="row 2"):
        found = IN_KILOS.predict(b"quality,mass\nGood,70 kg\nGood,154 lb\nGood,70\n")
    assert np.isnan(found).tolist() == [False, True, False] and found[0] == found[2]


def test_a_unit_that_the_fit_never_saw_warns():
    with pytest.warns(DataWarning, match="fitted with no unit"):
        PLAIN.predict(b"quality,mass\nGood,70 lb\n")


@pytest.mark.parametrize("mass", [-10, 700])
def test_a_far_value_warns_and_is_still_answered(mass):
    with pytest.warns(
        DataWarning, match=f"far outside what was fitted, 50 to 99.* {mass} in row 2"
    ):
        assert np.isfinite(PLAIN.predict({"quality": ["Good"] * 2, "mass": [110, mass]})).all()


def test_an_unseen_category_gets_the_effect_of_the_average_row():
    frames = [frame[(frame.quality == "Good") | (frame.index % 3 == 0)] for frame in FRAMES]
    result = fit(*frames, "y")
    with pytest.warns(DataWarning, match="Superb"):
        found = result.predict({"quality": ["Superb"], "mass": [70]})
    assert found == pytest.approx([result.predict(pd.concat(frames).assign(mass=70)).mean()])


def test_the_fits_decimal_mark_settles_an_ambiguous_cell():
    frames = [frame.assign(mass=frame.mass / 40) for frame in FRAMES]
    result = fit(*(csv(frame, sep=";", decimal=",").encode() for frame in frames), "y")
    expected = result.predict({"quality": ["Good"], "mass": [1.75]})
    assert result.predict(b'quality,mass\nGood,"1,750"\n') == pytest.approx(expected)


def test_two_units_across_the_samples_warn():
    pounds = FILES[0].replace(b" kg", b" lb")
    assert any("“lb” here, and in “kg”" in text for text in fit(pounds, FILES[1], "y").warnings)


def test_predictions_keep_the_cells_as_written():
    rows = b"id,quality,mass,low\n007,good,70,x\n008,Good,,y\n"
    table = PLAIN.predictions(rows, warn=False)
    assert table.id.tolist() == ["007", "008"] and table.low.tolist() == ["x", "y"]
    assert table.enriched_prediction.isna().tolist() == [False, True]
    assert "a gap in “mass” (row 2)" in table.attrs["warnings"][0]
