"""The simulated tables, in stages, so that a page can show a rough answer at once."""

from collections.abc import Iterator

import pandas as pd

from ..risk import published
from ..risk.risks import risk_in_stages
from ..risk.scenario import Scenario
from ..risk.simulate import Pause
from .computed import Biases

SIMULATED_BIASES = Biases(21, 1.5)
FIRST_REPLICATES = 250
TABLE_REPLICATES = 40_000
TABLE_COLUMNS = len(published.COLUMNS)
Stages = Iterator[tuple[int, pd.DataFrame]]  # how much is done, and the table so far


def risks(scenario: Scenario, rules: tuple[str, ...], replicates: int, pause: Pause) -> Stages:
    return risk_in_stages(scenario, SIMULATED_BIASES, rules, replicates, 0, FIRST_REPLICATES, pause)


def table1(pause: Pause) -> Stages:
    ready = []
    for column in published.columns(TABLE_REPLICATES, 0, pause):
        ready.append(column)
        yield len(ready), pd.concat(ready, ignore_index=True)
