"""`fit_groups` beside statsmodels' MixedLM: held-out error, speed, and the intervals' coverage."""

import argparse
import itertools

import numpy as np
import pandas as pd

from core import fit_groups
from core.arrays import Array

from .measure import alone, run_parts, seconds, show
from .real_data import group_tables, groups_in

BASE = "one indicator a group"


def mixed(x: Array, y: Array, groups: Array, *, slopes: bool) -> Array:
    """Each group's coefficients, with a random level, and perhaps independent random slopes."""
    from statsmodels.regression.mixed_linear_model import MixedLM, MixedLMParams

    size = x.shape[1] if slopes else 1
    free = MixedLMParams.from_components(np.ones(x.shape[1]), np.eye(size)) if slopes else None
    found = MixedLM(y, x, groups, x[:, :size]).fit(free=free)
    coef = np.tile(found.fe_params, (groups.max() + 1, 1))
    for group in range(len(coef)):  # the model's own method fails when a variance is 0
        own, residual = x[groups == group, :size], (y - x @ found.fe_params)[groups == group]
        covariance = own @ found.cov_re @ own.T + found.scale * np.eye(len(own))
        coef[group, :size] += found.cov_re @ own.T @ np.linalg.solve(covariance, residual)
    return coef


def errors(table: pd.DataFrame, rows: int, draws: int) -> "pd.Series[float]":
    group, response, *predictors = table.columns
    table = table[table.groupby(group)[group].transform("size") >= rows + 10]
    groups, y = pd.factorize(table[group])[0], table[response].to_numpy(float)
    columns = pd.get_dummies(table[predictors], drop_first=True).astype(float)
    x = np.column_stack([np.ones(len(y)), (columns - columns.mean()) / columns.std()])
    flagged, rng = np.hstack([np.eye(groups.max() + 1)[groups], x[:, 1:]]), np.random.default_rng(0)
    found = []
    for _ in range(draws):
        train = pd.Series(rng.random(len(y))).groupby(groups).rank().to_numpy() <= rows
        predicted = {
            BASE: flagged @ np.linalg.lstsq(flagged[train], y[train], rcond=None)[0],
            "fit_groups": fit_groups(table[train], group, response, predictors).predict(table),
        }
        for name, slopes in (("MixedLM, level", False), ("MixedLM, level and slopes", True)):
            coef = mixed(x[train], y[train], groups[train], slopes=slopes)
            predicted[name] = (x * coef[groups]).sum(axis=1)
        found.append({name: np.mean((y - guess)[~train] ** 2) for name, guess in predicted.items()})
    return pd.DataFrame(found).mean()


def accuracy(args: argparse.Namespace) -> None:
    tables = dict(groups_in(args.folder) if args.folder else group_tables())
    for rows in (10, 30):
        table = pd.DataFrame({name: errors(own, rows, args.draws) for name, own in tables.items()})
        ratios = table / table.loc[BASE]
        ratios["geometric mean"] = np.exp(np.log(ratios).mean(axis=1))
        show(
            f"{rows} rows a group: held-out error ÷ that of {BASE}", ratios.reset_index(names=""), 3
        )


def invented(
    rng: np.random.Generator, sizes: Array, predictors: int, level: float = 0.5, slopes: float = 0.2
) -> tuple[pd.DataFrame, Array]:
    """The table, and each group's true adjusted mean."""
    groups = np.repeat(np.arange(len(sizes)), sizes)
    x = rng.standard_normal((len(groups), predictors))
    own = level * rng.standard_normal(len(sizes))[groups]
    own += slopes * (x * rng.standard_normal((len(sizes), predictors))[groups]).sum(axis=1)
    y = own + x.sum(axis=1) + rng.standard_normal(len(groups))
    table = pd.DataFrame(x, copy=False).add_prefix("x").assign(group=groups, y=y)
    return table, np.bincount(groups, own) / sizes + x.mean(axis=0).sum()


def fit_many(rows: int) -> float:
    table, _ = invented(np.random.default_rng(0), np.full(1000, rows), 10)
    return seconds(lambda: fit_groups(table, "group", "y"), 3)


def speed(_: argparse.Namespace) -> None:
    table = invented(np.random.default_rng(0), np.full(60, 30), 5)[0]
    x = np.column_stack([np.ones(len(table)), table.iloc[:, :5]])
    base = seconds(
        lambda: mixed(x, table["y"].to_numpy(), table["group"].to_numpy(), slopes=True), 3
    )
    taken = seconds(lambda: fit_groups(table, "group", "y"))
    show(
        "60 groups, 6 coefficients",
        [{"fit_groups": taken, "MixedLM": base, "times": base / taken}],
        3,
    )
    rows = [
        {"rows a group": n, "seconds": fit_many(n), "MB": alone(fit_many, n)[1]}
        for n in (100, 1000)
    ]
    show("1,000 groups, 10 predictors; the memory includes the table", rows)


def coverage(_: argparse.Namespace) -> None:
    rows = []
    for size, level, slopes in itertools.product((8, 50), (0, 0.2, 1), (0, 0.3)):
        rng, hits = np.random.default_rng(0), list[float]()
        while len(hits) < 100:
            table, truth = invented(rng, rng.integers(1, 30, size), 3, level, slopes)
            found = fit_groups(table, "group", "y").groups
            hits.append(((found["low"] <= truth) & (truth <= found["high"])).mean())
        rows.append(
            {"groups": size, "level sd": level, "slope sd": slopes, "covered": np.mean(hits)}
        )
    show("Coverage of the adjusted means' 95% intervals, on average over groups", rows, 3)


if __name__ == "__main__":
    import statsmodels.api  # noqa: F401  (it sets warning filters of its own)

    run_parts(__doc__, 6, accuracy, speed, coverage)
