"""The big sample's cluster-robust covariance, against the formula on its rows."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import statsmodels.api as sm
from scipy import linalg

from core import InputError, Summary, summarize
from core.columns.clusters import NO_CLUSTER, cluster_keys
from core.columns.table import Table
from core.columns.terms import Terms
from core.files import typed
from core.files.cells import Cells
from core.pair.prepare.align import align
from core.pair.prepare.samples import in_working_units
from core.summaries import cluster_sums
from core.summaries.designing import candidate_features
from core.summaries.sandwich import cluster_factor
from core.summaries.summary import open_big
from tests.samples import csv, draw, matrix

SAVED = Path(__file__).parents[1] / "data" / "summary_v4.json"
PREDICTORS = ["age", "income", "region"]
FAMILIES = {"binary": sm.families.Binomial(), "count": sm.families.Poisson()}


def clustered(rows, clusters, seed):
    rng = np.random.default_rng(seed)
    table, school = draw(rows, seed), rng.integers(0, clusters, rows)
    y = table.y + rng.normal(size=clusters)[school] * (1 + table.age / 40)
    more = {"w": rng.uniform(0.5, 2, rows), "n": rng.integers(1, 4, rows), "school": school}
    return table.assign(y=y, binary=(y > 8) * 1, count=rng.poisson(np.exp(y / 6)), **more)


SMALL, BIG = clustered(60, 12, 0), clustered(600, 25, 1)


def covariance(big, response="y", predictors=PREDICTORS, **options):
    """Of the big fit in the data's units, as a solver would work it out."""
    terms = Terms.of(response, predictors, cluster="school", **options)
    pair = align(Table.of(SMALL, "the small sample"), open_big(big), terms, None)
    samples = in_working_units(pair)
    design, factor = samples.design, samples.problem.big.factor
    features = candidate_features(pair.terms, design.levels, pair.big.sums.moments)
    g = cluster_factor(pair.big, design, features)
    bread = np.linalg.inv(factor[:, :-1].T @ factor[:, :-1])
    noise = 1.0
    if terms.family.estimates_dispersion:
        noise = factor[-1, -1] ** 2 / (pair.big.rows - np.trace(bread @ g.T @ g))
    return noise * design.to_raw @ bread @ g.T @ g @ bread @ design.to_raw.T


def cr2(x, residuals, weights, clusters):
    """Bell and McCaffrey's, on rows that are scaled by the roots of their weights."""
    x, residuals = x * np.sqrt(weights)[:, None], residuals * np.sqrt(weights)
    solve, scores = np.linalg.pinv(x), []
    for cluster in np.unique(clusters):
        own = clusters == cluster
        undo = linalg.fractional_matrix_power(np.eye(own.sum()) - x[own] @ solve[:, own], -0.5)
        scores.append(solve[:, own] @ undo.real @ residuals[own])
    return np.array(scores).T @ np.array(scores)


def linear_cr2(table, x, weights=None):
    weights = np.ones(len(table)) if weights is None else weights.to_numpy()
    residuals = sm.WLS(table.y.to_numpy(), x, weights).fit().resid
    return cr2(x, residuals, weights, table.school.to_numpy())


@pytest.mark.parametrize("weights", [None, "w"])
def test_a_stream_in_any_order(weights, monkeypatch):
    expected = linear_cr2(BIG, matrix(BIG), weights and BIG.w)
    monkeypatch.setattr(typed, "FRAME_ROWS", 150)
    for table in (BIG, BIG.sort_values("school"), BIG.sort_values("region")):
        assert covariance(table, weights=weights) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("family", FAMILIES)
def test_a_yes_or_no_and_a_count(family, tmp_path):
    summary = summarize(BIG, family, PREDICTORS, family=family, cluster="school")
    summary.save(path := tmp_path / "big.json")
    fitted = sm.GLM(BIG[family].to_numpy(), matrix(BIG), FAMILIES[family]).fit()
    precision = FAMILIES[family].variance(fitted.mu)
    expected = cr2(matrix(BIG), fitted.resid_response / precision, precision, BIG.school.to_numpy())
    found = covariance(path, family, family=family)
    assert np.diag(found) == pytest.approx(np.diag(expected), rel=1e-3)


