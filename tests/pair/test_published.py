"""A published model as the big sample."""

import json
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf

from benchmarks.sentences import faults
from core import InputError, Published, fit
from core.cli import main

ROOT = Path(__file__).parents[2]
LINKS = {
    "linear": sm.families.Gaussian,
    "binary": sm.families.Binomial,
    "count": sm.families.Poisson,
}


def draw(n, seed, family="linear"):
    rng = np.random.default_rng(seed)
    table = pd.DataFrame(
        {
            "age": rng.uniform(20, 60, n),
            "dose": rng.normal(size=n),
            "region": rng.choice(["East", "North", "West"], n),
            "stage": rng.choice([1, 2, 3], n),
            "smoker": rng.choice(["no", "yes"], n),
        }
    )
    linked = 0.04 * table.age - 1.5 + 0.5 * table.dose + 0.6 * (table.region == "West")
    draws = {
        "linear": lambda: linked + rng.normal(size=n),
        "binary": lambda: rng.binomial(1, 1 / (1 + np.exp(-linked))),
        "count": lambda: rng.poisson(np.exp(linked)),
    }
    return table.assign(y=draws[family]())


def paper(formula="age + dose + region", family="linear", **changes):
    own = smf.glm(f"y ~ {formula}", draw(2000, 1, family), family=LINKS[family]()).fit()
    coef = {term: b for term, b in (own.params.to_dict() | changes).items() if b is not None}
    return Published(coef, own.bse[own.bse.index.isin(list(coef))], 2000), own


def big_of(result):
    return result.table("coefficients").set_index("term")["big"]


def kinds(result):
    return set(result.details["kind"])


SMALL = draw(80, 0)


@pytest.mark.parametrize("family", LINKS)
def test_the_big_fit_is_the_published_one_and_borrowing_is_like_that_from_its_rows(family):
    small, (published, own) = draw(150, 0, family), paper(family=family)
    result = fit(small, published, "y", family=family)
    names = [term.replace("T.", "") for term in own.params.index]
    assert big_of(result)[names].tolist() == pytest.approx(own.params.tolist())
    theirs = result.sensitivity("dose", [0])
    rows = fit(small, draw(2000, 1, family), "y", ["age", "dose", "region"], family=family)
    assert theirs["low"][0] == pytest.approx(rows.sensitivity("dose", [0])["low"][0], abs=0.005)
    alone = rows.refit(rule="small_only").predict(small)
    gaps = [np.std(one - rows.predict(small)) for one in (result.predict(small), alone)]
    assert gaps[0] < gaps[1] / 4
    assert "approximated" in result.summary() and not result.warnings and not faults(result)


def test_pooling_is_the_methods_formula():
    """V_B is N times the shrunk covariance, and then rescaled to the standard errors."""
    b, se, n, N = np.array([-1.0, 0.03, 0.4]), np.array([0.01, 0.2]), len(SMALL), 500
    x, y = SMALL[["age", "dose"]].to_numpy(), SMALL.y.to_numpy()
    centred, spread = np.column_stack([np.ones(n), x - x.mean(0)]), np.cov(x.T, ddof=0)
    covariance = np.linalg.inv(N * (spread * n + 3 * np.diag(np.diag(spread))) / (n + 3))
    stretch = se / np.sqrt(np.var(y - x @ b[1:], ddof=1) * np.diag(covariance))
    for errors, scale in ((None, np.ones(2)), ({"age": se[0], "dose": se[1]}, stretch)):
        v = np.diag([N, 0.0, 0.0])
        v[1:, 1:] = np.linalg.inv(covariance * np.outer(scale, scale))
        centre = [b[0] + x.mean(0) @ b[1:], *b[1:]]
        pooled = np.linalg.solve(centred.T @ centred + v, centred.T @ y + v @ centre)
        published = Published(dict(zip(["Intercept", "age", "dose"], b)), errors, N)
        result = fit(SMALL, published, "y", rule="pooled")
        assert result.predict(SMALL) == pytest.approx(centred @ pooled)


