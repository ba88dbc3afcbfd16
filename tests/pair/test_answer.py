"""The rule `recalibrated`, and the gain, cost, sensitivity and answer that rest on it."""

import itertools
import re

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from core import InputError, Scenario, fit, risk
from core.drawing.digits import row_format
from core.pair.inference.cost_simulation import Replicas
from core.pair.inference.sensitivity import Estimate, folded_point, sensitivity
from tests.samples import draw, matrix, ols, pair

SMALL, BIG = pair()
FLAT = SMALL.assign(y=SMALL.y - 0.9 * (matrix(SMALL) @ ols(matrix(BIG), BIG.y)))


def posterior(small, big, tau=1.0):
    """Mean and covariance of β by the rule's definition, with dense matrices."""
    scale = np.abs(matrix(big)).mean(axis=0)
    xs, xb, n, d = matrix(small) / scale, matrix(big) / scale, len(small), 5
    w = small.w.to_numpy() / small.w.mean() if "w" in small else np.ones(n)
    vs, vb = xs.T * w @ xs, xb.T @ xb
    own = np.linalg.solve(vs, xs.T * w @ small.y)
    other, spread = ols(xb, big.y), np.linalg.inv(vs) @ (xs.T * w**2 @ xs) @ np.linalg.inv(vs)
    effect, vt = np.trace(vs @ spread) / d, (vs + vb) * n / (n + len(big))
    dof = (n - d) / np.mean(w**2)
    rss = dof * (w @ (small.y - xs @ own) ** 2) / (n - d * effect)
    u = np.append(-(w @ xs)[1:] @ other[1:] / n, other[1:])
    u /= np.sqrt(u @ (vs + vt / 20) @ u)

    def prior(x):
        return np.sqrt(x) / (1 + np.sqrt(x)) ** 2

    ks = {0: 0.8} | {
        k: 0.2 * prior(k) / prior(np.array([3, 30, 1000])).sum() for k in (3, 30, 1000)
    }
    weights, means, covariances = [], [], []
    for a, c, k in itertools.product(np.logspace(-2, 6, 5), np.logspace(-3, 5, 9), ks):
        bias = a * np.diag(np.eye(d)[0]) / n + c * np.linalg.inv(vt) + k * np.outer(u, u)
        total = spread + np.linalg.inv(vb) / tau + effect * bias
        solved = np.linalg.solve(total, other - own)
        size = rss + (other - own) @ solved
        evidence = np.linalg.det(total) ** -0.5 * (size / rss) ** (-(dof + d) / 2)
        weights.append(prior(a) * prior(c) * ks[k] * evidence)
        means.append(own + spread @ solved)
        covariances.append(
            size / (dof + d - 2) * (spread - spread @ np.linalg.solve(total, spread))
        )
    mean = np.average(means, axis=0, weights=weights)
    between = np.cov(np.array(means).T, aweights=weights, ddof=0)
    covariance = np.average(covariances, axis=0, weights=weights) + between
    return mean / scale, covariance / np.outer(scale, scale), vs * np.outer(scale, scale)


WEIGHED = SMALL.assign(w=np.random.default_rng(0).lognormal(0, 0.7, 40))
CASES = [(SMALL, {}), (FLAT, {}), (SMALL, {"tau": 0.3}), (WEIGHED, {"weights": "w"})]


@pytest.mark.parametrize(("small", "options"), CASES)
def test_recalibrated_is_the_posterior_mean(small, options):
    result = fit(small, BIG, "y", rule="recalibrated", **options)
    expected = posterior(small, BIG, options.get("tau", 1))[0]
    assert result.coef.to_numpy() == pytest.approx(expected, rel=1e-6)


def test_its_degrees_of_freedom_are_the_pull_that_it_applies():
    solver = fit(FLAT, BIG, "y", rule="recalibrated")._model.solver
    solution, fits = solver.solve(), solver.fits
    moved = fits.cos * (fits.inverse @ solution.coef - fits.small)
    assert (np.eye(5) - solution.hat) @ solver.evidence.gap.ravel() == pytest.approx(moved)


def test_a_category_that_the_small_sample_lacks_is_rescaled_too():
    rng = np.random.default_rng(0)
    small = draw(300, 5, noise=0).query("region != 'west'")
    small = small.assign(y=0.3 * small.y + 0.3 * rng.normal(size=len(small)))
    result = fit(small, draw(3000, 6), "y", rule="recalibrated")
    assert result.coef["region[west]"] == pytest.approx(0.3, abs=0.15)  # and 1 in the big sample


def test_it_has_no_curve_without_data():
    with pytest.raises(InputError, match=r"cost\(\)"):
        risk(Scenario(d=3), 1, ["recalibrated"])


