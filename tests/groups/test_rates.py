"""Groups with a yes/no or count response, against quadrature, statsmodels and simulation."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import stats

from benchmarks.rates import BATTING, invented, one_row_each
from core import DataWarning, InputError, fit_groups, read_table
from core.cli import main
from core.families import FAMILIES
from core.files import typed
from core.groups.rates import passes
from tests.samples import csv

BOTH = pytest.mark.parametrize("family", ["binary", "count"])
GLM = {"binary": sm.families.Binomial(), "count": sm.families.Poisson()}
OUT_OF = {"binary": "trials", "count": "exposure"}


def made(family, groups=12, rows=30, level=0.6, dispersion=1, seed=0):
    rng = np.random.default_rng(seed)
    return invented(rng, family, np.full(groups, rows), 2, 0.3, level, dispersion)[0]


def fitted(table, family, **options):
    return fit_groups(table, "group", "y", family=family, **options)


def totals(family, events, sizes):
    table = {"group": range(len(events)), "y": events, "n": sizes}
    return fitted(table, family, **{OUT_OF[family]: "n"})


def by_quadrature(family, events, sizes):
    """Each group's posterior mean rate, with no approximation of the likelihood."""
    kind, links = FAMILIES[family], np.linspace(-8, 4, 601)
    rates, events, sizes = kind.mean(links), events[:, None], sizes[:, None]
    likelihood = stats.poisson.pmf(events, sizes * rates)
    if family == "binary":
        likelihood = stats.binom.pmf(events, sizes, rates)
    unit = sizes.mean() * kind.variance(events.sum() / sizes.sum())
    means, weights = [], []
    for sd in np.geomspace(0.03, 4, 30):
        prior = stats.norm.pdf(links[:, None], np.linspace(-4, 0, 81), sd)
        each = likelihood @ prior + 1e-300
        root = sd * np.sqrt(unit)
        weights.append(np.log(each).sum(axis=0) + np.log(root / (1 + root) ** 2) - sd**2 / 8)
        means.append((likelihood * rates) @ prior / each)
    weights = np.exp(weights - np.max(weights))
    return np.einsum("sm,sgm->g", weights, means) / weights.sum()


@BOTH
def test_one_row_a_group_gives_the_posterior_mean(family):
    events = np.array([0, 0, 1, 2, 3, 12, 5, 20, 9, 1, 4, 30])
    sizes = np.array([5, 40, 30, 2, 20, 40, 60, 70, 25, 50, 45, 200])
    found = totals(family, events, sizes).groups
    assert found.own_mean.tolist() == pytest.approx(events / sizes)
    assert found["mean"].to_numpy() == pytest.approx(by_quadrature(family, events, sizes), rel=0.05)
    assert ((0 < found.low) & (found.low < found["mean"]) & (found["mean"] < found.high)).all()


def test_the_batters_later_averages_bear_borrowing_out():
    later = read_table(BATTING).set_index("Batter")["Rest of the season"]
    result = fit_groups(BATTING, "Batter", "Hits", [], family="binary", trials="At-bats")
    errors = result.groups[["mean", "own_mean"]].sub(later, axis=0).pow(2).sum()
    assert errors["mean"] < 0.35 * errors["own_mean"]
    assert result.answer().startswith(
        "Overall, “Hits” is 26.5% of “At-bats”. Allowing for nothing else, chance"
    )


@BOTH
def test_large_groups_keep_their_own_likelihood_fits(family):
    table = made(family, 6, 3000)
    table["x0"] *= 1 + table.group / 3
    result = fitted(table, family)
    for group, own in table.groupby("group"):
        expected = sm.GLM(own.y, sm.add_constant(own[["x0", "x1"]]), GLM[family]).fit()
        assert result.alone.iloc[group].tolist() == pytest.approx(expected.params, abs=1e-4)
        assert (
            np.abs(result.coef.iloc[group].to_numpy() - expected.params) < 2.5 * expected.bse
        ).all()


