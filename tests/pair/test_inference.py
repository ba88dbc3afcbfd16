import numpy as np
import pytest
import statsmodels.api as sm

from benchmarks.invented import sample as gaussian
from core import fit
from core.pair.inference.held_out import held_out_errors, outcome
from tests.samples import draw, matrix, ols, pair, relative_bias

SMALL, BIG = pair()


def test_classical_intervals_match_statsmodels():
    found, classical = fit(SMALL, BIG, "y", lam=0), sm.OLS(SMALL.y, matrix(SMALL)).fit()
    for columns in (["small_low", "small_high"], ["low", "high"]):
        assert found.intervals()[columns].to_numpy() == pytest.approx(
            classical.conf_int().to_numpy()
        )
    expected = classical.get_prediction(matrix(BIG[:9])).summary_frame().to_numpy()[:, 2:]
    rows = fit(SMALL, BIG, "y").intervals(BIG[:9])
    columns = ["small_low", "small_high", "small_new_low", "small_new_high"]
    assert rows[columns].to_numpy() == pytest.approx(expected)


def test_far_from_the_small_fit_an_interval_ends_where_the_classical_91_percent_one_does():
    far = BIG.assign(y=BIG.y + 5 * BIG.age)
    row = fit(SMALL, far, "y", rule="pooled").intervals().loc["age"]
    assert row.low == pytest.approx(sm.OLS(SMALL.y, matrix(SMALL)).fit().conf_int(0.09).iloc[1, 0])


@pytest.mark.parametrize("d, bias, weighted", [(1, 0, 0), (1, 2.5, 0), (5, 1, 0), (2, 30, 1)])
def test_intervals_cover_and_are_shorter_without_bias(d, bias, weighted):
    rng, hits, widths = np.random.default_rng(d), [], []
    for _ in range(200):
        small = gaussian(rng, 30, np.zeros(d)).assign(w=rng.lognormal(0, weighted, 30))
        big = gaussian(rng, 300, np.eye(d)[-1] * bias * np.sqrt(d / 30))
        row = fit(small, big, "y", weights="w").intervals().iloc[-1]
        hits.append(row.low <= 0 <= row.high)
        widths.append((row.high - row.low) / (row.small_high - row.small_low))
    assert 0.88 <= np.mean(hits) <= 0.99
    assert bias or np.mean(widths) < 0.95


def outcomes(bias, runs, **options):
    rng, found = np.random.default_rng(5), []
    for _ in range(runs):
        small, big = gaussian(rng, 30, np.zeros(10)), gaussian(rng, 300, np.full(10, bias))
        model = fit(small, big, "y", **options)._model
        errors = held_out_errors(model.samples.problem, model.options, rivals=False)
        found.append(outcome(errors, len(small)))
    return {outcome: found.count(outcome) / runs for outcome in ("helped", "hurt")}


def test_the_verdict_is_seldom_wrong_and_often_decided():
    useful, harmful = outcomes(0, 30, rule="pooled"), outcomes(0.7, 30, rule="pooled")
    assert useful["hurt"] == 0 and useful["helped"] > 0.15
    assert harmful["helped"] == 0 and harmful["hurt"] > 0.6
    assert outcomes(3, 30)["helped"] <= 0.1


def test_the_verdicts_errors_come_from_refits_that_never_see_the_fold():
    found = fit(SMALL[:10], BIG, "y", ["age"], rule="aicc")
    table = found.verdict().table.set_index("method")
    xs, xb = matrix(SMALL[:10])[:, :2], matrix(BIG)[:, :2]
    errors = {"fit": [], "big_only": [], "pooled_indicator": []}
    for i in range(10):
        rest = SMALL[:10].drop(i)
        errors["fit"].append(xs[i] @ fit(rest, BIG, "y", ["age"], rule="aicc").coef)
        errors["big_only"].append(xs[i] @ ols(xb, BIG.y))
        x = np.block([[np.delete(xs, i, 0), np.zeros((9, 1))], [xb, np.ones((400, 1))]])
        errors["pooled_indicator"].append(xs[i] @ ols(x, np.r_[rest.y, BIG.y])[:2])
    for name, predictions in errors.items():
        assert table.error[name] == pytest.approx(
            np.mean((SMALL.y[:10] - predictions) ** 2), rel=1e-4
        )


