"""The same figure for each subgroup."""

import json
import re

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from scipy.special import expit
from statsmodels.stats.proportion import proportion_confint
from statsmodels.stats.rates import confint_poisson

from core import InputError, Published, TableFile, fit_subgroups, summarize
from core.cli import main
from core.families import LINEAR
from core.files import encoding
from core.pair.show.subgroups import table_html
from core.pair.subgroups import model, noise
from core.pair.subgroups.cuts import bands
from core.pair.subgroups.totals import Seen
from tests.samples import csv

PATTERN = np.array([-0.8, -0.3, 0, 0.2, 0.5, 0.9])
NUMBERS = ["own", "big", "estimate", "low", "high"]


def drawn(size, seed, shift=0.0, family="linear", pattern=PATTERN):
    rng = np.random.default_rng(seed)
    cell, time = rng.integers(len(pattern), size=size), rng.uniform(0.5, 3, size)
    linked = pattern[cell] + shift
    y = {
        "linear": linked + rng.normal(size=size) * (0.5 + cell / 4),
        "binary": rng.binomial(1, expit(linked)),
        "count": rng.poisson(time * np.exp(linked)),
    }[family]
    town = np.array(list("ABCDEFGH"))[cell // 2]
    return pd.DataFrame(
        {"y": y, "town": town, "flag": cell % 2, "time": time, "w": 1 + cell % 3 * time}
    )


SMALL, BIG = drawn(90, 0, 1.0), drawn(3000, 1)
BY = ["town", "flag"]


def numbers(*tables, by=BY, **options):
    return fit_subgroups(*tables, "y", by, **options).table[NUMBERS].to_numpy()


def test_each_samples_own_means_are_pandas_weighted_ones():
    table = fit_subgroups(SMALL, BIG, "y", BY, weights="w").table.set_index(BY)
    for name, rows in (("own", SMALL), ("big", BIG)):
        means = rows.groupby(BY).apply(lambda some: np.average(some.y, weights=some.w))
        assert table[name].to_dict() == pytest.approx(means.to_dict())
    assert table.rows.to_dict() == SMALL.groupby(BY).size().to_dict()


def test_the_posterior_is_that_of_weighted_draws_from_the_prior():
    rng, size = np.random.default_rng(0), np.array([4.0, 9, 0])
    seen = Seen(size, np.array([1.0, -0.4, 0]), size, size, size)
    priors = np.array([0.1 * np.eye(3) + 0.05, np.eye(3) + 0.5])
    belief = model._update(
        noise.Noise(LINEAR, seen, np.ones(3), 10, np.eye(3)), np.zeros(3), priors, np.zeros(2)
    )
    draws = np.vstack([rng.multivariate_normal(np.zeros(3), prior, 300_000) for prior in priors])
    likelihood = np.exp(-((draws - seen.mean) ** 2 @ size) / 2)
    assert belief.mean == pytest.approx(np.average(draws, 0, likelihood), abs=0.01)
    assert belief.covariance == pytest.approx(np.cov(draws.T, aweights=likelihood), abs=0.02)


@pytest.mark.parametrize("family", ["linear", "binary", "count"])
def test_borrowing_cuts_the_error_and_the_intervals_cover(family):
    big, errors, hits, named = drawn(3000, 1, 0, family), [], [], 0
    options = {"family": family} | ({"exposure": "time"} if family == "count" else {})
    for seed in range(40):
        pattern = PATTERN + np.random.default_rng(seed).normal(0, 0.1, 6)
        truth = {"linear": np.array, "binary": expit, "count": np.exp}[family](pattern + 0.5)
        table = fit_subgroups(
            drawn(90, seed + 2, 0.5, family, pattern), big, "y", BY, **options
        ).table
        errors.append(table[["estimate", "own"]].sub(truth, axis=0) ** 2)
        hits.append((table.low <= truth) & (truth <= table.high))
        named += "departs" in set(table.remark)
    estimate, own = pd.concat(errors).mean()
    assert estimate < 0.7 * own and 0.92 < np.mean(hits) and named <= 3


def test_clusters_widen_the_intervals_until_they_cover():
    hits = {None: [], "home": []}
    for seed in range(30):
        homes = drawn(30, seed + 2)
        small = homes.loc[homes.index.repeat(5)].reset_index(names="home")
        small["y"] += np.random.default_rng(seed).normal(0, 0.5, len(small))
        for cluster, found in hits.items():
            _, _, _, low, high = numbers(small, BIG, cluster=cluster).T
            found.append((low <= PATTERN) & (PATTERN <= high))
    assert np.mean(hits[None]) < 0.8 and np.mean(hits["home"]) > 0.91


def test_counted_rows_give_what_their_cases_give():
    tables = [drawn(size, size, 0, "binary")[["y", *BY]] for size in (90, 2000)]
    expected = numbers(*tables, family="binary")
    counted = [table.value_counts().reset_index(name="n") for table in tables]
    assert numbers(*counted, family="binary", frequency="n") == pytest.approx(expected)
    totals = [table.groupby(BY).y.agg(y="sum", n="size").reset_index() for table in tables]
    assert numbers(*totals, family="binary", trials="n") == pytest.approx(expected)
    assert numbers(*tables) == pytest.approx(expected)  # 0 and 1 are a chance unasked


def test_units_labels_and_the_scale_of_weights_change_nothing():
    expected = numbers(SMALL, BIG, weights="w")
    moved = [
        table.assign(y=1e6 + 30 * table.y, w=table.w * by) for table, by in ((SMALL, 9), (BIG, 1e3))
    ]
    moved[0]["town"] = moved[0].town.str.lower()
    assert (numbers(*moved, weights="w") - 1e6) / 30 == pytest.approx(expected, abs=1e-6)


def test_a_streamed_file_and_several_files_give_what_one_table_gives(monkeypatch):
    expected = numbers(SMALL, BIG, by=["town", "time"])
    assert numbers(SMALL, [BIG[:900], BIG[900:]], by=["town", "time"]) == pytest.approx(expected)
    monkeypatch.setattr(encoding, "BLOCK_BYTES", 9000)
    assert numbers(SMALL, TableFile(csv(BIG).encode()), by=["town", "time"]) == pytest.approx(
        expected
    )


def test_a_summary_serves_if_it_holds_the_subgroups():
    tables = [drawn(size, size, 0, "binary") for size in (90, 2000)]
    held = summarize(tables[1], "y", BY, products=[BY], family="binary", weights="w")
    for by in (BY, ["flag"]):
        expected = numbers(*tables, by=by, family="binary", weights="w")
        assert numbers(tables[0], held, by=by, weights="w") == pytest.approx(expected, abs=1e-3)
    for by in (BY, "time"):
        with pytest.raises(InputError, match="does not hold the subgroups"):
            fit_subgroups(SMALL, summarize(BIG, "y"), "y", by)


@pytest.mark.parametrize(
    ("big", "by", "message"),
    [
        (Published({"Intercept": 1}), "town", "no rows to divide"),
        (BIG, [], "one to three"),
        (BIG, "nowhere", "no column “nowhere”"),
        (BIG.assign(same=1), "same", "All rows are alike"),
    ],
)
def test_what_cannot_be_divided_says_why(big, by, message):
    with pytest.raises(InputError, match=message):
        fit_subgroups(SMALL.assign(same=1), big, "y", by)


def test_a_subgroup_that_one_sample_lacks_is_marked_and_an_odd_one_is_named():
    small = drawn(400, 5, 0, pattern=np.r_[PATTERN + 2 * np.eye(6)[1], 0])
    result = fit_subgroups(small.query("town != 'C' or flag == 0"), BIG, "y", BY)
    assert result.table.remark.tolist() == [
        "",
        "departs",
        *[""] * 3,
        "big sample only",
        "small sample only",
    ]
    assert result.table[["estimate", "low", "high"]].notna().all(axis=None)
    assert "“town: A, flag: 1” clearly departs" in result.sentence


def test_sixty_subgroups_of_few_rows_and_no_events_raise_no_alarm():
    rng = np.random.default_rng(0)
    rows = pd.DataFrame(
        {name: rng.integers(size, size=4050) for name, size in zip("abc", (5, 4, 3))}
    )
    rows["y"] = rng.binomial(1, 0.1 * rows.a)
    result = fit_subgroups(rows[:50], rows[50:], "y", list("abc"), family="binary")
    table = result.table
    assert len(table) == 60 and not result.warnings
    assert ((0 <= table.low) & (table.low < table.estimate) & (table.high <= 1)).all()
    assert table.query("a == 0").estimate.max() < table.query("a == 4").estimate.min()


def test_bands_have_round_edges_and_hold_their_rows():
    rng = np.random.default_rng(0)
    ages = bands(rng.integers(18, 80, 500) * 1.0, np.ones(500), 3)
    assert [ages.name(float(at)) for at in range(3)] == ["under 40", "40 to 59", "60 or more"]
    for _ in range(50):
        values = rng.lognormal(rng.uniform(-8, 12), rng.uniform(0.01, 2), 80)
        cut = bands(values, np.ones(80), 4)
        assert np.bincount(cut.divide(values)[0]).min() >= 8 and len(cut.edges) == 3


def test_the_command_the_report_and_its_code_agree(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, table in (("small", SMALL), ("big", BIG)):
        table.replace("A", "<b>A").to_csv(f"{name}.csv", index=False)
    result = fit_subgroups("small.csv", "big.csv", "y", BY, weights="w")
    words = "fit-subgroups small.csv big.csv --response y --by town flag --weights w"
    assert main(f"{words} --json --output t.csv --report r.html".split()) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed["sentence"] == result.sentence
    for table in (pd.DataFrame(printed["table"]), pd.read_csv("t.csv")):
        assert table[NUMBERS].to_numpy() == pytest.approx(result.table[NUMBERS].to_numpy())
    assert "<b>A" not in (tmp_path / "r.html").read_text("utf-8")
    exec(result._breakdown.code, run := {})
    pd.testing.assert_frame_equal(run["result"].table, result.table)
    assert len(result.plot().layout.yaxis.ticktext) == 6


def test_labels_with_numbers_in_them_run_by_size():
    ages = {"A": "aged 10 to 14", "B": "aged 5 to 9", "C": "aged 100 or more"}
    small, big = (frame.assign(age=frame.town.map(ages)) for frame in (SMALL, BIG))
    assert list(fit_subgroups(small, big, "y", "age").table.age) == [ages[key] for key in "BAC"]


@pytest.mark.parametrize("family", ["linear", "count"])
def test_the_own_ranges_are_the_textbooks_where_the_noise_is_even(family):
    """Each subgroup holds the same values about its mean, so pooling the spread changes nothing."""

    def even(copies, shift):
        rows = [(town, at + shift + step) for at, town in enumerate("ABC") for step in range(5)]
        return pd.DataFrame(rows * copies, columns=["town", "y"])

    small = even(4, 20)
    table = fit_subgroups(small, even(400, 21), "y", "town", family=family).table
    if family == "linear":
        expected = smf.ols("y ~ 0 + town", small).fit().conf_int().to_numpy()
    else:
        totals = small.groupby("town").y.sum()
        expected = np.transpose(confint_poisson(totals, 20, method="exact-c"))
    assert table[["own_low", "own_high"]].to_numpy() == pytest.approx(expected, abs=0.03)


def test_only_the_trusted_rows_can_show_that_subgroups_differ():
    def claims(pattern, draws):
        fits = (
            fit_subgroups(drawn(150, seed + 2, pattern=pattern), BIG, "y", BY)
            for seed in range(draws)
        )
        return np.mean(["may be chance" not in one.sentence for one in fits])

    assert claims(0 * PATTERN, 60) <= 0.1
    assert claims(PATTERN, 10) == 1


@pytest.mark.parametrize(("value", "word"), [(0, "None"), (1, "All")])
def test_with_no_event_or_all_events_each_range_is_the_exact_one(value, word):
    small = drawn(90, 0, family="binary").assign(y=value)
    result = fit_subgroups(small, drawn(3000, 1, family="binary"), "y", BY, family="binary")
    rows = result.table.rows
    expected = np.transpose(proportion_confint(value * rows, rows, method="beta"))
    assert result.table[["low", "high"]].to_numpy() == pytest.approx(expected)
    assert result.sentence.startswith(f"{word} of your 90 rows")


def test_skewed_spending_with_many_zeros_is_covered():
    means = np.exp(PATTERN)

    def spent(size, seed):
        rng, table = np.random.default_rng([seed, 1]), drawn(size, seed)
        cell = 2 * table.town.map("ABC".index) + table.flag
        spends = (rng.random(size) < 0.3) * rng.lognormal(-(1.5**2) / 2, 1.5, size) / 0.3
        return table.assign(y=means[cell] * spends)

    big = spent(5000, 0)
    tables = pd.concat(fit_subgroups(spent(100, 1 + s), big, "y", BY).table for s in range(60))
    truths = means[tables.index]
    assert ((tables.low <= truths) & (truths <= tables.high)).mean() >= 0.94
    assert tables.low.min() >= 0


def test_the_big_sample_is_drawn_at_the_small_ones_level():
    result = fit_subgroups(SMALL, BIG, "y", BY)
    table, step = (
        result.table,
        np.average(result.table.own - result.table.big, 0, result.table.rows),
    )
    assert table.big_moved.tolist() == pytest.approx((table.big + step).tolist())
    assert f"runs {step:.2f} lower" in result.sentence
    moved = next(trace for trace in result.plot().data if "moved" in (trace.name or ""))
    assert list(moved.x) == pytest.approx(table.big_moved.tolist(), abs=1e-3)


def test_a_small_subgroup_does_not_round_to_zero_beside_a_noisy_one():
    small, big = (
        t.assign(y=np.where(t.town == "C", 1e5, 400) * (1 + t.y / 50)) for t in (SMALL, BIG)
    )
    cells = re.findall(
        r"<td[^>]*>([^<]*)", table_html(fit_subgroups(small, big, "y", "town")._breakdown)
    )
    assert cells and "0" not in cells


def test_too_many_subgroups_are_refused_before_the_big_sample_is_read(tmp_path):
    small = pd.DataFrame([(0.1 * at, f"t{at % 19}", f"u{at % 17}") for at in range(323)])
    with pytest.raises(InputError, match="200"):
        fit_subgroups(small.set_axis(["y", *BY], axis=1), tmp_path / "absent.csv", "y", BY)