@pytest.mark.parametrize(("small", "options"), CASES)
@pytest.mark.parametrize("rule", ["recalibrated", "pooled"])
def test_the_gain_is_the_posterior_ratio(small, options, rule):
    result = fit(small, BIG, "y", rule=rule, **options)
    mean, covariance, vs = posterior(small, BIG, options.get("tau", 1))
    own, alone = (
        np.trace(vs @ covariance) + (b - mean) @ vs @ (b - mean)
        for b in (result.coef.to_numpy(), result.table("coefficients").small.to_numpy())
    )
    gain = result.gain()
    assert gain.ratio == pytest.approx(own / alone, rel=0.03)
    assert gain.error == pytest.approx(np.sqrt(own / 40), rel=0.03)
    assert gain.small_error == pytest.approx(np.sqrt(alone / 40), rel=0.03)
    assert gain.low < gain.ratio < gain.high and gain.rows == pytest.approx(40 / gain.ratio)


@pytest.mark.parametrize(
    "options",
    [
        {"rule": "averaged"},
        {"rule": "weighting"},
        {"rule": "bapi"},
        {"rule": "aicc", "weights": "w"},
        {"rule": "pretest"},
        {"rule": "loo"},
        {"rule": "cv5", "free": ["Intercept"]},
        {"lam": 0.5, "penalty": "coefficient_l2", "tau": 0.5},
    ],
    ids=str,
)
def test_tuning_all_repeats_at_once_is_fitting_each_anew(options):
    solver = fit(WEIGHED, BIG, "y", **options)._model.solver
    replicas, offset = Replicas(solver, 20, np.random.default_rng(1)), np.array([2.0, 0, -1, 0, 1])
    replicas.b2[:] = solver.fits.b2
    errors = replicas.error + replicas._refitted(solver, offset)
    expected = (errors**2).sum() / (replicas.error**2).sum()
    assert replicas.risks(solver, offset[None])[0] == pytest.approx(expected, rel=0.04)


@pytest.mark.parametrize("rule", ["pooled", "weighting", "aicc"])
def test_the_cost_in_a_proportional_design_is_the_exact_curve(rule):
    big = pd.concat([SMALL] * 10, ignore_index=True)
    result = fit(
        SMALL, big.assign(y=big.y + np.random.default_rng(0).normal(size=400)), "y", rule=rule
    )
    fits, cost = result._model.solver.fits, result.cost()
    own = cost.table.query("method == 'fit' and direction == 'gap'")
    exact = risk(Scenario(40, 400, fits.s2, fits.b2, 5), own.relative_bias, [rule]).risk
    assert own.risk.tolist() == pytest.approx(exact.tolist(), rel=0.08, abs=0.04)
    assert cost.worst >= cost.along_gap == (np.inf if rule == "pooled" else own.risk.max())


def test_the_worst_direction_is_found():
    big = BIG.assign(age=40 + (BIG.age - 40) * 8, income=6e4 + (BIG.income - 6e4) / 30)
    cost = fit(SMALL, big, "y", rule="averaged").cost()
    assert cost.worst > 1.3 * cost.along_gap and cost.safe_worst < 1.05


def test_the_allowed_biases_hold_the_truth():
    hits = []
    for seed in range(40):
        small, big = draw(60, seed), draw(400, 100 + seed)
        result = fit(small, big.assign(y=big.y + 0.6), "y", rule="weighting")
        low, high = result.cost().allowed
        hits.append(low <= 0.6 / np.sqrt(result._model.solver.fits.s2 * 5 / 60) <= high < 4)
    assert np.mean(hits) >= 0.85


def test_the_folded_normals_point():
    shifts = np.array([0, 0.3, 1, 4, 10])
    assert folded_point(shifts) == pytest.approx(stats.foldnorm.ppf(0.95, shifts))


@pytest.mark.parametrize("bound", [0, 0.5, 1, 3])
def test_sensitivity_covers_at_the_bound(bound):
    """Given the small sample's standard error, the estimate is normal, and its coverage exact."""
    coverages = []
    for se in np.sqrt(stats.chi2.ppf((np.arange(100) + 0.5) / 100, 20) / 20):
        row, other = (
            sensitivity(Estimate(own, se), Estimate(big, 0.3), 20, np.array([bound])).iloc[0]
            for own, big in ((1.0, 0.0), (-2.0, 3.0))
        )
        weight, half = row.estimate, row.high - row.estimate
        centre = -2 * weight + 3 * (1 - weight)
        assert [other.low, other.high] == pytest.approx([centre - half, centre + half])
        bias, spread = (1 - weight) * bound, np.hypot(weight, 0.3 * (1 - weight))
        coverages.append(np.ptp(stats.norm.cdf([-half, half], bias, spread)))
    assert 0.945 <= np.mean(coverages) <= 0.98