def test_the_verdict_weighs_held_out_rows_and_allows_for_overlapping_folds():
    weights = np.geomspace(1, 30, 10)
    weights /= weights.mean()
    found = fit(SMALL[:10].assign(w=weights), BIG, "y", [], weights="w", rule="pooled")
    y, losses = SMALL.y[:10].to_numpy(), []
    for i in range(10):
        total, weight = weights @ y - weights[i] * y[i], 10 - weights[i]
        means = np.array([(total + BIG.y.sum()) / (weight + 400), total / weight])
        losses.append(weights[i] * (y[i] - means) ** 2)
    error, table = np.mean(losses, axis=0), found.verdict().table
    assert table.error[:2].tolist() == pytest.approx(error)
    se = np.std((losses / error) @ [1, -1], ddof=1) * np.sqrt(1 / 10 + 1 / 9)
    assert table.high[0] == pytest.approx(error[0] / error[1] * np.exp(2.262157 * se))


def test_the_estimated_relative_bias_is_the_gap_less_its_noise():
    xs, xb = matrix(SMALL), matrix(BIG)
    one, other = sm.OLS(SMALL.y, xs).fit(), sm.OLS(BIG.y, xb).fit()
    size = np.sum((xs @ (other.params - one.params)) ** 2)
    noise = np.trace(xs.T @ xs @ (one.cov_params() + other.cov_params()))
    expected = np.sqrt((size - noise) / (5 * one.scale))
    assert relative_bias(fit(SMALL, BIG, "y")) == pytest.approx(expected)


def test_a_fit_that_borrows_nothing_says_so():
    assert "neither helped nor hurt" in fit(SMALL, BIG, "y", lam=0).verdict().sentence


@pytest.mark.parametrize(
    "small, big, words",
    [
        (SMALL.assign(income=SMALL.income / 1000), BIG, "units of “income”"),
        (SMALL.assign(age=SMALL.age * 2.54), BIG, "units of “age”"),
        (BIG[:7], BIG, "7 rows of the small sample's 7 also occur"),
        (SMALL.assign(y=SMALL.y > 9).astype({"y": int}), BIG.assign(y=BIG.index % 2), "binary"),
        (SMALL.assign(y=np.exp(SMALL.y)), BIG.assign(y=np.exp(BIG.y)), "skewed"),
        (SMALL.assign(age=[-999, *SMALL.age[1:]]), BIG, "code for a missing value"),
        (SMALL.assign(region=SMALL.region.str[0]), BIG, "share no category"),
    ],
)
def test_warnings(small, big, words):
    assert words in " ".join(fit(small, big, "y").notes)


def test_a_curved_response_is_noticed():
    small, big = (f.assign(y=f.y + np.tanh((f.age - 50) / 8) * 20) for f in (SMALL, BIG))
    assert "curve" in " ".join(fit(small, big, "y").notes)


@pytest.mark.parametrize("seed", range(10))
def test_ordinary_samples_raise_no_warning_even_when_coarse(seed):
    small, big = draw(40, seed), draw(3000, seed + 50)
    assert fit(small, big, "y").notes == []
    coarse = [f.assign(y=f.y.round(), age=f.age.round(-1)) for f in (small, big)]
    assert "also occur" not in " ".join(fit(*coarse, "y", ["age", "region"]).notes)


def test_predictions_keep_their_rows_and_name_gaps_and_new_categories():
    found, rows = fit(SMALL, BIG, "y"), BIG[:4].drop(columns="y").set_axis([9, 3, 3, 1])
    clean = found.predict(rows)
    assert clean == pytest.approx(matrix(rows) @ found.coef)
    rows.iloc[1, 0], rows.iloc[2, 2] = np.nan, "south"
    with pytest.warns(UserWarning) as said:
        predictions = found.predict(rows)
    assert "gap in “age” (row 2)" in str(said[0].message) and "“south”" in str(said[1].message)
    assert predictions[[0, 3]] == pytest.approx(clean[[0, 3]]) and np.isnan(predictions[1])
    each = found.predict(rows.iloc[[2, 2, 2]].assign(region=["east", "north", "west"]))
    assert predictions[2] == pytest.approx(each.mean(), abs=0.01)


@pytest.mark.parametrize(("less", "cure"), [(0, "A log may help"), (1e4, "Look for outliers")])
def test_a_log_is_advised_only_where_there_is_one(less, cure):
    small, big = (frame.assign(y=np.exp(frame.y) - less) for frame in (SMALL, BIG))
    assert any(cure in text for text in fit(small, big, "y").warnings)
