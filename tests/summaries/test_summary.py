"""A streamed, merged or saved summary gives the fit that the rows themselves give."""

import gzip
import json
import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from core import InputError, Summary, fit, read_table, summarize
from core.files import delimited, encoding, typed
from core.summaries.extremes import Extremes
from core.summaries.row_sample import places_of
from tests.samples import csv, matrix, ols, pair

SMALL, BIG = pair(N=3000)
SAVED = Path(__file__).parents[1] / "data" / "summary_v1.json"


@pytest.fixture
def many_chunks(monkeypatch):
    monkeypatch.setattr(encoding, "BLOCK_BYTES", 9000)
    monkeypatch.setattr(delimited, "EDGE_BYTES", 2000)
    monkeypatch.setattr(typed, "FRAME_ROWS", 400)


def same_fit(big, expected, **options):
    one, other = (fit(SMALL, given, "y", **options) for given in (big, expected))
    assert one.N == other.N and list(one.coef.index) == list(other.coef.index)
    assert one.coef.to_numpy() == pytest.approx(other.coef.to_numpy(), rel=1e-8)


def ending(column, value, frame=BIG):
    changed = frame.astype({column: object})
    changed.loc[len(frame) - 2, column] = value
    return changed


WHOLE = BIG.assign(age=BIG.age.round().astype(int))
LATE = {
    "category": ending("region", "alpine"),
    "decimal": ending("age", 33.5, WHOLE),
    "gap": ending("age", None, WHOLE),
    "word": ending("income", "n/a"),
    "gap in a category": ending("region", None),
    "first values": BIG.assign(age=BIG.age.where(BIG.index > 2000)),
    "first categories": BIG.assign(region=BIG.region.where(BIG.index > 2000)),
    "sorted categories": BIG.sort_values("region", ascending=False),
    "quoted line ends": BIG.assign(note=[f'row\n"{k}",\nend' for k in range(3000)]),
}


@pytest.mark.parametrize(
    ("late", "pack"),  # a packed file is read once, or again from its start, as a plain one is
    [*((late, bytes) for late in LATE), ("gap", gzip.compress), ("first values", gzip.compress)],
)
def test_what_first_appears_in_the_last_chunk(late, pack, tmp_path, request):
    path = tmp_path / "big"
    path.write_bytes(pack(csv(LATE[late]).encode()))
    whole = summarize(pd.read_csv(path, compression="gzip" if pack is not bytes else None), "y")
    request.getfixturevalue("many_chunks")
    steps = []
    same_fit(summarize(path, "y", progress=steps.append), whole)
    same_fit(read_table(path), whole)
    assert len(steps) > 5 and min(steps) >= 0 and steps[-1] == 1


def test_the_last_chunk_can_change_how_the_first_is_read(many_chunks):
    ages = 1 + np.arange(3000) % 900 / 1000
    ages[-1] = 1.5  # the one cell that shows 1,234 to be a decimal
    cells = [f"{age:.3f}".replace(".", ",") for age in ages[:-1]] + ["1,5"]
    same_fit(summarize(csv(BIG.assign(age=cells)).encode(), "y"), BIG.assign(age=ages))


def test_parquet_and_frames_in_chunks_give_least_squares(many_chunks):
    for big in (BIG, BIG.to_parquet(row_group_size=500)):
        found = fit(SMALL, summarize(big, "y"), "y").table("coefficients")["big"]
        assert found.to_numpy() == pytest.approx(ols(matrix(BIG), BIG.y), rel=1e-9)


def test_rows_are_numbered_across_chunks(many_chunks):
    assert "(row 2999)" in summarize(csv(LATE["gap"]).encode(), "y").notes[0]
    with pytest.raises(InputError, match="Row 2,999 "):
        summarize(csv(ending("age", np.inf)).encode(), "y")
    with pytest.raises(InputError, match="Line 3,002 "):
        summarize((csv(BIG) + "1,2,3,west,5\n").encode(), "y")


