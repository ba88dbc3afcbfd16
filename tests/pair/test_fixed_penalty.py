import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import lsq_linear

from core import fit
from tests.samples import NAMES, draw, matrix, ols, pair, stacked

SMALL, BIG = pair()
XS, XB = matrix(SMALL), matrix(BIG)
BOTH = np.vstack([XS, XB])
STANDARD = np.vstack([BOTH.mean(axis=0), np.diag(BOTH.std(axis=0))[1:]])
TARGET = draw(12, 9, shift=2)


@given(
    log_lam=st.floats(-5, 6),
    tau=st.floats(0.05, 20),
    kind=st.sampled_from(["small", "target", "raw"]),
    roles=st.lists(st.sampled_from("kkkfp"), min_size=5, max_size=5),
)
def test_quadratic_fits_match_the_stacked_regression(log_lam, tau, kind, roles):
    rows, options = {
        "small": (XS, {}),
        "target": (matrix(TARGET), {"target": TARGET}),
        "raw": (np.eye(5), {"penalty": "coefficient_l2", "standardize": False}),
    }[kind]
    free, pooled = ([j for j in range(5) if roles[j] == role] for role in "fp")
    rows = rows * [role != "f" for role in roles]
    beta, gamma = stacked(XS, SMALL.y, XB, BIG.y, rows, 10**log_lam, tau, pooled)
    terms = {"free": [NAMES[j] for j in free], "pooled": [NAMES[j] for j in pooled]}
    found = fit(SMALL, BIG, "y", lam=10**log_lam, tau=tau, **options, **terms)
    assert list(found.coef.index) == NAMES
    assert found.coef.to_numpy() == pytest.approx(beta, rel=1e-8)
    assert found.gamma.to_numpy() == pytest.approx(gamma, rel=1e-6, abs=1e-11)


def test_standardized_coefficient_penalty():
    beta, _ = stacked(XS, SMALL.y, XB, BIG.y, STANDARD, 30)
    found = fit(SMALL, BIG, "y", lam=30, penalty="coefficient_l2")
    assert found.coef.to_numpy() == pytest.approx(beta, rel=1e-9)


def test_without_an_intercept():
    beta, _ = stacked(XS[:, 1:3], SMALL.y, XB[:, 1:3], BIG.y, XS[:, 1:3], 2)
    found = fit(SMALL, BIG, "y", ["age", "income"], lam=2, intercept=False)
    assert found.coef.to_numpy() == pytest.approx(beta, rel=1e-9)
    means = fit(SMALL, BIG, "y", ["region"], lam=0, intercept=False).coef
    assert list(means) == pytest.approx(list(SMALL.groupby("region").y.mean()))


@pytest.mark.parametrize("penalty", ["prediction_l2", "coefficient_l2", "prediction_l1"])
def test_the_ends_are_the_small_fit_and_pooling(penalty):
    small, pooled = (fit(SMALL, BIG, "y", lam=lam, penalty=penalty) for lam in (0, np.inf))
    assert small.coef.to_numpy() == pytest.approx(ols(XS, SMALL.y), rel=1e-10)
    assert pooled.coef.to_numpy() == pytest.approx(ols(BOTH, np.r_[SMALL.y, BIG.y]), rel=1e-10)
    assert small.df == pytest.approx(5) and not pooled.gamma.any()


def test_longley_gives_nists_certified_values():
    certified = [
        -3482258.63459582,
        15.0618722713733,
        -0.358191792925910e-01,
        -2.02022980381683,
        -1.03322686717359,
        -0.511041056535807e-01,
        1829.15146461355,
    ]
    data = sm.datasets.longley.load_pandas().data
    rows = data.sample(3000, replace=True, random_state=0)
    big = rows * np.random.default_rng(0).normal(1.1, 0.1, rows.shape)
    for other in (data, big):
        assert list(fit(data, other, "TOTEMP", lam=0).coef) == pytest.approx(certified, rel=1e-9)


@pytest.mark.parametrize(
    "options", [{}, {"penalty": "coefficient_l2"}, {"penalty": "prediction_l1"}]
)
def test_df_is_the_trace_of_the_fits_derivative(options):
    def fitted(y):
        return fit(SMALL.assign(y=y), BIG, "y", lam=0.8, **options)

    base, step = fitted(SMALL.y), 1e-5
    slopes = [(fitted(SMALL.y + step * e).coef - base.coef) @ x for e, x in zip(np.eye(40), XS)]
    assert base.df == pytest.approx(sum(slopes) / step, rel=1e-4)


