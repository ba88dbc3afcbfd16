"""The default fit and its verdict, beside one pooled statsmodels fit of the same frames."""

import numpy as np
import pandas as pd
import statsmodels.api as sm

from core import fit, suggest_predictors

from .invented import biased_pair
from .measure import seconds, show


def pooled(*samples: pd.DataFrame) -> None:
    both = pd.concat(samples)
    sm.OLS(both["y"], sm.add_constant(both.drop(columns="y"))).fit()


def main() -> None:
    small, big = biased_pair(np.random.default_rng(0), 200, 100_000, 21, 1)
    times = {
        "statsmodels OLS": seconds(lambda: pooled(small, big), 15),
        "fit": seconds(lambda: fit(small, big, "y"), 15),
        "fit and answer": seconds(lambda: fit(small, big, "y", rule="recalibrated").answer()),
        "fit and verdict": seconds(lambda: fit(small, big, "y").verdict()),
    }
    base = times["statsmodels OLS"]
    rows = [{"": name, "seconds": taken, "ratio": taken / base} for name, taken in times.items()]
    show("n = 200, N = 100,000, 20 predictors", rows, 3)

    wide = biased_pair(np.random.default_rng(0), 200, 100_000, 100, 1)
    own, base = seconds(lambda: suggest_predictors(*wide, "y")), seconds(lambda: pooled(*wide))
    row = {"seconds": own, "statsmodels OLS": base, "ratio": own / base}
    show("suggest_predictors, among 100 columns", [row], 3)


if __name__ == "__main__":
    main()
