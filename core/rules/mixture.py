"""With several big samples, a Bayesian rule weighs two priors, which start equally likely.

One is its own. The other adds the spread of the sources' fits to the big fit's covariance.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import softmax

from ..arrays import Array
from .evidence import Evidence, Survey
from .rule import Answer, Search, Shift, ShiftRule


@dataclass(frozen=True)
class Prior:
    chance: Array  # given the data, (designs, cases)
    evidence: Evidence  # as this prior sees it
    shift: Shift


def priors(evidence: Evidence, shift: Callable[[Evidence], Shift]) -> list[Prior]:
    views = [replace(evidence, between=None)]
    if evidence.between is not None:
        own = evidence.survey or Survey(np.eye(evidence.d), np.diag(evidence.nu.ravel()))
        wider = Survey(own.small, own.big + evidence.tau * evidence.between)
        views.append(replace(views[0], survey=wider))
    shifts = [shift(view) for view in views]
    chances = softmax(np.array([one.log_evidence for one in shifts]), axis=0)
    return list(map(Prior, chances, views, shifts))


@dataclass(frozen=True, kw_only=True)
class PosteriorRule(ShiftRule):
    """Moves to a posterior mean."""

    def answer(self, evidence: Evidence, search: Search) -> Answer:
        if evidence.between is None:
            return self.shift(evidence)
        both = priors(evidence, self.shift)

        def matrix() -> Array:
            parts = [one.chance * self.pull_matrix(one.evidence, one.shift) for one in both]
            return np.sum(parts, axis=0)

        return Shift(
            np.sum([one.chance[..., None] * one.shift.move for one in both], axis=0),
            np.sum([one.chance * one.shift.level for one in both], axis=0),
            np.sum([one.chance * one.shift.slope for one in both], axis=0),
            matrix=matrix,
        )
