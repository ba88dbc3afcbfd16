import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import sqrtm

from benchmarks.invented import sample as gaussian
from core import InputError, fit
from core.rules.averaged import LEVELS, SLOPES
from core.rules.catalog import data_rules
from tests.samples import draw, matrix, ols, pair, stacked

SMALL, BIG = pair(shift=0.15)
XS, XB = matrix(SMALL), matrix(BIG)
NEW = draw(15, 77)
RULE_NAMES = [rule.name for rule in data_rules()]


@pytest.mark.parametrize("tau", [1, 0.3])
@pytest.mark.parametrize("rows", [40, 4])
def test_averaged_is_the_posterior_mean_computed_in_full(rows, tau):
    xs, xb = ((x - XB.mean(axis=0) * [0, 1, 1, 1, 1]) / [1, 10, 1e4, 1, 1] for x in (XS[:rows], XB))
    y, centre = SMALL.y[:rows].to_numpy(), ols(xb, BIG.y)
    vs, vb, residual = xs.T @ xs, xb.T @ xb, y - xs @ centre
    logs, means = [], []
    for a in LEVELS:
        for c in SLOPES:
            prior = np.linalg.inv(vb) / tau + c * np.linalg.inv((vs + vb) * rows / (rows + 400))
            prior[0, 0] += a / rows
            spread = np.eye(rows) + xs @ prior @ xs.T
            solved = np.linalg.solve(spread, residual)
            belief = sum(np.log(np.sqrt(v) / (1 + np.sqrt(v)) ** 2) for v in (a, c))
            logs.append(
                belief - np.linalg.slogdet(spread)[1] / 2 - rows / 2 * np.log(residual @ solved)
            )
            means.append(centre + prior @ xs.T @ solved)
    expected = np.average(means, axis=0, weights=np.exp(logs - np.max(logs)))
    assert fit(SMALL[:rows], BIG, "y", tau=tau).predict(BIG) == pytest.approx(
        xb @ expected, rel=1e-7
    )


@pytest.mark.parametrize("tau", [1, 0.3])
def test_averaged_gamma_solves_the_normal_equations(tau):
    found = fit(SMALL, BIG, "y", tau=tau)
    from_small = XS.T @ (SMALL.y - XS @ found.coef)
    from_big = tau * XB.T @ (BIG.y - XB @ (found.coef + found.gamma))
    assert from_small == pytest.approx(-from_big, rel=1e-6)


@pytest.mark.parametrize("tau", [0.02, 0.2, 5])
def test_pretest_with_tau_is_the_weighted_f_test(tau):
    decisions = []
    for shift in np.linspace(0, 1, 25) ** 2 * 8:
        small, big = pair(N=60, shift=shift)
        xs, xb, y = matrix(small), matrix(big), np.r_[small.y, big.y]
        weights = np.repeat([1, tau], [40, 60])
        apart = sm.WLS(y, np.block([[xs, 0 * xs], [xb, xb]]), weights).fit()
        pools = apart.compare_f_test(sm.WLS(y, np.vstack([xs, xb]), weights).fit())[1] > 0.05
        decisions.append(pools)
        assert fit(small, big, "y", rule="pretest", tau=tau).lam == (np.inf if pools else 0)
    assert set(decisions) == {True, False}


@pytest.mark.parametrize("penalty", ["prediction_l2", "coefficient_l2"])
@pytest.mark.parametrize(
    "rule", ["plugin", "plugin_simple", "bapi", "bapi_simple", "bapi_unbiased"]
)
def test_plug_in_rules_minimise_the_error_written_with_matrices(rule, penalty):
    rng = np.random.default_rng(4)
    small, big = gaussian(rng, 30, np.zeros(4)), gaussian(rng, 90, np.array([0.4, 0.3, 0, -0.2]))
    big["x1"] *= 2
    xs, xb = (sm.add_constant(frame.drop(columns="y")).to_numpy() for frame in (small, big))
    one, other = sm.OLS(small.y, xs).fit(), sm.OLS(big.y, xb).fit()
    vs, vb = xs.T @ xs, xb.T @ xb
    root = sqrtm(vs)
    gap = root @ (other.params - one.params)
    outer, own = np.outer(gap, gap), one.scale * np.eye(4)
    floor = other.scale * root @ np.linalg.inv(vb) @ root

    def plus(m):
        values, vectors = np.linalg.eigh(m)
        return (vectors * np.maximum(values, 0)) @ vectors.T

    theta = {
        "plugin": outer + floor,
        "plugin_simple": outer,
        "bapi": floor + plus(outer - floor - own),
        "bapi_simple": plus(outer - own),
        "bapi_unbiased": outer - own,
    }[rule]

    def error(lam):
        vt = vs if penalty == "prediction_l2" else np.eye(4)
        kept = vs + lam * vt @ np.linalg.solve(vb, vs)
        w = root @ np.linalg.solve(kept + lam * vt, kept) @ np.linalg.inv(root)
        return np.trace(w @ own @ w.T + (np.eye(4) - w) @ theta @ (np.eye(4) - w).T)

    found = fit(small, big, "y", rule=rule, penalty=penalty, standardize=False)
    assert error(min(found.lam, 1e9)) <= min(map(error, np.geomspace(1e-3, 1e5, 800))) + 1e-9
    assert found.path[rule][3] == pytest.approx(error(found.path.lam[3]))


