"""Yes/no and count responses, against statsmodels' GLM."""

import json
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import stats
from scipy.special import expit

from core import InputError, Summary, describe, fit, suggest_predictors, summarize
from core.families import FAMILIES
from core.files import typed
from core.pair.show.plots import PLOTS, TERM_PLOTS
from core.pair.tables import path
from core.rules.catalog import data_rules
from core.solvers.reweighting import Unsettled, settle
from tests.samples import csv, draw, matrix

PREDICTORS = ["age", "income", "region"]
GLMS = {"binary": sm.families.Binomial(), "count": sm.families.Poisson()}
each_family = pytest.mark.parametrize("family", GLMS)


def made(family, rows, seed, shift=0.0):
    rng, frame = np.random.default_rng(seed), draw(rows, seed)
    linked = shift + (frame.age - 40) / 15 + 0.6 * (frame.region == "west")
    frame = frame.assign(years=rng.uniform(0.5, 3, rows).round(2), w=rng.lognormal(0, 0.5, rows))
    if family == "binary":
        return frame.assign(y=(rng.random(rows) < expit(linked)).astype(int))
    return frame.assign(y=rng.poisson(frame.years * np.exp(linked) * rng.gamma(4, 0.25, rows)))


def both(family, n=80, N=900):
    return made(family, n, 0), made(family, N, 1, -0.4)


def exposure(family):
    return {"exposure": "years"} if family == "count" else {}


def fitted(family, frames=None, **options):
    small, big = frames or both(family)
    return fit(small, big, "y", PREDICTORS, family=family, **exposure(family) | options)


def glm(family, frame, **options):
    extra = {"exposure": frame.years} if family == "count" else {}
    model = sm.GLM(frame.y, matrix(frame), GLMS[family], **extra, **options)
    return model.fit(scale="X2" if family == "count" else None, tol=1e-13)


@each_family
def test_without_borrowing_it_is_the_classical_glm(family):
    small, big = both(family)
    result, expected = fitted(family, lam=0), glm(family, small)
    bounds = result.intervals()
    assert result.coef.to_numpy() == pytest.approx(expected.params.to_numpy(), rel=1e-7)
    for names in (["small_low", "small_high"], ["low", "high"]):
        assert bounds[names].to_numpy() == pytest.approx(expected.conf_int().to_numpy(), rel=1e-6)
    extra = {"exposure": small.years} if family == "count" else {}
    rows = expected.get_prediction(matrix(small), **extra).summary_frame()[
        ["mean", "mean_ci_lower", "mean_ci_upper"]
    ]
    found = result.intervals(small)[["estimate", "small_low", "small_high"]]
    assert found.to_numpy() == pytest.approx(rows.to_numpy(), rel=1e-6)
    table = fitted(family).table("coefficients")
    assert table.small.to_numpy() == pytest.approx(expected.params.to_numpy(), rel=1e-7)
    assert table.big.to_numpy() == pytest.approx(glm(family, big).params.to_numpy(), rel=1e-6)


@each_family
def test_a_fixed_strength_solves_its_own_equations(family):
    """The small sample's score balances the pull of the big one's quadratic and the penalty."""
    small, big = both(family)
    result, theirs = fitted(family, lam=2), glm(family, big)
    x, mean = matrix(small), result.predict(small)
    vs, vb = x.T * GLMS[family].variance(mean) @ x, np.linalg.inv(theirs.normalized_cov_params)
    pull = np.linalg.solve(
        np.linalg.inv(vb) + np.linalg.inv(2 * vs), theirs.params - result.coef.to_numpy()
    )
    assert x.T @ (small.y - mean) == pytest.approx(-pull, rel=1e-3)


@each_family
def test_an_endless_strength_is_near_pooling(family):
    frames = both(family)
    pooled = glm(family, pd.concat(frames))
    assert (
        np.abs((fitted(family, lam=np.inf).coef.to_numpy() - pooled.params) / pooled.bse).max()
        < 0.1
    )


