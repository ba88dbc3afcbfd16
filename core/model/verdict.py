"""Did borrowing help? Repeated cross-validation on the small sample, with all tuning redone."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from ..arrays import Array
from ..rules.catalog import RULES
from .method import Method
from .samples import Samples
from .tuning import Tuner

FOLDS, REPEATS = 10, 5
FEWEST_ROWS = 10
NEGLIGIBLE = 0.01  # a change in squared error below this is never called help or harm
RIVALS = ("averaged", "plugin", "bapi", "aicc", "cv10", "loo", "weighting", "james_stein_plus")
THIS_FIT, BIG_ONLY, INDICATOR = "fit", "big_only", "pooled_indicator"
LABELS = {THIS_FIT: "This fit", BIG_ONLY: "Big sample only", INDICATOR: "Pooling with an indicator"}

Outcome = Literal["helped", "hurt", "unclear"]


@dataclass(frozen=True, eq=False)
class Verdict:
    """`table` has each method's held-out error, and its ratio to the small sample's own."""

    outcome: Outcome
    sentence: str
    table: pd.DataFrame

    def __str__(self) -> str:
        return self.sentence


def _coefficients(train: Samples, method: Method, rivals: bool) -> dict[str, Array]:
    plain = Tuner(train, Method(seed=method.seed))
    found = {THIS_FIT: Tuner(train, method).solve(method.rule).coef}
    found["small_only"] = plain.at(0.0).coef
    if rivals:
        found[BIG_ONLY] = train.separate.basis @ train.separate.big
        found["pooled"] = plain.at(np.inf).coef
        if train.design.intercept:
            found[INDICATOR] = (
                Tuner(train, Method(penalty="coefficient_l2", free=(0,))).at(np.inf).coef
            )
        found |= {name: plain.solve(RULES[name]).coef for name in RIVALS}
    return found


def judge(samples: Samples, method: Method, *, rivals: bool = True) -> Verdict:
    n, d = samples.x.shape
    folds = min(FOLDS, n)
    # More repeats only average over the splits, which matters least where they cost most.
    repeats = 1 if method.l1 or d > 60 or n > 2000 or folds == n else REPEATS
    losses = []
    for repeat in range(repeats):
        for fold in samples.folds(folds, method.seed + 1 + repeat):
            train = samples.subset(np.delete(np.arange(n), fold))
            found = _coefficients(train, method, rivals)
            errors = samples.y[fold] - np.array(list(found.values())) @ samples.x[fold].T
            losses.append(errors**2 @ samples.weights[fold] * folds / n)
    table = _compare(np.array(losses), list(found), folds, floor=1e-20 * float(samples.y.var()))
    return Verdict(*_reading(table.iloc[0], n), table)


def _compare(losses: Array, names: list[str], folds: int, floor: float) -> pd.DataFrame:
    """Ratios of mean errors, with 95% intervals on the log scale by the delta method.

    Folds share their training rows, so repeats do not shrink the variance as 1/J. Nadeau and Bengio
    (2003) add the ratio of test rows to training rows to that factor.
    """
    losses = losses + floor
    error = losses.mean(axis=0)
    base = names.index("small_only")
    influence = losses / error - losses[:, [base]] / error[base]
    se = influence.std(axis=0, ddof=1) * np.sqrt(1 / len(losses) + 1 / (folds - 1))
    ratio, stretch = error / error[base], np.exp(stdtrit(folds - 1, 0.975) * se)
    return pd.DataFrame(
        {
            "method": names,
            "label": [LABELS.get(name) or RULES[name].label for name in names],
            "error": error,
            "ratio": ratio,
            "low": ratio / stretch,
            "high": ratio * stretch,
        }
    )


def _change(ratio: float) -> str:
    if ratio > 1000:
        return "over 1,000 times as high"
    if ratio >= 3:
        return f"{ratio:,.{int(ratio < 10)}f} times as high"
    percent = min(abs(ratio - 1), 0.99 if ratio < 1 else 2)
    size = "under 1%" if percent < 0.01 else f"{percent:.0%}"
    return f"{size} {'lower' if ratio < 1 else 'higher'}"


def _reading(row: "pd.Series[float]", n: int) -> tuple[Outcome, str]:
    ratio, low, high = row["ratio"], row["low"], row["high"]
    measured = (
        f"error on held-out rows was {_change(ratio)}{' as' if ratio >= 3 else ' than'} with the "
        f"small sample alone (95% interval: {_change(low)} to {_change(high)})."
    )
    if max(abs(low - 1), abs(high - 1)) < NEGLIGIBLE:
        return (
            "unclear",
            "Borrowing neither helped nor hurt: the squared error on held-out rows was within "
            f"{NEGLIGIBLE:.0%} of that with the small sample alone.",
        )
    if n >= FEWEST_ROWS and high < 1 and ratio < 1 - NEGLIGIBLE:
        return "helped", f"Borrowing helped: the squared {measured}"
    if n >= FEWEST_ROWS and low > 1 and ratio > 1 + NEGLIGIBLE:
        return "hurt", f"Borrowing hurt: the squared {measured}"
    return (
        "unclear",
        f"These {n:,} rows cannot tell whether borrowing helped: the squared {measured}",
    )
