"""Keeping several big samples apart, against stacking them; and the time of an answer.

Each large group of a table is the target in turn, and the other groups are the sources. Small
samples are drawn from the target with replacement, and its own fit is the truth.
"""

import argparse
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from core import fit
from core.arrays import Array
from core.columns.terms import Terms
from core.pair.prepare.steps import prepare
from core.solvers.options import Options
from core.solvers.problem import Problem
from core.solvers.solver import Solver

from .measure import seconds, show
from .real_data import Pair, groups_in, source_tables

APART, STACKED = "kept apart", "stacked"
RULE = "recalibrated"


def targets(name: str, table: pd.DataFrame) -> Iterator[tuple[Pair, list[pd.DataFrame]]]:
    group = table.columns[0]
    parts = {key: rows.drop(columns=group) for key, rows in table.groupby(group)}
    for key, target in parts.items():
        others = [rows for other, rows in parts.items() if other != key]
        yield Pair(f"{name}: {key!r}", target, pd.concat(others)), others


def ratios(pair: Pair, others: list[pd.DataFrame], sizes: list[int], draws: int) -> pd.DataFrame:
    """For each size, each method's mean estimation error ÷ the small sample's own.

    The tables are read once, and each draw then takes its rows from the solver's own arrays.
    """
    terms = Terms.of(pair.response, pair.target.columns[1:])
    apart, stacked = (prepare(pair.target, big, terms).problem for big in (others, pair.source))

    plain = pd.get_dummies(pair.target.iloc[:, 1:], drop_first=True).assign(one=1)
    x, y = plain.to_numpy(float), pair.target[pair.response].to_numpy(float)
    truth = x @ np.linalg.lstsq(x, y, rcond=None)[0]

    def error(whole: Problem, rows: Array, rule: str) -> float:
        drawn = replace(whole, x=whole.x[rows], y=whole.y[rows], weights=whole.weights[rows])
        coef = Solver(drawn, Options(rule)).solve().coef
        return float(np.mean((whole.x @ (coef - whole.fits.basis @ whole.fits.small)) ** 2))

    found = []
    for n in sizes:
        for rows in np.random.default_rng(n).integers(len(apart.y), size=(draws, n)):
            own = {APART: error(apart, rows, RULE), STACKED: error(stacked, rows, RULE)}
            alone = np.linalg.lstsq(x[rows], y[rows], rcond=None)[0]
            found.append(own | {"n": n, "alone": np.mean((x @ alone - truth) ** 2)})
    means = pd.DataFrame(found).groupby("n").mean()
    return means[[APART, STACKED]].div(means["alone"], axis=0)


def speed() -> None:
    rng = np.random.default_rng(0)

    def sample(rows: int) -> pd.DataFrame:
        x = rng.normal(size=(rows, 20))
        y = x @ rng.normal(1, 0.1, 20) + rng.normal() + rng.normal(size=rows)
        return pd.DataFrame(x).add_prefix("x").assign(y=y)

    small, big = sample(200), [sample(1000) for _ in range(10)]

    def answered(big: object) -> float:
        return seconds(lambda: fit(small, big, "y", rule=RULE).answer())

    apart, stacked = answered(big), answered(pd.concat(big))
    row = {"seconds": apart, "÷ stacked": apart / stacked}
    show("A fit and its answer: 200 rows, 20 predictors, 10 sources of 1,000 rows", [row])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", help="of tables; see real_data.py")
    parser.add_argument("--draws", type=int, default=200)
    args = parser.parse_args()
    speed()
    tables = groups_in(args.folder) if args.folder else source_tables()
    found = [
        ratios(pair, others, [30, 100, 300], args.draws)
        for name, table in (tables if args.draws else ())
        for pair, others in targets(name, table)
    ]
    if found:
        each = pd.concat(found)
        typical = each.apply(np.log).groupby("n").mean().apply(np.exp)
        table = typical.join(each.groupby("n").max().add_suffix(", worst")).reset_index()
        show(
            f"Estimation error ÷ the small sample's: geometric mean of {len(found)} targets", table
        )


if __name__ == "__main__":
    main()
