"""Several big samples, kept apart."""

import html
import itertools
import json

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy.special import expit, softmax

from core import InputError, Published, fit, summarize
from core.cli import main
from core.rules import averaged

COLUMNS = ["a", "b"]


def draw(rng, rows, level=0.0, tilt=0.0, family="linear"):
    frame = pd.DataFrame({"a": rng.normal(level, 1, rows), "b": rng.normal(size=rows)})
    linked = (0.5 + tilt) * frame.a - 0.4 * frame.b - level
    outcomes = {
        "linear": linked + rng.normal(size=rows),
        "binary": rng.binomial(1, expit(linked)),
        "count": rng.poisson(np.exp(linked)),
    }
    return frame.assign(y=outcomes[family])


def study(seed=0, family="linear", n=40):
    rng = np.random.default_rng(seed)
    levels, tilts = (0, 1, -1, 2), (0, 0.3, -0.3, 0.2)
    big = [draw(rng, 300 + 50 * at, levels[at], tilts[at], family) for at in range(4)]
    return draw(rng, n, family=family), big


SMALL, BIG = study()


def stacked(parts):
    return pd.concat([part.assign(site=f"s{at}") for at, part in enumerate(parts)])


def design(frame):
    return sm.add_constant(frame[COLUMNS]).to_numpy()


def test_the_posterior_mean_by_brute_force():
    whole, x = stacked(BIG), design(SMALL)
    within = (
        whole[[*COLUMNS, "y"]] - whole.groupby("site")[[*COLUMNS, "y"]].transform("mean").values
    )
    levelled = within + whole[[*COLUMNS, "y"]].mean()
    centre, own = sm.OLS(levelled.y, design(levelled)).fit(), sm.OLS(SMALL.y, x).fit()
    each = [sm.OLS(part.y, design(part)).fit() for part in BIG]
    between = np.cov([one.params for one in each], rowvar=False) / np.mean([o.scale for o in each])
    n, gap = len(x), (centre.params - own.params).to_numpy()
    small, big = own.normalized_cov_params.values, centre.normalized_cov_params.values
    typical = np.linalg.inv((x.T @ x + np.linalg.inv(big)) * n / (n + len(whole)))
    logs, moves = [], []
    for more, a, c in itertools.product((0, between), averaged.LEVELS, averaged.SLOPES):
        spread = small + big + more + np.diag([a / n, 0, 0]) + c * typical
        solved = np.linalg.solve(spread, gap)
        likelihood = -np.linalg.slogdet(spread)[1] / 2 - n / 2 * np.log(own.ssr + gap @ solved)
        logs.append(likelihood + averaged.log_prior(a) + averaged.log_prior(c))
        moves.append(small @ solved)
    expected = own.params + softmax(logs) @ np.array(moves)
    assert fit(SMALL, BIG, "y").coef.tolist() == pytest.approx(expected.tolist(), rel=1e-6)


@pytest.mark.parametrize(
    ("family", "law", "within"),
    [("linear", "Gaussian", 1e-9), ("binary", "Binomial", 0.02), ("count", "Poisson", 0.02)],
)
def test_the_big_fit_has_the_slopes_that_a_level_for_each_source_gives(family, law, within):
    small, big = study(1, family, 80)
    whole = stacked(big)
    x = pd.concat([whole[COLUMNS], pd.get_dummies(whole.site).astype(float)], axis=1)
    expected = sm.GLM(whole.y, x, getattr(sm.families, law)()).fit().params[COLUMNS]
    result = fit(small, big, "y", family=family)
    found = result.table("coefficients").set_index("term")["big"][COLUMNS]
    assert found.tolist() == pytest.approx(expected.tolist(), abs=within)
    assert "Of the 4 big samples" in result.answer()
    assert result.gain().ratio < 1 and result.plot("sources") is not None


@pytest.mark.parametrize("family", ["linear", "binary", "count"])
def test_a_list_of_one_is_the_plain_fit(family):
    small, big = study(2, family)
    one, plain = (fit(small, given, "y", family=family) for given in ([big[0]], big[0]))
    assert one.coef.equals(plain.coef) and one.notes == plain.notes
    among = fit(small, big, "y", family=family).table("sources").set_index("source").level
    assert one.table("sources").level.item() == pytest.approx(among["source 1"], abs=0.03)


def test_files_summaries_and_a_column_agree(tmp_path):
    paths = [tmp_path / f"{name}.csv" for name in "wxyz"]
    for path, part in zip(paths, BIG):
        part.rename(columns=str.upper if path.stem == "y" else str).to_csv(path, index=False)
    expected = fit(SMALL, BIG, "y").coef.tolist()
    from_files = fit(SMALL, paths, "y")
    for result in (
        from_files,
        fit(SMALL, [summarize(part, "y") for part in BIG], "y"),
        fit(SMALL, stacked(BIG), "y", sources="site"),
    ):
        assert result.coef.tolist() == pytest.approx(expected)
    assert set(from_files.table("sources").source) == {path.name for path in paths}


def test_each_sources_distance_is_its_own_fits():
    table, x = fit(SMALL, BIG, "y").table("sources").set_index("source"), design(SMALL)
    mine = sm.OLS(SMALL.y, x).fit().fittedvalues
    for at, part in enumerate(BIG, start=1):
        gaps, row = x @ sm.OLS(part.y, design(part)).fit().params - mine, table.loc[f"source {at}"]
        assert [row.rows, row.level, row.slopes] == pytest.approx(
            [len(part), gaps.mean(), gaps.std(ddof=0)]
        )
    assert table.index[[0, -1]].tolist() == ["source 1", "source 4"]


