"""A stand-in, by how its checked rows were chosen, and in the files that analysts have."""

import numpy as np
import pandas as pd
import pytest

from core import InputError, Study, fit_stand_in

from .made import ends, judged


def answer(table, rows, **stated):
    known = table.assign(truth=table.truth.where(table.index.isin(rows)))
    return Study.propose(known, response="truth", **{"stand_in": "model"} | stated).run()


def some_of_each(table, column, sizes):
    return np.concatenate([table.index[table[column] == at][:n] for at, n in enumerate(sizes)])


def test_rows_chosen_by_the_stand_in_are_weighted_by_its_values():
    table = judged()
    rows = some_of_each(table, "model", (90, 30))
    means, shares = table.loc[rows].groupby("model").truth.mean(), table.model.value_counts(True)
    found = answer(table, rows, checked="by_stand_in")
    assert ends(found)[0] == pytest.approx((means * shares).sum())
    assert "chosen by the stand-in's value" in found.sentence and found.warnings == []


def test_rows_chosen_by_the_truth_take_rogan_and_gladen():
    table = judged(errs=0.2)
    rows = some_of_each(table, "truth", (50, 50))
    miss, hit = table.loc[rows].groupby("truth").model.mean()
    found = answer(table, rows, checked="by_truth")
    assert ends(found)[0] == pytest.approx((table.drop(rows).model.mean() - miss) / (hit - miss))
    assert ends(found)[1] < 0.68 < ends(found)[2] and "by their true answer" in found.sentence
    assert "chosen at random" in answer(table, rows).sentence


@pytest.mark.parametrize(("how", "column"), [("by_stand_in", "model"), ("by_truth", "truth")])
def test_their_intervals_cover(how, column):
    tables = (judged(1000, seed) for seed in range(40))
    found = np.array(
        [ends(answer(one, some_of_each(one, column, (50, 50)), checked=how)) for one in tables]
    )
    assert np.mean((found[:, 1] < 0.68) & (found[:, 2] > 0.68)) >= 0.9
    assert 1 < (found[:, 2] - found[:, 1]).mean() / (3.92 * found[:, 0].std()) * 1.2 < 1.9


def test_a_score_is_cut_into_bands_and_no_value_is_extrapolated_to():
    table = judged(6000).assign(
        model=lambda own: own.truth + np.random.default_rng(1).normal(0, 0.5, 6000)
    )
    rows = table.index[(table.index % 12 == 0) & ((table.model > 0.9) | (table.index % 48 == 0))]
    _, low, high = ends(answer(table, rows, checked="by_stand_in"))
    assert low < table.truth.mean() < high < table.truth[rows].mean()
    flagged = answer(table, table.index[table.model > 0.9][:100], checked="by_stand_in")
    assert flagged.sentence.startswith("Do not rely") and "values outside" in flagged.sentence


def test_a_file_of_identifiers_and_answers_is_joined():
    table = judged().assign(ticket_id=10**9 + np.arange(3000))
    small = pd.concat([table[::30], table[:1].assign(ticket_id=7)])[["ticket_id", "truth"]]
    made = Study.propose(small, table.drop(columns="truth"), response="truth")
    assert (made.key, made.stand_in) == ("ticket_id", "model")
    assert ends(made.run()) == pytest.approx(ends(answer(table, table.index[::30])))
    assert "1 answer whose “ticket_id” is not in the big file" in made.run().warnings[0]
    with pytest.raises(InputError, match="has two answers"):
        made.run(pd.concat([small, small[:1].assign(truth=1 - small.truth[:1])]))


def test_stray_values_are_named_and_can_be_declared():
    table = judged()
    words = table.truth.map({1: "pass", 0: "fail"}).where(table.index < 1700, "not checked")
    table = table.assign(truth=words.mask(table.index < 2, "unsure"))
    with pytest.raises(InputError, match="has “unsure”, “not checked”"):
        Study.propose(table, response="truth", checked="at_random").run()
    book = {"truth": {"missing": ["unsure", "not checked"]}}
    found = Study.propose(table, response="truth", checked="at_random", codebook=book).run()
    assert found.samples["small"][0] == 1698 and ends(found)[0] == pytest.approx(0.68, abs=0.02)


def test_a_blank_stand_in_keeps_its_row():
    table = judged()
    table.loc[(table.truth == 0) & (table.index % 3 == 1), "model"] = np.nan
    for model in (table.model, table.model.map({1: "good", 0: "bad"}), table.model * 4.5):
        found = answer(table.assign(model=model), range(400))
        assert ends(found)[1] < table.truth.mean() < ends(found)[2]
        assert found.samples[["small", "big"]].iloc[0].sum() == 3000


def test_a_number_that_has_not_erred_yet_is_not_trusted_blindly():
    y = np.random.default_rng(0).integers(1, 6, 5000) * 1.0
    table = pd.DataFrame({"y": np.where(np.arange(5000) < 40, y, np.nan), "f": y})
    result = fit_stand_in(table, None, "y", "f")
    assert result.finding().high - result.finding().estimate > 2 * np.sqrt(4 * y[:40].var()) / 40
    assert result.rows < 400


@pytest.mark.parametrize("value", [0, 1])
def test_with_no_event_or_all_events_the_limit_is_the_exact_one(value):
    table = judged().assign(truth=float(value))
    estimate, *limits = ends(answer(table, range(100)))
    assert [estimate, abs(limits[1] - limits[0])] == pytest.approx(
        [value, 1 - 0.025**0.01], rel=1e-3
    )


def test_a_value_that_was_never_checked_warns_but_a_mark_of_the_checked_rows_does_not():
    table = judged().assign(audited=np.arange(3000) < 200)
    known = table.assign(truth=table.truth.where(table.audited))
    assert fit_stand_in(known, None, "truth", "model", ["audited"]).warnings == []
    known.loc[2000:2100, "model"] = 2
    assert "No checked row has “2”" in " ".join(
        fit_stand_in(known, None, "truth", "model").warnings
    )


def test_by_subgroup_it_covers_and_beats_the_checked_rows():
    covered, errors = [], []
    for seed in range(25):
        table = judged(1200, seed, rate=np.resize([0.3, 0.5, 0.6, 0.8], 1200))
        table["team"] = np.resize(list("abcd"), 1200)
        found = answer(table, range(120), question="subgroups", by="team").table
        truth = np.array([0.3, 0.5, 0.6, 0.8])
        covered += list((found.low < truth) & (truth < found.high))
        errors.append([((found[name] - truth) ** 2).mean() for name in ("estimate", "own")])
    assert np.mean(covered) >= 0.92 and np.divide(*np.mean(errors, axis=0)) < 0.7


def test_only_random_checks_give_more_than_the_overall_figure():
    with pytest.raises(InputError, match="only the overall figure"):
        answer(judged(), range(99), checked="by_truth", question="subgroups", by="team")