def test_neither_baseline_changes_the_predictions():
    theirs = paper("age + C(region, Treatment('West'))*dose")[0]
    results = [fit(SMALL, theirs, "y", baseline=b) for b in (None, {"region": "North"})]
    assert results[0].predict(SMALL) == pytest.approx(results[1].predict(SMALL), abs=2e-3)
    usual = paper("age + region*dose")[1].params
    assert big_of(results[0])["region[West]"] == pytest.approx(usual["region[T.West]"])
    assert big_of(results[0])["dose"] == pytest.approx(usual["dose"])


def test_every_category_may_be_listed():
    listed = Published({"Region: East": 1.0, "Region: North": 1.25, "Region: West": 0.0})
    assert big_of(fit(SMALL, listed, "y"))[1:].tolist() == pytest.approx([0.25, -1])
    listed = Published({"East": 1.0, "North": 1.25, "West": 3.0})
    assert big_of(fit(SMALL, listed, "y"))[1:].tolist() == pytest.approx([0.25, 2])


@pytest.mark.parametrize("family", LINKS)
@pytest.mark.usefixtures("rough_checks")
def test_without_an_intercept_the_level_is_the_small_samples(family):
    small = draw(150, 0, family)
    result = fit(small, paper(family=family, Intercept=None)[0], "y", family=family, rule="pooled")
    assert result.predict(small).mean() == pytest.approx(small.y.mean())
    assert result.finding().table.set_index("fit").loc["big"].isna().all()
    assert np.isnan(big_of(result)["Intercept"]) and not faults(result)
    assert "published" not in result.verdict().table["method"].tolist()


def test_a_predictor_that_the_paper_lacks_is_not_taken_for_zero():
    result = fit(SMALL, paper("age")[0], "y", ["age", "dose"], rule="pooled")
    rest = smf.ols("I(y - b * age) ~ dose", SMALL.assign(b=result.coef["age"])).fit()
    assert result.coef["dose"] == pytest.approx(rest.params["dose"])
    assert np.isnan(big_of(result)["dose"]) and "paper_lacks" in kinds(result)


def test_what_never_varies_in_the_small_sample_comes_from_the_paper():
    small = SMALL.query("region != 'West'").assign(dose=0)
    published, own = paper()
    result = fit(small, published, "y")
    assert result.coef["dose"] == pytest.approx(own.params["dose"], rel=0.2)
    assert result.coef["region[West]"] == pytest.approx(own.params["region[T.West]"], abs=0.1)


@pytest.mark.parametrize("term", ["smoker", "smokeryes", "smokerno", "regionEast"])
@pytest.mark.usefixtures("rough_checks")
def test_a_column_of_one_category(term):
    small = SMALL.assign(smoker="no", region="East")
    for coef in ({term: 0.5}, {term: 0.5, "Intercept": 0, "age": 0.04}):
        result = fit(small, Published(coef), "y")
        assert not faults(result) and ("smoker[yes]" in result.coef) == ("smoker" in term)


def test_a_term_that_the_small_sample_lacks_warns_and_a_typo_is_an_error():
    result = fit(SMALL.drop(columns="dose"), paper()[0], "y")
    assert "lacks the published term “dose”" in result.warnings[0]
    assert np.isnan(big_of(result)["Intercept"])
    for typo, nearest in [
        ("dosee", "dose"),
        ("age (SD)", "age"),
        ("regionWes", "region.West"),
    ]:
        with pytest.raises(InputError, match=f"matches nothing.*nearest: “{nearest}"):
            fit(SMALL, Published({"smoker": 0.1, typo: 0.5}), "y")
    with pytest.raises(InputError, match="matches nothing"):
        fit(SMALL, Published({"Intercept": 1, "height": 0.5}), "y")
    assert "lacked" in kinds(fit(SMALL, Published({"age": 0.04, "dosee (absent)": 0.5}), "y"))


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("age", "Age (years)|AGE|c.age|a~e|Smoker: Age, years"),
        ("log(age)", "log(age)|np.log(age)|ln age|Log of age|Age (log)"),
        ("age²", "I(age^2)|I(age ** 2)|c.age#c.age|Age squared|agesq|age²"),
        ("stage[2]", "factor(stage)2|2.stage|C(stage)[T.2]|Stage: 2|stage=2"),
        ("region[West]", "regionWest|region[T.West]|West|Region: West|region_West|West vs East"),
        ("smoker[yes]", "smoker|smokeryes|Smoker: Yes|smokerTRUE|1.smoker"),
        ("smoker[yes] × age", "smokeryes:age|smoker#c.age: yes|Smoker × Age"),
    ],
)
def test_terms_as_others_name_them(ours, theirs):
    for term in theirs.split("|"):
        result = fit(SMALL, Published({term: 0.01}), "y", rule="pooled", tau=1e6)
        assert ours in result.coef.index, term


