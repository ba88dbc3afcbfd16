"""A randomised effect, against statsmodels and by simulation."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf

from core import InputError, Study

from .made import ends


def patients(size, seed, level=0.0):
    rng = np.random.default_rng(seed)
    risk, age = rng.normal(size=(2, size))
    y = level + risk + 0.5 * age + rng.normal(size=size)
    return pd.DataFrame({"y": y, "risk": risk, "age": age, "arm": "B: Placebo"})


def trial(size=80, seed=0, effect=-1.0, arms=("A: Drug", "B: Placebo")):
    table = patients(size, seed).assign(arm=np.resize(arms, size))
    return table.assign(y=table.y + effect * (table.arm == "A: Drug"))


OUTSIDE = patients(600, 99, level=1.5)


def answer(small, big=OUTSIDE, **stated):
    asked = {"response": "y", "effect": "arm", "randomised": True, "adjust": ["risk", "age"]}
    return Study.propose(small, big, question="effect", **asked | stated).run()


def by_statsmodels(small, formula, **options):
    score = smf.ols("y ~ risk + age", OUTSIDE).fit().predict(small)
    rows = small.assign(drug=(small.arm == "A: Drug") * 1, score=score)
    model = smf.wls(formula, rows, weights=small.get("w", 1.0))
    found = model.fit(**{"cov_type": "HC2", "use_t": True} | options)
    return [found.params["drug"], *found.conf_int().loc["drug"]]


def test_it_is_least_squares_on_the_arm_and_one_score():
    small = trial()
    found = answer(small)
    assert ends(found) == pytest.approx(by_statsmodels(small, "y ~ drug + score"))
    assert found.table.iloc[1, 2:].tolist() == pytest.approx(by_statsmodels(small, "y ~ drug"))
    assert (
        found.sentence.startswith("The effect of “A: Drug”") and "association" not in found.sentence
    )
    assert ends(answer(small, adjust=[])) == pytest.approx(by_statsmodels(small, "y ~ drug"))


def test_the_outside_level_and_their_treated_rows_change_nothing():
    treated = patients(300, 5, level=9).assign(arm="A: Drug", risk=0.0)
    for big in (
        OUTSIDE.assign(y=OUTSIDE.y + 50),
        OUTSIDE.drop(columns="arm"),
        pd.concat([OUTSIDE, treated]),
    ):
        assert ends(answer(trial(), big)) == pytest.approx(ends(answer(trial())))


def test_the_analyst_picks_the_control():
    assert ends(answer(trial(), control="A: Drug"))[0] == pytest.approx(-ends(answer(trial()))[0])
    coded = trial(arms=("A: Drug", "C")), OUTSIDE.drop(columns="arm")
    assert (
        "all its rows are taken as “C”" in answer(*coded, control="C", randomised=False).warnings[0]
    )
    with pytest.raises(InputError, match="has no category “Z”"):
        answer(trial(), control="Z")


def test_counted_rows_are_their_cases():
    small = trial().assign(n=1 + np.arange(80) % 3)
    every = small.loc[small.index.repeat(small.n)].drop(columns="n")
    assert ends(answer(small, frequency="n")) == pytest.approx(ends(answer(every)))


def test_clusters_take_the_jackknife_and_weights_count():
    small = trial().assign(w=1.0 + np.arange(80) % 4, home=np.arange(80) % 20)
    assert ends(answer(small, weights="w"))[0] == pytest.approx(
        by_statsmodels(small, "y ~ drug + score")[0]
    )
    small = small.drop(columns="w")
    found = ends(answer(small, cluster="home"))
    each = np.array(
        [by_statsmodels(small[small.home != at], "y ~ drug + score")[0] for at in range(20)]
    )
    error = np.sqrt(0.95 * ((each - found[0]) ** 2).sum())
    assert found[2] - found[0] == pytest.approx(2.1098 * error, rel=1e-3)


def test_a_gap_in_a_column_costs_the_trial_no_row():
    small = trial().assign(age=lambda own: own.age.mask(own.index < 5))
    assert answer(small).samples["small"][0] == 80


def test_an_arm_with_no_event_still_has_an_interval():
    small, big = trial().assign(y=0), OUTSIDE.assign(y=OUTSIDE.y > 2)
    _, low, high = ends(answer(small, big.astype({"y": int})))
    assert -0.12 < low < -0.04 and 0.04 < high < 0.12


def test_three_arms_are_each_set_against_the_control():
    found = answer(trial(90, arms=("A: Drug", "B: Placebo", "C: Diet")), term="C: Diet")
    assert found.table.term[:2].tolist() == ["arm[C: Diet]", "arm[A: Drug]"]
    assert "For comparison: “A: Drug”" in found.sentence


def test_the_level_is_borrowed_only_as_a_named_bet():
    sentence = answer(trial(), own_level=False).sentence
    assert "a bet" in sentence and "tipping point" in sentence and "a clear difference" in sentence
