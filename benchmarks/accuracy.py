"""Held-out error on real pairs of samples.

Each folder inside FOLDER holds target.csv (the population of interest), source.csv (the big
sample), and about.json, which names the "response" and the "predictors". Small samples are drawn
from the target, and scored on its other rows.
"""

import argparse
import json
from pathlib import Path

import numpy as np
import pandas as pd

from core import fit, read_table, summarize
from core.arrays import Array

from .measure import show

RULES = ("small_only", "pooled", "james_stein_plus", "aicc", "averaged")
BASE = "pooled with indicator"


def ridge(x: Array, residual: Array) -> Array:
    """Ridge with a free intercept in column 0, at the strength that leave-one-out prefers."""
    best, penalised = (np.inf, np.zeros(x.shape[1])), np.diag(np.arange(x.shape[1]) > 0)
    for strength in np.logspace(-3, 6, 37):
        solver = np.linalg.solve(x.T @ x + strength * penalised, x.T)
        coef, leverage = solver @ residual, np.einsum("ij,ji->i", x, solver)
        error = np.mean(((residual - x @ coef) / (1 - leverage)) ** 2)
        best = min(best, (error, coef), key=lambda candidate: candidate[0])
    return best[1]


def errors(folder: Path, n: int, draws: int) -> "pd.Series[float]":
    about = json.loads((folder / "about.json").read_text("utf-8"))
    response, predictors = about["response"], about["predictors"]
    target, source = (
        read_table(folder / f"{name}.csv")[[response, *predictors]].dropna()
        for name in ("target", "source")
    )
    big, both = summarize(source, response, predictors), pd.concat([target, source])
    columns = pd.get_dummies(both[predictors], drop_first=True).astype(float)
    columns = ((columns - columns.mean()) / columns.std()).fillna(0)
    x, y = np.column_stack([np.ones(len(both)), columns]), both[response].to_numpy(float)
    in_big = np.arange(len(both)) >= len(target)
    flagged = np.column_stack([x, in_big])
    anchor = x @ np.linalg.lstsq(x[in_big], y[in_big], rcond=None)[0]

    rng, found = np.random.default_rng(n), []
    for _ in range(draws):
        own, rest = np.split(rng.permutation(len(target)), [n])
        predicted = {}
        for rule in RULES:
            result = fit(target.iloc[own], big, response, predictors, rule=rule)
            predicted[rule] = result.predict(target.iloc[rest])
        rows = np.append(own, np.flatnonzero(in_big))
        predicted[BASE] = flagged[rest] @ np.linalg.lstsq(flagged[rows], y[rows], rcond=None)[0]
        predicted["ridge to big"] = anchor[rest] + x[rest] @ ridge(x[own], (y - anchor)[own])
        found.append({name: np.mean((y[rest] - guess) ** 2) for name, guess in predicted.items()})
    return pd.DataFrame(found).mean()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--draws", type=int, default=100)
    args = parser.parse_args()
    pairs = sorted(path.parent for path in args.folder.glob("*/about.json"))
    if not pairs:
        parser.error(f"No folder inside {args.folder} holds an about.json.")
    for n in (30, 60):
        table = pd.DataFrame({pair.name: errors(pair, n, args.draws) for pair in pairs})
        ratios = table / table.loc[BASE]
        ratios["geometric mean"] = np.exp(np.log(ratios).mean(axis=1))
        show(f"n = {n}: squared error ÷ that of {BASE}", ratios.reset_index(names="method"), 3)
        worst = (table.loc["averaged"] / table.loc["small_only"]).max()
        print(f"On its worst pair, the default has {worst:.3f} of the small sample's error.\n")


if __name__ == "__main__":
    main()
