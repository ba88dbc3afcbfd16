"""A table with frequencies or trials has the summary of the table that it stands for."""

import json

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from core import InputError, Summary, fit, summarize
from core.columns.table import Table
from core.columns.terms import Terms
from core.files import typed
from core.pair.prepare.align import align
from core.summaries.summary import open_big
from tests.samples import csv, draw, matrix

RNG = np.random.default_rng(0)
SIZES = RNG.integers(0, 9, 240)
TABLE = draw(240, 1).assign(n=SIZES, w=RNG.uniform(0.5, 3, 240), size=SIZES[::-1])
TABLE = TABLE.assign(
    sick=(TABLE.y > 8) * 1,
    falls=RNG.poisson(TABLE.age / 20),
    cured=RNG.binomial(TABLE["size"], TABLE.age / 90),
)
PREDICTORS = ["age", "income", "region"]
MODELS = {
    "linear": {"response": "y", "logs": ["income"], "products": [("age", "region")]},
    "binary": {"response": "sick", "family": "binary"},
    "count": {"response": "falls", "family": "count"},
}


def repeated(table, counts):
    return table.loc[table.index.repeat(counts)].reset_index(drop=True)


def one_trial_a_row(table):
    events = repeated(table, table.cured).assign(cured=1)
    return pd.concat([events, repeated(table, table["size"] - table.cured).assign(cured=0)])


def assert_alike(found, expected):
    one, other = found._contents, expected._contents
    assert found.N == expected.N and one.sums.levels == other.sums.levels
    for name, ends in other.sums.extremes.items():
        sizes = [{v: n for v, (n, _) in e.found.items()} for e in (ends, one.sums.extremes[name])]
        assert sizes[0] == sizes[1]
    pairs = [(one.sums, other.sums, 1e-9), (one.working, other.working, 1e-3)]
    for mine, theirs, tolerance in pairs[: 1 + bool(other.working)]:
        assert (mine.squared is None) == (theirs.squared is None)
        for a, b in ((mine.moments, theirs.moments), (mine.squared, theirs.squared)):
            if b is not None:
                a = a.select(b.features)
                assert a.rows == b.rows and a.weight == pytest.approx(b.weight, rel=tolerance)
                assert a.mean == pytest.approx(b.mean, rel=tolerance)
                scale = np.linalg.norm(b.factor, axis=0)
                products = [(m.factor / scale).T @ (m.factor / scale) for m in (a, b)]
                assert products[0] == pytest.approx(products[1], abs=tolerance)


@pytest.mark.parametrize("weights", [None, "w"])
@pytest.mark.parametrize("model", MODELS)
def test_frequencies_in_chunks_and_saved(model, weights, tmp_path, monkeypatch):
    options = MODELS[model] | {"predictors": PREDICTORS, "weights": weights}
    expected = summarize(repeated(TABLE, TABLE.n), **options)
    monkeypatch.setattr(typed, "FRAME_ROWS", 100)
    found = summarize(TABLE, **options, frequency="n")
    assert_alike(found, expected)
    found.save(path := tmp_path / "big.json")
    assert json.loads(path.read_text())["version"] == 4
    assert_alike(Summary.load(path), expected)


@pytest.mark.parametrize("more", [{}, {"weights": "w"}, {"frequency": "n"}])
def test_trials(more, tmp_path):
    options = {"response": "cured", "predictors": PREDICTORS, "family": "binary"}
    table = repeated(TABLE, TABLE.n) if "frequency" in more else TABLE
    expected = summarize(one_trial_a_row(table), **options, weights=more.get("weights"))
    summarize(csv(TABLE).encode(), **options, **more, trials="size").save(tmp_path / "big.json")
    assert_alike(Summary.load(tmp_path / "big.json"), expected)


def test_dask_and_added_parts():
    dd = pytest.importorskip("dask.dataframe")
    expected = summarize(repeated(TABLE, TABLE.n), "y", PREDICTORS)
    tables = dd.from_pandas(TABLE, npartitions=3), TABLE[:70], TABLE[70:]
    whole, first, second = (summarize(t, "y", PREDICTORS, frequency="n") for t in tables)
    assert_alike(whole, expected)
    assert_alike(first + second, expected)
    with pytest.raises(InputError, match=r"Cannot add.*frequency"):
        first + expected


