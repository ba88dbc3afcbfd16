"""The page of many groups: its examples, and what it asks about a count."""

import numpy as np
import pandas as pd
import pytest

from .analyst import Analyst
from .checks import check, check_code


@pytest.mark.parametrize("example", ["schools", "batting"])
@pytest.mark.parametrize("reveal", [0, 1])
def test_an_examples_figures_are_sound_and_their_code_repeats_them(visit, example, reveal):
    seen = visit("groups", example=example, reveal=reveal)
    check(seen)
    check_code(seen.figures)
    assert "MathAch" not in seen.text and "SES" not in seen.text
    assert all(figure.title.endswith("?") != reveal for figure in seen.figures.values())


def opened(visit, given, often):
    """`given` has the group, the count, and what that is out of."""
    page = Analyst(visit, "groups")
    page.upload("A table with many groups", "rates.csv", given)
    for label, column in zip(("Group", "Response", "Out of"), given):
        page.choose(label, column)
    assert "There is no verdict" in page.text
    page.choose("Can one of", often)
    return page


def test_whether_an_event_can_recur_is_asked(visit):
    rng = np.random.default_rng(3)
    years = rng.integers(500, 5000, 40)
    given = pd.DataFrame({"gp": range(40), "visits": rng.poisson(0.7 * years), "PY": years})
    page = opened(visit, given, "exposure")
    assert "chance could explain" in page.text
    page.choose("Can one of", "trials")
    assert "the 40 groups differ by more than chance" in page.text


@pytest.mark.parametrize("slip", [340, 2.5])
def test_one_impossible_count_is_named_and_changes_no_model(visit, slip):
    given = pd.DataFrame({"ward": list("abcdefghijkl"), "deaths": 3.0, "operations": range(40, 52)})
    given.loc[7, "deaths"] = slip
    page = opened(visit, given, "trials")
    assert f"Row 8 of “rates.csv” has “{slip}" in page.text
    assert page.labelled("Can one of", "radio")[0].value == "trials"
