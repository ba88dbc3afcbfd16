"""What is proposed, and what is asked because only the analyst knows it."""

import numpy as np
import pandas as pd
import pytest

from core import InputError, Published, Study, fit_groups
from core.columns.table import Table
from core.study.namesakes import namesakes

from .made import BIG, SMALL, ends, study


def guessed(made):
    return {guess.field: guess for guess in made.guesses}


def test_what_is_stated_is_kept_and_the_rest_is_listed():
    made = Study.propose(SMALL, BIG, response="ill", question="predictions", event="nee")
    assert made.event == "nee" and "event" not in guessed(made)
    assert {"family", "adjust", "rule"} <= guessed(made).keys() and "age" in made.adjust
    assert all(getattr(made, one.field) == one.value and one.reason for one in made.guesses)


def test_gaps_are_kept_only_if_dropping_costs_too_much():
    small = SMALL.assign(age=SMALL.age.mask(SMALL.index % 4 == 0))
    assert guessed(study("effect", small))["gaps"].alternatives == ["drop"]
    assert study("effect").gaps == study("overall", small).gaps == "drop"


def test_a_number_that_is_cut_says_so_and_can_be_codes_instead():
    small, big = (table.assign(county=101 + table.index % 8) for table in (SMALL, BIG))
    guess = guessed(study("subgroups", small, big, by="county"))["codebook"]
    assert guess.matters and "cut into bands" in guess.reason
    codes = study("subgroups", small, big, by="county", codebook=guess.alternatives[0])
    assert len(codes.run().table) == 8


def test_a_population_is_counted_by_its_count():
    cells = pd.DataFrame({"region": ["east", "north", "west"], "people": [1, 1, 1000]})
    made = study("overall", over=cells)
    assert (made.count, made.adjust) == ("people", ["region"])
    assert ends(made.run())[0] == pytest.approx(SMALL.y[SMALL.region == "west"].mean(), abs=0.4)


def confounded(size, seed):
    rng = np.random.default_rng(seed)
    age = rng.normal(size=size)
    married = (age + rng.normal(size=size) > 0) * 1
    return pd.DataFrame({"y": 2 * age + rng.normal(size=size), "married": married, "age": age})


def test_an_effect_starts_with_nothing_allowed_for_and_says_what_changed_the_verdict():
    asked = {"response": "y", "question": "effect", "effect": "married"}
    tables = confounded(100, 1), confounded(2000, 2)
    made = Study.propose(*tables, **asked)
    assert made.adjust == [] and guessed(made)["adjust"].alternatives == [["age"]]
    plain = made.run()
    assert "allowing for nothing else" in plain.sentence and "who is in each" in plain.sentence
    adjusted = Study.propose(*tables, **asked, adjust="age").run()
    assert "no clear link" in adjusted.sentence and "those changed the verdict" in adjusted.sentence
    beside = adjusted.table.set_index("basis").estimate["allowing for nothing"]
    assert beside == pytest.approx(ends(plain)[0])


def hospitals():
    """Alike, but for how old their patients are."""
    rng = np.random.default_rng(3)
    hospital = np.arange(3000) % 20
    old = (rng.random(3000) < 0.1 + 0.04 * hospital) * 1
    died = (rng.random(3000) < 0.1 + 0.5 * old) * 1
    return pd.DataFrame({"hospital": hospital, "old": old, "died": died})


def test_a_league_table_starts_plain_and_gives_expected_events():
    table, asked = hospitals(), {"response": "died", "question": "groups", "by": "hospital"}
    assert "may come from who is in each" in Study.propose(table, **asked).run().sentence
    answer = Study.propose(table, **asked, adjust=["old"]).run()
    assert "chance could explain" in answer.sentence and "changed the verdict" in answer.sentence
    expected = table.groupby("old").died.transform("mean").groupby(table.hospital).sum()
    assert answer.table.expected.tolist() == pytest.approx(expected.tolist(), rel=0.05)


def test_a_count_gets_no_verdict_until_it_is_known_what_it_is_out_of():
    rng = np.random.default_rng(0)
    operations = np.repeat(rng.integers(50, 900, 20), 5) + rng.integers(0, 30, 100)
    table = pd.DataFrame({"hospital": np.arange(100) // 5, "operations": operations})
    table["deaths"] = rng.binomial(operations, 0.05)
    asked = {"response": "deaths", "question": "groups", "by": "hospital"}
    made = Study.propose(table, **asked)
    assert (made.adjust, made.trials, made.exposure, made.family) == ([], None, None, None)
    assert "no verdict" in made.run().sentence and "differ" not in made.run().sentence
    for role, family in (("trials", "binary"), ("exposure", "count")):
        answer = Study.propose(table, **asked, **{role: "operations"}).run()
        rates = fit_groups(table, "hospital", "deaths", [], family=family, **{role: "operations"})
        assert answer.table.estimate.tolist() == rates.groups["mean"].tolist()
        assert "chance could explain" in answer.sentence
    assert "differ by more" in Study.propose(table, **asked, family="linear").run().sentence


def test_groups_with_one_name_are_told_apart():
    names = [
        (state, f"county {at % 20}")
        for state in "AB"
        for at in range(15 * (state == "B"), 20 + 15 * (state == "B"))
    ]
    table = pd.DataFrame(names * 3, columns=["state", "county"]).assign(y=np.sin(np.arange(120)))
    guess = guessed(Study.propose(table, response="y", question="groups", by="county"))["within"]
    assert "state" in (guess.value, *guess.alternatives) and guess.matters


def test_a_column_that_varies_within_every_group_splits_none():
    pupils = pd.DataFrame({"school": np.arange(150) // 5, "pupil": np.arange(150).astype(str)})
    pupils["lame"] = np.random.default_rng(0).random(150) < 0.03
    assert namesakes(Table.of(pupils, ""), "school", []) is None
    panel = pd.DataFrame({"ward": np.arange(30) // 3, "quarter": list("abc") * 10})
    assert not namesakes(Table.of(panel, ""), "ward", []).likely


def test_with_no_big_sample_there_is_nothing_to_borrow():
    with pytest.raises(InputError, match="nothing to borrow"):
        study("predictions", big=None).run()


@pytest.mark.parametrize(("error", "leads"), [(0.02, True), (0.5, False)])
def test_few_rows_that_agree_with_a_clear_published_result_lead_with_it(error, leads):
    rng = np.random.default_rng(1)
    small = pd.DataFrame({"x": rng.normal(size=25), "y": rng.normal(size=25)})
    paper = Published({"x": 0.2}, {"x": error}, N=2500 if leads else 30)
    said = Study.propose(small, paper, response="y", question="effect", effect="x").run().sentence
    assert ("The published model finds this clearly" in said) == leads
    assert ("no clear link" in said) != leads