def test_summaries_add_up_whatever_each_part_lacks():
    big = BIG.assign(w=np.linspace(1, 3, 3000))
    options = {"weights": "w", "logs": ["income"], "products": [("age", "region")]}
    first, second, third = (part for _, part in big.groupby("region"))
    second = second[second.columns[::-1]].rename(columns=str.upper)
    parts = [summarize(part, "y", **options) for part in (first, second, third)]
    same_fit(parts[0] + (parts[1] + parts[2]), big, **options)


def test_unlike_summaries_do_not_add():
    whole = summarize(BIG, "y")
    for other in (summarize(BIG, "y", ["age"]), summarize(BIG, "y", logs=["income"])):
        with pytest.raises(InputError, match="Cannot add"):
            whole + other


def test_a_summary_serves_a_smaller_model():
    same_fit(summarize(BIG, "y"), BIG, predictors=["region"])


def test_a_saved_summary_is_small_json_and_fits_alike(tmp_path):
    summarize(BIG, "y").save(path := tmp_path / "big.json")
    assert json.loads(path.read_text())["version"] == 2 and path.stat().st_size < 3000
    same_fit(Summary.load(path), BIG)
    same_fit(path, BIG)


def test_a_failed_save_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    (path := tmp_path / "big.json").write_text("old")

    def disk_full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(InputError, match="No space left"):
        summarize(BIG, "y").save(path)
    assert path.read_text() == "old" and list(tmp_path.iterdir()) == [path]


def test_a_version_1_file_keeps_opening():
    """Both files are frozen: the summary was saved from the table, with these options."""
    options = {"weights": "w", "logs": ["income"], "products": [("age", "region")]}
    summary = Summary.load(SAVED)
    same_fit(summary, SAVED.with_suffix(".csv"), **options, lam=0.7)
    assert any("without the squares of its weights" in note for note in summary.notes)
    assert summary.N == 29 and any("Dropped 1 row" in note for note in summary.notes)


@pytest.mark.parametrize("key", sorted(json.loads(SAVED.read_text())))
@pytest.mark.parametrize("wrong", [..., -1, "x", [[1]], {"x": 1}])
def test_a_damaged_summary_is_refused_or_harmless(key, wrong):
    stored = json.loads(SAVED.read_text()) | {key: wrong}
    content = json.dumps({k: v for k, v in stored.items() if v is not ...}).encode()
    try:
        summary = Summary.load(content)
    except InputError as error:
        assert "damaged" in str(error) or "Upgrade" in str(error)
    else:
        assert key in ("notes", "weights")
        same_fit(summary, SAVED)


def test_dask_reduces_on_a_cluster_of_two_processes():
    if not os.environ.get("CI"):
        pytest.importorskip("dask.distributed", reason="Dask is an optional extra.")
    import dask.dataframe
    from dask.distributed import Client, LocalCluster, get_task_stream

    big = LATE["category"].assign(age=BIG.age.mask(BIG.index == 2990))
    table = dask.dataframe.from_pandas(big, npartitions=20)
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with LocalCluster(n_workers=2, processes=True, **local) as cluster, Client(cluster):
        with get_task_stream() as tasks:
            summary = summarize(table, "y")
        same_fit(table, big)
        same_fit(table.map_partitions(lambda part: part[part.index >= 500]), big[500:])
        with pytest.raises(InputError, match="Row 1 "):
            summarize(table.assign(age=np.inf), "y")
    same_fit(summary, big)
    assert "(row 2991)" in summary.notes[0]
    assert len({task["worker"] for task in tasks.data}) == 2
    assert sum("merge" in str(task["key"]) for task in tasks.data) == 4  # three, then their root


@pytest.mark.parametrize("draw", ["normal", "poisson"])
@pytest.mark.parametrize("gaps", [0, 50])
def test_extremes_of_parts_are_those_of_the_whole(draw, gaps):
    values = getattr(np.random.default_rng(0), draw)(size=9000).astype(float).round(1)
    values[:gaps] = np.nan
    first, second = (
        Extremes.at(part, np.arange(len(part)), None) for part in np.split(values, [5000])
    )
    distinct = np.unique(values[gaps:])
    expected = {
        value: ((values == value).sum(), (values == value).argmax() + 1)
        for value in (*distinct[:4], *distinct[-4:])
    }
    assert first.followed_by(second, 5000).found == expected


