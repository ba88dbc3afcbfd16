"""Many groups at once, against the definition with dense matrices."""

import itertools
import json
import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import linalg

from benchmarks.groups import invented
from core import DataWarning, InputError, fit_groups
from core.cli import main
from core.files import typed
from core.groups.means import at_strength
from tests.samples import csv, draw, matrix, ols


def made(sizes, seed=0):
    rng, frame = np.random.default_rng(seed), draw(sum(sizes), seed)
    groups = np.repeat(np.arange(len(sizes)), sizes)
    own = rng.normal(size=(2, len(sizes)))[:, groups]
    y = frame.y + own[0] + 0.04 * own[1] * (frame.age - 40)
    return frame.assign(y=y, shop=[f"shop {g:02}" for g in groups])


TABLE = made([1, 2, 4, 8, 12, 20, 25])
RESULT = fit_groups(TABLE, "shop", "y")


def by_definition(table):
    x, y, groups = matrix(table), table.y.to_numpy(), pd.factorize(table.shop)[0]
    x[:, 1:] = (x[:, 1:] - x[:, 1:].mean(axis=0)) / x[:, 1:].std(axis=0)
    size, (rows, d) = groups.max() + 1, x.shape
    slopes = np.linalg.inv(x[:, 1:].T @ x[:, 1:] / size)
    weights, fitted = [], []
    for a, c in itertools.product(np.logspace(-4, 8, 37), np.logspace(-4, 6, 31)):
        prior = linalg.block_diag(a * size / rows, c * slopes)
        between = x @ prior @ x.T * (groups[:, None] == groups)
        inverse = np.linalg.inv(np.eye(rows) + between)
        common = np.linalg.solve(x.T @ inverse @ x, x.T @ inverse @ y)
        residual = y - x @ common
        spread = np.linalg.slogdet(inverse)[1] - np.linalg.slogdet(x.T @ inverse @ x)[1]
        evidence = (spread - (rows - d) * np.log(residual @ inverse @ residual)) / 2
        weights.append(evidence + sum(np.log(np.sqrt(v) / (1 + np.sqrt(v)) ** 2) for v in (a, c)))
        fitted.append(x @ common + between @ inverse @ residual)
    return np.average(fitted, axis=0, weights=np.exp(weights - max(weights)))


def test_the_fit_is_the_posterior_mean():
    assert RESULT.predict(TABLE) == pytest.approx(by_definition(TABLE), abs=0.01)
    by_hand = (matrix(TABLE) * RESULT.coef.loc[TABLE.shop].to_numpy()).sum(axis=1)
    assert RESULT.predict(TABLE) == pytest.approx(by_hand)


def test_lone_fits_sizes_and_shares():
    own = TABLE.query("shop == 'shop 06'")
    assert RESULT.alone.iloc[6].to_numpy() == pytest.approx(ols(matrix(own), own.y))
    assert RESULT.alone.iloc[:2].isna().all().all()
    assert RESULT.groups.rows.tolist() == [1, 2, 4, 8, 12, 20, 25]
    assert (
        RESULT.groups.borrowed.is_monotonic_decreasing
        and RESULT.groups.borrowed.between(0, 1).all()
    )


def test_adjusted_means_run_from_each_groups_own_to_the_mean_of_all():
    mix = (matrix(TABLE) - matrix(TABLE).mean(axis=0)) @ RESULT.common.to_numpy()
    own = (TABLE.y - mix).groupby(TABLE.shop).mean()
    assert RESULT.groups.own_mean.tolist() == pytest.approx(own.tolist())
    assert RESULT.path[0].tolist() == pytest.approx(own.tolist())
    assert RESULT.path[np.inf].tolist() == pytest.approx([TABLE.y.mean()] * 7)
    fitted = (RESULT.predict(TABLE) - pd.Series(mix)).groupby(TABLE.shop).mean()
    assert RESULT.groups["mean"].tolist() == pytest.approx(fitted.tolist())


def test_a_groups_interval_allows_for_doubt_about_the_common_fit():
    """Groups of one size that hardly differ know their means about as well as the grand mean."""
    noise = np.random.default_rng(0).normal(size=(6, 50))
    y = (noise - noise.mean(axis=1, keepdims=True)).ravel()
    found = fit_groups({"shop": np.repeat(list("abcdef"), 50), "y": y}, "shop", "y", []).groups
    grid = np.logspace(-4, 8, 200)
    weights = np.sqrt(grid) / (1 + np.sqrt(grid)) ** 2 * (1 + grid) ** -2.5 * grid / (1 + grid)
    variance = np.average((grid + 1 / 6) / (1 + grid), weights=weights) * y.var() / 50
    assert (found.high - found["mean"]).tolist() == pytest.approx([1.96 * variance**0.5] * 6, 0.03)