@pytest.mark.parametrize("rule, folds", [("cv5", 5), ("cv10", 10), ("loo", None)])
@pytest.mark.parametrize("lonely", [False, True])
def test_cross_validation_equals_refitting_without_each_fold(rule, folds, lonely):
    small = SMALL.drop(SMALL.index[SMALL.region == "west"][1:]) if lonely else SMALL
    found, xs, y = fit(small, BIG, "y", rule=rule), matrix(small), small.y.to_numpy()
    for row in found.path.iloc[[0, 1, 9]].itertuples():
        total = 0
        for fold, _ in found._model.samples.problem.folds(folds, 0):
            rest = np.delete(np.arange(len(y)), fold)
            beta, _ = stacked(xs[rest], y[rest], XB, BIG.y, xs, max(row.lam, 1e-7))
            total += np.sum((y[fold] - xs[fold] @ beta) ** 2)
        assert getattr(row, rule) == pytest.approx(total / len(y), rel=1e-5)


def test_l1_cross_validation_equals_refitting():
    options = {"penalty": "prediction_l1", "target": SMALL}
    found = fit(SMALL, BIG, "y", rule="cv5", **options)
    row, total = found.path.iloc[12], 0
    for fold, _ in found._model.samples.problem.folds(5, 0):
        refit = fit(SMALL.drop(fold), BIG, "y", lam=row.lam, **options)
        total += np.sum((SMALL.y[fold] - refit.predict(SMALL.iloc[fold])) ** 2)
    assert row.cv5 == pytest.approx(total / 40, rel=1e-4)
    assert found.lam == found.path.lam[::-1][found.path.cv5[::-1].idxmin()]


def test_path_steps_down_in_df_and_holds_the_papers_criteria():
    found = fit(SMALL, BIG, "y", rule="aicc")
    path = found.path
    assert list(path.lam.iloc[[0, -1]]) == [0, np.inf]
    assert np.diff(path.df[:-1]) == pytest.approx(-0.25)
    row = path.iloc[6]
    coef = fit(SMALL, BIG, "y", lam=row.lam).coef
    assert list(row[coef.index]) == pytest.approx(list(coef))
    fitness = 40 * np.log(np.sum((SMALL.y - XS @ coef) ** 2) / 35)
    assert row.aic == pytest.approx(fitness + 40 + 2 * row.df)
    assert row.bic == pytest.approx(fitness + 40 + np.log(40) * row.df)
    assert row.aicc == pytest.approx(fitness + 40 * (1 + row.df / 40) / (1 - (row.df + 2) / 40))
    assert abs(found.df - path.df[path.aicc.idxmin()]) <= 0.25


@pytest.mark.parametrize("seed", range(8))
def test_pretest_and_scalar_rules_match_statsmodels(seed):
    small, big = pair(seed=seed, shift=0.3)
    xs, xb, y = matrix(small), matrix(big), np.r_[small.y, big.y]
    one, other = sm.OLS(small.y, xs).fit(), sm.OLS(big.y, xb).fit()
    apart = sm.OLS(y, np.block([[xs, 0 * xs], [xb, xb]])).fit()
    p_value = apart.compare_f_test(sm.OLS(y, np.vstack([xs, xb])).fit())[1]
    assert fit(small, big, "y", rule="pretest").lam == (np.inf if p_value > 0.05 else 0)
    gap = (other.params - one.params).to_numpy()
    size = np.sum((xs @ gap) ** 2)
    for rule, pull in {
        "james_stein": 3 * one.scale / size,
        "james_stein_plus": min(3 * one.scale / size, 1),
        "weighting": 5 * one.scale / (size + 0.5 * other.scale + 5 * one.scale),
        "weighting_bapi": min(5 * one.scale / size, 400 / 440),
    }.items():
        found = fit(small, big, "y", rule=rule).coef
        assert list(found) == pytest.approx(list(one.params + pull * gap))


