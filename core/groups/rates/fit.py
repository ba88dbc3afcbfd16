"""From passes over the rows to `Rates`."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from ...arrays import Array
from ...columns.design import Design
from ...tolerances import COLLINEAR, TINY
from ..folds import FOLDS
from .likelihood import Likelihood
from .passes import Gathered, Passes, gather, working_products
from .rates import LastPass, Rates
from .settling import POOLING, Fitted, Shrinker

MOST_PASSES = 40
AT_REST = 0.01  # a pass's typical step on the link's scale; the error left is about its square
POOLED_AT_REST = 0.03  # the same for the pooled fit, of which only the dispersion is wanted
LONGEST_SLOPES = 1.5  # a pass's step in a group's slopes, as `Likelihood.slope_step` measures it
OVERSHOT = 1.5  # a deviance this many times the last one's means that the step went too far
# A weak prior keeps a common slope finite when a category has no events. It is for a step of one
# standard deviation, or from one category to another, after Gelman, Jakulin, Pittau and Su (2008).
SLOPE_SD = 2.5
FEWEST_SPARE = 10  # rows beyond one a group, from which a dispersion is estimated
LONE_STEPS, STREAMED_LONE_STEPS = 7, 1  # passes for each group's own fit
RUNNING = 0.05  # a coefficient whose last step was this long, in standard units, has not settled


def fit_rates(passes: Passes, overall: float) -> Rates:
    """`overall` is the response's mean, at which every group starts."""
    design, walk, dispersion = passes.layout.design, _Walk(passes, overall), 1.0
    if design.terms.family.estimates_dispersion and not passes.layout.thinned:
        if design.d > 1:
            walk.settle(_pooled, dispersion, POOLED_AT_REST)
        dispersion = _dispersion(walk.found, walk.case_weight, design.d)
    shrinker, tuned, settled = walk.settle(Shrinker.tuned, dispersion, AT_REST)
    alone = _alone(passes, walk.found.products.sum(axis=1), walk.last_fit.coef)
    last = LastPass(walk.found, walk.last_fit, walk.case_weight, dispersion, settled)
    return Rates(last, shrinker, tuned, alone)


def _pooled(shrinker: Shrinker, start: Fitted) -> Fitted:
    return replace(shrinker.mode((1 / POOLING, 1 / POOLING), start), variances=(1, 1))


class _Walk:
    """Steps from fit to fit. `found` is what the last good pass gathered, at `last_fit`."""

    def __init__(self, passes: Passes, overall: float) -> None:
        design = passes.layout.design
        self.passes, self.family = passes, design.terms.family
        self.left, self.bearable = MOST_PASSES, np.inf
        common = np.eye(design.d)[0] * self.family.link(np.array(overall))
        self._pass(
            Fitted(np.tile(common, (len(passes.layout.places), 1)), common), np.eye(design.d)
        )
        self.prior = _prior(design, self.found.products.sum(axis=(0, 1))[:-1, :-1])
        self.case_weight = self.found.size.sum(axis=1) / self.found.squared_size.sum(axis=1)

    def _pass(self, fitted: Fitted, whiten: Array) -> None:
        """Gather at `fitted`, or if that is a step too far, at a point on the way there."""
        while self.left:
            self.left -= 1
            work = partial(gather, self.family, fitted.coef, fitted.common, whiten[:, 1:])
            found = self.passes.sum(work)
            if found.deviance.sum() <= self.bearable:
                self.found, self.last_fit = found, fitted
                self.bearable = OVERSHOT * found.deviance.sum() + fitted.coef.size
                return
            fitted = _between(self.last_fit, fitted, 0.5)

    def settle(
        self, refit: Callable[[Shrinker, Fitted], Fitted], dispersion: float, tolerance: float
    ) -> tuple[Shrinker, Fitted, bool]:
        """`refit` each pass's likelihood, until the fit stays put. The flag says whether it did."""
        while True:
            last_fit, case_weight = self.last_fit, self.case_weight / dispersion
            likelihood = Likelihood(
                self.family, self.found, last_fit.coef, case_weight, range(FOLDS)
            )
            start = last_fit
            if self.left == MOST_PASSES - 1:  # the first pass knew no exposures
                level = self.family.link(self.found.events.sum() / self.found.size.sum())
                start = replace(last_fit, coef=likelihood.with_level(last_fit.coef, level))
            shrinker = Shrinker(likelihood, self.prior, start.coef)
            fitted = refit(shrinker, start)
            steps, linked = likelihood.slope_step(fitted.coef), likelihood.linked(fitted.coef)
            moved = np.hypot(steps, linked - likelihood.linked(last_fit.coef))
            settled = bool(np.sqrt(np.mean(moved**2)) < tolerance)
            if settled or not self.left:
                return shrinker, fitted, settled
            if steps.max() > LONGEST_SLOPES:
                short = _between(last_fit, fitted, LONGEST_SLOPES / steps.max())
                fitted = replace(short, coef=likelihood.with_level(short.coef, linked))
            self._pass(fitted, shrinker.to_design)


