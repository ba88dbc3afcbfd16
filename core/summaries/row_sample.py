"""The few rows of the big sample that diagnosis needs, picked up while it streams past."""

import numpy as np
import pandas as pd

from ..arrays import Array
from ..columns.rows import Rows
from ..columns.terms import Terms
from ..files.cells import Labels
from .partial_summary import Watcher

SPREAD_ROWS = 1000
MOST_SUSPECTS = 200_000
Part = dict[str, Array | Labels]


class Glimpse:
    """Keeps rows spread over the file, and rows whose response also occurs in the small sample."""

    def __init__(self, small_responses: Array) -> None:
        self.wanted = small_responses
        self.spread: list[Part] = []
        self.suspects: list[Part] = []
        self._chunks = self._suspect_rows = 0
        self._stride = 1

    def restart(self) -> Watcher:
        self.spread, self.suspects = [], []
        self._chunks, self._suspect_rows, self._stride = 0, 0, 1
        return self._watch

    def _watch(self, terms: Terms, rows: Rows) -> None:
        def take(at: Array) -> Part:
            return {name: held[at] for name, held in rows.values.items()}

        if self._chunks % self._stride == 0:
            size = min(len(rows), SPREAD_ROWS)
            self.spread.append(take(np.linspace(0, len(rows) - 1, size).astype(int)))
            if len(self.spread) > 8:
                self.spread, self._stride = self.spread[::2], 2 * self._stride
        self._chunks += 1
        room = min(MOST_SUSPECTS, 4_000_000 // len(rows.values)) - self._suspect_rows
        if room > 0 and terms.predictors:
            response = pd.Series(np.asarray(rows.values[terms.response]), copy=False)
            at = np.flatnonzero(response.isin(self.wanted))[:room]
            self.suspects.append(take(at))
            self._suspect_rows += len(at)