@pytest.mark.parametrize("factor", [1, 100, 0.01])
def test_a_coefficient_in_other_units_warns(factor):
    result = fit(draw(300, 0).eval(f"dose = dose * {factor}"), paper()[0], "y")
    assert any("units of “dose”" in text for text in result.warnings) == (factor != 1)


def test_units_that_no_fit_survives_are_an_error():
    with pytest.raises(InputError, match="units of “age”"):
        fit(draw(80, 0, "binary"), Published({"age": 40}), "y", family="binary")


def test_the_findings_interval_holds_however_wrong_the_model_is():
    wrong, hits = Published({"dose": 0.8}, {"dose": 0.001}, 10**6), 0
    for seed in range(25):
        found = fit(draw(40, seed), wrong, "y", rule="pooled").finding("dose")
        hits += found.low < 0.5 < found.high
    assert hits >= 21


def test_todays_practice_is_scored_on_held_out_rows():
    published, own = paper(Intercept=1.0)
    verdict = fit(SMALL, published, "y").verdict()
    errors = verdict.table.set_index("method")["error"]
    residuals = SMALL.y - own.predict(SMALL) + own.params["Intercept"] - 1
    assert errors["published"] == pytest.approx((residuals**2).mean())
    assert errors["published_level_updated"] == pytest.approx(residuals.var(), rel=0.03)
    assert "times as high for the model as published" in verdict.sentence


def test_what_needs_rows_is_left_out_and_the_rest_works(tmp_path):
    result = pickle.loads(pickle.dumps(fit(SMALL, Published({"age": 0.04}), "y")))
    assert result.N == 800 and "assumed_size" in kinds(result)
    assert {*result.table("ranges")["sample"], *result.table("residuals")["sample"]} == {"small"}
    result.report(tmp_path / "report.html")
    assert "was approximated" in (tmp_path / "report.html").read_text("utf-8")
    exec(result._model.code, again := {"small": SMALL})
    assert again["result"].coef.equals(result.coef)


@pytest.mark.parametrize(
    "arguments",
    [
        ([1, 2],),
        ({},),
        ({"a": "1"},),
        ({"a": np.nan},),
        ({"a": np.inf},),
        ({"a": 1}, {"b": 1}),
        ({"a": 1}, {"a": -1}),
        ({"a": 1}, [1, 2]),
        ({"a": 1}, None, 0.5),
    ],
)
def test_bad_arguments(arguments):
    with pytest.raises(InputError):
        Published(*arguments)


def test_the_command_asks_whether_numbers_are_ratios(tmp_path, capsys):
    draw(80, 0, "binary").to_csv(small := tmp_path / "small.csv", index=False)
    (table := tmp_path / "table.txt").write_text("age 1.04\ndose 1.65\n")
    words = ["fit", str(small), str(table), "--published", "--response", "y", "--family", "binary"]
    assert main(words) == 2 and "--ratios yes" in capsys.readouterr().err
    assert (
        main([*words, "--ratios", "yes", "--published-n", "90000", "--lam", "inf", "--json"]) == 0
    )
    assert json.loads(capsys.readouterr().out)["coef"]["dose"] == pytest.approx(0.5, abs=0.01)


@pytest.mark.parametrize(
    ("name", "example", "family"),
    [("r_glm.txt", "insurance", "binary"), ("statsmodels_poisson.txt", "visits", "count")],
)
def test_real_printouts_match_their_data(name, example, family):
    published = Published.read(ROOT / "tests" / "data" / "printed" / name)
    result = fit(ROOT / "examples" / example / "small.csv", published, example, family=family)
    assert sorted(big_of(result)) == pytest.approx(sorted(published.coef.values()))


def test_the_default_rule_can_rescale_published_slopes():
    assert fit(SMALL, paper()[0], "y").rule == "recalibrated"
