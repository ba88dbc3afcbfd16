"""What people do with a published model: use it as it is, or update its level."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from ...arrays import Array
from ...solvers.problem import Problem

AS_PUBLISHED, LEVEL_UPDATED = "published", "published_level_updated"


@dataclass(frozen=True, eq=False)
class Stated:
    coef: Array  # (d,), in working units, with 0 for what the model lacks
    level_known: bool

    def rivals(self, train: Problem) -> dict[str, Array]:
        unchanged = {AS_PUBLISHED: self.coef} if self.level_known else {}
        return unchanged | {LEVEL_UPDATED: with_level_updated(train, self.coef)}


def with_level_updated(problem: Problem, coef: Array) -> Array:
    """So that the mean prediction is the small sample's mean."""
    family, weights, linked = problem.family, problem.row_weights, problem.linked(coef)
    wanted = family.steady_mean(problem.y, weights)

    def excess(shift: float) -> float:
        return float(np.average(family.mean(linked + shift), weights=weights)) - wanted

    level = float(family.link(np.array(wanted)))
    margin = 1 + abs(level) + np.abs(linked).max()
    ends = level - linked.max() - margin, level - linked.min() + margin
    return np.asarray(coef + np.eye(len(coef))[0] * brentq(excess, *ends, maxiter=500, disp=False))
