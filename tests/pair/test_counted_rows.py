"""`frequency` and `trials` give the expanded table's fit."""

import json

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from core import Summary, fit, suggest_predictors, summarize
from core.cli import main
from tests.samples import csv, matrix, pair

from .test_families import PREDICTORS, both


def counted(frame, seed):
    rng = np.random.default_rng(seed)
    return frame.assign(k=rng.integers(1, 5, len(frame)), w=rng.uniform(1, 3, len(frame)))


def expanded(frame):
    return frame.loc[frame.index.repeat(frame.k)].drop(columns="k").reset_index(drop=True)


def tables(family):
    frames = pair(25, 200) if family == "linear" else both(family, 30, 300)
    return [counted(frame, seed) for seed, frame in enumerate(frames)]


def fits(family, **options):
    frames, model = tables(family), {"family": family, **options}
    own = fit(*frames, "y", PREDICTORS, frequency="k", **model)
    return own, fit(*map(expanded, frames), "y", PREDICTORS, **model)


def same(one, other):
    pd.testing.assert_frame_equal(one, other, rtol=1e-5, atol=1e-8, check_dtype=False)


@pytest.mark.parametrize(
    "options",
    [{"rule": rule} for rule in ("averaged", "aicc", "loo", "cv5", "pretest", "bapi", "weighting")]
    + [
        {"penalty": "prediction_l1", "lam": 0.3},
        {"penalty": "coefficient_l1"},
        {"penalty": "coefficient_l2", "lam": 3, "tau": "estimate"},
    ]
    + [{"rule": rule, "weights": "w"} for rule in ("recalibrated", "loo")],
    ids=str,
)
def test_each_rule_sees_the_expanded_table(options):
    own, whole = fits("linear", **options)
    assert (own.n, own.N) == (whole.n, whole.N) and own.df == pytest.approx(whole.df, rel=1e-5)
    same(own.intervals(robust=True), whole.intervals(robust=True))


@pytest.mark.parametrize(
    ("family", "options"), [("linear", {}), ("binary", {}), ("count", {"exposure": "years"})]
)
def test_all_that_is_said_of_the_fit_is_the_expanded_tables(family, options):
    own, whole = fits(family, rule="recalibrated", **options)
    for term in (None, "age", "region[west]"):
        same(own.finding(term).table, whole.finding(term).table)
    for name in ("effects", "differences", "ranges", "calibration", "tuning"):
        same(own.table(name), whole.table(name))
    same(own._model.held_out, whole._model.held_out)
    assert own.gain().ratio == pytest.approx(whole.gain().ratio, rel=0.03)
    assert own.cost().along_gap == pytest.approx(whole.cost().along_gap, rel=0.1)
    assert f"{own.n} cases" in own.finding().sentence


def test_the_cost_of_cross_validation_allows_for_the_scatter_within_rows():
    risks = [result.cost().table.risk[:10] for result in fits("linear", rule="loo")]
    assert risks[0].tolist() == pytest.approx(risks[1].tolist(), abs=0.1)


def dosed(seed, size, shift=0.0):
    rng, dose = np.random.default_rng(seed), np.arange(8.0)
    treated = rng.integers(size, 2 * size, 8)
    cured = rng.binomial(treated, 1 / (1 + np.exp(2 - shift - 0.5 * dose)))
    return pd.DataFrame({"dose": dose, "cured": cured, "treated": treated})


def test_trials_match_statsmodels():
    small, big = dosed(0, 10), dosed(1, 200, 0.5)
    result = fit(small, big, "cured", family="binary", trials="treated", lam=0)
    outcomes = np.column_stack([small.cured, small.treated - small.cured])
    own = sm.GLM(outcomes, sm.add_constant(small.dose), sm.families.Binomial()).fit(tol=1e-13)
    found = result.intervals()[["small", "small_low", "small_high"]].to_numpy()
    assert found == pytest.approx(np.column_stack([own.params, own.conf_int()]), rel=1e-5)
    assert result.finding().estimate == pytest.approx(small.cured.sum() / small.treated.sum())
    assert f"{small.treated.sum()} trials" in result.finding().sentence and not result.warnings


def test_frequencies_match_statsmodels():
    small, big = tables("linear")
    own = sm.GLM(small.y, matrix(small), freq_weights=small.k).fit(use_t=True)
    found = fit(small, big, "y", PREDICTORS, frequency="k").intervals()
    assert found[["small_low", "small_high"]].to_numpy() == pytest.approx(own.conf_int().to_numpy())


def test_a_billion_cases_are_never_written_out(tmp_path):
    small, big = dosed(0, 10**9), dosed(1, 10**10, 0.5)
    result = fit(small, big, "cured", family="binary", trials="treated")
    assert result.n == small.treated.sum() and result.coef["dose"] == pytest.approx(0.5, abs=1e-3)
    result.report(tmp_path / "report.html")
    folds = result._model.samples.problem.folds(10, 0)
    shares = sum(np.bincount(fold.rows, fold.shares) for fold in folds)
    assert shares == pytest.approx(1) and folds[0].shares == pytest.approx(0.1, abs=1e-3)


def test_a_saved_summary_and_the_commands_take_trials(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    small, big = dosed(0, 10), dosed(1, 200, 0.5)
    for name, frame in (("small", small), ("big", big)):
        (tmp_path / f"{name}.csv").write_text(csv(frame))
    flags = "--response cured --family binary --trials treated"
    assert main(f"summarize big.csv {flags} --output big.json".split()) == 0
    assert (
        Summary.load("big.json").N == summarize(big, "cured", family="binary", trials="treated").N
    )
    capsys.readouterr()
    assert main(["fit", "small.csv", "big.json", "--response", "cured", "--json"]) == 0
    expected = fit(small, big, "cured", family="binary", trials="treated").coef.to_dict()
    assert json.loads(capsys.readouterr().out)["coef"] == pytest.approx(expected)


def test_predictors_are_suggested_for_the_cases_and_not_for_the_rows():
    rng = np.random.default_rng(0)
    cases = pd.DataFrame(rng.integers(2, size=(4000, 3)), columns=["p", "q", "r"])
    cases["y"] = rng.binomial(1, 0.2 + 0.2 * cases.sum(axis=1))
    parts = cases[:200], cases[200:]
    counted = [part.value_counts().rename("n").reset_index() for part in parts]
    tried = [part.groupby(["p", "q", "r"]).y.agg(y="sum", n="size").reset_index() for part in parts]
    assert suggest_predictors(*counted, "y", frequency="n") == ["p", "q", "r"]
    assert suggest_predictors(*tried, "y", trials="n") == ["p", "q", "r"]
