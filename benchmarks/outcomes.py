"""Yes/no and count responses: accuracy on real pairs, the intervals' coverage, and speed.

The excess deviance is a method's mean deviance over all of the target, less that of the target's
own fit. Small samples are drawn from the target with replacement.
"""

import argparse
import itertools
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from core import fit, summarize
from core.arrays import Array
from core.families import FAMILIES, Family

from .measure import alone, run_parts, seconds, show
from .real_data import Pair, outcome_pairs, pairs_in

BASE = "pooled with indicator"


def newton(family: Family, x: Array, y: Array, offset: Array, ridge: Array | float = 1e-8) -> Array:
    coef = np.zeros(x.shape[1])
    for _ in range(25):
        residual, precision = family.working(y, x @ coef + offset)
        information = x.T * precision @ x + ridge * np.eye(len(coef))
        step = np.linalg.solve(information, x.T @ (precision * residual) - ridge * coef)
        coef = coef + step / max(1, np.abs(x @ step).max() / 3)
        if np.abs(step).max() < 1e-6:
            break
    return coef


def ridge_to_big(family: Family, x: Array, y: Array, anchor: Array) -> Array:
    """With a free intercept, at the strength that five-fold cross-validation prefers."""
    folds, slopes = np.arange(len(y)) % 5, np.arange(x.shape[1]) > 0

    def loss(strength: float) -> float:
        total = 0.0
        for out in (folds == fold for fold in range(5)):
            coef = newton(family, x[~out], y[~out], anchor[~out], strength * slopes + 1e-4)
            total += family.deviance(y[out], family.mean(x[out] @ coef + anchor[out])).sum()
        return total

    return newton(family, x, y, anchor, min(np.logspace(0, 4, 7), key=loss) * slopes + 1e-4)


def excess(pair: Pair, n: int, draws: int) -> "pd.Series[float]":
    family, (x, y) = FAMILIES[pair.family], (part.to_numpy() for part in pair.matrices())
    own, other = np.split(np.arange(len(y)), [len(pair.target)])
    flagged, zero = np.column_stack([x, np.arange(len(y)) >= len(own)]), np.zeros(len(y))
    anchor = x @ newton(family, x[other], y[other], zero[other])
    scaled = np.column_stack([x[:, 0], anchor])

    def deviance(mean: Array) -> float:
        return float(family.deviance(y[own], mean).mean())

    def refit(columns: Array, rows: Array, offset: Array = zero) -> Array:
        coef = newton(family, columns[rows], y[rows], offset[rows])
        return family.mean(columns[own] @ coef + offset[own])

    big = summarize(pair.source, pair.response, pair.target.columns[1:], family=pair.family)
    best, rng, found = deviance(refit(x, own)), np.random.default_rng(n), []
    for _ in range(draws):
        drawn = rng.choice(own, n)
        both = np.append(drawn, other)
        result = fit(pair.target.iloc[drawn], big, pair.response, pair.target.columns[1:])
        shrunk = x[own] @ ridge_to_big(family, x[drawn], y[drawn], anchor[drawn])
        means = {
            "small only": refit(x, drawn),
            "pooled": refit(x, both),
            BASE: refit(flagged, both),
            "big, level updated": refit(x[:, :1], drawn, anchor),
            "big, level and factor": refit(scaled, drawn),
            "ridge toward big": family.mean(shrunk + anchor[own]),
            "recalibrated": result.predict(pair.target),
        }
        found.append({name: deviance(mean) - best for name, mean in means.items()})
    return pd.DataFrame(found).mean()


def accuracy(args: argparse.Namespace) -> None:
    pairs = list(pairs_in(args.folder) if args.folder else outcome_pairs())
    for n in (60, 200):
        table = pd.DataFrame({pair.name: excess(pair, n, args.draws) for pair in pairs})
        ratios = table / table.loc[BASE]
        ratios["geometric mean"] = np.exp(np.log(ratios).mean(axis=1))
        show(f"n = {n}: excess deviance ÷ that of {BASE}", ratios.reset_index(names="method"))


def invented(family: str, rng: np.random.Generator, rows: int, coef: Array) -> pd.DataFrame:
    x = rng.standard_normal((rows, len(coef) - 1))
    mean = FAMILIES[family].mean(coef[0] + x @ coef[1:])
    y = rng.random(rows) < mean if family == "binary" else rng.negative_binomial(mean, 0.5)
    return pd.DataFrame(x).add_prefix("x").assign(y=y.astype(int))


def coverage(args: argparse.Namespace) -> None:
    rows = []
    settings = {"even odds": ("binary", 0), "rare events": ("binary", -3), "counts": ("count", 0.5)}
    for (name, (family, level)), bias in itertools.product(
        settings.items(), (0, 0.15, 0.3, 0.6, 1.5)
    ):
        rng, truth, hits = np.random.default_rng(0), np.array([level, 0.5, -0.5, 0.3, 0]), []
        for _ in range(3 * args.draws):
            shifted = truth + bias * rng.choice([-1, 1], 5) * [1, 0.5, 0.5, 0.5, 0.5]
            small, big = (
                invented(family, rng, size, c) for size, c in ((100, truth), (2000, shifted))
            )
            bounds = fit(small, big, "y", family=family).intervals()
            hits.append((bounds.low <= truth) & (truth <= bounds.high))
        shares = np.mean(hits, axis=0)
        rows.append({"response": name, "bias": bias, "mean": shares.mean(), "least": shares.min()})
    show("Coverage of the five coefficients' 95% intervals, n = 100", rows, 3)


def pooled_glm(*samples: pd.DataFrame) -> None:
    import statsmodels.api as sm  # here, so that it is no part of the other process's memory

    both = pd.concat(samples)
    sm.GLM(both["y"], sm.add_constant(both.drop(columns="y")), sm.families.Binomial()).fit()


def read_and_fit(path: Path) -> None:
    pooled_glm(pd.read_csv(path))


def streamed(path: Path) -> None:
    summarize(path, "y", family=FAMILIES["binary"].name)


def speed(_: argparse.Namespace) -> None:
    rng = np.random.default_rng(0)
    small, big = (invented("binary", rng, size, np.full(21, 0.2)) for size in (200, 100_000))
    base = seconds(lambda: pooled_glm(small, big))
    taken = seconds(lambda: fit(small, big, "y", family="binary"))
    show(
        "n = 200, N = 100,000, 20 predictors", [{"fit": taken, "GLM": base, "ratio": taken / base}]
    )
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "big.csv")
        invented("binary", rng, 3_000_000, np.full(11, 0.2)).round(5).to_csv(path, index=False)
        found = {
            "read_csv and GLM": alone(read_and_fit, path, module="statsmodels.api"),
            "summarize": alone(streamed, path),
        }
    rows = [{"": name, "seconds": taken, "MB": peak} for name, (taken, peak) in found.items()]
    show("A logistic summary of 3 million rows by 11 columns", rows)


if __name__ == "__main__":
    run_parts(__doc__, 100, accuracy, coverage, speed)