def test_a_group_that_separates_has_no_fit_of_its_own():
    table = made("binary")
    table["y"] = table.y.mask(table.group == 0, 0).mask(table.group == 1, (table.x0 > 0) * 1)
    table["y"] = table.y.mask(table.group == 2, 1)
    result = fitted(table, "binary")
    assert result.alone.isna().all(axis=1).tolist() == [True] * 3 + [False] * 9
    assert result.groups.own_mean.iloc[[0, 2]].tolist() == [0, 1]
    assert result.groups[["low", "mean", "high"]].stack().between(0.001, 0.999).all()


def test_a_category_with_no_events_is_fitted():
    table = made("binary")
    result = fitted(
        table.assign(kind=np.where(table.y.eq(0) & (table.index < 50), "b", "a")), "binary"
    )
    assert -8 < result.common["kind[b]"] < -2 and not result.warnings


def test_an_adjusted_count_is_observed_over_expected_times_the_overall_rate():
    table = made("count").assign(time=lambda own: 1 + own.index % 3)
    table["x0"] += table.group / 4
    result = fitted(table, "count", exposure="time")
    expected = table.time * np.exp(table[["x0", "x1"]] @ result.common[1:])
    expected = expected.groupby(table.group).sum() * table.y.sum() / expected.sum()
    overall, groups = table.y.sum() / table.time.sum(), result.groups
    predicted = np.bincount(table.group, result.predict(table))
    assert groups.own_mean.tolist() == pytest.approx(
        groups.events / expected.values * overall, 2e-3
    )
    assert groups["mean"].tolist() == pytest.approx(predicted / expected * overall, rel=0.01)
    assert result.predict(table.assign(time=2 * table.time)) == pytest.approx(
        2 * result.predict(table)
    )