@each_family
def test_survey_weights(family):
    small, big = both(family)
    table = fitted(family, weights="w").table("coefficients")
    for name, frame in (("small", small), ("big", big)):
        expected = glm(family, frame, var_weights=frame.w).params
        assert table[name].to_numpy() == pytest.approx(expected.to_numpy(), rel=1e-6)
    fits = fitted(family, weights="w")._model.solver.fits
    design = fitted(family, weights="w")._model.samples.design
    x, precision = matrix(big), GLMS[family].variance(glm(family, big, var_weights=big.w).mu)
    bread = np.linalg.inv(x.T * (big.w * precision).to_numpy() @ x)
    loads = design.to_raw @ fits.basis / fits.sin
    sandwich = bread @ (x.T * (big.w**2 * precision).to_numpy() @ x) @ bread
    assert np.diag(loads @ fits.big_spread @ loads.T) == pytest.approx(np.diag(sandwich), rel=1e-3)


@pytest.mark.parametrize("wild_row", ["central", "outermost"])
def test_a_counts_noise_is_the_largest_dispersion_at_the_big_fit(wild_row):
    small, big = both("count")
    small.loc[0, ["age", "years", "y"]] = (40, 0.5, 30) if wild_row == "central" else (85, 3, 150)
    mean = glm("count", big).predict(matrix(small), exposure=small.years)
    mean = np.asarray(mean * (small.y.sum() + 0.5) / (len(small) + 1) / mean.mean())
    squares, x = (small.y.to_numpy() - mean) ** 2, matrix(small)
    leverage = np.diag(x @ np.linalg.inv(x.T * mean @ x) @ x.T) - 1 / mean.sum()
    both_ways = [np.mean(squares / mean), leverage @ squares / (leverage @ mean)]
    assert np.argmax(both_ways) == (wild_row == "outermost")
    for options in ({"lam": 0}, {}):
        fits = fitted("count", (small, big), **options)._model.solver.fits
        assert fits.s2 == pytest.approx(max(both_ways), rel=1e-3)


