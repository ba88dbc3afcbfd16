"""A named column of dates gives the fit of its days, however it is spelled."""

import json

import numpy as np
import pandas as pd
import pytest

from core import DataWarning, InputError, fit, read_table, summarize
from core.files import typed
from tests.samples import csv, pair


def dated(frame, seed):
    days = np.random.default_rng(seed).integers(18_500, 19_300, len(frame))
    return frame[["age"]].assign(y=frame.y + days / 50 - 370, sold=days)


SMALL, BIG = map(dated, pair(), (0, 1))
IN_DAYS = fit(SMALL, BIG, "y", ["age", "sold"], lam=1.0)


def spelled(frame, spelling):
    times = pd.to_datetime(frame.sold, unit="D")
    return frame.assign(sold=times.dt.strftime(spelling) if spelling else times)


def fitted(small, big, **options):
    return fit(small, big, "y", ["age", "sold"], lam=1.0, **options)


def assert_in_days(found):
    assert found.coef.to_dict() == pytest.approx(IN_DAYS.coef.to_dict())


@pytest.mark.parametrize(
    "spelling",
    [
        *("%Y-%m-%d", "%Y/%m/%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d-%m-%y", "%Y%m%d"),
        *("%d %b %Y", "%B %d, %Y", "%d%b%Y", "%d-%b-%y", "%A, %dth of %B %Y", "%Y年%m月%d日"),
        *("%Y-%m-%dT00:00:00+09:00", "%m/%d/%Y 12:00:00 AM", "%Y%m%d000000", "%d%m%Y", None),
        *("%Y%m%d.0", "%a %b %d 00:00:00 UTC %Y", "%d %m %Y"),
    ],
)
def test_a_spelling_is_a_trend_a_day_in_the_fit_and_in_rows_to_predict(spelling):
    small, big = spelled(SMALL, spelling), spelled(BIG, spelling)
    found = fitted(small, csv(big).encode())
    assert_in_days(found)
    assert any("“sold”" in note and "per day" in note for note in found.notes)
    for new in (small[:1], spelled(SMALL[:1], "%Y-%m-%d")):
        assert found.predict(new) == pytest.approx(IN_DAYS.predict(SMALL[:1]))


def test_times_of_day_and_months_in_other_languages():
    texts = ["2021-03-04 18:00", "4. März 2021", "4 de marzo de 2021 6:00 pm", "2021-03", "202103"]
    days = 18_690 + np.array([0.75, 0, 0.75, -3, -3])
    found = fitted(spelled(SMALL, None), spelled(BIG, None))
    assert found.predict({"age": [40] * 5, "sold": texts}) == pytest.approx(
        IN_DAYS.predict({"age": [40] * 5, "sold": days})
    )


def early(frame):
    return frame[pd.to_datetime(frame.sold, unit="D").dt.day <= 12]


def test_ambiguous_dates_are_refused_or_follow_the_other_sample_with_a_warning():
    small, big = spelled(early(SMALL), "%m/%d/%Y"), spelled(BIG, "%m/%d/%Y")
    found = fitted(small, big)
    assert found.coef.to_dict() == pytest.approx(fitted(early(SMALL), BIG).coef.to_dict())
    assert any("month first" in text for text in found.warnings)
    for other in (spelled(early(BIG), "%m/%d/%Y"), spelled(BIG, None)):
        with pytest.raises(InputError, match="“sold” are ambiguous"):
            fitted(small, other)
    with pytest.raises(InputError, match="“sold” are ambiguous"):
        fitted(spelled(SMALL, None), spelled(BIG, None)).predict(small)
    with pytest.raises(InputError, match=r"day first, as .* and the month first"):
        fitted(small, pd.concat([big, spelled(BIG, "%d/%m/%Y")]))


def test_the_end_of_a_stream_settles_the_order_and_a_summary_keeps_it(tmp_path, monkeypatch):
    monkeypatch.setattr(typed, "FRAME_ROWS", 100)
    big = pd.concat([early(BIG), BIG.drop(early(BIG).index)])
    summary = summarize(spelled(big, "%m/%d/%Y"), "y", ["age", "sold"])
    summary.save(path := tmp_path / "big.json")
    assert json.loads(path.read_text())["version"] == 4
    assert_in_days(fit(spelled(SMALL, "%d %b %Y"), path, "y", lam=1.0))
    with pytest.raises(InputError, match="dates in one and numbers"):
        summary + summarize(BIG, "y", ["age", "sold"])


@pytest.mark.parametrize("spelling", ["%Y-%m-%d", "%Y%m%d"])
def test_a_date_is_no_default_predictor(spelling):
    small, big = (read_table(csv(spelled(f, spelling)).encode()) for f in (SMALL, BIG))
    assert list(fit(small, big, "y").coef.index) == ["Intercept", "age"]
    assert_in_days(fitted(small, big))


def test_what_cannot_be_a_trend():
    small, big = spelled(SMALL, "%Y-%m-%d"), spelled(BIG, "%Y-%m-%d")
    with pytest.raises(InputError, match="dates in the big sample, but not in the small"):
        fitted(SMALL, big)
    with pytest.raises(InputError, match="no log"):
        fitted(small, big, logs=["sold"])
    found = fitted(small.assign(sold=small.sold.mask(small.index == 2, "2021-02-30")), big)
    assert found.n == 39 and any("“2021-02-30”" in text for text in found.warnings)
    with pytest.warns(DataWarning, match="such as 2040-01-01 in row 1"):
        found.predict({"age": [40], "sold": ["2040-01-01"]})


def test_large_numbers_that_are_no_dates_stay_numbers():
    small, big = (frame.assign(sold=frame.sold * 1063) for frame in (SMALL, BIG))
    assert fit(small, big, "y", lam=1.0).coef.sold == pytest.approx(IN_DAYS.coef.sold / 1063)


def test_another_period_and_a_date_that_stands_for_none_are_told_as_dates():
    small, big = spelled(SMALL.assign(sold=SMALL.sold + 2000), "%Y-%m-%d"), spelled(BIG, "%Y-%m-%d")
    assert "other periods: “sold” runs from 2026-" in fitted(small, big).warnings[0]
    big.loc[6, "sold"] = "9999-12-31"
    found = fitted(spelled(SMALL, None), big).warnings
    assert "“sold” reaches 9999-12-31 in the big sample, in row 7" in found[0]
