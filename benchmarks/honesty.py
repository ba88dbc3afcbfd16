"""How often the intervals cover the truth, and how often the verdict is wrong."""

import argparse
import itertools

import numpy as np
import pandas as pd

from core import fit
from core.pair.inference.held_out import held_out_errors, outcome

from .invented import biased_pair, sample
from .measure import show

N = 1000
BIASES = (0, 0.5, 1, 1.5, 2, 3, 5, 20)


def coverage(d: int, bias: float, rule: str, replicates: int) -> dict[str, float]:
    rng, found = np.random.default_rng([d, int(10 * bias)]), []
    for _ in range(replicates):
        result = fit(*biased_pair(rng, 40, N, d, bias), "y", rule=rule)
        new = sample(rng, 20, np.ones(d))
        coef, rows = result.intervals(), result.intervals(new)
        mean = 1 + new.drop(columns="y").sum(axis=1)
        found.append(
            {
                "coefficients": ((coef.low <= 1) & (coef.high >= 1)).mean(),
                "means": mean.between(rows.low, rows.high).mean(),
                "new cases": new["y"].between(rows.new_low, rows.new_high).mean(),
                "classical": ((coef.small_low <= 1) & (coef.small_high >= 1)).mean(),
                "width ÷ classical": (
                    (coef.high - coef.low) / (coef.small_high - coef.small_low)
                ).mean(),
            }
        )
    return {str(name): value for name, value in pd.DataFrame(found).mean().items()}


def verdicts(n: int, d: int, bias: float, rule: str, replicates: int) -> dict[str, float]:
    """A claim is wrong if the method's true mean error lies on the other side of 1."""
    rng, outcomes, errors = np.random.default_rng([n, d, int(10 * bias)]), [], []
    for _ in range(replicates):
        result = fit(*biased_pair(rng, n, N, d, bias), "y", rule=rule)
        fits, model = result.table("coefficients"), result._model
        errors.append([1 + ((fits[name] - 1) ** 2).sum() for name in ("enriched", "small")])
        held_out = held_out_errors(model.samples.problem, model.options, rivals=False)
        outcomes.append(outcome(held_out, n))
    ratio = float(np.divide(*np.mean(errors, axis=0)))
    said = {word: outcomes.count(word) / replicates for word in ("helped", "hurt")}
    return {"true ratio": ratio, **said, "wrong": said["hurt" if ratio < 1 else "helped"]}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--replicates", type=int, default=1000)
    replicates = parser.parse_args().replicates
    rows = [
        {"d": d, "bias": bias, **coverage(d, bias, "averaged", replicates)}
        for d, bias in itertools.product((1, 5, 10), BIASES)
    ]
    show("Coverage of the default fit's 95% intervals, n = 40", rows, 3)
    cases = itertools.product(("averaged", "pooled"), (30, 100), (1, 5, 10), (0, 1, 1.5, 3))
    said = [
        {"rule": rule, "n": n, "d": d, "bias": bias} | verdicts(n, d, bias, rule, replicates // 5)
        for rule, n, d, bias in cases
    ]
    show("What the verdict says", said, 3)


if __name__ == "__main__":
    main()
