"""The finding, against statsmodels, SciPy and simulation."""

import re

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import stats

from core import DataWarning, InputError, fit, summarize
from tests.samples import draw, matrix, pair

from .test_families import both, fitted, glm

SMALL, BIG = pair(60)
RESULT = fit(SMALL, BIG, "y", rule="recalibrated")


def alone(finding):
    return finding.table.set_index("fit").loc["small"].tolist()


def test_the_mean_is_the_average_prediction_beside_the_plain_mean():
    found, plain = RESULT.finding(), stats.ttest_1samp(SMALL.y, 0)
    assert found.estimate == pytest.approx(RESULT.predict(SMALL).mean())
    assert alone(found) == pytest.approx([SMALL.y.mean(), *plain.confidence_interval()])
    low, high = plain.confidence_interval(0.91)
    assert found.low <= low + 1e-9 and high <= found.high + 1e-9
    assert f"about {found.estimate:.2f}" in found.sentence


@pytest.mark.parametrize("events", [0, 1, 30, 80])
def test_a_rate_has_the_exact_interval_and_stays_a_chance(events):
    small, big = both("binary")
    found = fitted("binary", (small.assign(y=1 * (small.index < events)), big)).finding()
    exact = stats.binomtest(events, 80).proportion_ci()
    assert alone(found) == pytest.approx([events / 80, *exact])
    assert 0 <= found.low < found.estimate < found.high <= 1


def test_three_rows_with_no_event_say_what_they_allow():
    small, big = both("binary")
    found = fit(small[:3].assign(y=0), big, "y", [], family="binary").finding()
    assert re.match("Your 3 rows, none of .* cannot say much: .* anything up to 71%", str(found))


def test_a_counts_mean_is_exact_for_tame_counts_and_comes_with_its_rate():
    small, big = both("count")
    found = fitted("count", (small.assign(y=1 + small.index % 2), big)).finding()
    exact = stats.chi2.ppf([0.025, 0.975], [240, 242]) / 2 / 80
    assert alone(found) == pytest.approx([1.5, *exact])
    assert f"That is {found.estimate / small.years.mean():.2g} for each unit" in found.sentence


def test_after_a_log_the_mean_is_geometric_and_an_effect_is_in_percent():
    result = fit(SMALL, BIG, "y", logs=["y", "income"])
    assert alone(result.finding())[0] == pytest.approx(stats.gmean(SMALL.y))
    west, more = result.finding("region[west]"), result.finding("income")
    assert west.estimate == result.coef["region[west]"]
    assert f" {100 * np.expm1(west.estimate):.0f}% higher" in west.sentence
    assert more.table.estimate[0] == pytest.approx(1.1**more.estimate)
    assert more.sentence.startswith("10% more “income”")


def test_over_a_population_it_is_the_regression_estimator():
    population = draw(500, 9).assign(w=np.arange(500) % 4)
    found, own = RESULT.finding(over=population), sm.OLS(SMALL.y, matrix(SMALL)).fit()
    assert found.estimate == pytest.approx(RESULT.predict(population).mean())
    tests = [
        one.t_test(matrix(population).mean(axis=0))
        for one in (own, own.get_robustcov_results("HC2"))
    ]
    wider = max(tests, key=lambda test: test.sd.item())
    assert alone(found) == pytest.approx([wider.effect.item(), *wider.conf_int()[0]])
    assert found.high - found.low < 0.8 * (RESULT.finding().high - RESULT.finding().low)
    weighted = fit(SMALL.assign(w=1), BIG, "y", weights="w")
    expected = np.average(weighted.predict(population), weights=population.w)
    assert weighted.finding(over=population).estimate == pytest.approx(expected)


def test_a_rate_over_a_population_is_by_the_delta_method():
    (small, big), own = both("binary"), glm("binary", both("binary")[0])
    found, chances = fitted("binary", lam=0).finding(over=big), own.predict(matrix(big))
    mean, gradient = chances.mean(), (chances * (1 - chances)) @ matrix(big) / len(big)
    reach = 1.96 * np.sqrt(gradient @ own.cov_params() @ gradient) / (mean * (1 - mean))
    expected = stats.logistic.cdf(stats.logistic.ppf(mean) + np.array([0, -reach, reach]))
    assert alone(found) == pytest.approx(expected, abs=0.006) and len(small) == 80


def test_a_population_with_gaps_warns_and_one_with_no_row_is_refused():
    with pytest.warns(DataWarning, match="1 row with a gap in “age”"):
        RESULT.finding(over=SMALL.assign(age=SMALL.age.mask(SMALL.index == 2)))
    with pytest.raises(InputError, match="no complete row"):
        RESULT.finding(over=SMALL.assign(age=np.nan))
    with pytest.raises(InputError, match="overall mean"):
        RESULT.finding("age", over=SMALL)
    with pytest.raises(InputError, match=r"not one term.*region\[north\]"):
        RESULT.finding("region")