def test_like_sources_are_seldom_told_apart():
    rng = np.random.default_rng(0)
    told = [
        fit(draw(rng, 30), [draw(rng, 100) for _ in range(3)], "y").table("sources").beyond_closest
        for _ in range(40)
    ]
    assert sum(any(one) for one in told) <= 4


def test_a_source_may_lack_a_category_or_a_column_or_be_tiny():
    rng = np.random.default_rng(0)
    small, *big = (part.assign(kind=rng.choice(list("pqr"), len(part))) for part in (SMALL, *BIG))
    big = [big[0][big[0].kind != "p"], big[1].drop(columns="b"), big[2].head(4), big[3].head(2)]
    result = fit(small, big, "y")
    assert result.coef.index.tolist() == ["Intercept", "a", "kind[q]", "kind[r]"]
    assert len(result.table("sources")) == 3 and np.isfinite(result.coef).all()
    assert any("“source 4” is left out" in text for text in result.warnings)
    assert any("not every big sample" in text and "“b”" in text for text in result.notes)


def test_a_separated_source_is_steadied():
    small, big = study(3, "binary", 80)
    tiny = big[0].head(12).assign(y=lambda rows: (rows.a > 0) * 1)
    with_it, without = (fit(small, parts, "y", family="binary") for parts in ([*big, tiny], big))
    assert with_it.table("coefficients").big.tolist() == pytest.approx(
        without.table("coefficients").big.tolist(), abs=0.05
    )


def test_a_sources_weights_count_only_within_it():
    weights = np.random.default_rng(0).uniform(1, 3, len(BIG[0]))
    few, many = (
        fit(SMALL, [BIG[0].assign(w=weights * by), *BIG[1:]], "y", weights="w") for by in (1, 1000)
    )
    assert few.coef.tolist() == pytest.approx(many.coef.tolist())
    assert few.coef.tolist() != pytest.approx(fit(SMALL, BIG, "y").coef.tolist())


def test_a_warning_names_its_source_and_its_own_row():
    odd = BIG[2].copy()
    odd.loc[6, "b"] = -9999
    warnings = fit(SMALL, [BIG[0], BIG[1].assign(a=BIG[1].a * 1000), odd], "y").warnings
    assert any(text.startswith("“source 2”") and "“a”" in text for text in warnings)
    assert any(text.startswith("“source 3”") and "row 7" in text for text in warnings)


@pytest.mark.parametrize(
    ("big", "options", "message"),
    [
        (["never opened.csv"] * 51, {}, "51 big samples.*fit_groups"),
        (BIG[0].assign(site=np.arange(300) % 60), {"sources": "site"}, "60 big.*fit_groups"),
        (BIG[0].assign(site=["x", "y", None] * 100), {"sources": "site"}, "“site” has gaps"),
        (BIG, {"sources": "site"}, "a list of big samples, or one table"),
        ([], {}, "no big sample"),
        ([BIG[0], Published({"a": 0.5})], {}, "Give it alone"),
        (BIG, {"intercept": False}, "needs its intercept"),
        ([BIG[0].assign(id=np.arange(300) // 3), BIG[1]], {"cluster": "id"}, "not in “source 2”"),
        ([BIG[0], BIG[1].drop(columns="y")], {}, "“source 2”"),
    ],
)
def test_refusals(big, options, message):
    with pytest.raises(InputError, match=message):
        fit(SMALL, big, "y", **options)


def test_the_command_takes_several_files_or_a_column(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, table in zip("swxyzt", (SMALL, *BIG, stacked(BIG))):
        table.to_csv(name, index=False)
    for big in ("w x y z", "t --sources site"):
        assert main(f"fit s {big} --response y --suggest --json".split()) == 0
        found = json.loads(capsys.readouterr().out)["coef"]
        assert found == pytest.approx(fit(SMALL, BIG, "y").coef.to_dict())


@pytest.mark.usefixtures("rough_checks")
def test_the_reports_code_repeats_the_fit(tmp_path):
    result = fit(SMALL, stacked(BIG), "y", sources="site").refit(rule="recalibrated")
    result.report(tmp_path / "report.html")
    text = html.unescape((tmp_path / "report.html").read_text("utf-8"))
    assert "sources='site'" in text and "Which big sample is closest" in text


def test_what_holds_of_every_source_is_said_once_and_their_column_is_no_predictor():
    small, big = study(1, "binary", 80)
    notes = fit(small.assign(site="mine"), stacked(big), "y", family="binary", sources="site").notes
    assert len(notes) == 1 and notes[0].startswith("The event is “1”")


def test_other_predictors_and_another_level_are_no_other_unit_of_exposure():
    rng = np.random.default_rng(0)
    small, big = study(1, "count", 80)
    small, far = (frame.assign(t=rng.uniform(1, 2, len(frame))) for frame in (small, big[3]))
    for by, warns in ((1, False), (365, True)):
        result = fit(small.assign(t=small.t * by), far, "y", family="count", exposure="t")
        assert ("exposure_units" in set(result.details.kind)) == warns


@pytest.mark.parametrize("options", [{"family": "binary", "event": 0}, {"family": "count"}])
def test_a_summary_in_the_list_brings_its_family_to_the_tables_beside_it(options):
    small, big = study(family=options["family"], n=80)
    mixed = fit(small, [big[0], summarize(big[1], "y", **options), big[2]], "y")
    assert mixed.coef.tolist() == pytest.approx(
        fit(small, big[:3], "y", **options).coef.tolist(), rel=1e-4
    )
