import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from core import InputError, Scenario, risk
from core.rules.catalog import RULES


def weights_by_definition(n, N, d, size, s2, b2):
    """Each rule's pull toward the big fit, from its definition and none of the product's code."""
    most, noise, big_noise = N / (n + N), d * s2, n / N * b2
    pulls = {
        "plugin": noise / (size + d * big_noise + noise),
        "plugin_simple": noise / (size + noise),
        "bapi": noise / (noise + d * big_noise + np.maximum(size - s2 - big_noise, 0)),
        "bapi_simple": noise / (noise + np.maximum(size - s2, 0)),
        "bapi_unbiased": noise / size,
        "weighting_bapi": noise / size,
    }
    for name, folds in (("cv5", min(5, n)), ("cv10", min(10, n)), ("loo", n)):
        pulls[name] = 1 - (size - noise) / (size + noise / (folds - 1))
    pulls = {name: np.minimum(pull, most) for name, pull in pulls.items()}

    grid, ratios = most * np.linspace(0, 1, 1500) ** 2, np.geomspace(1e-4, 1e9, 3000)
    df = d * (1 - grid)
    fitness = n * np.log(n - d + ratios[:, None] * grid**2)
    aicc = np.where(n - df > 2, n * (n + df) / np.maximum(n - df - 2, 1e-9), 1e30 * (1 + df))
    for name, charge in (("aic", 2 * df), ("bic", np.log(n) * df), ("aicc", aicc)):
        best = grid[(fitness + charge).argmin(axis=1)]
        pulls[name] = np.interp(size / s2, ratios, best)

    dof = n + N - 2 * d
    statistic = size * most / d / (((n - d) * s2 + (N - d) * b2) / dof)
    return pulls | {
        "small_only": 0 * size,
        "pooled": 0 * size + most,
        "weighting": noise / (size + d * big_noise + noise),
        "pretest": most * (statistic <= stats.f.ppf(0.95, d, dof)),
        "james_stein": max(d - 2, 0) / size,
        "james_stein_plus": np.minimum(max(d - 2, 0) / size, 1),
    }


@pytest.mark.parametrize(
    "scenario",
    [
        Scenario(),
        Scenario(2, 2),
        Scenario(20, 200, 3, 6, 5),
        Scenario(11, 10**7, 1, 1, 10),
        Scenario(10_000, 20, 1, 4, 6),
    ],
)
def test_exact_risk_matches_drawn_fits(scenario):
    n, N, d, size = scenario.n, scenario.N, scenario.d, 200_000
    ratio, rng = scenario.var_big / scenario.var_small, np.random.default_rng(0)
    small, noise = rng.standard_normal((2, size, d))
    s2, b2 = rng.chisquare(n - d, size) / (n - d), ratio * rng.chisquare(N - d, size) / (N - d)
    mean_small = small.mean()
    for bias in (0, 1.5):
        gap = bias + np.sqrt(ratio * n / N) * noise - small
        own, shared, apart, mean_gap = (
            part.mean(axis=1) for part in (small**2, small * gap, gap**2, gap)
        )
        pulls = weights_by_definition(n, N, d, d * apart, s2, b2)
        assert set(pulls) == {name for name, rule in RULES.items() if rule.pull}
        for row in risk(scenario, bias, list(pulls)).itertuples():
            pull = pulls[row.rule]  # the error is small + pull·gap
            loss = own + 2 * pull * shared + pull**2 * apart
            mean_error = mean_small + (pull * mean_gap).mean()
            slack = 4 * loss.std() / np.sqrt(size) + 1e-3
            assert row.risk == pytest.approx(loss.mean(), abs=slack), row.rule
            assert row.bias2 == pytest.approx(mean_error**2, abs=slack), row.rule


@pytest.mark.parametrize("d", [3, 4, 12, 50])
def test_james_stein_matches_its_poisson_series(d):
    bias, t, j = np.array([0, 0.3, 1, 4]), 1.1, np.arange(2000)
    inverse = stats.poisson.pmf(j, d * bias[:, None] ** 2 / t / 2) @ (1 / (d - 2 + 2 * j))
    found = risk(Scenario(d=d), bias, ["james_stein"]).risk
    assert list(found) == pytest.approx(1 - (d - 2) ** 2 * inverse / t / d, abs=1e-6)


@pytest.mark.parametrize("n, N, d", [(100, 1000, 1), (2, 2, 1), (51, 51, 50), (6, 10**7, 5)])
def test_pretest_matches_the_noncentral_f_law(n, N, d):
    """With equal variances the F statistic's own law gives the risk."""
    bias, dof, share, t = np.linspace(0, 8, 17), n + N - 2 * d, N / (n + N), 1 + n / N
    limit, centre = stats.f.ppf(0.95, d, dof), d * bias**2 / t

    def pools(k):
        return stats.ncf.cdf(limit * d / k, k, dof, centre + 1e-12)

    inside = d * pools(d + 2) + centre * pools(d + 4)
    expected = 1 - share * inside / d + 2 * share * centre * pools(d + 2) / d
    found = risk(Scenario(n, N, d=d), bias, ["pretest"]).risk
    assert list(found) == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize("bias", [0, 0.4, 1, 3])
@pytest.mark.parametrize("var_big", [0.2, 1, 5])
def test_l1_oracle_matches_numerical_integration(bias, var_big):
    t, gap = 1 + 0.1 * var_big, np.linspace(-8, 12, 2001)
    density = stats.norm.pdf(gap, bias, np.sqrt(t))
    reach = np.linspace(0, 8, 401)[:, None]
    error = np.clip(gap / 1.1, -reach, reach) - (gap - bias) / t  # given the gap, on average
    risks = integrate.trapezoid(error**2 * density, gap) + 1 - 1 / t
    found = risk(Scenario(var_big=var_big), bias, ["oracle_l1"])
    assert found.risk[0] == pytest.approx(risks.min(), abs=2e-4)


@given(
    d=st.integers(1, 50),
    spare=st.integers(1, 9950),
    extra=st.integers(1, 10**7),
    log_ratio=st.floats(-4, 4),
    bias=st.floats(0, 1000),
)
def test_risk_is_a_sum_of_two_parts_and_ignores_scale(d, spare, extra, log_ratio, bias):
    table = risk(Scenario(d + spare, d + extra, 1, 10**log_ratio, d), bias)
    scaled = risk(Scenario(d + spare, d + extra, 4, 4 * 10**log_ratio, d), bias)
    assert list(table.columns) == ["rule", "relative_bias", "risk", "bias2", "variance", "se"]
    assert (table.bias2 >= 0).all() and (table.variance > 0).all() and (table.se == 0).all()
    assert list(table.risk) == pytest.approx(list(scaled.risk))
    assert table.set_index("rule").risk["small_only"] == 1


@pytest.mark.parametrize(
    "call, words",
    [
        (lambda: Scenario(n=5, d=5), "Raise n"),
        (lambda: Scenario(N=2.5), "whole number"),
        (lambda: Scenario(var_big=float("nan")), "var_big"),
        (lambda: Scenario(design="flat"), "wishart"),
        (lambda: risk(Scenario(), -1), "relative_bias"),
        (lambda: risk(Scenario(), 1, ["best"]), "no rule"),
        (lambda: risk(Scenario(d=2), 1, ["oracle_l1"]), "d = 1"),
        (lambda: risk(Scenario(d=2, design="spiked"), 1, ["cv5"]), "proportional"),
    ],
)
def test_what_has_no_meaning_is_refused(call, words):
    with pytest.raises(InputError, match=words):
        call()