def test_parts_add_up_whether_they_share_clusters_or_not(tmp_path):
    expected = linear_cr2(BIG, matrix(BIG))
    for by in (BIG.region, BIG.school % 3):
        parts = [part for _, part in BIG.groupby(by)]
        parts[1] = csv(parts[1].assign(school=parts[1].school.map("{:04d}".format))).encode()
        first, second, third = (summarize(p, "y", PREDICTORS, cluster="school") for p in parts)
        (first + second + third).save(path := tmp_path / "big.json")
        assert covariance(path) == pytest.approx(expected, rel=1e-6)


def test_a_smaller_model_kept_gaps_and_frequencies():
    summary = summarize(BIG, "y", PREDICTORS, cluster="school")
    found = covariance(summary, predictors=["age"], intercept=False)
    assert found == pytest.approx(linear_cr2(BIG, BIG[["age"]].to_numpy()), rel=1e-6)
    gaps = BIG.index % 7 == 0
    x = np.column_stack([np.ones(600), BIG.age.mask(gaps, 0), gaps])
    found = covariance(BIG.assign(age=BIG.age.mask(gaps)), predictors=["age"], gaps="keep")
    assert found[:2, :2] == pytest.approx(linear_cr2(BIG, x)[:2, :2], rel=1e-6)
    long = BIG.loc[BIG.index.repeat(BIG.n)]
    assert covariance(BIG, frequency="n") == pytest.approx(linear_cr2(long, matrix(long)), rel=1e-6)


def test_dask():
    dd = pytest.importorskip("dask.dataframe")
    assert covariance(dd.from_pandas(BIG, npartitions=4)) == pytest.approx(covariance(BIG))


def test_many_clusters_are_pooled_alike_in_any_order_and_still_counted(monkeypatch):
    monkeypatch.setattr(cluster_sums, "COUNTED", 2500)
    big = clustered(20_000, 5000, 2)
    whole = covariance(big)
    plain = sm.OLS(big.y, matrix(big)).fit(cov_type="cluster", cov_kwds={"groups": big.school})
    assert np.sqrt(np.diag(whole)) == pytest.approx(plain.bse.to_numpy(), rel=0.06)
    monkeypatch.setattr(typed, "FRAME_ROWS", 6000)
    summary = summarize(big.sort_values("school"), "y", PREDICTORS, cluster="school")
    assert covariance(summary) == pytest.approx(whole)
    sums = summary._contents.clusters
    assert len(sums.blocks) <= 2048 and not sums.counted_exactly
    assert sums.count == pytest.approx(big.school.nunique(), rel=0.05)


def test_which_spellings_are_one_cluster():
    same = [["7", "007", "7.0", " 7"], ["North", "north", "NORTH"], ["a0Bx"], ["a0bx"], ["0E4"]]
    same += [["0E5"], ["12345678901234567890"], ["12345678901234567891"]]
    keys = [set(cluster_keys(Cells(pa.array(texts))).tolist()) for texts in same]
    assert len(set.union(*keys)) == sum(map(len, keys)) == len(same)
    assert cluster_keys(Cells(np.array([7.0, np.nan]))).tolist() == [*keys[0], NO_CLUSTER]


def test_a_row_with_no_cluster_is_dropped_and_one_cluster_is_refused():
    table = BIG.assign(school=BIG.school.map("s{}".format).drop(4))
    summary = summarize(table, "y", PREDICTORS, cluster="school")
    assert summary.N == 599 and "a gap in “school” (row 5)" in summary.notes[0]
    with pytest.raises(InputError, match="one value only in the cluster “school”"):
        covariance(BIG.assign(school=1))


def test_a_version_4_file_keeps_opening_and_its_clusters_keep_their_keys():
    """Both files are frozen: the summary was saved from the table, with these options."""
    table = pd.read_csv(SAVED.with_suffix(".csv"))
    options = {"weights": "w", "frequency": "n", "cluster": "school"}
    twice = Summary.load(SAVED) + summarize(table, "y", ["age"], **options)
    assert twice.N == 2 * table.n.sum() and twice._contents.clusters.count == 6
    expected = covariance(table, predictors=["age"], weights="w", frequency="n")
    assert covariance(twice, predictors=["age"]) == pytest.approx(expected)


@pytest.mark.parametrize("key", ["shift", "blocks", "products", "least_keys"])
@pytest.mark.parametrize("wrong", [None, -1, "x", [[1]], [1], []])
def test_damaged_clusters_are_refused(key, wrong):
    stored = json.loads(SAVED.read_text())
    stored["clusters"][key] = wrong
    with pytest.raises(InputError, match="damaged"):
        Summary.load(json.dumps(stored).encode())
