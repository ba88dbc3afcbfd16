"""Asking a rule how much to borrow, and turning its answer into coefficients."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..caching import cached
from ..rules.catalog import RULES
from ..rules.rule import Blend, Criterion, Rule, Shift, ShiftRule, Strength
from ..rules.search import lowest
from ..tolerances import ROUNDING, SINGULAR
from . import lasso
from .options import Options
from .problem import Problem
from .quadratic import Decomposition, QuadraticPath


@dataclass(frozen=True)
class Solution:
    coef: Array  # (d,), in working units, like gamma
    gamma: Array
    hat: Array  # (r, r): the derivative of the fitted z by the small fit's z
    lam: float | None = None
    signs: Array | None = None  # of each entry of D·γ, under an L1 penalty

    @property
    def df(self) -> float:
        return float(np.trace(self.hat))


class Solver:
    """One penalty on one problem. Several rules can share its decomposition."""

    def __init__(self, problem: Problem, options: Options) -> None:
        self.problem, self.options = problem, options
        self.fits, self.tau = problem.fits, options.tau_for(problem)
        self.evidence = self.fits.evidence(self.tau)

    @cached
    def _matrices(self) -> tuple[Array, Array]:
        return self.options.matrices(self.problem)

    @cached
    def decomposition(self) -> Decomposition:
        return Decomposition(self.problem, *self._matrices, self.tau, self.options.seed)

    def path(self, lams: Array) -> QuadraticPath | lasso.LassoPath:
        if self.options.l1:
            return lasso.LassoPath(self.decomposition, lams, (*self._matrices, self.tau))
        return self.decomposition.path(lams)

    def scores(self, criterion: Criterion, lams: Array) -> Array:
        """The criterion at each of `lams`."""
        return np.ravel(criterion(self.evidence, self.path(lams)))

    def solve(self) -> Solution:
        """By the options' own rule, or at their fixed λ."""
        if self.options.rule is not None:
            return self.by_rule(RULES[self.options.rule])
        assert self.options.lam is not None
        return self.at(self.options.lam)

    def by_rule(self, rule: Rule) -> Solution:
        if not self.evidence.d:  # no direction is informed by both samples
            return self.at(0.0)
        match rule.answer(self.evidence, self._search):
            case Strength(lam):
                return self.at(float(np.ravel(lam)[0]))
            case Blend(pull):
                return self._blend(pull.item())
            case Shift(move, level, slope) as found:
                assert isinstance(rule, ShiftRule)
                lift = np.ravel(level) * self.fits.constant + np.ravel(slope) * self.fits.slope
                return self._shift(move[0, 0], lift, rule.pull_matrix(self.evidence, found))

    def at(self, lam: float) -> Solution:
        """The fit with the penalty at this λ, from 0 to ∞."""
        parts, signs = self.decomposition, None
        if self.options.l1:
            rough, signs = (found[0] for found in lasso.solve(parts, np.array([lam])))
            g, spread = lasso.exact(parts, lam, rough, signs)
        else:
            g, spread = parts.at(lam)
        coef = self.fits.basis @ parts.theta(g)
        return Solution(coef, parts.gamma @ g, parts.hat(spread), lam, signs)

    def _search(self, criterion: Criterion) -> float:
        """Scan all of [0, ∞], then close in on the least score."""
        if self.options.l1:
            lams = lasso.grid(self.decomposition)[::-1]  # a tie goes to the larger λ
            return float(lams[self.scores(criterion, lams).argmin()])
        turning = np.log(self.decomposition.turning)
        logs = np.arange(turning.min() - 12, turning.max() + 9, 0.75)
        scores = self.scores(criterion, np.concatenate([[np.inf], np.exp(logs), [0]]))
        best = int(scores.argmin())
        if scores[0] <= scores[best] + SINGULAR * abs(scores[best]):
            return np.inf
        if best == len(scores) - 1:
            return 0.0
        centre = logs[best - 1]
        for reach in (0.75, 0.03):
            logs = centre + reach * np.linspace(-1, 1, 7)
            centre = lowest(logs, self.scores(criterion, np.exp(logs))[None])[0, 0]
        return float(np.exp(centre))

    def _blend(self, pull: float) -> Solution:
        """The fit that lies the share `pull` of the way from the small fit to the big one."""
        fits = self.fits
        if self.evidence.gap2.sum() < ROUNDING / 100 * fits.s2:
            pull = min(pull, 1)  # the fits agree, so do not magnify rounding error
        small, big = self.at(0.0).coef, fits.basis @ fits.big
        coef = small + pull * (big - small)
        return Solution(coef, big - coef, np.diag(fits.in_small - pull * fits.in_both))

    def _shift(self, move: Array, lift: Array, pull: Array) -> Solution:
        """The small fit, moved by `move` in the z coordinates that both samples inform.

        `pull` is that move's derivative by the gap. Where the small sample sees nothing, the big
        fit is taken, plus `lift` (r,) in θ.
        """
        fits, both = self.fits, self.fits.in_both
        theta = np.where(fits.in_small, fits.small, fits.big + lift)
        theta[both] += move / fits.cos[both]
        # The normal equation V_S(β̂_S − β) + τV_B(β̂_B − β − γ) = 0 gives γ.
        gamma = (fits.big - theta) * fits.in_big
        gamma[both] += self.evidence.nu[0, 0] / self.tau * (fits.small - theta)[both]
        hat = np.diag(fits.in_small.astype(float))
        hat[np.ix_(both, both)] -= pull
        return Solution(fits.basis @ theta, fits.basis @ gamma, hat)