def test_a_stronger_pull_draws_the_slopes_together_too():
    model = RESULT._model.estimates
    spreads = [at_strength(model.sums, model.solution, s)[0].std(axis=0) for s in (0.1, 1, 10, 100)]
    assert (np.diff(spreads, axis=0) < 0).all()


def test_the_intervals_cover_on_average():
    rng, hits = np.random.default_rng(0), []
    for _ in range(25):
        table, truth = invented(rng, rng.integers(1, 20, 40), 2)
        found = fit_groups(table, "group", "y").groups
        hits.append(((found.low <= truth) & (truth <= found.high)).mean())
    assert 0.93 <= np.mean(hits) <= 0.975


def test_held_out_errors_are_those_of_new_rows():
    rng = np.random.default_rng(1)
    table, _ = invented(rng, np.full(150, 45), 2)
    train = table.index % 45 < 25
    errors = fit_groups(table[train], "group", "y").held_out.set_index("strength").error
    result, test = fit_groups(table[table.index % 45 < 20], "group", "y"), table[~train]
    x = np.column_stack([np.ones(len(test)), test.x0, test.x1])
    lone = (x * result.alone.to_numpy()[test.group]).sum(axis=1)
    expected = [
        np.mean((test.y - guess) ** 2) for guess in (lone, result.predict(test), x @ ols(x, test.y))
    ]
    assert errors[[0, 1, np.inf]].tolist() == pytest.approx(expected, rel=0.07)
    assert errors.idxmin() in (0.5, 1, 2)


def test_the_answer_gives_the_true_spreads():
    result = fit_groups(
        invented(np.random.default_rng(0), np.full(400, 30), 4, 0.5, 0.1)[0], "group", "y"
    )
    spread = result._model.spread
    assert [spread.level, spread.slopes, spread.dispersion] == pytest.approx(
        [0.5, 0.2, 1], rel=0.15
    )
    assert "lower than with each group alone" in result.answer() and not result.warnings


def test_chunks_files_and_dask_agree_with_gaps_weights_and_products(monkeypatch, tmp_path):
    table = made([30] * 12).assign(
        w=lambda f: 1 + f.index % 4, age=lambda f: f.age.mask(f.index % 50 == 49)
    )
    options = {"gaps": "keep", "weights": "w", "products": [("age", "age")], "logs": ["income"]}
    expected = fit_groups(table, "shop", "y", **options)
    own = table[:30]
    x = np.column_stack([np.ones(30), own.age, np.log(own.income), matrix(own)[:, 3:], own.age**2])
    root = np.sqrt(own.w.to_numpy())
    lone = expected.alone.iloc[0]
    assert np.isnan(lone["age[missing]"])
    assert lone.dropna().to_numpy() == pytest.approx(ols(x * root[:, None], own.y * root), rel=1e-5)
    (tmp_path / "t.csv").write_text(csv(table))
    monkeypatch.setattr(typed, "FRAME_ROWS", 17)
    spread = pytest.importorskip("dask.dataframe").from_pandas(table, npartitions=4)
    for given in (table.sort_values("region"), tmp_path / "t.csv", spread):
        pd.testing.assert_frame_equal(
            fit_groups(given, "shop", "y", **options).coef, expected.coef, rtol=1e-5
        )


def test_weights_are_not_more_rows():
    weighted = fit_groups(
        TABLE.assign(w=np.where(TABLE.shop == "shop 01", 50, 1)), "shop", "y", weights="w"
    )
    width = [(r.groups.high - r.groups.low).iloc[1] for r in (weighted, RESULT)]
    assert width[0] == pytest.approx(width[1], rel=0.2)


def test_awkward_groups_are_fine():
    table = TABLE.assign(
        y=TABLE.y.mask(TABLE.shop == "shop 03", 5), age=TABLE.age.mask(TABLE.shop == "shop 04", 30)
    )
    for predictors in (None, []):
        result = pickle.loads(pickle.dumps(fit_groups(table, "shop", "y", predictors)))
        assert np.isfinite(result.coef.join(result.groups).to_numpy()).all()
        assert np.isfinite(result.held_out.error).all() and "nan" not in result.answer()
    exact = fit_groups(TABLE.assign(y=2 * TABLE.age), "shop", "y")
    assert exact.coef.age.tolist() == pytest.approx([2] * 7)