@given(
    rows=st.sampled_from([4, 12, 40]),
    shift=st.floats(-1e6, 1e6),
    log_scale=st.floats(-8, 8),
    rule=st.sampled_from([None, None, "aicc", "loo", "weighting"]),
    seed=st.integers(0, 99),
)
def test_predictions_ignore_units_and_order(rows, shift, log_scale, rule, seed):
    small = SMALL[SMALL.region != "east"][:rows] if seed % 2 else SMALL[:rows]

    def disguise(frame):
        region = frame.region.map({"east": "z", "north": "m", "west": "a"})
        moved = frame.assign(
            age=(frame.age + shift) * 10**log_scale, region=region, y=frame.y * 3 + 7
        )
        return moved[["region", "income", "y", "age"]]

    shuffled = [disguise(frame).sample(frac=1, random_state=seed) for frame in (small, BIG)]
    expected = fit(small, BIG, "y", rule=rule).predict(NEW) * 3 + 7
    assert fit(*shuffled, "y", rule=rule).predict(disguise(NEW)) == pytest.approx(
        expected, rel=1e-5
    )


@pytest.mark.parametrize("rule", RULE_NAMES)
@pytest.mark.parametrize("case", ["category", "constant", "few", "only small", "exact", "same"])
def test_every_rule_survives_awkward_samples(case, rule):
    small, big, words = {
        "category": (SMALL[SMALL.region != "west"], BIG, "borrowed"),
        "constant": (SMALL.assign(age=40.0), BIG, "borrowed"),
        "few": (SMALL[:3], BIG, "fewer rows"),
        "only small": (SMALL, BIG[BIG.region != "west"], "big sample has no “west”"),
        "exact": (SMALL.assign(y=SMALL.age), BIG.assign(y=BIG.age), None),
        "same": (SMALL, SMALL, "also occur"),
    }[case]
    found = fit(small, big, "y", rule=rule)
    assert words in " ".join(found.notes) if words else found.notes == []
    assert np.abs(found.predict(NEW) - (NEW.age if case == "exact" else NEW.y)).max() < 12
    assert np.isfinite(found.intervals()[["low", "high"]]).all(axis=None)
    assert not found.path.isna().any(axis=None)


def test_what_the_small_sample_cannot_see_comes_from_the_big_one():
    found = fit(SMALL.assign(age=40.0), BIG, "y", lam=0)
    assert found.coef["age"] == pytest.approx(ols(XB, BIG.y)[1])
    assert np.isnan(found.table("coefficients").set_index("term").small["age"])


def test_collinear_and_constant_columns_are_left_out_with_a_note():
    def extend(frame):
        return frame.assign(total=frame.age * 2 - frame.income + 5, same=0.1, kind="a")

    found = fit(extend(SMALL), extend(BIG), "y")
    pd.testing.assert_series_equal(found.coef, fit(SMALL, BIG, "y").coef)
    assert "“same”, “kind”: constant" in found.notes[0] and "“total”: collinear" in found.notes[1]


def test_the_default_rule():
    assert fit(SMALL, BIG, "y").rule == "averaged"
    for options in ({"penalty": "coefficient_l1"}, {"free": ["region"]}, {"target": NEW}):
        assert fit(SMALL, BIG, "y", **options).rule == "cv10"


@pytest.mark.parametrize(
    "options, words",
    [
        ({"rule": "aicc", "lam": 1}, "not both"),
        ({"rule": "oracle"}, "true bias"),
        ({"rule": "aicc", "penalty": "prediction_l1"}, "L1"),
        ({"rule": "averaged", "free": ["age"]}, "no penalty"),
        ({"rule": "james_stein", "tau": 2}, "τ"),
        ({"penalty": "coefficient_l2", "target": NEW}, "prediction penalty"),
        ({"penalty": "ridge"}, "no penalty"),
        ({"free": ["age"], "pooled": ["age"]}, "both free and pooled"),
        ({"free": ["height"]}, "“height”"),
        ({"lam": -1}, "lam"),
        ({"lam": float("nan")}, "lam"),
        ({"tau": 0}, "tau"),
        ({"weights": "w"}, "Neither sample"),
        ({"predictors": ["y"]}, "is the response"),
        ({"predictors": [], "intercept": False}, "needs a predictor"),
        ({"logs": ["region"]}, "no log"),
        ({"predictors": ["age"], "logs": ["income"]}, "no predictor"),
        ({"products": ["age"]}, "pairs"),
    ],
)
def test_what_has_no_meaning_is_refused(options, words):
    with pytest.raises(InputError, match=words):
        fit(SMALL, BIG, "y", **options)


@pytest.mark.parametrize("value", [0, -1])
def test_a_value_with_no_logarithm_is_refused(value):
    small = SMALL.assign(age=SMALL.age.mask(SMALL.index == 2, value))
    with pytest.raises(InputError, match=r"Row 3 .* “age”, which has no logarithm"):
        fit(small, BIG, "y", logs=["age"])