def test_one_large_count_tilts_the_fit_far_less_than_the_samples_own_and_is_named():
    small, big = both("count")
    row = int(small.age.argmax())
    wild = small.assign(y=small.y.mask(small.index == row, small.y.sum() // 3))
    calm, found, own = fitted("count"), fitted("count", (wild, big)), glm("count", wild)
    moves = [abs(slope - calm.coef["age"]) for slope in (found.coef["age"], own.params.iloc[1])]
    assert moves[0] < moves[1] / 2
    assert any(f"ow {row + 1}" in text for text in found.warnings) and not calm.warnings


def test_a_large_count_that_the_big_sample_also_has_still_warns_when_it_steers():
    small, big = both("count")
    small.loc[7, "y"] = big.loc[:5, "y"] = small.y.sum() // 3
    fall = 1 - small.y.drop(7).mean() / small.y.mean()
    (text,) = [text for text in fitted("count", (small, big)).warnings if "Row 8 of" in text]
    assert f"the mean would be {fall:.0%} lower" in text


def test_a_tame_count_takes_the_big_samples_dispersion():
    small, big = both("count")
    tame = small.assign(y=glm("count", small).mu.round())
    assert fitted("count", (tame, big))._model.solver.fits.s2 == pytest.approx(
        glm("count", big).scale, rel=1e-3
    )


@each_family
@pytest.mark.usefixtures("rough_checks")
def test_each_rule_fits_or_says_why_not(family):
    first = fitted(family)
    assert first.rule == "recalibrated" and first.refit(free=["Intercept"]).rule == "aic"
    for rule in data_rules():
        if rule.needs_rows:
            with pytest.raises(InputError, match="only a linear model"):
                first.refit(rule=rule.name)
        else:
            result = first.refit(rule=rule.name)
            assert np.abs(result.coef["age"] - 1 / 15) < 0.05 and np.isfinite(
                result.cost().safe_worst
            )


@each_family
@pytest.mark.usefixtures("rough_checks")
def test_all_that_a_linear_fit_has(family, tmp_path):
    small, big = (f.assign(age=f.age.mask(f.index % 9 == 0)) for f in both(family))
    result = pickle.loads(pickle.dumps(fitted(family, (small, big), gaps="keep", weights="w")))
    assert ("chance" if family == "binary" else "rate") in result.answer()
    assert "deviance" in result.verdict().sentence and 0 < result.gain().ratio < 1
    assert len(result.sensitivity("age")) and result.path.lam.iloc[[0, -1]].tolist() == [0, np.inf]
    rows = result.intervals(small)
    assert ((0 < rows.low) & (rows.low < rows.estimate) & (rows.estimate < rows.high)).all()
    assert rows.new_low.min() >= 0 and (rows.high.max() < 1 or family == "count")
    assert small.y.between(rows.new_low, rows.new_high).mean() >= 0.95
    for name in (*PLOTS, *TERM_PLOTS):
        assert result.plot(name).data
    result.report(tmp_path / "report.html")
    assert f"{'Odds' if family == 'binary' else 'Rate'} ratio" in (
        tmp_path / "report.html"
    ).read_text("utf-8")


@pytest.mark.parametrize("dispersion", [1, 3])
def test_a_new_counts_quantiles(dispersion):
    means = np.array([0.01, 0.7, 4, 90])
    law = stats.poisson(means) if dispersion == 1 else stats.nbinom(means / 2, 1 / 3)
    for share in (0.025, 0.975):
        assert (
            FAMILIES["count"].new_case(means, dispersion, share).tolist() == law.ppf(share).tolist()
        )


def test_calibration_shows_the_big_samples_shift():
    table = fitted("binary", (made("binary", 300, 0), made("binary", 2000, 1, -1.5))).table(
        "calibration"
    )
    miss = table.eval("observed - predicted").groupby(table.fit).mean()
    assert miss["big"] > 0.2 and abs(miss["enriched"]) < 0.02
    row = table.iloc[0]
    wilson = stats.binomtest(round(row.observed * row.rows), row.rows).proportion_ci(
        method="wilson"
    )
    assert [row.low, row.high] == pytest.approx(list(wilson), abs=1e-4)


@pytest.mark.parametrize(
    ("words", "other", "event", "sign", "warns"),
    [
        (("no", "yes"), (0, 1), None, 1, False),
        ((False, True), ("No", "Yes"), "no", -1, False),
        (("died", "lived"), ("Died", "Lived"), None, 1, True),
        (("died", "lived"), ("died", "lived"), "died", -1, False),
        ((1, 2), (1, 2), 1, -1, False),
        (("none", "some"), ("none", "some"), "some", 1, False),
    ],
)
def test_any_two_values_will_do(words, other, event, sign, warns):
    frames = [
        f.assign(y=f.y.map(dict(enumerate(w)))) for f, w in zip(both("binary"), (words, other))
    ]
    result = fitted("binary", [csv(frame).encode() for frame in frames], event=event)
    assert result.coef.to_numpy() == pytest.approx(
        sign * fitted("binary").coef.to_numpy(), rel=1e-5
    )
    assert bool(result.warnings) == warns and any("The event is" in note for note in result.notes)


SEPARATED = {
    "no event at all": lambda f: 0 * f.y,
    "never varies for “region[north]”": lambda f: f.y * (f.region != "north"),
    "are separated by": lambda f: (f.age > 40).astype(int),
}


@pytest.mark.parametrize("words", SEPARATED)
@pytest.mark.parametrize("rule", [None, "small_only", "averaged", "aicc", "pretest", "weighting"])
def test_a_small_sample_that_separates_still_gets_a_finite_fit(words, rule):
    small, big = both("binary", 40)
    result = fitted("binary", (small.assign(y=SEPARATED[words](small)), big), rule=rule)
    assert any(words in text for text in result.warnings)
    assert np.isfinite(result.intervals().to_numpy()).all()
    assert abs(result.coef["age"]) < 2 and abs(result.coef["region[north]"]) < 12


@pytest.mark.parametrize("events", [0, 1])
@pytest.mark.usefixtures("rough_checks")
def test_a_fit_with_hardly_an_event_has_all_its_checks(events):
    small, big = both("binary", 12)
    result = fitted("binary", (small.assign(y=1 * (small.index < events)), big))
    assert np.isfinite(result.verdict().table.error).all()
    assert np.isfinite(result.table("calibration").predicted).all()


def test_the_path_leaves_out_strengths_that_do_not_settle(monkeypatch):
    def strong_only(problem, options, *more):
        if 0 < options.lam < 1:
            raise Unsettled
        return settle(problem, options, *more)

    whole = fitted("binary").path
    monkeypatch.setattr(path, "settle", strong_only)
    expected = whole[~whole.lam.between(0, 1, "neither")]
    assert fitted("binary").path.to_numpy() == pytest.approx(expected.to_numpy(), rel=1e-4)


@each_family
@pytest.mark.parametrize("marks", [(0, 1), ("no", "yes")])
def test_a_first_model_leaves_out_what_separates_the_big_sample(family, marks):
    small, big = (
        frame[["y", *PREDICTORS]].assign(spared=np.take(marks, (frame.y == 0) & (frame.w > 1.5)))
        for frame in both(family)
    )
    assert suggest_predictors(small, big, "y") == PREDICTORS
    assert "separates" in describe(small, big, "y").reason["spared"]
    big.loc[big.y.idxmax(), "spared"] = marks[1]  # one exception makes its effect finite
    assert "spared" in suggest_predictors(small, big, "y")


def test_none_is_a_third_value_and_unknown_is_a_gap():
    def worded(third):
        return [
            frame.assign(y=np.where(frame.index % 20, np.take(["part", "full"], frame.y), third))
            for frame in both("binary")
        ]

    with pytest.raises(InputError, match=r"has two values.*“none”"):
        fitted("binary", worded("none"))
    assert fitted("binary", worded("unknown")).n == 76
    assert "age" in suggest_predictors(*worded("unknown"), "y")


def test_no_count_at_all_is_finite_too():
    small, big = both("count", 40)
    result = fitted("count", (small.assign(y=0), big))
    assert np.isfinite(result.coef).all() and "no event at all" in result.warnings[0]


def test_the_check_is_against_a_stabilised_fit():
    small, big = both("binary", 30)
    errors = (
        fitted("binary", (small.assign(y=small.y * (small.region != "north")), big)).verdict().table
    )
    assert errors.set_index("method").error["small_only"] < 2 * np.log(2)


def test_a_new_family_needs_no_change_elsewhere(monkeypatch, tmp_path):
    class Claims(type(FAMILIES["count"])):
        name = "claims"
        words = FAMILIES["count"].words._replace(regression="claims model", ratio="relativity")

    monkeypatch.setitem(FAMILIES, "claims", Claims())
    small, big = both("count")
    summarize(big, "y", family="claims", **exposure("count")).save(tmp_path / "big.json")
    result = fit(small, tmp_path / "big.json", "y")
    assert result.coef.to_dict() == pytest.approx(
        fit(small, big, "y", family="count", **exposure("count")).coef.to_dict()
    )
    assert "claims model" in result.summary() and "relativity" in result.summary()


def spoil(frame, **columns):
    return frame.assign(
        **{name: frame[name].mask(frame.index == 4, v) for name, v in columns.items()}
    )


@pytest.mark.parametrize(
    ("family", "change", "options", "message"),
    [
        (
            "binary",
            lambda s, b: (s, b.assign(y=1 * (b.age > 40))),
            {},
            "does not settle: .* separated, or nearly so, by “age”",
        ),
        ("count", lambda s, b: (s, b.assign(y=0)), {}, "“y” never varies, so"),
        (
            "binary",
            lambda s, b: (s, b.assign(y=b.y * (b.region != "west"))),
            {},
            r"“region\[west\]”. That separates",
        ),
        (
            "count",
            lambda s, b: (s, b.assign(y=b.y * (b.region != "east"))),
            {},
            r"“region\[east\]”",
        ),
        ("binary", lambda s, b: (spoil(s, y=2), b), {}, "two values.*“0”, “1”, “2”"),
        (
            "binary",
            lambda s, b: (spoil(s, y=2), summarize(b, "y", PREDICTORS, family="binary")),
            {},
            "Row 5.*third value",
        ),
        ("binary", lambda s, b: (s, b.assign(y=0)), {}, "“y” never varies, so"),
        ("binary", lambda s, b: (s, b), {"event": "maybe"}, "no value “maybe”"),
        ("binary", lambda s, b: (s, b), {"exposure": "years"}, 'family="count"'),
        ("binary", lambda s, b: (s, b), {"penalty": "coefficient_l1"}, "no L1 penalty"),
        ("binary", lambda s, b: (s, summarize(b, "y")), {}, "made for a linear model"),
        ("count", lambda s, b: (spoil(s, y=-1), b), {}, "Row 5 .*“-1” in “y”.*no count"),
        ("count", lambda s, b: (s, spoil(b, y=2.5)), {}, "Row 5 .*“2.5” in “y”.*no count"),
        ("count", lambda s, b: (spoil(s, years=0), b), {}, "Row 5 .*no exposure"),
        ("count", lambda s, b: (s, b), {"logs": ["y"]}, "no log of the response"),
    ],
)
def test_bad_input_gets_a_clear_message(family, change, options, message):
    with pytest.raises(InputError, match=message):
        fitted(family, change(*both(family)), **options)


@each_family
def test_a_streamed_saved_or_distributed_summary_gives_the_same_fit(family, tmp_path, monkeypatch):
    small, big = both(family)
    expected, done = fitted(family, weights="w").coef.to_numpy(), []
    monkeypatch.setattr(typed, "FRAME_ROWS", 200)
    options = {"family": family, "weights": "w", **exposure(family)}
    ordered = big.sort_values("y")
    summarize(ordered, "y", PREDICTORS, **options, progress=done.append).save(tmp_path / "big.json")
    assert json.loads((tmp_path / "big.json").read_text())["version"] == 3
    assert done == sorted(done) and done[-1] == 1 and len(done) > 10
    assert fit(small, tmp_path / "big.json", "y", weights="w").coef.to_numpy() == pytest.approx(
        expected, rel=1e-3
    )
    spread = pytest.importorskip("dask.dataframe").from_pandas(big, npartitions=3)
    assert fitted(family, (small, spread), weights="w").coef.to_numpy() == pytest.approx(
        expected, rel=1e-3
    )


@each_family
def test_added_or_narrowed_summaries_are_near_and_say_so(family):
    small, big = both(family, N=3000)
    options = {"family": family, **exposure(family)}
    parts = [summarize(part, "y", PREDICTORS, **options) for part in (big[:1000], big[1000:])]
    for summary, predictors in (
        (parts[0] + parts[1], PREDICTORS),
        (parts[0] + parts[1], ["age", "region"]),
    ):
        near, exact = (fit(small, given, "y", predictors, **options) for given in (summary, big))
        assert near.predict(small) == pytest.approx(exact.predict(small), rel=0.02)
        assert any("quadratic approximation" in note for note in near.notes)
    assert any("larger model" in text for text in near.warnings)
    with pytest.raises(InputError, match="families or events differ"):
        parts[0] + summarize(big, "y", PREDICTORS)


def test_a_version_3_file_keeps_opening():
    """Frozen. It was made from the example's big sample, with these options."""
    root = Path(__file__).parents[2]
    small, big = (root / "examples" / "insurance" / f"{role}.csv" for role in ("small", "big"))
    saved = fit(small, Summary.load(root / "tests" / "data" / "summary_v3.json"), "insurance")
    expected = fit(small, big, "insurance", family="binary", event="no")
    assert saved.coef.to_dict() == pytest.approx(expected.coef.to_dict(), rel=1e-3)


def test_the_family_that_suits_a_column():
    rng = np.random.default_rng(0)
    columns = {
        "binary": rng.choice(["a", "b"], 300),
        "count": rng.negative_binomial(2, 0.4, 300),
        "rating": rng.integers(1, 8, 300),
        "age": rng.integers(18, 90, 300),
    }
    assert describe(columns).family.tolist() == ["binary", "count", "linear", "linear"]