@pytest.mark.parametrize("lam", [1e-3, 0.05, 0.4, 2, 9, 40, 1e5])
@pytest.mark.parametrize("kind", ["rows", "repeats", "standard", "raw"])
def test_l1_fits_match_the_dual_least_squares(kind, lam):
    repeats = SMALL.iloc[[0, 0, 1, 1, 2, 3, 3]]
    rows, options = {
        "rows": (XS, {"penalty": "prediction_l1"}),
        "repeats": (matrix(repeats), {"penalty": "prediction_l1", "target": repeats}),
        "standard": (STANDARD, {"penalty": "coefficient_l1"}),
        "raw": (np.eye(5), {"penalty": "coefficient_l1", "standardize": False}),
    }[kind]
    tau, unit = 0.7, np.linalg.norm(XS, axis=0)
    xs, xb, rows = XS / unit, XB / unit, rows / unit
    gap = ols(xb, BIG.y) - ols(xs, SMALL.y)
    spread = np.linalg.inv(xs.T @ xs) + np.linalg.inv(xb.T @ xb) / tau
    root = np.linalg.cholesky(spread)
    bounds = (-lam / 2, lam / 2)
    u = lsq_linear(root.T @ rows.T, np.linalg.solve(root, gap), bounds, "bvls", tol=1e-15).x
    beta = ols(xs, SMALL.y) + np.linalg.solve(xs.T @ xs, rows.T @ u)
    found = fit(SMALL, BIG, "y", lam=lam, tau=tau, **options)
    assert found.coef.to_numpy() == pytest.approx(beta / unit, rel=1e-7)
    assert found.gamma.to_numpy() * unit == pytest.approx(gap - spread @ rows.T @ u, abs=1e-6)


def test_l1_with_a_singular_small_sample_meets_the_optimality_conditions():
    small = SMALL[SMALL.region != "west"]
    found = fit(small, BIG, "y", lam=3, penalty="coefficient_l1", standardize=False)
    xs, big_residual = matrix(small), BIG.y - XB @ (found.coef + found.gamma)
    pull, active = 2 * XB.T @ big_residual, found.gamma.to_numpy() != 0
    assert 2 * xs.T @ (small.y - xs @ found.coef) == pytest.approx(-pull, abs=1e-4)
    assert pull[active] == pytest.approx(3 * np.sign(found.gamma[active]), abs=1e-4)
    assert 0 < active.sum() < 5 and (np.abs(pull[~active]) <= 3).all()


def test_l1_singles_out_what_differs():
    small, big = draw(200, 1), draw(2000, 2)
    big["y"] += 0.2 * (big.age - big.age.mean())
    found = fit(small, big, "y", lam=90, penalty="coefficient_l1")
    assert list(found.table("singled_out").term) == ["age"]
    rows = fit(small, big, "y", lam=1, penalty="prediction_l1")
    table = rows.table("singled_out")
    assert list(table.difference) == pytest.approx(matrix(small)[table.row - 1] @ rows.gamma)


def test_survey_weights_match_weighted_rows_and_ignore_scale():
    rng = np.random.default_rng(0)
    small, big = SMALL.assign(w=rng.uniform(1, 4, 40)), BIG.assign(w=rng.uniform(1, 9, 400))
    rs, rb = (np.sqrt(frame.w / frame.w.mean()).to_numpy() for frame in (small, big))
    xs = XS * rs[:, None]
    beta, _ = stacked(xs, SMALL.y * rs, XB * rb[:, None], BIG.y * rb, xs, 2)
    assert fit(small, big, "y", lam=2, weights="w").coef.to_numpy() == pytest.approx(beta)
    for options in ({}, {"rule": "aicc"}, {"penalty": "prediction_l1"}):
        for samples in ((small, big), (small, BIG), (SMALL, big)):
            scaled = [f.assign(w=f.w * k) if "w" in f else f for f, k in zip(samples, (1e6, 1e-3))]
            one, other = (fit(*s, "y", weights="w", **options).coef for s in (samples, scaled))
            assert list(one) == pytest.approx(list(other), rel=1e-6)


def test_logs_and_products_equal_columns_made_beforehand():
    def made(frame):
        return frame.assign(
            income=np.log(frame.income),
            square=frame.age**2,
            north=frame.age * (frame.region == "north"),
            west=frame.age * (frame.region == "west"),
        )

    found = fit(SMALL, BIG, "y", logs=["income"], products=[("age", "age"), ("age", "region")])
    assert list(found.coef.index[[2, 5, 7]]) == ["log(income)", "age²", "age × region[west]"]
    expected = fit(made(SMALL), made(BIG), "y").predict(made(TARGET))
    assert found.predict(TARGET) == pytest.approx(expected)


def test_estimated_tau_is_the_ratio_of_residual_variances():
    ratio = sm.OLS(SMALL.y, XS).fit().scale / sm.OLS(BIG.y, XB).fit().scale
    assert fit(SMALL, BIG, "y", tau="estimate").tau == pytest.approx(ratio)