def test_sensitivity_runs_from_the_precision_weighted_blend_to_the_classical_interval():
    result = fit(SMALL, BIG, "y")
    own, other = result.intervals().loc["age"], fit(BIG, SMALL, "y").intervals().loc["age"]
    ends = result.sensitivity("AGE", [0, np.inf])
    se = np.array([own.small_high - own.small, other.small_high - other.small])
    precision = (stats.t.ppf(0.975, [35, 395]) / se) ** 2
    assert ends.estimate[0] == pytest.approx(
        np.average([own.small, other.small], weights=precision)
    )
    assert ends.iloc[1, 1:].tolist() == pytest.approx([own.small, own.small_low, own.small_high, 1])
    assert (result.sensitivity("age").eval("high - low").diff()[1:] > 0).all()
    for term, bound in (("region", None), ("height", None), ("age", -1)):
        with pytest.raises(InputError):
            result.sensitivity(term, bound)


def test_the_picture_is_the_partial_residual_plot():
    result = fit(SMALL, BIG, "y")
    table, coef = result.table("data", "age"), result.table("coefficients").set_index("term")
    for name, line in table.query("part == 'line'").groupby("fit"):
        assert np.polyfit(line.x, line.y, 1)[0] == pytest.approx(coef[name]["age"])
    points = table.query("part == 'point' and fit == 'small'")
    assert np.polyfit(points.x, points.y, 1)[0] == pytest.approx(coef.small["age"])
    assert points.y.mean() == pytest.approx(SMALL.y.mean())
    steps = result.table("data", "region").query("part == 'line' and fit == 'enriched'")
    assert steps.y.iloc[2] - steps.y.iloc[0] == pytest.approx(result.coef["region[west]"])


def test_a_rule_with_no_strength_has_its_own_held_out_error():
    errors = [
        SMALL.y[row] - fit(SMALL.drop(row), BIG, "y").predict(SMALL[row : row + 1])[0]
        for row in range(40)
    ]
    assert fit(SMALL, BIG, "y").table("tuning").this_fit[0] == pytest.approx(
        np.mean(np.square(errors))
    )


def same(shift=0.0, factor=1.0, n=60):
    small, big = draw(n, 2, noise=0.5), draw(2000, 3, noise=0.5)
    return small, big.assign(y=small.y.mean() + factor * (big.y - small.y.mean()) + shift)


@pytest.mark.parametrize(
    ("frames", "options", "words"),
    [
        (
            same(-3.7),
            {},
            "runs 3.[678] lower; its slopes agree.*do the work of about.*enriched fit",
        ),
        (same(0, 2), {}, "steeper: yours are about (4|5)\\d% of them"),
        (same(0, 0.5), {}, "flatter: yours are about (1.9|2|2.1) times"),
        (same(4), {"logs": ["y"]}, "runs \\d\\d% higher.*% off the true median"),
        (same(3), {"rule": "pooled"}, "^Borrowing this way hurt.*no limit.*safe rule, weighting"),
        (same(3), {"rule": "aicc"}, "Use the small sample alone"),
        (same(), {"lam": 0}, "borrows none"),
        (same(n=7), {}, "^Do not rely on this fit yet.*too few.*7 rows for 5 coefficients[^\n]*$"),
    ],
)
def test_the_answer_in_plain_words(frames, options, words):
    chosen = options if {"lam", "rule"} & options.keys() else options | {"rule": "recalibrated"}
    text = fit(*frames, "y", **chosen).answer()
    assert re.search(words, text, re.S), text
    assert not re.search("[α-ωΑ-Ω]|nan|degrees of freedom", text)


def test_the_answer_names_the_slope_that_differs():
    small, big = same()
    assert (
        "most clearly for “region[north]”"
        in fit(small, big.eval("y = y + 2 * (region == 'north')"), "y").answer()
    )


def test_after_a_log_predictions_come_in_the_responses_units_too():
    result = fit(SMALL, BIG, "y", logs=["y"])
    table = result.predictions(SMALL)
    assert table["median"].to_numpy() == pytest.approx(np.exp(result.predict(SMALL)))
    assert table.median_new_high.to_numpy() == pytest.approx(np.exp(table.new_high))


@pytest.mark.parametrize(
    ("value", "width", "text"),
    [
        (-4.6672e-5, 3e-5, "−0.000047"),
        (1234.567, 900, "1,230"),
        (0.5, 0.002, "0.5000"),
        (-4.6672e-12, 3e-12, "−4.7×10⁻¹²"),
        (-0.0001, 1, "0.00"),
    ],
)
def test_a_number_has_the_digits_that_its_interval_earns(value, width, text):
    assert row_format(width, np.array([value]))(value) == text
