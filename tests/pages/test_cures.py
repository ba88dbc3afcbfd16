"""A warning on what rows or codes mean is cured with one click."""

import numpy as np
import pandas as pd
import pytest

from tests.pair import test_clusters

from .analyst import QUESTION, Analyst, fit


def survey(rows, seed):
    rng = np.random.default_rng(seed)
    frame = pd.DataFrame({"owns": rng.integers(2, size=rows), "mood": rng.integers(1, 6, rows)})
    return frame.assign(y=(2 * frame.owns + frame.mood + rng.normal(size=rows)).round(3))


SMALL, BIG = survey(80, 0), survey(800, 1)


def test_another_coding_is_cured_and_the_cure_undone(visit):
    other = SMALL.assign(owns=2 - SMALL.owns)
    page = Analyst.with_samples(visit, other, BIG)
    page.press("My 1 is their 1, and my 2 their 0")
    assert page.shows(fit(SMALL, BIG, "y"))
    page.press("Undo the recoding")
    assert page.shows(fit(other, BIG, "y"))


def test_stray_codes_become_gaps(visit):
    big = BIG.assign(mood=BIG.mood.mask(BIG.index % 25 == 0, 9))
    page = Analyst.with_samples(visit, SMALL, big)
    page.press("Treat as missing")
    assert page.shows(fit(SMALL, big, "y", missing={"mood": [9]}))


def test_clusters_are_declared(visit):
    small, big = (
        frame.assign(person="p" + frame.person.astype(str) + role).rename(columns={"person": "id"})
        for frame, role in ((test_clusters.SMALL, "s"), (test_clusters.BIG, "b"))
    )
    page = Analyst.with_samples(visit, small, big)
    page.press("Yes: rows with the same “id” belong together")
    assert page.shows(fit(small, big, "y", cluster="id"))
    page.choose(QUESTION, "overall")
    assert "This rests on your 20 clusters alone" in page.text


def test_counted_rows_are_declared(visit):
    small, big = (
        frame.assign(y=(frame.y > 4) * 1).value_counts().rename("n").reset_index()
        for frame in (SMALL, survey(8000, 1))
    )
    page = Analyst.with_samples(visit, small, big)
    page.press("Yes: “n” counts identical rows")
    expected = fit(small, big, "y", family="binary", frequency="n").coef
    assert page.coefficients()["mood"] == pytest.approx(np.exp(expected["mood"]), rel=1e-4)
