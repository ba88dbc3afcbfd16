"""Estimation error on real pairs of samples, and how well `Fit.gain` estimates it.

Small samples are drawn from the target with replacement. The error is the mean squared distance,
over all of the target, from the target's own fit.
"""

import argparse
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.stats import spearmanr

from core import DataWarning, fit, summarize

from .measure import show
from .real_data import Pair, linear_pairs, pairs_in

RULES = ("small_only", "pooled", "aicc", "weighting", "averaged", "recalibrated")
INDICATOR, ESTIMATE = "pooled with indicator", "gain, as estimated"


def ratios(pair: Pair, n: int, draws: int) -> "pd.Series[float]":
    """Each method's mean error ÷ the small sample's, and the mean estimate of the last rule's."""
    x, y = (part.to_numpy() for part in pair.matrices())
    own, other = np.split(np.arange(len(y)), [len(pair.target)])
    truth = x[own] @ np.linalg.lstsq(x[own], y[own], rcond=None)[0]
    flagged = np.column_stack([x, np.arange(len(y)) >= len(own)])
    big, rng, found = summarize(pair.source, pair.response), np.random.default_rng(n), []
    for _ in range(draws):
        drawn = rng.choice(own, n)
        first = fit(pair.target.iloc[drawn], big, pair.response, list(pair.target.columns[1:]))
        results = {rule: first.refit(rule=rule) for rule in RULES}
        predicted = {rule: result.predict(pair.target) for rule, result in results.items()}
        rows = np.append(drawn, other)
        predicted[INDICATOR] = flagged[own] @ np.linalg.lstsq(flagged[rows], y[rows], rcond=None)[0]
        errors = {name: np.mean((guess - truth) ** 2) for name, guess in predicted.items()}
        found.append(errors | {ESTIMATE: results[RULES[-1]].gain().ratio})
    means = pd.DataFrame(found).mean()
    return means / np.where(means.index == ESTIMATE, 1, means["small_only"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", help="of pairs; see real_data.py")
    parser.add_argument("--draws", type=int, default=200)
    args = parser.parse_args()
    pairs = list(pairs_in(args.folder) if args.folder else linear_pairs())
    warnings.simplefilter("ignore", DataWarning)
    for n in (30, 100, 300):
        table = pd.DataFrame({pair.name: ratios(pair, n, args.draws) for pair in pairs})
        estimated, true = table.loc[ESTIMATE], table.loc[RULES[-1]]
        overall = {"geometric mean": np.exp(np.log(table).mean(axis=1)), "worst": table.max(axis=1)}
        shown = table.assign(**overall).reset_index(names="method")
        show(f"n = {n}: estimation error ÷ the small sample's", shown)
        flattery, agreement = np.mean(true - estimated), spearmanr(true, estimated)[0]
        print(f"The gain flatters by {flattery:.3f}; rank correlation {agreement:.2f}\n")


if __name__ == "__main__":
    main()
