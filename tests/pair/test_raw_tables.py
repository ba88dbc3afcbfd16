"""Gaps, baselines, lost rows, serious warnings, and a first model for a raw table."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf

from core import DataWarning, InputError, Summary, describe, fit, suggest_predictors, summarize
from core.files import typed
from tests.samples import csv, pair

SMALL, BIG = pair(60)


def holed(frame, every=5):
    rows = frame.index
    return frame.assign(
        age=frame.age.mask(rows % every == 0), region=frame.region.mask(rows % 7 == 1)
    )


def by_hand(*frames):
    mean = pd.concat(frames).age.mean()
    return [
        f.assign(age=f.age.fillna(mean), gap=f.age.isna() * 1.0, region=f.region.fillna("zz"))[
            ["y", "age", "gap", "income", "region"]
        ]
        for f in frames
    ]


@pytest.mark.parametrize("big", [holed(BIG), BIG], ids=["both", "small only"])
def test_kept_gaps_are_the_mean_and_an_indicator(big, monkeypatch, tmp_path):
    monkeypatch.setattr(typed, "FRAME_ROWS", 4)
    small, big = holed(SMALL), big[:120]
    expected = fit(*by_hand(small, big), "y")
    summarize(big, "y", gaps="keep").save(tmp_path / "big.json")
    for result in (fit(small, big, "y", gaps="keep"), fit(small, tmp_path / "big.json", "y")):
        assert list(result.coef.index[[2, -1]]) == ["age[missing]", "region[missing]"]
        assert result.coef.to_numpy() == pytest.approx(expected.coef.to_numpy())
        assert result.predict(small) == pytest.approx(expected.predict(by_hand(small, big)[0]))
    ranges = result.table("ranges").query("term == 'age'")
    assert ranges.low.tolist() == [small.age.min(), big.age.min()]


def test_kept_gaps_in_products_and_weights():
    small, big = (holed(f).assign(w=1 + f.index % 3) for f in (SMALL, BIG))
    products = [("age", "age"), ("age", "income")]
    result = fit(small, big, "y", gaps="keep", products=products, weights="w", lam=np.inf)
    both = pd.concat([f.assign(w=f.w / f.w.mean()) for f in (small, big)], ignore_index=True)
    both = by_hand(both)[0].assign(w=both.w)
    model = smf.wls("y ~ (age + gap) * income + I(age**2) + region", both, weights=both.w).fit()
    assert result.predict(small) == pytest.approx(model.fittedvalues[:60].to_numpy())


def test_a_gap_that_the_fit_never_saw_gets_the_mean_and_a_warning():
    result, mean = fit(SMALL, BIG, "y", gaps="keep"), pd.concat([SMALL, BIG]).age.mean()
    with pytest.warns(DataWarning, match="Neither sample has a gap in “age”"):
        found = result.predict(SMALL[:1].assign(age=np.nan))
    assert found == pytest.approx(result.predict(SMALL[:1].assign(age=mean)))


def test_a_baseline_changes_the_terms_and_not_the_predictions(tmp_path):
    usual, result = fit(SMALL, BIG, "y"), fit(SMALL, BIG, "y", baseline={"Region": "WEST"})
    assert result.coef["region[east]"] == pytest.approx(-usual.coef["region[west]"])
    assert result.predict(SMALL) == pytest.approx(usual.predict(SMALL))
    summarize(BIG, "y", baseline={"region": "west"}).save(tmp_path / "big.json")
    assert list(fit(SMALL, Summary.load(tmp_path / "big.json"), "y").coef.index) == list(
        result.coef.index
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"baseline": {"region": "moon"}}, "no category “moon”.*“east”"),
        ({"baseline": {"age": 3}}, "holds numbers"),
        ({"baseline": "west"}, "columns and categories"),
        ({"gaps": "fill"}, "“drop” or “keep”"),
        ({"missing": {"agee": [1]}}, "no column “agee”"),
        ({"missing": [[1]]}, "no code for a gap"),
        ({"weights": np.ones(60)}, "name of one column"),
    ],
)
def test_bad_options_name_the_cure(options, message):
    with pytest.raises(InputError, match=message):
        fit(SMALL, BIG, "y", **options)


def test_none_stands_for_no_terms():
    nothing = dict.fromkeys(["products", "free", "pooled", "categories", "logs"])
    assert fit(SMALL, BIG, "y", **nothing).coef.equals(fit(SMALL, BIG, "y").coef)


@pytest.mark.parametrize("sample", ["small", "big"])
def test_losing_over_a_tenth_names_every_costly_column_and_the_ways_out(sample):
    frames = {"small": SMALL, "big": BIG}
    (text,) = fit(**frames | {sample: holed(frames[sample])}, response="y").warnings
    assert all(
        w in text for w in (f"{sample} sample's", "“age”", "“region”", 'gaps="keep"', "suggest_")
    )
    one = frames[sample].assign(age=lambda f: f.age.mask(f.index % 10 == 0))
    assert not fit(**frames | {sample: one}, response="y").warnings


def test_too_few_rows_names_every_costly_column():
    small = SMALL.assign(age=SMALL.age[:30], income=SMALL.income[30:])
    with pytest.raises(InputError, match=r"“age” \(30 rows\), “income” \(30 rows\).*gaps=\"keep\""):
        fit(small, BIG, "y")


@pytest.mark.parametrize(
    "extra", [lambda f: 0 * f.age + 7, lambda f: 2 * f.age], ids=["constant", "copy"]
)
def test_a_column_that_is_left_out_costs_no_rows(extra):
    result = fit(*(f.assign(z=extra(f).mask(f.index % 3 == 0)) for f in (SMALL, BIG)), "y")
    assert (result.n, result.N) == (60, 400) and not result.warnings
    assert any(note.startswith("Left out “z”") for note in result.notes)


def serious(result):
    return result.details.query("severity == 'serious'").kind.tolist()


def test_serious_warnings():
    assert serious(fit(SMALL, BIG, "y")) == []
    assert serious(fit(SMALL, pd.concat([BIG, SMALL[:9]]), "y")) == ["shared_rows"]
    assert serious(fit(BIG, SMALL, "y")) == ["swapped"]
    assert serious(fit(SMALL[:8], BIG, "y")) == ["saturated"]
    assert serious(fit(SMALL, BIG[["y"]], "y", [])) == ["one_shared_column"]
    assert serious(fit(SMALL, BIG, "y", [])) == []


def test_rows_that_repeat_by_nature_are_not_taken_for_shared_ones():
    table = pd.concat([BIG, BIG[:150]], ignore_index=True).sample(frac=1, random_state=0)
    assert serious(fit(table[:60], table[60:], "y")) == []
    assert serious(fit(table[:60], table, "y")) == ["shared_rows"]


def test_shared_rows_are_found_on_dask_too():
    dd = pytest.importorskip("dask.dataframe")
    big = dd.from_pandas(pd.concat([BIG, SMALL], ignore_index=True), npartitions=3)
    assert serious(fit(SMALL, big, "y")) == ["shared_rows"]


def raw(rows, seed):
    rng = np.random.default_rng(seed)
    frame = pd.DataFrame(rng.normal(size=(rows, 30))).add_prefix("x")
    kind = rng.choice(list("abc"), rows)
    y = 20 + 2 * frame.x29 + frame.x17 + 2 * (kind == "b") + rng.normal(size=rows)
    return frame.assign(
        id=np.arange(rows) + seed * 10_000,
        kind=kind,
        town=rng.choice([f"town {k}" for k in range(40)], rows),
        sparse=frame.x29.where(frame.index % 9 == 0),
        patchy=(y + 3 * rng.normal(size=rows)).mask(frame.index % 5 == 0),
        log_y=np.log(y),
        same=1,
        y=y,
    )


@pytest.mark.parametrize("form", [lambda f: f, lambda f: csv(f).encode()], ids=["frame", "file"])
def test_a_first_model_keeps_what_matters_and_says_why_the_rest_is_out(form):
    small, big = form(raw(50, 1).assign(own=1.5)), form(raw(2000, 2))
    chosen = suggest_predictors(small, big, "y")
    assert {"x29", "x17", "kind"} <= set(chosen)
    result = fit(small, big, "y", chosen)
    assert result.n == 50 and len(result.coef) <= 10 and not result.warnings
    reasons = describe(small, big, "y").reason
    expected = {
        "id": "identifier",
        "town": "40 categories",
        "sparse": "% empty",
        "patchy": "a tenth of the rows",
        "log_y": "copy of the response",
        "same": "one value",
        "own": "not in both",
    }
    assert [name for name, words in expected.items() if words not in reasons[name]] == []
    assert reasons.index[reasons == ""].tolist() == chosen


def test_gaps_that_add_up_stop_at_a_tenth():
    small = raw(100, 1)
    for place, name in enumerate(["x29", "x17", "kind"]):
        small.loc[4 * place : 4 * place + 3, name] = None
    assert fit(small, raw(500, 2), "y", suggest_predictors(small, raw(500, 2), "y")).n == 92


@pytest.mark.parametrize("big", [BIG, summarize(BIG, "y")], ids=["table", "summary"])
def test_a_tidy_table_keeps_all_its_columns(big):
    assert suggest_predictors(SMALL, big, "y") == ["age", "income", "region"]


def test_a_steep_function_of_the_response_is_a_near_copy_too():
    small, big = (frame.assign(price=np.exp(2 * frame.y)) for frame in (SMALL, BIG))
    assert "copy of the response" in describe(small, big, "y").reason["price"]


@pytest.mark.parametrize(
    ("name", "suggested"),
    [(name, False) for name in ("shop_id", "StoreID", "hhid2", "ZIP", "Site ID")]
    + [(name, True) for name in ("paid", "kids", "lipid", "video", "ACID")],
)
def test_a_number_that_names_a_group_is_not_suggested(name, suggested):
    small, big = (frame.assign(**{name: frame.index * 3 % 7}) for frame in (SMALL, BIG))
    assert (name in suggest_predictors(small, big, "y")) == suggested


@pytest.mark.parametrize("name", ["systemk", "District", "county_code", "hospital2", "q17"])
def test_a_code_is_known_by_its_name_or_by_its_unrelated_neighbours(name):
    effects = np.random.default_rng(0).normal(size=30) * (name == "q17")
    small, big = (frame.assign(**{name: frame.index % 30}) for frame in (SMALL, BIG))
    big = big.assign(y=big.y + 2 * effects[big[name]], hour=big.index % 24)
    big["y"] += 2 * np.sin(big.hour * np.pi / 6)
    found = describe(small.assign(hour=small.index % 24), big, "y")
    assert "looks like a code" in found.reason[name] and "code" not in found.reason["hour"]


def test_the_predictor_that_is_asked_about_is_always_kept():
    small, big = raw(100, 1), raw(500, 2)
    usual = suggest_predictors(small, big, "y")
    idle = next(name for name in small if name.startswith("x") and name not in usual)
    assert idle in suggest_predictors(small, big, "y", keep=[idle])
    small.loc[:39, idle] = np.nan
    assert {idle, "x29"} <= set(suggest_predictors(small, big, "y", keep=[idle]))


def test_with_plenty_of_rows_a_treatment_that_explains_little_stays_in():
    small, big = (
        frame.assign(
            arm=np.resize(["a", "b"], len(frame)), late=frame.age.mask(frame.index % 13 == 0)
        )
        for frame in pair(400, 800)
    )
    small["later"], big["later"] = (f.income.mask(f.index % 13 == 1) for f in (small, big))
    assert "arm" in suggest_predictors(small, big, "y")
    assert "arm" not in suggest_predictors(small[:60], big, "y")


def test_the_start_of_a_sorted_file_makes_no_near_copy():
    rng = np.random.default_rng(0)
    x = rng.normal(size=9000)
    rows = pd.DataFrame({"x": x, "y": x + rng.normal(size=9000) * (np.arange(9000) > 2500)})
    assert describe(rows[-60:], rows[:-60], "y").suggested["x"]
