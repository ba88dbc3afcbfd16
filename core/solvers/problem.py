"""Two samples as arrays: all that a solver is given."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..arrays import Array
from ..caching import cached, without_cache
from .joint_basis import BigSample, JointBasis


@dataclass(frozen=True, eq=False)
class Problem:
    x: Array  # the small sample, in working units
    y: Array
    weights: Array  # with a mean of 1
    big: BigSample
    intercept: bool  # the first column holds ones
    to_raw: Array  # turns working coefficients into those that a user reads
    tie_break: Array  # of the γ that fit equally well, the one with least ‖tie_break·γ‖ is taken

    @cached
    def fits(self) -> JointBasis:
        return JointBasis(self.x, self.y, self.weights, self.big, self.intercept)

    @property
    def fit_weights(self) -> Array:
        return self.weights

    @property
    def d(self) -> int:
        return int(self.x.shape[1])

    def without(self, rows: Array) -> "Problem":
        x, y, weights = (np.delete(part, rows, axis=0) for part in (self.x, self.y, self.weights))
        return replace(self, x=x, y=y, weights=weights)

    def folds(self, size: int | None, seed: int) -> list[Array]:
        """Row numbers of each fold. Rows are ranked first, so their order in the file is moot."""
        n = len(self.y)
        ranked = np.lexsort([np.round(np.linalg.norm(self.x, axis=1), 9), self.y])
        return np.array_split(ranked[np.random.default_rng(seed).permutation(n)], min(size or n, n))

    def __getstate__(self) -> dict[str, Any]:
        return without_cache(self)
