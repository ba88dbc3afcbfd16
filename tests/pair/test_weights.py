"""Survey weights are not precisions."""

import numpy as np
import pandas as pd
import pytest

from core import Summary, fit, summarize
from core.rules.catalog import data_rules
from tests.samples import relative_bias


def surveyed(rng, rows, spread=1.0, shift=0.0):
    frame = pd.DataFrame(rng.normal(size=(rows, 3)), columns=["a", "b", "c"])
    y = frame.sum(axis=1) + shift + rng.normal(size=rows)
    return frame.assign(w=rng.lognormal(0, spread, rows), y=y)


def sandwich(frame):
    x, w = np.column_stack([np.ones(len(frame)), frame[["a", "b", "c"]]]), frame.w.to_numpy()
    bread = np.linalg.inv(x.T * w @ x)
    return bread @ (x.T * w**2 @ x) @ bread


@pytest.fixture(scope="module")
def unbiased():
    rng = np.random.default_rng(0)
    pairs = [(surveyed(rng, 100), surveyed(rng, 400)) for _ in range(400)]
    return [fit(*frames, "y", weights="w", rule="pretest") for frames in pairs]


def test_the_pretest_keeps_its_level(unbiased):
    assert 0.03 <= np.mean([result.lam == 0 for result in unbiased]) <= 0.08


def test_the_estimated_bias_is_small_where_there_is_none(unbiased):
    assert np.median([relative_bias(r) for r in unbiased]) < 0.2


@pytest.fixture(scope="module")
def unweighted():
    rng = np.random.default_rng(1)
    return [fit(surveyed(rng, 100), surveyed(rng, 400), "y", list("abc")) for _ in range(80)]


@pytest.mark.parametrize("rule", ["averaged", "aicc", "bapi", "james_stein_plus", "weighting"])
def test_a_rule_borrows_as_much_as_it_would_without_weights(unbiased, unweighted, rule):
    even = [result.refit(rule=rule) for result in unweighted]
    weighted = [result.refit(rule=rule) for result in unbiased[:80]]
    assert np.mean([r.df for r in weighted]) == pytest.approx(
        np.mean([r.df for r in even]), abs=0.45
    )


def test_both_samples_spread_is_the_sandwich_also_from_added_and_saved_summaries(tmp_path):
    rng = np.random.default_rng(2)
    small, big = surveyed(rng, 50), surveyed(rng, 300, 1.5, 1)
    (summarize(big[:99], "y", weights="w") + summarize(big[99:], "y", weights="w")).save(
        tmp_path / "s"
    )
    for given in (big, Summary.load(tmp_path / "s")):
        model = fit(small, given, "y", weights="w")._model
        fits, to_raw = model.solver.fits, model.samples.design.to_raw
        for frame, spread, size in (
            (small, fits.small_spread, fits.cos),
            (big, fits.big_spread, fits.sin),
        ):
            loads = to_raw @ fits.basis / size
            assert loads @ spread @ loads.T == pytest.approx(sandwich(frame))


def products(frame):
    x = np.column_stack([np.ones(len(frame)), frame[["a", "b", "c"]]])
    return x.T * (frame.w / frame.w.mean()).to_numpy() @ x


def test_the_weighting_rule_allows_for_both_samples_design_effects():
    rng = np.random.default_rng(3)
    small, big = surveyed(rng, 50), surveyed(rng, 60, 1.5, 0.2)
    result = fit(small, big, "y", weights="w", rule="weighting")
    fits, found = result._model.solver.fits, result.table("coefficients")
    metric, gap = products(small), found.big - found.small
    effect = np.trace(metric @ sandwich(big)) / np.trace(metric @ np.linalg.inv(products(big)))
    own = fits.s2 * np.trace(metric @ sandwich(small))
    pull = own / (gap @ metric @ gap + 4 * 50 / 60 * fits.b2 * effect + own)
    assert result.coef.tolist() == pytest.approx((found.small + pull * gap).tolist())


@pytest.mark.parametrize("rule", [rule.name for rule in data_rules()])
def test_nearly_even_weights_cost_what_no_weights_do(rule, rough_checks):
    rng = np.random.default_rng(4)
    small, big = surveyed(rng, 30, 1e-3), surveyed(rng, 200, 1e-3, 0.3)
    weighted, plain = (
        fit(small, big, "y", ["a", "b"], rule=rule, weights=name).cost() for name in ("w", None)
    )
    assert weighted.along_gap == pytest.approx(plain.along_gap, rel=0.05)
