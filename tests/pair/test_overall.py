"""The overall mean or rate at the small sample's own level, and a population of counted cells."""

import json
import warnings

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from core import DataWarning, InputError, Published, fit
from core.cli import main

from .test_subgroups import BIG, SMALL, drawn

CELLS = pd.DataFrame({"town": list("ABC"), "population": [50, 30, 400]})
PEOPLE = CELLS.loc[CELLS.index.repeat(CELLS.population), ["town"]]
RESULT = fit(SMALL, BIG, "y", ["town"], rule="recalibrated")


def test_with_no_population_it_is_the_plain_mean_with_students_interval():
    found = RESULT.finding(own_level=True)
    ends = sm.stats.DescrStatsW(SMALL.y).tconfint_mean()
    assert [found.estimate, found.low, found.high] == pytest.approx([SMALL.y.mean(), *ends])
    assert "rests on your 90 rows alone" in found.sentence


def test_a_breakdown_is_offered_only_where_the_big_sample_can_give_one():
    published = fit(SMALL, Published({"time": 0.1}, N=500), "y")
    assert "by subgroup" in RESULT.finding(own_level=True).sentence
    assert "subgroup" not in published.finding(own_level=True).sentence


@pytest.mark.parametrize("family", ["linear", "binary", "count"])
def test_with_a_population_only_the_level_is_refitted(family):
    small, big = drawn(80, 2, 0.4, family), drawn(2000, 3, 0, family)
    result = fit(small, big, "y", ["time"], family=family, rule="recalibrated", weights="w")
    kind = {
        "linear": sm.families.Gaussian,
        "binary": sm.families.Binomial,
        "count": sm.families.Poisson,
    }[family]()
    slope, people = result.coef["time"], big[["time"]][:300] * 1.2
    level = sm.GLM(small.y, np.ones(80), kind, slope * small.time, var_weights=small.w).fit().params
    found = result.finding(over=people, own_level=True)
    assert found.estimate == pytest.approx(kind.fitted(level.iloc[0] + slope * people.time).mean())
    assert found.table.estimate[1] == pytest.approx(np.average(small.y, weights=small.w))


def test_it_covers_where_the_big_samples_level_misleads():
    people, hits, errors = drawn(4000, 9)[["town", "flag"]], [], []
    for seed in range(120):
        result = fit(small := drawn(60, seed + 10, 0.25), BIG[:500], "y", ["town", "flag"])
        found = result.finding(over=people[:900], own_level=True)
        hits.append(found.low < 0.25 + 0.5 / 6 < found.high)
        errors.append((np.array([found.estimate, small.y.mean()]) - 0.25 - 0.5 / 6) ** 2)
    assert np.mean(hits) > 0.91 and np.divide(*np.mean(errors, axis=0)) < 0.95


@pytest.mark.parametrize("own_level", [False, True])
def test_counted_cells_give_what_their_people_give(own_level):
    counted = RESULT.finding(over=CELLS, count="population", own_level=own_level)
    pd.testing.assert_frame_equal(
        counted.table, RESULT.finding(over=PEOPLE, own_level=own_level).table
    )


@pytest.mark.parametrize("name", ["population", "Einw"])
def test_a_table_that_looks_counted_warns(name):
    with pytest.warns(DataWarning, match=f'count="{name}"'):
        RESULT.finding(over=CELLS.rename(columns={"population": name}))
    with warnings.catch_warnings(action="error"):
        RESULT.finding(over=BIG.rename(columns={"w": name}))


def test_a_bad_count_is_named():
    with pytest.raises(InputError, match=r"“population” has a gap .*row 2"):
        RESULT.finding(over=CELLS.assign(population=[1, -2, 3]), count="population")
    with pytest.raises(InputError, match="Give that table too"):
        RESULT.finding(count="population")


def test_the_commands_text_has_the_own_level_and_its_json_only_on_request(
    tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    for name, table in (("small", SMALL), ("big", BIG), ("cells", CELLS)):
        table.to_csv(f"{name}.csv", index=False)
    words = "fit small.csv big.csv --response y --predictors town --rule recalibrated"
    words += " --over cells.csv --count population"
    for flags, own_level in (("--json", False), ("--json --own-level", True)):
        main(f"{words} {flags}".split())
        found = RESULT.finding(over="cells.csv", count="population", own_level=own_level)
        assert json.loads(capsys.readouterr().out)["finding"]["estimate"] == pytest.approx(
            found.estimate
        )
    main(words.split())
    first, rest = capsys.readouterr().out.split("\n", 1)
    assert first == found.sentence and "for predictions" in rest and "Simulated" not in rest


@pytest.mark.parametrize("word", ["All", "Total"])
def test_a_populations_total_rows_are_not_counted(word):
    result = fit(SMALL, BIG, "y", ["time"], rule="recalibrated")
    cells = pd.DataFrame({"time": [1, 2, 1.2], "sex": ["f", "m", word], "people": [400, 100, 500]})
    with pytest.warns(DataWarning, match=f"1 row with “{word}”"):
        found = result.finding(over=cells, count="people")
    assert found.estimate == pytest.approx(result.finding(over=cells[:2], count="people").estimate)


def test_a_cell_that_is_dropped_is_reported_by_its_people():
    cells = CELLS.assign(town=["A", "B", None], population=[50, 30, 80])
    with pytest.warns(DataWarning) as caught:
        RESULT.finding(over=cells, count="population")
    assert any("hold 50% of its people" in str(one.message) for one in caught)


def test_a_population_in_bands_is_refused_as_that():
    cells = pd.DataFrame({"time": ["0-1", "2-3", "4+"], "people": [5, 3, 1]})
    with pytest.raises(InputError, match="is in bands, such as “0-1”"):
        fit(SMALL, BIG, "y", ["time"]).finding(over=cells, count="people")
