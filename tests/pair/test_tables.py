"""Each table of a fit, against the same numbers worked out from the rows."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from core import fit, summarize
from tests.samples import NAMES, matrix, ols, pair, stacked

SMALL, BIG = pair()
XS, XB = matrix(SMALL), matrix(BIG)
BOTH = pd.concat([SMALL, BIG])
RESULT = fit(SMALL, BIG, "y")
FITS = {
    "small": ols(XS, SMALL.y),
    "big": ols(XB, BIG.y),
    "pooled": ols(matrix(BOTH), BOTH.y),
    "enriched": RESULT.coef.to_numpy(),
}


@pytest.mark.parametrize("name", FITS)
def test_coefficients(name):
    assert RESULT.table("coefficients")[name].tolist() == pytest.approx(FITS[name])


@pytest.mark.parametrize("name", FITS)
def test_effects_are_per_standard_deviation_or_category(name):
    coef, table = FITS[name], RESULT.table("effects")
    level = XS.mean(axis=0) @ coef - SMALL.y.mean()
    per_sd = coef[1:3] * matrix(BOTH).std(axis=0)[1:3]
    assert table.term.tolist() == ["Level", *NAMES[1:]]
    assert table[name].tolist() == pytest.approx([level, *per_sd, *coef[3:]], abs=1e-9)


def test_differences_match_the_two_separate_regressions():
    table = RESULT.table("differences").set_index("term")
    one, other = (sm.OLS(frame.y, matrix(frame)).fit() for frame in (SMALL, BIG))
    row = table.loc["region[west]"]
    assert row.difference == pytest.approx(other.params.iloc[4] - one.params.iloc[4])
    se = np.hypot(one.bse.iloc[4], other.bse.iloc[4])
    assert row.high - row.low == pytest.approx(2 * 2.030108 * se)  # t on 35 degrees of freedom


@pytest.mark.parametrize("big", [BIG, summarize(BIG[:90], "y") + summarize(BIG[90:], "y")])
def test_ranges_are_each_samples_own(big):
    table = fit(SMALL, big, "y").table("ranges").set_index(["sample", "term"])
    for sample, frame in (("small", SMALL), ("big", BIG)):
        for column in ("age", "income", "y"):
            row, values = table.loc[sample, column], frame[column]
            expected = np.array([values.min(), values.mean(), values.max()])
            scaled = (expected - BOTH[column].mean()) / BOTH[column].std(ddof=0)
            assert row[["low", "mean", "high"]].tolist() == pytest.approx(expected)
            assert row[["low_z", "mean_z", "high_z"]].tolist() == pytest.approx(scaled)


def test_residuals_are_observed_less_predicted():
    table = RESULT.table("residuals")
    predicted = matrix(BOTH) @ RESULT.coef
    assert table["sample"].tolist() == ["small"] * 40 + ["big"] * 400
    assert table.fitted.tolist() == pytest.approx(predicted)
    assert table.residual.tolist() == pytest.approx((BOTH.y - predicted).tolist())


def test_tuning_has_the_rules_own_criterion_or_else_leave_one_out():
    row = fit(SMALL, BIG, "y", rule="bic").table("tuning").iloc[20]
    coef, _ = stacked(XS, SMALL.y, XB, BIG.y, XS, row.lam)
    fitness = 40 * np.log(np.sum((SMALL.y - XS @ coef) ** 2) / 35)
    assert row.criterion == pytest.approx(fitness + 40 + np.log(40) * row.df)
    row, errors = RESULT.table("tuning").iloc[20], []
    for i in range(40):
        coef, _ = stacked(np.delete(XS, i, 0), SMALL.y.drop(i), XB, BIG.y, XS, row.lam)
        errors.append(SMALL.y[i] - XS[i] @ coef)
    assert row.criterion == pytest.approx(np.mean(np.square(errors)))


def test_ranges_say_what_their_unit_is_in_standard_deviations():
    small, big = pair()
    west = pd.concat([small, big]).region == "west"
    row = fit(small, big, "y").table("ranges").query("term == 'region[west]'").iloc[0]
    assert row.low_z * row.z_unit == pytest.approx(-west.mean() / west.std(ddof=0))