def test_a_hard_mix_is_not_held_against_a_group():
    rng = np.random.default_rng(0)
    table = pd.DataFrame({"group": np.arange(8000) // 1000})
    table["frail"] = (rng.random(8000) < 0.1 + table.group / 9) * 1
    table["y"] = (rng.random(8000) < 0.1 + 0.4 * table.frail) * 1
    groups = fitted(table, "binary").groups
    assert np.ptp(groups.events / groups["size"]) > 0.25
    assert groups.own_mean.tolist() == pytest.approx([table.y.mean()] * 8, abs=0.04)
    assert ((groups.low < table.y.mean()) & (table.y.mean() < groups.high)).all()


def test_trials_and_frequencies_stand_for_their_rows():
    table = made("binary").assign(x0=lambda own: own.x0.round()).drop(columns="x1")
    expected = fitted(table, "binary").groups
    trials = table.groupby(["group", "x0"]).y.agg(y="sum", n="size").reset_index()
    counted = table.value_counts().reset_index(name="n")
    for found in (fitted(trials, "binary", trials="n"), fitted(counted, "binary", frequency="n")):
        pd.testing.assert_frame_equal(found.groups, expected, rtol=1e-6)


def test_survey_weights_count_for_what_they_are_worth():
    """Half of the rows weigh next to nothing, and the other half's common size is no matter."""
    table = made("binary", rows=60)
    found = fitted(table.assign(w=np.where(table.index % 2, 1e-9, 70)), "binary", weights="w")
    columns = ["own_mean", "mean", "low", "high"]
    expected = fitted(table[::2], "binary").groups[columns]
    pd.testing.assert_frame_equal(found.groups[columns], expected, rtol=1e-5)


@BOTH
def test_a_file_and_dask_agree_with_rows_that_are_held(family, monkeypatch, tmp_path):
    table = made(family).assign(x1=lambda own: own.x1.mask(own.index % 40 == 39))
    expected = fitted(table, family, gaps="keep").groups
    (tmp_path / "t.csv").write_text(csv(table))
    monkeypatch.setattr(passes, "HELD_NUMBERS", 0)
    monkeypatch.setattr(typed, "FRAME_ROWS", 130)
    spread = pytest.importorskip("dask.dataframe").from_pandas(table, npartitions=2)
    for given in (table, spread, tmp_path / "t.csv"):
        done = []
        found = fitted(given, family, gaps="keep", progress=done.append)
        pd.testing.assert_frame_equal(found.groups, expected, rtol=1e-6)
    assert 3 < len(done) <= 9 and done == sorted(done) and done[-1] == 1  # a call for each pass


@pytest.mark.parametrize("place", ["idxmin", "idxmax"])
def test_the_dispersion_is_pearsons_about_the_pooled_slopes(place):
    """One large count is in the middle of the predictors, or at their edge."""
    table = made("count", 20, 60, dispersion=3)
    table.loc[(table.x0**2 + table.x1**2).agg(place), "y"] = 25
    x = table[["x0", "x1"]].to_numpy()
    pooled = sm.GLM(table.y, sm.add_constant(x), GLM["count"]).fit().mu
    means = (
        pooled * (np.bincount(table.group, table.y) / np.bincount(table.group, pooled))[table.group]
    )
    centred, squares = x - np.average(x, 0, pooled), (table.y - means) ** 2
    leverage = (centred @ np.linalg.inv(centred.T * pooled @ centred) * centred).sum(axis=1)
    expected = max((squares / means).sum() / (1200 - 22), leverage @ squares / (leverage @ means))
    result = fitted(table, "count")
    assert result._model.spread.dispersion == pytest.approx(expected, rel=0.02)
    assert any("times the variance" in note for note in result.notes)


@pytest.mark.parametrize(("family", "rate", "dispersion"), [("binary", 0.03, 1), ("count", 1.5, 4)])
def test_the_intervals_cover_on_average(family, rate, dispersion):
    rng, hits = np.random.default_rng(0), []
    for _ in range(6):
        table, truth = invented(rng, family, rng.integers(5, 60, 200), 1, rate, 0.9, dispersion)
        found = fitted(table, family).groups
        hits.append(((found.low <= truth) & (truth <= found.high)).mean())
    assert 0.93 <= np.mean(hits) <= 0.975


def test_rare_events_do_not_hide_the_true_spread():
    table = one_row_each(np.random.default_rng(0), 3000, 0.3, 1)[0]
    spread = fitted(table, "count", exposure="exposure")._model.spread
    assert (spread.centre, spread.level) == pytest.approx((0, 1), abs=0.12)


@BOTH
def test_held_out_errors_are_those_of_new_rows(family):
    table = made(family, 150, 140, level=1)
    place, kind = table.index % 140, FAMILIES[family]
    errors = fitted(table[place < 50], family).held_out.set_index("strength").error
    train, test = table[place < 40], table[place >= 50]
    pooled = sm.GLM(train.y, sm.add_constant(train[["x0", "x1"]]), GLM[family]).fit()
    guesses = (
        fitted(train, family).predict(test),
        pooled.predict(sm.add_constant(test[["x0", "x1"]])),
    )
    expected = [kind.deviance(test.y.to_numpy(), np.asarray(guess)).mean() for guess in guesses]
    assert errors[[1, np.inf]].tolist() == pytest.approx(expected, rel=0.04)
    assert errors.idxmin() in (0.5, 1, 2) and errors[0] > 1.03 * errors[1]


def test_a_single_count_is_held_out_by_parts():
    rng = np.random.default_rng(0)
    table, truth = one_row_each(rng, 1500, 10, 0.4)
    result = fitted(table, "count", exposure="exposure")
    most = table.assign(y=rng.binomial(table.y, 0.8), exposure=0.8 * table.exposure)
    guess = fitted(most, "count", exposure="exposure").predict(table) / 5
    fresh = rng.poisson(truth * table.exposure.to_numpy() / 5, (10, 1500))
    expected = FAMILIES["count"].deviance(fresh, guess).mean()
    assert result.held_out.set_index("strength").error[1] == pytest.approx(expected, rel=0.04)


@BOTH
def test_the_path_runs_smoothly_from_own_rates_to_the_overall_one(family):
    table = made(family, rows=60)
    result = pickle.loads(pickle.dumps(fitted(table, family)))
    path = result.path
    assert path[1].tolist() == pytest.approx(result.groups["mean"].tolist())
    assert path[0.01].tolist() == pytest.approx(result.groups.own_mean.tolist(), abs=0.005)
    assert (path[100] - table.y.mean()).abs().max() < 0.15 * (path[0] - table.y.mean()).abs().max()
    assert path.std().is_monotonic_decreasing


def test_a_far_rate_is_named():
    events = np.random.default_rng(0).binomial(200, 0.1, 40)
    assert not totals("binary", events, [200] * 40).warnings
    events[7] = 90
    assert [text[:13] for text in totals("binary", events, [200] * 40).warnings] == [
        "The group “7”"
    ]


def test_an_unseen_group_gets_the_common_rate():
    result = totals("binary", [1, 5, 9], [20] * 3)
    with pytest.warns(DataWarning, match="no group “new”"):
        found = result.predict({"group": ["new", "2"]})
    assert found == pytest.approx(
        [stats.logistic.cdf(result.common.item()), result.groups["mean"]["2"]]
    )


@BOTH
def test_a_rate_that_is_fitted_as_a_measurement_warns(family):
    table = made(family)
    assert f'family="{family}"' in fit_groups(table, "group", "y").warnings[0]
    assert not fit_groups(table.assign(y=table.y + table.x0), "group", "y").warnings


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"predictors": []}, "trials= with"),
        ({"predictors": [], "family": "count"}, "exposure= with"),
        ({"family": "binary", "trials": "few"}, "Row 2 .* more than its trials"),
        ({"trials": "n"}, 'goes with family="binary"'),
    ],
)
def test_refusals_name_the_cure(options, message):
    table = {"group": list("abcd"), "y": [1, 5, 7, 3], "n": [10] * 4, "few": [4] * 4}
    with pytest.raises(InputError, match=message):
        fit_groups(table, "group", "y", **options)