def test_robust_intervals_take_the_larger_of_the_classical_and_hc2_errors():
    small = SMALL.assign(y=SMALL.y + (SMALL.age - 40) ** 2 / 100 * np.resize([1, -1], 60))
    own, table = sm.OLS(small.y, matrix(small)).fit(), fit(small, BIG, "y").intervals(robust=True)
    errors = np.maximum(own.bse, own.HC2_se)
    assert (own.HC2_se > own.bse).any() and (own.HC2_se < own.bse).any()
    assert (table.small_high - table.small).tolist() == pytest.approx(
        errors * stats.t.ppf(0.975, 55)
    )
    found = fit(small, BIG, "y").finding("age")
    assert [found.estimate, found.low, found.high] == pytest.approx(table.loc["age"][:3].tolist())


def test_with_unequal_noise_only_the_robust_interval_covers():
    rng, hits = np.random.default_rng(0), []
    big = summarize({"x": rng.normal(size=999), "y": rng.normal(size=999)}, "y")
    for _ in range(150):
        x = rng.normal(size=100)
        result = fit({"x": x, "y": 0.6 * x + x**2 * rng.normal(size=100)}, big, "y")
        both_ways = result.intervals().loc["x"], result.finding("x")
        hits.append([one.low < 0.6 < one.high for one in both_ways])
    classical, robust = np.mean(hits, axis=0)
    assert classical < 0.8 and robust > 0.88


def test_a_chances_effect_is_in_points():
    small, result = both("binary")[0], fitted("binary")
    west, east = (result.predict(small.assign(region=name)) for name in ("west", "east"))
    found = result.finding("region[west]")
    assert found.estimate == result.coef["region[west]"]
    assert found.table.estimate[0] == pytest.approx((west - east).mean())
    older, younger = (result.predict(small.assign(age=small.age + step)) for step in (5, -5))
    points = 100 * (older - younger).mean()
    assert re.match(
        f"Each extra 10 of “age” .* {points:.0f} points higher", str(result.finding("age"))
    )


def test_a_term_that_only_the_big_sample_informs_is_that_samples():
    result, own = fit(SMALL[SMALL.region != "west"], BIG, "y"), sm.OLS(BIG.y, matrix(BIG)).fit()
    found, expected = result.finding("region[west]"), [own.params.iloc[4], *own.conf_int().iloc[4]]
    assert [found.estimate, found.low, found.high] == pytest.approx(expected)
    assert result.intervals(robust=True).iloc[4, :3].tolist() == pytest.approx(expected)
    assert "it is the big sample's" in found.sentence
    assert "[west] (big sample only)" in result._repr_html_() and "(big sample only)" in repr(
        result
    )


@pytest.mark.parametrize("term", ["Intercept", "age", "age²"])
def test_a_coefficient_that_is_no_effect_by_itself_says_so(term):
    found = fit(SMALL, BIG, "y", products=[("age", "age")]).finding(term)
    assert "no predictor's whole effect" in found.sentence


def test_the_baseline_is_named_and_the_report_opens_with_the_finding(tmp_path):
    result = fit(SMALL, BIG, "y", baseline={"region": "west"})
    assert str(result.finding("region[east]")).startswith("“region = east”, as against “west”")
    result.report(tmp_path / "report.html")
    body = (tmp_path / "report.html").read_text("utf-8").partition("</h1>")[2]
    assert body.lstrip().startswith('<p class="finding"><b>The mean of “y” is about')


def cells(result, term):
    row = re.search(f">{term}</th>(.*?)</tr>", result._repr_html_())[1]
    return re.findall(r">([^<]+)</td>", row)


def test_a_precise_estimate_is_not_rounded_by_its_neighbours_wide_interval():
    rng = np.random.default_rng(1)
    x, z = rng.normal(size=2000), rng.normal(size=12)
    big = pd.DataFrame({"x": x, "y": -168 * x + 100 * rng.normal(size=2000)})
    small = pd.DataFrame({"x": z / 1000, "y": 300 * rng.normal(size=12)})
    assert cells(fit(small, big, "y"), "x")[-2:] == ["−160", "−160"]


@pytest.mark.parametrize(
    ("span", "period", "days", "tick"),
    [
        (3000, "year", 365.25, "2022"),
        (150, "month", 365.25 / 12, "2020-03"),
        (6, "day", 1, "2020-01-03"),
    ],
)
def test_a_dates_effect_is_for_a_period_that_suits_its_span(span, period, days, tick):
    rng = np.random.default_rng(0)
    passed = rng.integers(span, size=400)
    dates = (np.datetime64("2020-01-01") + passed).astype(str)
    rows = pd.DataFrame({"sold": dates, "y": 5 * passed / span + rng.normal(size=400)})
    result = fit(rows[:60], rows[60:], "y", ["sold"])
    found = result.finding("sold")
    assert found.sentence.startswith(f"Each {period} later in “sold” goes with")
    assert found.table.estimate[0] == pytest.approx(days * result.coef["sold"])
    axis = result.plot("data", "sold").layout.xaxis
    place = axis.tickvals[axis.ticktext.index(tick)]
    assert np.datetime64(int(place), "D") == np.datetime64(tick)