@pytest.mark.parametrize("digits", [0, 2, 15])
@pytest.mark.parametrize("size", [0, 300])
def test_the_places_of_wanted_responses_are_those_of_a_plain_search(digits, size):
    values = np.append(np.random.default_rng(0).normal(0, 30, 20_000).round(digits), [-0.0, 0.0])
    wanted = np.append(values[:size], [0.0, np.nan])
    expected = np.flatnonzero((values[:, None] == wanted).any(axis=1))
    assert places_of(wanted, values).tolist() == expected.tolist()


def test_a_version_2_file_keeps_opening():
    """Frozen, like version 1, and made from the same table."""
    options = {"weights": "w", "logs": ["income"], "gaps": "keep", "baseline": {"region": "west"}}
    same_fit(Summary.load(SAVED.with_name("summary_v2.json")), SAVED.with_suffix(".csv"), **options)


def test_added_summaries_have_the_ranges_of_the_whole():
    parts = summarize(BIG[:50], "y") + summarize(BIG[50:], "y")
    age = fit(SMALL, parts, "y").table("ranges").query("sample == 'big' and term == 'age'")
    assert (age.low.item(), age.high.item()) == (BIG.age.min(), BIG.age.max())


@pytest.mark.parametrize("family", ["linear", "binary"])
def test_dask_never_reads_a_column_that_the_model_does_not_use(family):
    dd = pytest.importorskip("dask.dataframe")
    big, asked = BIG.assign(y=(BIG.y > 9) * 1), set()

    def read(start, _, columns=None):
        asked.update(columns or big)
        return big.loc[start : start + 999, columns or big.columns]

    # Dask would reuse an equal table from another case, and call that case's `read`.
    table = dd.from_map(read, [0, 1000, 2000], args=[family], meta=big[:0])
    assert summarize(table, "y", ["age"], family=family).N == 3000
    assert asked == {"y", "age"}


def test_a_column_that_one_of_dasks_files_lacks_has_gaps_there(tmp_path):
    dd = pytest.importorskip("dask.dataframe")
    for number, part in enumerate([BIG[:200], BIG[200:].drop(columns="age")]):
        part.to_csv(tmp_path / f"part{number}.csv", index=False)
    assert summarize(dd.read_csv(tmp_path / "*.csv"), "y", ["age"]).N == 200


def test_a_collinear_column_is_named_with_those_that_it_follows_from():
    small, big = (f.assign(months=12 * f.age, west=f.region == "west") for f in (SMALL, BIG))
    notes = fit(small, big, "y").notes
    assert "Left out “months”: collinear with “age”." in notes
    assert "Left out “west[True]”: collinear with “region”." in notes


@pytest.mark.parametrize("family", ["binary", "count"])
@pytest.mark.parametrize("column", ["age", "region"])
def test_rare_gaps_with_no_event_get_a_warning_and_leave_the_other_effects(family, column):
    small, big = (frame.assign(y=(frame.y > 9) * 1) for frame in (SMALL, BIG))
    gaps = big.index[big.y == 0][:3]
    options = {"predictors": ["age", "region"], "family": family, "lam": 1.0}
    found = fit(small, big.assign(**{column: big[column].drop(gaps)}), "y", gaps="keep", **options)
    assert any(f"never varies for “{column}[missing]”" in text for text in found.warnings)
    own = found.table("coefficients").set_index("term")["big"]
    expected = fit(small, big.drop(gaps), "y", **options).table("coefficients")
    assert own[expected.term].to_numpy() == pytest.approx(expected.big.to_numpy(), abs=0.02)
    assert -6 < own[f"{column}[missing]"] < 0


def test_steadied_gaps_get_one_average_rows_worth_of_events():
    small, big = (frame.assign(y=(frame.y > 9) * 1) for frame in (SMALL, BIG))
    big["region"] = big.region.drop(big.index[big.y == 0][:3])
    found = fit(small, big, "y", ["region"], family="count", gaps="keep", lam=1.0)
    coef = found.table("coefficients").set_index("term")["big"]
    rate = np.exp(coef["Intercept"] + coef["region[missing]"])
    assert rate == pytest.approx(big.y.mean() / 4, rel=1e-3)
