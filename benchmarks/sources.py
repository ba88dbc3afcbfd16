"""Keeping several big samples apart, against stacking them; and the time of an answer.

Each large group of a table is the target in turn, and the other groups are the sources. Small
samples are drawn from the target with replacement, and its own fit is the truth.
"""

import argparse
import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from core import DataWarning, fit, summarize

from .measure import seconds, show
from .real_data import Pair, groups_in, source_tables

APART, STACKED = "kept apart", "stacked"


def targets(name: str, table: pd.DataFrame) -> Iterator[tuple[Pair, list[pd.DataFrame]]]:
    group = table.columns[0]
    parts = {key: rows.drop(columns=group) for key, rows in table.groupby(group)}
    for key, target in parts.items():
        others = [rows for other, rows in parts.items() if other != key]
        yield Pair(f"{name}: {key}", target, pd.concat(others)), others


def ratios(pair: Pair, others: list[pd.DataFrame], sizes: list[int], draws: int) -> pd.DataFrame:
    """Each method's mean estimation error ÷ the small sample's, for each size."""
    x, y = (part.to_numpy()[: len(pair.target)] for part in pair.matrices())
    truth = x @ np.linalg.lstsq(x, y, rcond=None)[0]
    response, predictors = pair.response, list(pair.target.columns[1:])
    apart = [summarize(rows, response, predictors) for rows in others]
    stacked, found = summarize(pair.source, response, predictors), []
    for n in sizes:
        rng = np.random.default_rng(n)
        for _ in range(draws):
            small = pair.target.iloc[rng.choice(len(y), n)]
            results = {
                name: fit(small, big, response, predictors, rule="recalibrated")
                for name, big in ((APART, apart), (STACKED, stacked))
            }
            results["alone"] = results[STACKED].refit(rule="small_only")
            guesses = {name: result.predict(pair.target) for name, result in results.items()}
            found.append({"n": n} | {k: np.mean((v - truth) ** 2) for k, v in guesses.items()})
    means = pd.DataFrame(found).groupby("n").mean()
    return means[[APART, STACKED]].div(means["alone"], axis=0)


def speed() -> None:
    rng = np.random.default_rng(0)

    def sample(rows: int) -> pd.DataFrame:
        x = rng.normal(size=(rows, 20))
        y = x @ rng.normal(1, 0.1, 20) + rng.normal() + rng.normal(size=rows)
        return pd.DataFrame(x).add_prefix("x").assign(y=y)

    small, big = sample(200), [sample(1000) for _ in range(10)]
    apart, stacked = (
        seconds(lambda one=one: fit(small, one, "y", rule="recalibrated").answer())  # type: ignore[misc]
        for one in (big, pd.concat(big))
    )
    row = {"seconds": apart, "÷ stacked": apart / stacked}
    show("A fit and its answer: 200 rows, 20 predictors, 10 sources of 1,000 rows", [row])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", help="of tables; see real_data.py")
    parser.add_argument("--draws", type=int, default=40)
    args = parser.parse_args()
    warnings.simplefilter("ignore", DataWarning)
    speed()
    tables = groups_in(args.folder) if args.folder else source_tables()
    found = [
        ratios(pair, others, [30, 100, 300], args.draws)
        for name, table in (tables if args.draws else ())
        for pair, others in targets(name, table)
    ]
    if found:
        each = pd.concat(found).groupby("n")
        typical = each.agg(lambda column: np.exp(np.log(column).mean()))
        table = typical.join(each.max(), rsuffix=", worst").reset_index()
        show(
            f"Estimation error ÷ the small sample's: geometric mean of {len(found)} targets", table
        )


if __name__ == "__main__":
    main()
