"""What the page of many groups guesses from a table's cells."""

import numpy as np
import pandas as pd
import pytest

from pages.widgets.groups.guesses import may_count, namesakes, only_once

SIZES = np.arange(20, 50)


@pytest.mark.parametrize(
    ("response", "events", "name", "units", "once"),
    [
        ("deaths", SIZES // 4, "operations", SIZES, True),
        ("deaths", np.r_[340, SIZES[1:] // 4], "operations", SIZES, True),
        ("deaths", SIZES // 4, "personYears", SIZES, False),
        ("deaths", SIZES // 4, "E", SIZES + 0.3, False),
        ("calls", SIZES + np.arange(30) % 3 - 1, "homes", SIZES, False),
        ("wet_days", SIZES // 4, "days", SIZES, True),
        ("passed", SIZES // 2, "experts", SIZES, True),
    ],
)
def test_whether_an_event_can_happen_twice(response, events, name, units, once):
    table = pd.DataFrame({response: events, name: units})
    assert only_once(table, response, name).yes == once


def test_one_fraction_leaves_a_count_a_count():
    table = pd.DataFrame({"falls": [2.5, *range(9)], "height": np.linspace(1.5, 1.9, 10)})
    assert may_count(table, "falls") and not may_count(table, "height")


def test_a_column_that_varies_within_every_group_splits_none():
    rng = np.random.default_rng(0)
    pupils = pd.DataFrame({"school": np.arange(150) // 5, "pupil": np.arange(150).astype(str)})
    pupils["lame"] = rng.random(150) < 0.03
    assert namesakes(pupils, "school", ["pupil", "lame"]) is None
    panel = pd.DataFrame({"ward": np.arange(30) // 3, "quarter": list("abc") * 10})
    assert not namesakes(panel, "ward", ["quarter"]).likely