def test_the_command_takes_trials_and_several_columns(tmp_path, capsys):
    table = pd.DataFrame(
        {"state": list("AABB"), "county": list("xyxy"), "y": [1, 5, 7, 3], "n": 10}
    )
    table.to_csv(path := tmp_path / "t.csv", index=False)
    flags = "--response y --family binary --trials n --json --group state county"
    assert main(["fit-groups", *flags.split(), str(path)]) == 0
    expected = fit_groups(table, ["state", "county"], "y", family="binary", trials="n")
    assert json.loads(capsys.readouterr().out)["groups"] == expected.groups.to_dict("index")


def test_a_single_event_leaves_a_sensible_interval():
    """It has no need to reach past what the group's own 1 of 20 allows."""
    groups = totals("binary", [1] + [0] * 30, [20] * 31).groups
    assert groups.high.max() < stats.binomtest(1, 20).proportion_ci().high
    assert groups.low.iloc[0] > 1e-5 and groups["mean"].iloc[0] < 0.01


def test_with_rare_events_an_interval_reaches_further_down_than_up():
    table, truth = one_row_each(np.random.default_rng(0), 4000, 1.5, 1)
    groups = fitted(table, "count", exposure="exposure").groups
    assert (truth < groups.low).mean() < 0.035 and (truth > groups.high).mean() < 0.035


@pytest.mark.parametrize("seed", [1, 4])
def test_a_long_tailed_predictor_does_not_keep_a_count_from_settling(seed):
    table = invented(np.random.default_rng(seed), "count", np.full(30, 20), 2, 2, 0.5)[0]
    result = fitted(table.assign(x0=np.exp(2 * table.x0)), "count")
    assert not any("come to rest" in text for text in result.warnings)


def test_the_likelihood_without_rows_has_the_right_curvature_far_from_its_anchor():
    table = made("count", 4, 400)
    estimates = fitted(table, "count")._model.estimates
    likelihood = estimates.likelihood
    moved = likelihood.last_fit + np.array([1.5, 0, 0])
    own, design = table[table.group == 0], fitted(table, "count")._model.design
    x = design.matrix({name: own[name].to_numpy() for name in ("x0", "x1")}, 400)
    expected = x.T * np.exp(x @ moved[0]) @ x / estimates.last.dispersion
    assert likelihood.working(moved)[0, :-1, :-1] == pytest.approx(expected)


def test_groups_of_all_or_nothing_are_not_taken_for_certainties():
    groups = totals("binary", [0, 10, 0, 10, 0, 7], [10, 10, 5, 10, 3, 7]).groups
    assert groups["mean"].between(0.02, 0.98).all()
