"""Rows of one person are not independent."""

import numpy as np
import pytest
import statsmodels.api as sm
from scipy import stats

from benchmarks.clusters import clustered, trial
from core import InputError, fit

RNG = np.random.default_rng(3)
SMALL, BIG = clustered(RNG, 20, 0.6), clustered(RNG, 300, 0.6, 0.2)
COLUMNS = ["between", "within", "mixed"]


def design(frame):
    return sm.add_constant(frame[COLUMNS])


def dof(frame):
    sizes = frame.person.value_counts()
    return sizes.sum() ** 2 / (sizes**2).sum() - 1


def jackknife(estimate, frame):
    moves = [estimate(frame[frame.person != one]) - estimate(frame) for one in set(frame.person)]
    return np.sqrt(np.square(moves).sum(axis=0) * (1 - 1 / len(moves)))


def test_the_small_samples_intervals_are_the_jackknifes():
    result, reach = fit(SMALL, BIG, "y", cluster="person"), stats.t.ppf(0.975, dof(SMALL))
    errors = jackknife(lambda rows: sm.OLS(rows.y, design(rows)).fit().params, SMALL)
    table = result.intervals()
    assert (table.small_high - table.small).tolist() == pytest.approx(reach * errors)
    mean = result.finding().table.iloc[1]
    assert mean.high - mean.estimate == pytest.approx(
        reach * jackknife(lambda f: f.y.mean(), SMALL)
    )


@pytest.mark.parametrize(("family", "law"), [("binary", "Binomial"), ("count", "Poisson")])
def test_other_families_are_jackknifed_on_their_working_problem(family, law):
    rng = np.random.default_rng(1)
    small, big = (
        frame.assign(
            y=(frame.y > 1) * 1 if family == "binary" else rng.poisson(np.exp(frame.y / 2))
        )
        for frame in (clustered(rng, 50, 0.6), BIG)
    )
    own = sm.GLM(small.y, design(small), getattr(sm.families, law)()).fit(tol=1e-13)
    working = small.assign(y=design(small) @ own.params + own.resid_working, w=own.model.weights)
    errors = jackknife(lambda rows: sm.WLS(rows.y, design(rows), rows.w).fit().params, working)
    table = fit(small, big, "y", family=family, cluster="person").intervals()
    reach = stats.t.ppf(0.975, dof(small))
    assert (table.small_high - table.small).tolist() == pytest.approx(reach * errors, rel=0.01)


def test_repeating_each_row_within_its_cluster_adds_no_evidence():
    once = SMALL.drop_duplicates("person"), BIG.drop_duplicates("person")
    results = [
        fit(*(frame.loc[frame.index.repeat(times)] for frame in once), "y", cluster="person")
        for times in (2, 6)
    ]
    assert results[0].coef.tolist() == pytest.approx(results[1].coef.tolist(), abs=0.02)
    assert results[0].gain().error == pytest.approx(results[1].gain().error, rel=0.1)
    assert results[0].cost().worst == pytest.approx(results[1].cost().worst, rel=0.15)


def test_frequencies_within_clusters_are_the_expanded_table():
    small = SMALL.assign(k=1 + SMALL.index % 3)
    counted = fit(small, BIG, "y", cluster="person", frequency="k")
    whole = fit(small.loc[small.index.repeat(small.k)], BIG, "y", COLUMNS, cluster="person")
    assert counted.intervals().to_numpy() == pytest.approx(whole.intervals().to_numpy())


@pytest.mark.parametrize(("rule", "size"), [("cv5", 5), ("loo", None)])
def test_cross_validation_holds_whole_clusters_out(rule, size):
    result = fit(SMALL, BIG, "y", cluster="person", penalty="coefficient_l2", rule=rule)
    model, squares = result._model, 0
    folds = model.problem.folds(size, 0)
    assert sum(SMALL.person[rows].nunique() for rows, _ in folds) == 20 and len(folds) in (5, 20)
    for fold in folds:
        options = type(model.options)(lam=result.path.lam[3], penalty="coefficient_l2")
        coef = type(model.solver)(model.problem.without(fold), options).solve().coef
        squares += ((model.problem.y - model.problem.x @ coef)[fold.rows] ** 2).sum()
    assert result.path[rule][3] == pytest.approx(squares / len(SMALL))


def test_with_20_uneven_clusters_intervals_cover_and_the_pretest_keeps_its_level():
    found = trial("linear", 0.6, 0.3, 0, 60)
    assert found["least coverage"] >= 0.93 and found["pretest rejects"] < 0.1


@pytest.mark.usefixtures("rough_checks")
def test_the_answer_counts_clusters(tmp_path):
    result = fit(SMALL, BIG, "y", cluster="person", rule="recalibrated")
    assert "Your 20 clusters alone" in str(result.finding())
    assert "your 20 clusters now do the work of" in result.answer()
    result.report(tmp_path / "report.html")
    few = fit(SMALL[SMALL.person < 6], BIG, "y", cluster="person")
    assert "6 clusters are too few" in few.answer()


def test_a_term_that_one_cluster_alone_informs_is_as_uncertain_as_one_case():
    small, big = (f.assign(rare=1.0 * (f.person == SMALL.person.mode()[0])) for f in (SMALL, BIG))
    row = fit(small, big, "y", cluster="person").intervals().loc["rare"]
    assert row.small_high - row.small > 2 * SMALL.y.std() * 0.6


def test_one_cluster_is_refused():
    with pytest.raises(InputError, match="one value only in the cluster “person”"):
        fit(SMALL.assign(person=1), BIG, "y", cluster="person")
