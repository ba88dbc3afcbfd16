"""A big sample that has only a stand-in for the response."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from scipy import stats

from core import InputError, fit, fit_stand_in, summarize
from core.cli import main
from core.columns.table import Table
from core.files import typed
from core.pair.stand_in.likely import likely_stand_ins


def drawn(size=1060, seed=0):
    rng = np.random.default_rng(seed)
    x, kind = rng.normal(size=size), rng.choice(["a", "b", "c"], size)
    y = 2 + x + (kind == "b") + rng.normal(size=size)
    f = 0.8 * y - 1 + 0.3 * x + 0.4 * rng.normal(size=size)
    return pd.DataFrame({"y": y, "f": f, "x": x, "kind": kind})


def apart(table, n=60):
    return table[:n], table[n:].drop(columns="y")


def blanked(table, checked):
    return table.assign(y=table.y.where(checked))


def ends(result, term=None):
    found = result.finding(term)
    return found.estimate, found.low, found.high


def answers(table):
    return table.assign(y=1 * (table.y > 2.5), f=1 * (table.f > 1))


@pytest.mark.parametrize(("term", "model"), [(None, "1"), ("x", "x + kind")])
@pytest.mark.parametrize("yes_no", [False, True])
def test_it_matches_three_fits_by_statsmodels(term, model, yes_no):
    small, big = apart(answers(drawn()) if yes_no else drawn())
    small, big = small.assign(id=range(60)), big.assign(id=range(60, 1060))
    b, c, C = (smf.ols(f"{v} ~ {model}", t).fit() for v, t in zip("yff", (small, small, big)))
    at, size, shrink = term or "Intercept", c.resid @ c.resid, 1000 / 1060
    slope = b.resid @ c.resid / size
    k, luck = shrink * slope, c.params[at] - C.params[at]
    left = smf.ols(f"left ~ {model}", small.assign(left=small.y - k * small.f)).fit()
    variance = max(left.bse[at], left.HC3_se[at]) ** 2
    variance += yes_no / 60 * left.normalized_cov_params[at][at]
    variance += k**2 * max(C.bse[at], C.HC0_se[at]) ** 2
    noise = ((b.resid - slope * c.resid) ** 2).sum() / (b.df_resid - 1) + yes_no / 60
    variance += luck**2 * shrink**2 * noise / size
    estimate, margin = b.params[at] - k * luck, stats.t.ppf(0.975, b.df_resid - 1) * variance**0.5
    result = fit_stand_in(small, big, "y", "f", ["x", "kind"])
    assert ends(result, term) == pytest.approx((estimate, estimate - margin, estimate + margin))
    table = result.finding(term).table.set_index("fit")
    assert table.estimate[["small", "big"]].tolist() == pytest.approx([b.params[at], C.params[at]])


def test_one_file_two_files_shared_rows_and_a_summary_agree(tmp_path, monkeypatch):
    monkeypatch.setattr(typed, "FRAME_ROWS", 50)  # so that a whole chunk is checked rows
    table = drawn()
    small, big = apart(table)
    one = blanked(table, table.index < 60)
    one.sample(frac=1, random_state=0).to_csv(path := tmp_path / "all.csv", sep=";", decimal=",")
    expected = fit_stand_in(small, big, "y", "f", ["x"])
    forms = [(one, None), (one, one), (path, None), (path, path), (small, table), (small, path)]
    forms += [(small, table[20:].drop(columns="y")), (small, summarize(big, "f", ["x"]))]
    for form in forms:
        result = fit_stand_in(*form, "y", "f", ["x"])
        assert (result.n, result.N, result.warnings) == (60, 1000, [])
        assert ends(result) == pytest.approx(ends(expected), rel=1e-4)
        assert ends(result, "x")[0] == pytest.approx(ends(expected, "x")[0])
    assert ends(pickle.loads(pickle.dumps(expected))) == ends(expected)


def test_coarse_rows_that_match_by_chance_are_kept():
    result = fit_stand_in(*apart(answers(drawn()).drop(columns="x")), "y", "f")
    assert result.N == 1000 and "too coarse" in " ".join(result.notes)


def test_rows_are_named_as_the_file_has_them():
    table = blanked(drawn(), np.arange(1060) % 10 == 0).astype({"x": object})
    table.loc[[504, 700], "x"] = "refused", None
    table.loc[300, "y"] = -999
    notes = " ".join(fit_stand_in(table.to_csv(index=False).encode(), None, "y", "f", "x").notes)
    assert "row 505" in notes and "row 701" in notes and "-999 in row 301" in notes


def test_a_check_that_cannot_be_read_is_dropped_once():
    small, big = apart(drawn())
    pending = small.assign(y=small.y.astype(object).mask(small.index == 7, "pending"))
    result = fit_stand_in(pending, big, "y", "f")
    assert ends(result) == pytest.approx(ends(fit_stand_in(small.drop(7), big, "y", "f")))
    (note,) = result.notes
    assert "“pending” (row 8)" in note


@pytest.mark.parametrize(
    ("truth", "own", "theirs"),
    [
        (("No", "Yes"), ("negative", "positive"), ("Negative", "POSITIVE")),
        (("No", "Yes"), ("no", "yes"), ("negative", "positive")),
        (("ham", "spam"), ("wanted", "junk"), ("wanted", "junk")),
        (("-", "+"), ("-", "+"), ("-", "+")),
        ((1, 2), (1, 2), (1, 2)),
    ],
)
def test_labels_are_read_as_they_come(truth, own, theirs):
    small, big = apart(answers(drawn()))
    expected = fit_stand_in(small, big, "y", "f").finding().table
    small = small.assign(y=np.array(truth)[small.y], f=np.array(own)[small.f])
    result = fit_stand_in(small, big.assign(f=np.array(theirs)[big.f]), "y", "f")
    pd.testing.assert_frame_equal(result.finding().table, expected)
    assert f"“f = {own[1]}” marks" in result.finding().sentence


def test_the_other_event_mirrors_the_answer():
    small, big = apart(answers(drawn()))
    one, other = (fit_stand_in(small, big, "y", "f", event=e).finding().table for e in (1, 0))
    assert other.estimate.tolist() == pytest.approx((1 - one.estimate).tolist())


@pytest.mark.parametrize("factor", [100, -3])
def test_the_stand_ins_units_and_direction_do_not_matter(factor):
    table = drawn()
    result = fit_stand_in(*apart(table.assign(f=factor * table.f + 7)), "y", "f")
    assert ends(result) == pytest.approx(ends(fit_stand_in(*apart(table), "y", "f")))
    assert result.finding().table.estimate.isna().tolist() == [False, False, True]


def in_bands(table):
    return table.assign(f=pd.cut(table.f, [-99, -0.5, 0.5, 1.2, 2, 99], labels=list("vqzbk")))


def rare_and_useless(table):
    return table.assign(y=1 * (table.y > 4.7), f=np.roll(table.f, 1))


@pytest.mark.parametrize("change", [in_bands, rare_and_useless])
def test_the_interval_covers(change):
    truth, covered = change(drawn(400_000)).y.mean(), []
    for seed in range(100):
        table = change(drawn(540, seed + 1))
        _, low, high = ends(fit_stand_in(blanked(table, table.index < 40), None, "y", "f"))
        covered.append(low <= truth <= high)
    assert np.mean(covered) >= 0.92


def test_a_useless_stand_in_gives_the_checked_rows_answer_and_says_so():
    table = drawn().assign(f=drawn(seed=5).f)
    result = fit_stand_in(*apart(table), "y", "f")
    both, alone, _ = result.finding().table.set_index("fit").to_numpy()
    assert both == pytest.approx(alone, abs=0.03) and result.rows < 63
    assert "no clear link" in result.finding().sentence


def test_the_checks_that_it_names_halve_the_interval():
    table = drawn(50_000)

    def width(n):
        result = fit_stand_in(blanked(table, table.index < n), None, "y", "f")
        return np.ptp(ends(result)), result._model.answer().fit.more_to_halve()

    first, more = width(200)
    assert width(200 + more)[0] == pytest.approx(first / 2, rel=0.1)
    assert "No number" in fit_stand_in(*apart(drawn(200)), "y", "f").finding().sentence


@pytest.mark.parametrize(
    ("chosen", "said", "void"),
    [
        ("f > 1.5", "cover only some values of “f”", True),
        ("0.2 < f < 1.2", "cover only some values of “f”", True),
        ("kind == 'c'", "differ from the rest in “kind”", False),
    ],
)
def test_rows_that_were_not_checked_at_random(chosen, said, void):
    table = drawn()
    checked = table.index.isin(table.query(chosen).index[:60])
    result = fit_stand_in(blanked(table, checked), None, "y", "f", ["kind"])
    assert said in result.warnings[0]
    assert result.finding().sentence.startswith("Do not rely") == void


def test_only_the_positives_were_checked():
    table = answers(drawn())
    result = fit_stand_in(blanked(table, (table.f == 1) & (table.index < 150)), None, "y", "f")
    assert "only the positives" in result.warnings[0] and "do the work" not in repr(result)


@pytest.mark.parametrize(
    "option",
    [{"weights": "x"}, {"cluster": "kind"}, {"rule": "aicc"}, {"family": "count"}, {"logs": "y"}],
)
def test_an_option_that_it_cannot_honour_is_refused_by_name(option):
    with pytest.raises(InputError, match=next(iter(option))):
        fit_stand_in(*apart(drawn()), "y", "f", **option)


def test_bad_input_is_named():
    table = drawn()
    small, big = apart(table)
    for form, said in [
        ((table, None), "Every row of"),
        ((table.assign(y=np.nan), None), "no row was checked"),
        ((small, big.drop(columns="f")), "no column “f”"),
        ((small.assign(f="low"), big.assign(f="high")), "no label in common"),
        ((small.assign(y=np.resize(["yes", "no", "unsure"], len(small))), big), "has “unsure”"),
    ]:
        with pytest.raises(InputError, match=said):
            fit_stand_in(*form, "y", "f")
    with pytest.raises(InputError, match=r"cannot estimate “kind\[c\]”"):
        fit_stand_in(small[small.kind != "c"], big, "y", "f", ["kind"]).finding("kind[c]")
    with pytest.raises(InputError, match="use fit_stand_in"):
        fit(small, big, "y")


def test_the_likely_stand_in():
    assert likely_stand_ins(Table.of(drawn(60), ""), "y", ["kind", "x", "f"]) == ["f", "x", "kind"]
    table = drawn(60).eval("band = y > 2.3").assign(f=lambda own: own.y + drawn(60, 1).x * 1.5)
    assert likely_stand_ins(Table.of(table, ""), "y", ["band", "f"])[0] == "f"


def test_the_command_and_the_report(tmp_path, capsys):
    table = blanked(drawn(), np.arange(1060) < 60)
    table.to_csv(path := tmp_path / "all.csv", index=False)
    words = ["fit-stand-in", str(path), "--response", "y", "--stand-in", "f", "--finding", "x"]
    assert main([*words, "--json", "--report", str(tmp_path / "report.html")]) == 0
    found = fit_stand_in(table, None, "y", "f", ["x"]).finding("x")
    assert json.loads(capsys.readouterr().out)["finding"]["sentence"] == found.sentence
    assert found.sentence.partition(" (95%")[0] in (tmp_path / "report.html").read_text("utf-8")
    assert main([*words, "--weights", "x"]) == 2 and "“weights”" in capsys.readouterr().err


def test_each_label_past_two_costs_a_degree_of_freedom_and_widens_the_interval():
    """Beside a number that has the very scores which the labels get."""
    small, big = apart(drawn(), 30)
    edges = [-np.inf, -0.5, 0.5, 1.3, 2, np.inf]
    small, big = (
        t.assign(f=pd.cut(t.f, edges, labels=list("vwxyz")).astype(str)) for t in (small, big)
    )
    scores = small.groupby("f").y.mean()
    labelled, scored = (
        fit_stand_in(*tables, "y", "f")._model.answer().fit
        for tables in ((small, big), (t.assign(f=t.f.map(scores)) for t in (small, big)))
    )
    assert labelled.estimate == pytest.approx(scored.estimate)
    assert (scored.dof, labelled.dof) == (28, 25)
    assert labelled.checked == pytest.approx(scored.checked * (28 / 25) ** 2)