def test_billions_of_trials_give_the_fit_of_statsmodels():
    big = TABLE.assign(cured=TABLE.cured * 10**9, size=TABLE["size"] * 10**9).query("size > 0")
    summary = summarize(big, "cured", PREDICTORS, family="binary", trials="size")
    small = draw(60, 5).assign(cured=np.resize(["yes", "no"], 60))
    found = fit(small, summary, "cured", lam=1.0).table("coefficients")["big"]
    outcomes = np.column_stack([big.cured, big["size"] - big.cured]) / 10**9
    expected = sm.GLM(outcomes, matrix(big), sm.families.Binomial()).fit().params
    assert big["size"].sum() == summary.N
    assert found.to_numpy() == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("column", "value", "why"),
    [
        ("n", -1, "no frequency"),
        ("n", 2.5, "survey weights"),
        ("n", 1e16, "too large"),
        ("size", 8.5, "no number of trials"),
        ("cured", 0.25, "multiply a share"),
        ("cured", -1, "no number of events"),
        ("cured", 9, "more than its trials in “size”"),
    ],
)
def test_a_bad_count_is_refused_by_its_row(column, value, why):
    table = TABLE.astype({column: float})
    table.loc[17, column] = value
    with pytest.raises(InputError, match=f"Row 18 .*“{column}”.*{why}"):
        summarize(table, "cured", ["age"], family="binary", trials="size", frequency="n")


@pytest.mark.parametrize(
    ("options", "why"),
    [
        ({"trials": "size"}, 'trials goes with family="binary"'),
        ({"frequency": ["n"]}, "one column"),
        ({"frequency": "n", "weights": "n"}, "both the weights and the frequency"),
        ({"cluster": "cured"}, "both the response and the cluster"),
        ({"frequency": "region"}, "The frequency must be numeric"),
        ({"frequency": "n", "categories": ["n"], "predictors": ["n"]}, "cannot be a category"),
        ({"frequency": "m"}, "no column “m”"),
        ({"trials": "size", "family": "binary", "event": 1}, "omit the event"),
    ],
)
def test_options_that_make_no_sense(options, why):
    with pytest.raises(InputError, match=why):
        summarize(TABLE, "cured", **options)


def test_a_loss_is_measured_in_cases_and_a_count_of_zero_is_none():
    def warns(table):
        return [note for note in summarize(table, "y", frequency="n").notes if "Only" in note]

    table = TABLE[["y", "age", "n"]]
    assert not warns(table.assign(n=table.n * (table.index % 2)))
    heavy = table.assign(n=table.n.mask(table.index == 3, 900), age=table.age.drop(3))
    assert "“age” (900 rows)" in warns(heavy)[0]


def aligned(small, big, response, **options):
    terms = Terms.of(response, PREDICTORS, **options)
    return align(Table.of(small, "the small sample"), open_big(big), terms, None)


def test_the_small_samples_rows_know_their_counts_and_their_places():
    small = TABLE[:4].assign(cured=[1, 0, 3, 2], size=[4, 2, 3, 5], age=[30, 40, 50, None])
    big = one_trial_a_row(TABLE).drop(columns="size").replace({"cured": {0: "no", 1: "yes"}})
    pair = aligned(small.rename(columns=str.upper), big, "cured", family="binary", trials="size")
    assert pair.small.places.tolist() == [0, 0, 1, 2] and pair.small.cases == 9
    assert pair.small.values["cured"].tolist() == [1, 0, 0, 1]
    assert pair.small.counts.tolist() == [1, 3, 2, 3]
    assert {"by_trials", "without_trials"} <= {note.kind for note in pair.notes}


def test_a_summarys_frequency_comes_with_it_and_one_that_ignored_it_is_refused():
    summary = summarize(TABLE, "y", PREDICTORS, frequency="n")
    assert aligned(TABLE[:50], summary, "y").small.cases == TABLE.n[:50].sum()
    with pytest.raises(InputError, match="holds “n” as a predictor"):
        aligned(TABLE[:50], summarize(TABLE, "y"), "y", frequency="n")
    with pytest.raises(InputError, match="Neither sample has the frequency “m”"):
        aligned(TABLE[:50], TABLE, "y", frequency="m")


def test_the_sampled_rows_are_those_of_the_expanded_table():
    found = aligned(TABLE[:50], TABLE, "y", frequency="n").row_sample
    expected = aligned(TABLE[:50], repeated(TABLE, TABLE.n), "y").row_sample
    assert found.values["y"].tolist() == expected.values["y"].tolist()
