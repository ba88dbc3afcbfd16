"""Table 1 of Chen, Owen and Shi, and its recomputation."""

from collections.abc import Iterator

import pandas as pd

from .risks import risk_in_stages
from .scenario import Scenario
from .simulate import Pause

COLUMNS = [(design, d) for design in ("wishart", "spiked") for d in (2, 4, 5, 10)]
# Each printed row, the rule that reproduces it (docs/method.md says why), and its entries.
ROWS = {
    "Pool": ("pooled", (1.03, 1.02, 1.02, 1.01, 1.04, 1.04, 1.03, 1.03)),
    "Small only": ("small_only", (4.13, 3.34, 3.31, 3.18, 6.04, 4.43, 4.55, 4.78)),
    "Shrink": ("james_stein_plus", (4.13, 2.29, 2.27, 2.42, 6.04, 2.35, 2.12, 1.74)),
    "Weighting": ("weighting_bapi", (1.91, 1.99, 2.12, 2.43, 2.13, 1.65, 1.62, 1.60)),
    "Plug-in": ("plugin_simple", (2.17, 1.73, 1.69, 1.56, 2.80, 2.01, 2.00, 1.95)),
    "Bias-adjusted, simple": ("bapi_unbiased", (1.77, 1.39, 1.33, 1.19, 2.13, 1.52, 1.47, 1.31)),
    "Bias-adjusted": ("bapi_unbiased", (1.76, 1.39, 1.33, 1.19, 2.12, 1.51, 1.45, 1.30)),
    "AICc": ("aicc", (1.73, 1.35, 1.30, 1.15, 2.06, 1.47, 1.41, 1.24)),
}
TABLE_RULES = ["oracle", *dict.fromkeys(rule for rule, _ in ROWS.values())]


def columns(replicates: int, seed: int, pause: Pause = lambda: None) -> Iterator[pd.DataFrame]:
    for place, (design, d) in enumerate(COLUMNS):
        scenario = Scenario(n=1000, N=10_000, var_big=2, d=d, design=design)
        ((_, found),) = risk_in_stages(scenario, 0, TABLE_RULES, replicates, seed, pause=pause)
        risks = dict(zip(found["rule"], found["risk"]))
        yield pd.DataFrame(
            [
                (design, d, row, rule, risks[rule] / risks["oracle"], printed[place])
                for row, (rule, printed) in ROWS.items()
            ],
            columns=["design", "d", "row", "rule", "computed", "published"],
        )