def _between(first: Fitted, second: Fitted, share: float) -> Fitted:
    """The `second`, with its coefficients only this share of the way from the `first`'s."""
    coef = first.coef + share * (second.coef - first.coef)
    return replace(second, coef=coef, common=first.common + share * (second.common - first.common))


def _prior(design: Design, products: Array) -> Array:
    """The (d, d) precision of the common coefficients, in the design's units. The level's is flat.

    No baseline is favoured: any two of a column's categories differ alike. Where categories enter a
    product, the prior is on the spread of its effect instead, which X'WX in `products` gives.
    """
    covariance = products[1:, 1:] / products[0, 0] - np.outer(
        *[products[0, 1:] / products[0, 0]] * 2
    )
    prior = np.eye(design.d - 1)
    for block in design.blocks:
        features, at = [design.features[index] for index in block], np.ix_(block, block)
        scale = np.outer(design.scale[block], design.scale[block])
        if all(len(f) == 1 and f[0][0] in design.levels for f in features):
            prior[at] = 2 * (np.eye(len(block)) - 1 / (len(block) + 1)) / scale
        elif any(name in design.levels for f in features for name, _ in f):
            prior[at] = covariance[at]
        else:
            gaps = [all(key is not None for _, key in f) for f in features]
            prior[at] = np.diag(np.where(gaps, 1 / np.diag(scale), 1))
    return np.pad(prior, (1, 0)) / SLOPE_SD**2


def _dispersion(found: Gathered, case_weight: Array, d: int) -> float:
    """Pearson's, about the pooled slopes with each group's own level; at least 1.

    It is then held. Taken about the fit itself, it would shrink as that chased a large count, and
    so let it chase further. It is the larger of the plain one and one weighted by leverage. A group
    with no events says nothing of it.
    """
    events, expected, cases = (p.sum(axis=1) for p in (found.events, found.expected, found.cases))
    some, level = events > 0, np.maximum(events / expected, TINY)
    square, hyy, hym, hmm, hm = found.pearson.sum(axis=1).T
    spare = np.maximum(case_weight * cases - 1, 0) @ some - (d - 1)
    if spare < FEWEST_SPARE:
        return 1.0
    plain = case_weight @ (square / level - events) / spare
    weighted = (
        case_weight
        @ (hyy - 2 * level * hym + level**2 * hmm)
        / max(case_weight @ (level * hm), TINY)
    )
    return float(max(plain, weighted, 1))


def _alone(passes: Passes, products: Array, coef: Array) -> tuple[Array, Array]:
    """As `GroupEstimates.alone`, by Newton's method from `coef`, at which `products` were gathered.

    What a group's rows cannot see is in doubt, and so is whatever is still running away.
    """
    family, own = passes.layout.design.terms.family, products[:, :-1, :-1]
    blind = np.eye(own.shape[1]) - np.linalg.pinv(own, rcond=COLLINEAR, hermitian=True) @ own
    for left in range(LONE_STEPS if passes.held else STREAMED_LONE_STEPS, -1, -1):
        own = products[:, :-1, :-1]
        floor = COLLINEAR * own[:, :1, :1] * np.eye(own.shape[1])
        step = np.linalg.solve(own + floor, products[:, :-1, -1:])[..., 0]
        coef = coef + step / np.maximum(np.linalg.norm(step, axis=1, keepdims=True) / 3, 1)
        if not left or np.abs(step).max() < AT_REST:
            break
        products = passes.sum(partial(working_products, family, coef)).sum(axis=1)
    running = np.abs(step).max(axis=1) > RUNNING
    return coef, np.where(running[:, None, None], np.eye(own.shape[1]), blind)
