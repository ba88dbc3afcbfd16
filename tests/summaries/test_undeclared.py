"""Rows that are not one case each are noticed, and ordinary rows are left in peace."""

import numpy as np
import pandas as pd
import pytest

from core import InputError, fit, summarize
from core.columns.terms import Terms
from core.notes import Refusal, Remarks
from core.pair.prepare.steps import prepare
from tests.samples import csv, draw, pair

SMALL, BIG = pair(n=120)


def noticed(small, big, response, predictors, **options):
    notes = prepare(small, big, Terms.of(response, predictors, **options)).notes
    found = [note for note in notes if "argument" in note.facts]
    assert all(note.warns for note in found)
    return [(note.facts["argument"], note.column, note.sample) for note in found]


def visits(frame, name, spell=str, effect=1.5):
    rng = np.random.default_rng(len(frame))
    who = rng.permutation(len(frame)) // 6
    y = frame.y + effect * rng.normal(size=len(frame))[who]
    return frame.assign(y=y, **{name: [spell(1000 + k) for k in who]})


@pytest.mark.parametrize("predictors", [["age"], None])
@pytest.mark.parametrize(
    ("name", "spell"),
    [("hhID", int), ("Subject", int), ("school", int), ("who", int), ("Maus", "m{}".format)],
)
def test_an_identifier_that_repeats(name, spell, predictors):
    small = visits(SMALL, name, spell)
    assert noticed(small, BIG, "y", predictors) == [("cluster", name, "small")]
    assert noticed(small, BIG, "y", predictors, cluster=name) == []


@pytest.mark.parametrize("pack", [lambda f: f, lambda f: csv(f).encode(), pd.DataFrame.to_parquet])
def test_an_identifier_that_repeats_in_the_big_sample_only(pack):
    big = pack(visits(BIG, "customer_id"))
    assert noticed(SMALL, big, "y", ["age"]) == [("cluster", "customer_id", "big")]


def test_what_repeats_and_is_no_cluster():
    level = np.arange(120) % 15
    for small in (
        visits(SMALL, "ward", effect=0),
        visits(SMALL, "sub_grade", "B{}".format),
        visits(SMALL, "ProductType", "T{}".format),
        SMALL.assign(grade=level, y=SMALL.y + level / 2),
        SMALL.assign(school=level, y=SMALL.y + level / 2),
        SMALL.assign(id=range(120)),
    ):
        assert noticed(small, BIG, "y", ["age", "income", "region"]) == []
    small, big = visits(SMALL, "school", "s{}".format), visits(BIG, "school", "s{}".format)
    assert noticed(small, big, "y", ["age", "school"]) == []


def cases(rows, seed):
    rng = np.random.default_rng(seed)
    table = draw(rows, seed)[["region"]].assign(dose=rng.integers(1, 5, rows))
    return table.assign(ill=(rng.random(rows) < table.dose / 6) * 1)


def counted(table, name):
    return table.value_counts().sort_index().reset_index(name=name)


FEW, MANY = cases(200, 0), cases(2000, 1)


@pytest.mark.parametrize("predictors", [["dose"], None])
@pytest.mark.parametrize("name", ["n", "Freq", "num_patients", "Personen"])
def test_a_column_that_counts_distinct_rows(name, predictors):
    small, big, options = counted(FEW, name), counted(MANY, name), {"family": "binary"}
    assert noticed(small, big, "ill", predictors, **options) == [("frequency", name, "small")]
    assert noticed(FEW, big, "ill", predictors, **options) == [("frequency", name, "big")]
    assert noticed(small, big, "ill", predictors, **options, frequency=name) == []


def test_survey_weights_and_an_experiments_cells_are_no_frequencies():
    rng = np.random.default_rng(0)
    for name in ("n", "perwt"):
        small, big = (f.assign(**{name: rng.integers(1, 900, len(f))}) for f in (FEW, MANY))
        assert noticed(small, big, "ill", ["dose"], family="binary") == []
    small, big = counted(FEW, "final_weight"), counted(MANY, "final_weight")
    assert noticed(small, big, "ill", ["dose"], family="binary") == []
    assert noticed(counted(FEW, "n"), counted(MANY, "n"), "n", ["dose"], family="count") == []


def test_a_summary_says_to_summarize_again():
    summary = summarize(counted(MANY, "n"), "ill", ["dose"], family="binary")
    assert 'summarize the data again with frequency="n"' in fit(FEW, summary, "ill").warnings[0]


def batches(rows, seed, name):
    rng = np.random.default_rng(seed)
    dose, size = rng.uniform(0, 1, rows), rng.integers(3, 25, rows)
    return pd.DataFrame({"dose": dose, "dead": rng.binomial(size, dose), name: size})


@pytest.mark.parametrize("name", ["n_exposed", "beetles"])
def test_a_response_that_never_exceeds_another_column(name):
    small, big = batches(80, 0, name), batches(400, 1, name)
    assert noticed(small, big, "dead", ["dose"], family="count") == [("trials", name, "small")]
    assert noticed(small, big, "dead", ["dose"], family="count", exposure=name) == []
    with pytest.raises(Refusal, match=f'trials="{name}"') as caught:
        fit(small, big, "dead", ["dose"], family="binary")
    assert f"--trials {name}." in caught.value.worded("command")
    with pytest.raises(InputError, match="column of trials"):
        summarize(big, "dead", ["dose"], family="binary")


def test_a_count_that_is_merely_smaller_than_another_column_has_no_trials():
    small, big = (f.assign(y=f.index % 5, age=f.age.round().clip(18)) for f in (SMALL, BIG))
    assert noticed(small, big, "y", ["income"], family="count") == []


def test_a_name_in_a_cure_is_quoted_for_its_reader():
    notes = prepare(visits(SMALL, 'the "patient" id'), BIG, Terms.of("y", ["age"])).notes[:1]
    assert Remarks(notes).each[0].endswith('cluster="the \\"patient\\" id".')
    assert Remarks(notes, "command").each[0].endswith("""--cluster 'the "patient" id'.""")
