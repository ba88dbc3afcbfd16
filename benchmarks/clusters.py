"""With few clusters of uneven size: the intervals' coverage, and the pretest's level."""

import argparse
import itertools

import numpy as np
import pandas as pd
from scipy import stats

from core import fit, summarize
from core.families import FAMILIES

from .measure import show

TRUTH = pd.Series({"Intercept": 1.0, "between": 0.5, "within": -0.3, "mixed": 0.2})


def clustered(
    rng: np.random.Generator, size: int, alike: float, shift: float = 0.0, tilts: float = 0.0
) -> pd.DataFrame:
    """`alike` is the correlation in a cluster, and `tilts` the spread of the clusters' slopes."""
    person = np.repeat(np.arange(size), np.ceil(rng.lognormal(1.5, 0.8, size)).astype(int))
    own, each = rng.standard_normal((4, size))[:, person], rng.standard_normal((3, len(person)))
    frame = pd.DataFrame({"between": own[0], "within": each[0], "mixed": own[1] + each[1]})
    noise = np.sqrt(alike) * own[2] + np.sqrt(1 - alike) * each[2] + tilts * own[3] * each[0]
    y = TRUTH["Intercept"] + shift + frame @ TRUTH[1:] + noise
    return frame.assign(y=y, person=person)


def in_family(family: str, frame: pd.DataFrame, shift: float) -> pd.DataFrame:
    """The same noise, of unit variance, makes a response whose marginal model is the truth."""
    linked = TRUTH["Intercept"] + shift + frame[TRUTH.index[1:]] @ TRUTH[1:]
    share, mean = stats.norm.cdf(frame["y"] - linked), FAMILIES[family].mean(linked.to_numpy())
    laws = {"binary": stats.bernoulli, "count": stats.poisson}
    return frame.assign(y=laws[family].ppf(share, mean)) if family in laws else frame


def trial(family: str, alike: float, tilts: float, shift: float, draws: int) -> dict[str, float]:
    rng, hits, rejected = np.random.default_rng(0), [], []
    linked = 1 + clustered(rng, 30_000, 0)[TRUTH.index[1:]] @ TRUTH[1:]
    true_mean = FAMILIES[family].mean(linked.to_numpy()).mean()
    for draw in range(draws):
        if draw % 10 == 0:
            table = in_family(family, clustered(rng, 300, alike, shift, tilts), shift)
            big = summarize(table, "y", cluster="person", family=family)
        small = in_family(family, clustered(rng, 20, alike, 0, tilts), 0)
        result = fit(small, big, "y", cluster="person", rule="recalibrated")
        table, mean = result.intervals(), result.finding()
        own = TRUTH.between(table["small_low"], table["small_high"])
        enriched = TRUTH.between(table["low"], table["high"])
        hits.append([*enriched, mean.low < true_mean < mean.high, *own])
        rejected.append(result.refit(rule="pretest").lam == 0)
    covered = np.mean(hits, axis=0)
    return {
        "least coverage": covered[:4].min(),
        "of the mean": covered[4],
        "least, small alone": covered[5:].min(),
        "pretest rejects": float(np.mean(rejected)),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--draws", type=int, default=400)
    draws, rows = parser.parse_args().draws, []
    kinds = [("linear", 0, 0), ("linear", 0.5, 0), ("linear", 0.8, 0.7)]
    kinds += [("binary", 0.5, 0), ("count", 0.5, 0)]
    for (family, alike, tilts), shift in itertools.product(kinds, (0, 0.5)):
        settings = {"family": family, "correlation": alike, "tilts": tilts, "bias": shift}
        rows.append(settings | trial(family, alike, tilts, shift, draws))
    show("20 clusters", rows, 3)


if __name__ == "__main__":
    main()
