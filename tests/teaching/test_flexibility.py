"""A flexible curve's exact errors against simulated points, and its fits against other solvers."""

import numpy as np
import pytest
from numpy.polynomial import Polynomial

from core import InputError, curves
from core.teaching.flexibility import SETTINGS, Model
from core.teaching.flexible_sample import Sample, refitted, shrunk

# From 200,000 simulated samples: bias², variance, test and training error.
SIMULATED = [
    (None, "degree", 1, [0.2003, 0.0123, 0.3726, 0.3714]),
    (None, "degree", 3, [0.0049, 0.0231, 0.1881, 0.1401]),
    (None, "degree", 12, [0, 0.0850, 0.2450, 0.0768]),
    (None, "ridge", 0.75, [0.0312, 0.0506, 0.2418, 0.1116]),
    (None, "lasso", 1, [0.0155, 0.0287, 0.2042, 0.1236]),
    (0, "ridge", 0, [0, 0.0084, 0.1684, 0.1555]),
    (1, "ridge", 0.5, [0.0180, 0.0266, 0.2045, 0.1173]),
    (3, "ridge", 0.5, [0.1616, 0.0266, 0.3482, 0.2837]),
    (3, "lasso", 1.5, [0.0124, 0.0168, 0.1892, 0.1468]),
]


def row(method, setting, **model):
    return curves.flexibility(method, **model).set_index("setting").loc[setting].tolist()


@pytest.mark.parametrize(("bias", "method", "setting", "expected"), SIMULATED)
def test_the_usual_model(bias, method, setting, expected):
    assert row(method, setting, bias=bias) == pytest.approx(expected, abs=4e-4)


@pytest.mark.parametrize(("method", "setting"), [("degree", 4), ("ridge", 0.6), ("lasso", 1.2)])
@pytest.mark.parametrize(("n", "noise", "bias"), [(20, 0.7, None), (40, 0.3, 1.5)])
def test_the_errors_match_simulated_points(method, setting, n, noise, bias):
    rng, x, new = np.random.default_rng(n), np.linspace(-1, 1, n), np.arange(-199, 200, 2) / 200
    Q, R = np.linalg.qr(np.vander(x, 13, increasing=True) / n**0.5)
    basis, at_new = Q * n**0.5, np.vander(new, 13, increasing=True) @ np.linalg.inv(R)
    y = np.sin(np.pi * x) + noise * rng.standard_normal((20_000, n))
    centre, se = 0, noise / n**0.5
    if bias is not None:  # the big sample has each x twice
        bent = np.sin(np.pi * x) + bias * se * 13**0.5 * basis[:, 2]
        centre = (bent + noise * rng.standard_normal((2, *y.shape))).mean(axis=0) @ basis / n
    gap = y @ basis / n - centre
    kept = {
        "degree": gap * (np.arange(13) <= setting),
        "ridge": gap * setting,
        "lasso": np.sign(gap) * np.maximum(np.abs(gap) - setting * se, 0),
    }[method]
    kept[:, 0] = gap[:, 0]
    misses = (centre + kept) @ at_new.T - np.sin(np.pi * new)
    simulated = [
        np.mean(misses.mean(axis=0) ** 2),
        misses.var(axis=0).mean(),
        np.mean(misses**2) + noise**2,
        np.mean((y - (centre + kept) @ basis.T) ** 2),
    ]
    exact = row(method, setting, n=n, noise=noise, bias=bias, N=2 * n)
    assert exact == pytest.approx(simulated, rel=0.015, abs=1e-4)


@pytest.mark.parametrize("bias", [None, 2])
@pytest.mark.parametrize("method", SETTINGS)
def test_a_full_solve_on_all_the_points_is_the_shrinkage(method, bias):
    sample = Sample.drawn(model := Model(30, 0.5, bias, 1000), 3)
    own, settings = model.coefficients(sample.y), SETTINGS[method]
    expected = shrunk(model, own, sample.centre, method, settings[:, None])
    assert refitted(sample, np.ones(30, bool), method, settings) == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(6))
def test_a_folds_penalised_fits_meet_their_conditions_for_a_minimum(seed):
    sample = Sample.drawn(model := Model(20 + seed, 0.4, [None, 3][seed % 2], 1000), seed)
    kept = ~sample.held(1 + seed % 5)
    basis = model.basis(model.x[kept])
    for method in ("ridge", "lasso"):
        settings = SETTINGS[method][:, None]
        coef = refitted(sample, kept, method, settings[:, 0])
        slopes = (sample.y[kept] - coef @ basis.T) @ basis / len(basis)
        assert slopes[:, 0] == pytest.approx(0, abs=1e-8)
        slopes, gaps = slopes[:, 1:], (coef - sample.centre)[:, 1:]
        if method == "ridge":
            assert settings * slopes == pytest.approx((1 - settings) * gaps, abs=1e-8)
        else:
            limit = settings * model.se
            assert (np.abs(slopes) <= limit + 1e-8).all()
            assert slopes * gaps == pytest.approx(limit * np.abs(gaps), abs=1e-7)


def test_cross_validation_of_the_degree_is_that_of_plain_polynomials():
    x, y = curves.flexible_sample("fits", "degree", n=27).query("part == 'points'").to_numpy().T[1:]
    x, y, table = (
        x.astype(float),
        y.astype(float),
        curves.flexible_sample("held_out", "degree", n=27),
    )
    for degree in (0, 3, 12):
        misses = np.empty(27)
        for fold in range(1, 6):
            held = np.arange(27) % 5 == fold - 1
            predicted = Polynomial.fit(x[~held], y[~held], degree)(x[held])
            misses[held] = (predicted - y[held]) ** 2
            assert table[f"fold{fold}"][degree] == pytest.approx(misses[held].mean())
            shown = curves.flexible_sample("fold", "degree", degree, fold=fold, n=27)
            assert shown.y[shown.part == "predicted"].to_numpy() == pytest.approx(predicted)
        assert table.cv[degree] == pytest.approx(misses.mean())


def test_the_average_fit_is_that_of_many_samples():
    tables = [curves.flexible_sample("fits", "lasso", 2, bias=1, seed=s) for s in range(300)]
    fits = np.array([table.y[table.part == "fit"] for table in tables])
    average = tables[0].y[tables[0].part == "average"].to_numpy()
    assert fits.mean(axis=0) == pytest.approx(average, abs=0.04)
    fan = tables[0].y[tables[0].part == "others"].to_numpy().reshape(12, -1)
    assert fan.var(axis=0).mean() == pytest.approx(fits.var(axis=0).mean(), rel=0.4)


@pytest.mark.parametrize(
    ("method", "options", "said"),
    [
        ("spline", {}, "degree, ridge, lasso"),
        ("ridge", {"n": 12}, "13 or more"),
        ("ridge", {"noise": 0}, "noise must"),
        ("ridge", {"bias": -1}, "bias must"),
        ("ridge", {"N": 2.5}, "N must"),
    ],
)
def test_nonsense_is_refused(method, options, said):
    with pytest.raises(InputError, match=said):
        curves.flexibility(method, **options)
