"""Sizes and spreads that are reported, against the same worked out from the rows."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from core import fit
from tests.samples import matrix, ols, pair


def test_ranges_for_new_counts_hold_overdispersed_counts():
    rng = np.random.default_rng(0)
    small, big, new = (
        pd.DataFrame({"y": rng.negative_binomial(4, 1 / 6, rows)}) for rows in (400, 3000, 4000)
    )
    ends = fit(small, big, "y", [], family="count").intervals(new.assign(z=1)[:1]).iloc[0]
    assert 0.94 < new.y.between(ends.new_low, ends.new_high).mean() < 0.99


def test_a_relative_bias_of_one_is_the_small_fits_typical_standard_error():
    small, big = pair()
    x, table = matrix(small), fit(small, big, "y").cost().table.query("relative_bias == 1")
    noise = ((small.y - x @ ols(x, small.y)) ** 2).sum() / (40 - 5)
    leverage = np.diag(x @ np.linalg.pinv(x))
    assert table.bias.tolist() == pytest.approx([np.sqrt(noise * leverage.mean())] * 4)


def weighted_means():
    rng = np.random.default_rng(0)
    small = pd.DataFrame({"y": rng.normal(size=12), "w": np.resize([0.2, 0.3, 2.5], 12)})
    return small, pd.DataFrame({"y": rng.normal(5, size=300)}), np.average(small.y, weights=small.w)


def test_uneven_weights_leave_fewer_degrees_of_freedom():
    small, big, mean = weighted_means()
    ends = fit(small, big, "y", [], weights="w").intervals().iloc[0]
    effect = (small.w**2).mean()
    noise = small.w @ (small.y - mean) ** 2 / (12 - effect)
    reach = stats.t.ppf(0.975, 11 / effect) * np.sqrt(noise * effect / 12)
    assert [ends.small_low, ends.small_high] == pytest.approx([mean - reach, mean + reach])


def test_an_l1_penalty_on_predictions_counts_each_row_by_its_weight():
    """Σw(y − β)² + λ·Σw·|γ| is least at λ/2 from the weighted mean, if the big one is far off."""
    small, big, mean = weighted_means()
    result = fit(small, big, "y", [], weights="w", penalty="prediction_l1", lam=0.6)
    assert result.coef.item() == pytest.approx(mean + 0.3)


def test_one_weight_never_pulls_further_than_pooling_at_that_tau():
    small, big = pd.DataFrame({"y": [-3.0, 0, 3, -1, 1]}), pd.DataFrame({"y": [-0.9, 1.1] * 50})
    result = fit(small, big, "y", [], rule="weighting_bapi", tau=0.05)
    pooled = np.average([*small.y, *big.y], weights=[1] * 5 + [0.05] * 100)
    assert result.coef.item() == pytest.approx(pooled)


def test_a_calibration_bin_is_as_uncertain_as_its_weights_make_it():
    from statsmodels.stats.proportion import proportion_confint

    rng = np.random.default_rng(0)
    small, big = (pd.DataFrame({"x": np.linspace(-2, 2, rows)}) for rows in (60, 600))
    for own in (small, big):
        own["y"] = (rng.logistic(size=len(own)) < own.x).astype(int)
    small["w"] = np.resize([1, 1, 8], 60)
    lowest = fit(small, big, "y", family="binary", weights="w").table("calibration").iloc[0]
    y, weights = small.y[:20], small.w[:20]
    worth = weights.sum() ** 2 / (weights @ weights)
    expected = proportion_confint(np.average(y, weights=weights) * worth, worth, method="wilson")
    assert (lowest.low, lowest.high) == pytest.approx(expected, abs=1e-4)
