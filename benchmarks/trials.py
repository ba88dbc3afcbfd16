"""A randomised trial with outside controls, beside the plain difference between its arms.

Rows drawn from a pair's target are dealt into two arms at random, so the true effect is 0. The
pair's source is the controls, and all its predictors count as known beforehand.
"""

import argparse

import numpy as np
import pandas as pd

from core import Study

from .measure import run_parts, show
from .real_data import Pair, linear_pairs, pairs_in


def _scores(pair: Pair, n: int, draws: int) -> dict[str, float]:
    """The error and the width are relative to the plain difference's."""

    def trial(seed: int) -> pd.DataFrame:
        drawn = pair.target.sample(n, replace=True, random_state=seed, ignore_index=True)
        return drawn.assign(arm=np.random.default_rng(seed).permutation(np.arange(n) % 2))

    asked = {"effect": "arm", "control": 0, "randomised": True, "adjust": list(pair.target)[1:]}
    study = Study.propose(trial(0), pair.source, response=pair.response, question="effect", **asked)
    tables = [study.run(trial(seed)).table for seed in range(draws)]
    ours, plain = (pd.DataFrame([table.iloc[row] for table in tables]) for row in (0, 1))
    return {
        "error": (ours["estimate"] ** 2).mean() / (plain["estimate"] ** 2).mean(),
        "width": (ours["high"] - ours["low"]).mean() / (plain["high"] - plain["low"]).mean(),
        "false alarms": (ours["low"] * ours["high"] > 0).mean(),
    }


def accuracy(args: argparse.Namespace) -> None:
    pairs = pairs_in(args.folder) if args.folder else linear_pairs()
    scores = pd.DataFrame({pair.name: _scores(pair, 60, args.draws) for pair in pairs}).T
    scores.loc["mean"] = scores.mean()
    show("Trials of 60 rows", scores.reset_index(names="pair"), 3)


if __name__ == "__main__":
    run_parts(__doc__, 600, accuracy)