@pytest.mark.parametrize("change", ["y + 12", "y + 0.9 * (age - 40)"])
def test_a_far_group_is_named(change):
    table = made([15] * 40)
    assert not fit_groups(table, "shop", "y").warnings
    far = table.assign(y=table.y.mask(table.shop == "shop 07", table.eval(change)))
    assert [text[:19] for text in fit_groups(far, "shop", "y").warnings] == ["The group “shop 07”"]


def test_an_unseen_group_gets_the_common_fit():
    rows = TABLE[:2].assign(shop=["moon", "SHOP 06"])
    with pytest.warns(DataWarning, match="no group “moon”"):
        found = RESULT.predict(rows)
    assert found == pytest.approx(
        [matrix(rows)[0] @ RESULT.common, matrix(rows)[1] @ RESULT.coef.iloc[6]]
    )


@pytest.mark.parametrize(
    ("table", "predictors", "message"),
    [
        (TABLE.assign(shop="a"), None, "one value only"),
        (TABLE.assign(shop=range(72)), None, "a different value in each row"),
        (draw(10_002, 0).assign(shop=lambda f: f.index // 2), None, "over 5,000"),
        (TABLE, ["shop"], "cannot also be a predictor"),
        (TABLE.assign(y=1), None, "constant"),
        (TABLE.drop(columns="shop"), None, "no column “shop”"),
    ],
)
def test_refusals_give_the_reason(table, predictors, message):
    with pytest.raises(InputError, match=message):
        fit_groups(table, "shop", "y", predictors)


def test_it_shows_itself_and_names_stay_text():
    result = fit_groups(TABLE.replace("shop 06", "<i>"), "shop", "y")
    assert "<i>" in repr(result) and "<i>" not in result._repr_html_()
    for name in ("shrinkage", "strength", "ranking", "funnel"):
        assert result.plot(name).data and "<i>" not in str(result.plot(name).to_dict())


def test_the_command(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    TABLE.to_csv("t.csv", index=False)
    flags = "fit-groups t.csv --group shop --response y --predict t.csv --json --report r.html"
    assert main(flags.split()) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed["predictions"] == pytest.approx(RESULT.predict(TABLE).tolist())
    assert printed["coef"]["shop 03"] == pytest.approx(RESULT.coef.loc["shop 03"].to_dict())
    assert "shop 03" in (tmp_path / "r.html").read_text("utf-8")


def test_the_commands_text_has_the_answer_once_and_every_group(tmp_path, capsys):
    table = made([3] * 40)
    table.assign(y=1e5 * table.y).to_csv(path := tmp_path / "t.csv", index=False)
    assert main(["fit-groups", str(path), "--group", "shop", "--response", "y"]) == 0
    printed = capsys.readouterr().out
    assert printed.count("Overall") == 1 and "e+0" not in printed
    assert all(name in printed for name in table.shop)


def test_a_row_with_a_frequency_is_that_many_rows():
    counted = TABLE.assign(times=1 + TABLE.index % 3)
    expected = fit_groups(TABLE.loc[TABLE.index.repeat(counted.times)], "shop", "y")
    found = fit_groups(counted, "shop", "y", frequency="times")
    pd.testing.assert_frame_equal(found.groups, expected.groups)


def test_several_columns_name_a_group_together():
    table = TABLE.assign(town=np.where(TABLE.index % 2, "Ayr", "Ely"))
    found = fit_groups(table, ["town", "shop"], "y")
    joined = table.assign(shop=table.town + " / " + table.shop).drop(columns="town")
    expected = fit_groups(joined, "shop", "y")
    assert found.groups["mean"].to_dict() == pytest.approx(expected.groups["mean"].to_dict())
    assert found.predict(table) == pytest.approx(expected.predict(joined))
    with pytest.warns(DataWarning, match="no group “Ayr / shop 00”"):
        found.predict(table[:1].assign(town="Ayr"))


def test_a_group_that_loses_all_its_rows_is_named():
    table = TABLE.assign(
        y=TABLE.y.mask((TABLE.shop == "shop 05") | (TABLE.index == len(TABLE) - 1))
    )
    (warning,) = [text for text in fit_groups(table, "shop", "y").warnings if "Left out" in text]
    assert "1 group (“shop 05”)" in warning and "“y”" in warning
