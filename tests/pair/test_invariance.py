"""No prediction or interval depends on which category is the baseline."""

import itertools

import numpy as np
import pandas as pd
import pytest

from core import InputError, fit, fit_groups
from core.rules.evidence import Evidence, Survey
from core.rules.gap_axes import gap_axes


def drawn(size, seed, kinds="abcd", family="binary"):
    rng = np.random.default_rng(seed)
    kind, x = rng.choice(list(kinds), size), rng.normal(size=size)
    linked = x - 1 + 0.5 * (kind == "b") - 3 * (kind == "d")
    y = {
        "linear": linked + rng.normal(size=size),
        "binary": rng.binomial(1, 1 / (1 + np.exp(-linked))),
        "count": rng.poisson(np.exp(linked)),
    }[family]
    return pd.DataFrame({"y": y, "kind": kind, "x": x, "site": rng.integers(6, size=size)})


def assert_alike(answer):
    first, *others = (np.asarray(answer({"kind": kind}), float) for kind in "abd")
    for other in others:
        np.testing.assert_allclose(other, first, rtol=1e-4, atol=1e-6)


@pytest.mark.parametrize("products", [[], [("kind", "x")]])
@pytest.mark.parametrize("family", ["binary", "count"])
@pytest.mark.parametrize("seed", range(2))
def test_groups_of_rates(seed, family, products):
    table = drawn(90, seed, family=family)
    options = {"family": family, "products": products}
    assert_alike(
        lambda base: fit_groups(table, "site", "y", baseline=base, **options).predict(table)
    )


@pytest.mark.parametrize("products", [[], [("kind", "x")]])
@pytest.mark.parametrize("seed", range(3))
def test_a_small_sample_that_separates(seed, products):
    small, big = drawn(24, seed), drawn(1500, 9)

    def intervals(base):
        result = fit(
            small, big, "y", ["kind", "x"], family="binary", baseline=base, products=products
        )
        assert "no finite fit" in " ".join(result.warnings)
        return result.intervals(small)

    assert_alike(intervals)


@pytest.mark.parametrize("seed", range(3))
def test_several_big_samples_that_each_lack_a_category(seed):
    small = drawn(40, seed, family="linear")
    big = [drawn(200, 10 + at, kinds, "linear") for at, kinds in enumerate(["abc", "bcd", "acd"])]
    assert_alike(lambda base: fit(small, big, "y", ["kind", "x"], baseline=base).predict(small))


def test_a_separating_column_is_named():
    small = drawn(30, 0).assign(y=lambda table: 1 * (table.x > 0))
    result = fit(small, drawn(900, 1), "y", ["site", "x"], family="binary")
    assert "separated by “x”," in " ".join(result.warnings)


def test_few_clusters_with_a_predictor_in_other_units_give_an_answer_or_its_name():
    reasons = []
    for seed, factor in itertools.product(range(4), (12, 1000)):
        small = drawn(20, seed)
        small["x"] *= factor
        try:
            result = fit(small, drawn(300, 99), "y", ["x", "kind"], family="binary", cluster="site")
            assert np.isfinite(result.coef).all()
        except InputError as error:
            reasons.append(str(error))
    assert reasons and all("Check the units of “x”" in reason for reason in reasons)


def test_a_noise_that_swamps_all_other_directions_still_has_axes():
    along = np.array([1.0, 2, 3])
    survey = Survey(1e20 * np.outer(along, along) + np.eye(3), np.eye(3))
    ones = np.ones((1, 1, 3))
    evidence = Evidence(
        20, 300, ones, ones, ones, ones[..., :1], ones[..., :1], 5, 5, survey=survey
    )
    assert np.isfinite(gap_axes(evidence).gap).all()
