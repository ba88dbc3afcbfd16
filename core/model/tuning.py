"""Applying a method to two samples."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..caching import cached
from ..rules import averaged
from ..rules.rule import Rule
from ..rules.search import lowest
from . import lasso
from .method import Method
from .quadratic import Family, QuadraticPath
from .samples import Samples


@dataclass(frozen=True)
class Solution:
    coef: Array  # in working units, like gamma
    gamma: Array
    hat: Array  # the derivative of the fitted z by the small fit's z
    lam: float | None = None
    signs: Array | None = None  # of each entry of D·γ, under an L1 penalty

    @property
    def df(self) -> float:
        return float(np.trace(self.hat))


class Tuner:
    """One penalty on one pair of samples. Several rules can share its decomposition."""

    def __init__(self, samples: Samples, method: Method) -> None:
        self.samples, self.method = samples, method
        self.fits, self.tau = samples.separate, method.tau_for(samples)
        self.seen = self.fits.evidence(self.tau)

    @cached
    def _matrices(self) -> tuple[Array, Array]:
        return self.method.matrices(self.samples)

    @cached
    def family(self) -> Family:
        return Family(self.samples, *self._matrices, self.tau, self.method.seed)

    def path(self, lams: Array) -> QuadraticPath | lasso.LassoPath:
        if self.method.l1:
            return lasso.LassoPath(self.family, lams, (*self._matrices, self.tau))
        return self.family.path(lams)

    def scores(self, rule: Rule, lams: Array) -> Array:
        assert rule.score is not None
        return np.ravel(rule.score(self.seen, self.path(lams)))

    def solve(self, rule: Rule | None) -> Solution:
        if rule is None:
            assert self.method.lam is not None
            return self.at(self.method.lam)
        if not self.seen.d:  # no direction is informed by both samples
            return self.at(0.0)
        if rule.strength:
            return self.at(float(np.ravel(rule.strength(self.seen))[0]))
        if rule.score:
            return self.at(self._best(rule))
        return self._blend(rule) if rule.blend else self._averaged()

    def at(self, lam: float) -> Solution:
        family, lams, signs = self.family, np.array([lam]), None
        if self.method.l1:
            rough, signs = (part[0] for part in lasso.solve(family, lams))
            g, spread = lasso.exact(family, lam, rough, signs)
        else:
            g, spread = family.solve(lams)[0], np.diag(family.inverse(lams)[0])
        coef = self.fits.basis @ family.theta(g)
        return Solution(coef, family.gamma @ g, family.hat(spread), lam, signs)

    def _best(self, rule: Rule) -> float:
        """Scan all of [0, ∞], then close in on the least score."""
        if self.method.l1:
            lams = lasso.grid(self.family)[::-1]  # a tie goes to the larger λ
            return float(lams[self.scores(rule, lams).argmin()])
        turning = np.log(self.family.turning)
        logs = np.arange(turning.min() - 12, turning.max() + 9, 0.75)
        scores = self.scores(rule, np.concatenate([[np.inf], np.exp(logs), [0]]))
        best = int(scores.argmin())
        if scores[0] <= scores[best] + 1e-13 * abs(scores[best]):
            return np.inf
        if best == len(scores) - 1:
            return 0.0
        centre = logs[best - 1]
        for reach in (0.75, 0.03):
            logs = centre + reach * np.linspace(-1, 1, 7)
            centre = lowest(logs, self.scores(rule, np.exp(logs))[None])[0, 0]
        return float(np.exp(centre))

    def _blend(self, rule: Rule) -> Solution:
        assert rule.pull is not None
        fits, pull = self.fits, float(rule.pull(self.seen.totals)[0, 0, 0])
        if self.seen.gap2.sum() < 1e-16 * fits.s2:  # the fits agree: do not magnify rounding error
            pull = min(pull, 1)
        small, big = self.at(0.0).coef, fits.basis @ fits.big
        coef = small + pull * (big - small)
        return Solution(coef, big - coef, np.diag(fits.seen - pull * fits.both))

    def _averaged(self) -> Solution:
        fits, posterior = self.fits, averaged.posterior(self.seen)
        both = fits.both
        theta = np.where(
            fits.seen, fits.small, fits.big + posterior.level_shift[0, 0] * fits.constant
        )
        theta[both] += posterior.shift[0, 0] / fits.cos[both]
        # The normal equation V_S(β̂_S − β) + τV_B(β̂_B − β − γ) = 0 gives γ.
        gamma = (fits.big - theta) * fits.known
        gamma[both] += self.seen.nu[0, 0] / self.tau * (fits.small - theta)[both]
        hat = np.diag(fits.seen.astype(float))
        hat[np.ix_(both, both)] -= posterior.pull
        return Solution(fits.basis @ theta, fits.basis @ gamma, hat)
