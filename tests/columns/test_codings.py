"""The same name with another coding draws a warning, and another population does not."""

import numpy as np
import pandas as pd
import pytest

from core import DataWarning, InputError, fit, fit_groups, summarize
from tests.samples import pair

SMALL, BIG = pair(n=80)


def coded(frame, values):
    return frame.assign(q=np.random.default_rng(len(frame)).choice(values, len(frame)))


def on_q(small, big, **options):
    found = fit(coded(SMALL, small), coded(BIG, big), "y", lam=1.0, **options)
    return [text for text in found.warnings if "“q”" in text and "lost to" not in text]


@pytest.mark.parametrize("categories", [(), ["q"]])
@pytest.mark.parametrize(
    ("small", "big", "said"),
    [
        ([0, 1], [1, 2], "0 or 1 in the small sample, but 1 or 2"),
        ([-1, 1], [0, 1], "-1 or 1 in the small sample"),
        ([1, 5], [0, 0, 0, 1], "1 or 5 in the small sample"),
        (range(5), range(1, 6), "from 0 to 4 in the small sample, but from 1 to 5"),
        (range(1, 11), range(10), "from 1 to 10 in the small sample, but from 0 to 9"),
        (range(1, 8), range(1, 6), "from 1 to 7 in the small sample, but from 1 to 5"),
    ],
)
def test_two_codings(small, big, said, categories):
    (text,) = on_q(small, big, categories=categories)
    assert said in text


def test_words_against_one_and_two_and_a_response_in_two_codings():
    assert "0 or 1 in the small sample" in on_q(["yes", "no"], [1, 2])[0]
    with pytest.raises(InputError, match="code “q” differently: “0”, “1” in the small one"):
        fit(coded(SMALL, [0, 1]), coded(BIG, [1, 2]), "q", family="binary")


@pytest.mark.parametrize(
    ("small", "big"),
    [
        ([1], [0, 1]),
        ([3, 4, 5], range(1, 6)),
        ([2019, 2020], [2020, 2021]),
        (range(1, 10), range(1, 10)),
        ([4, 6, 8], [4, 6, 8]),
        ([0, 1, 2, 3, 4, 5, 7], [0, 1, 2, 3, 4, 5, 7]),
        ([0, 1, 2], [0] * 200 + [1] * 120 + [2] * 60 + [3] * 15 + [4] * 2 + [8] * 2),
    ],
)
def test_another_population_or_a_counts_tail_is_no_coding(small, big):
    assert on_q(small, big) == []


@pytest.mark.parametrize(
    ("scale", "codes"),
    [
        (range(1, 6), [8, 9]),
        ([1, 2], [7, 9]),
        ([0, 1], [9]),
        (range(1, 6), [7]),
        (range(5), [8, 99]),
        (range(1, 8), [9]),
    ],
)
def test_stray_codes_are_named_once_with_their_cure(scale, codes):
    values = [*scale] * 6 + codes * 3
    (text,) = on_q(values, values)
    assert text.endswith(f'missing={{"q": {codes}}}.')
    assert on_q(values, values, missing={"q": codes}) == []
    big = coded(BIG, values)
    assert text[-30:] in fit(coded(SMALL, scale), summarize(big, "y"), "y").warnings[0]
    assert text[-30:] in fit_groups(big, "region", "y").warnings[0]


def followed(frame, unit=1.0, longer=1.0, rate=1.0):
    rng = np.random.default_rng(len(frame))
    years = longer * rng.uniform(1, 6, len(frame))
    falls = rng.poisson(rate * years * np.exp(frame.age / 30 - 2))
    return pd.DataFrame({"age": frame.age, "time": years * unit, "falls": falls})


def on_time(small, big):
    found = fit(small, big, "falls", family="count", exposure="time", lam=1.0)
    return [text for text in found.warnings if "“time”" in text]


@pytest.mark.parametrize("factor", [7, 12, 52, 365, 1000])
def test_exposures_in_two_units(factor):
    said = f"about {factor:,} times as large in the"
    assert f"{said} small" in on_time(followed(SMALL, factor), followed(BIG))[0]
    summary = summarize(followed(BIG, factor), "falls", family="count", exposure="time")
    assert f"{said} big" in on_time(followed(SMALL), summary)[0]


def test_a_longer_follow_up_or_a_higher_rate_is_no_other_unit():
    assert on_time(followed(SMALL, longer=12), followed(BIG)) == []
    assert on_time(followed(SMALL, rate=12), followed(BIG)) == []


@pytest.mark.parametrize("gaps", [False, True])
@pytest.mark.parametrize("values", [[0, 1], [1, 2]])
def test_a_row_to_predict_with_a_third_value(values, gaps):
    small, big = coded(SMALL, values), coded(BIG, values + [np.nan] * gaps)
    found = fit(small, big, "y", ["q"], gaps="keep", lam=1.0)
    found.predict({"q": values})
    with pytest.warns(DataWarning, match=f"only ever {values[0]} or {values[1]} .* in row 2"):
        found.predict({"q": [1, values[1] + 1]})
    fit(coded(SMALL, [0, 1, 3]), coded(BIG, [0, 1, 3]), "y", ["q"], lam=1.0).predict({"q": [2]})
