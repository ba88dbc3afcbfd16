"""Each subgroup's mean, from both samples' totals.

On the link's scale, with b the big sample's pattern and b̄ its mean, subgroup j's true mean is

    θ_j = b_j + level + factor·(b_j − b̄) + departure_j,

the three parts of the rule `recalibrated`. The level is free, so it is the small sample's. The
factor and the departures are Gaussian, and we average over their variances by the evidence.
The variances on the grids are in units of one row's.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import brentq
from scipy.special import fdtri, softmax, stdtrit

from ...arrays import Array
from ...families import Family
from ...rules.averaged import log_prior
from ...rules.recalibrated import FACTOR_PRIOR, FACTORS
from ...tolerances import TINY
from ..inference.intervals import LEVEL
from .noise import Clustered, Noise, of_big, of_small, with_long_tail
from .totals import Seen

# The least departure is 0.08 of a row's standard deviation. A few subgroups cannot rule that much
# out, and intervals that hoped for less would cover too rarely.
USUAL_DEPARTURE, DEPARTURES = 0.07, np.logspace(-1, 4, 11)
FACTOR_UNIT, FREE = 0.01, 100.0
SMOOTHING = np.logspace(-4, 1, 6)  # for the big sample: of its columns' effects, and of the rest
FEWEST_TO_DEPART = 3  # cases in a subgroup, and other subgroups to show the pattern
NEAR_AN_END, FAR = 0.1, 15  # a chance; and a step on the link's scale
MOST_STEPS, SETTLED = 40, 1e-4


@dataclass(frozen=True)
class Belief:
    """About the subgroups' true means, on the link's scale."""

    mean: Array
    covariance: Array


def _update(noise: Noise, centre: Array, priors: Array, log_chances: Array) -> Belief:
    """From a mixture of Gaussian priors about `centre`, whose covariances are `priors` (G, J, J).

    A chance or a count is reweighted about the posterior mean until that rests.
    """
    family, at, linked = noise.family, np.flatnonzero(noise.seen.present), centre
    across = priors[:, :, at]
    for _ in range(MOST_STEPS):
        gap = linked[at] + family.working(noise.seen.mean[at], linked[at])[0] - centre[at]
        total = across[:, at] + noise.at(linked)[np.ix_(at, at)]
        solved = np.linalg.solve(total, gap)
        weight = softmax(log_chances - (np.linalg.slogdet(total)[1] + solved @ gap) / 2)
        means = centre + (across @ solved[..., None])[..., 0]
        step = weight @ means - linked
        if not family.reweighted or np.abs(step).max() < SETTLED:
            break
        linked = linked + np.clip(step, -1, 1)
    within = priors - across @ np.linalg.solve(total, across.swapaxes(1, 2))
    apart = means - weight @ means
    return Belief(weight @ means, np.tensordot(weight, within, 1) + apart.T * weight @ apart)


@dataclass(frozen=True)
class SubgroupMeans:
    """On the response's scale. `own` is NaN where the small sample has no row."""

    own: Array  # (3, J): the mean, and the ends of its interval
    borrowed: Array  # the same
    departs: Array
    moved: Array  # the big sample's means, at the small one's level
    differ: bool


def estimate(
    family: Family,
    small: Seen,
    big: Seen,
    alike: Array,
    clustered: Clustered | None = None,
    *,
    skewed: bool = False,
) -> SubgroupMeans:
    """`alike` (J, J) is the share of their columns in which two subgroups agree."""
    if family.discrete and not family.variance(np.average(small.mean, weights=small.size)):
        return _with_no_event(family, small)
    theirs = of_big(family, big)
    pattern = _pattern(theirs, alike)
    level = family.link(np.array(family.steady_mean(small.mean, small.size)))
    shape = pattern.mean - np.average(pattern.mean, weights=small.size)
    centre = level + shape
    noise = of_small(small, theirs, family.mean(centre))

    # A rare subgroup may depart further. Half of a departure is shared along the columns.
    share = 1 / small.cases.sum() + small.size / small.size.sum() + big.size / big.size.sum()
    scale = (share / share.mean()) ** -0.25
    departure = USUAL_DEPARTURE * np.outer(scale, scale) * (np.eye(len(shape)) + alike) / 2
    spread = np.average(shape**2, weights=small.size) + FACTOR_UNIT * noise.row
    factor = FACTOR_UNIT * np.outer(shape, shape) / spread
    free = FREE + np.ptp(shape) ** 2 / noise.row
    parts = DEPARTURES[:, None, None, None] * departure + FACTORS[:, None, None] * factor
    priors = pattern.covariance + noise.row * (free + parts)  # (departures, factors, J, J)
    chances = (log_prior(DEPARTURES)[:, None] + np.log(FACTOR_PRIOR)).ravel()

    mixture = centre, priors.reshape(-1, *alike.shape), chances
    belief = _update(noise, *mixture)
    if clustered:
        for _ in range(2):  # residuals from the first fit hide part of what clusters share
            noise = clustered.allowed_for(noise, family.mean(belief.mean))
            belief = _update(noise, *mixture)
    # A subgroup is named, but not set free: those picked by chance would cost more than is gained.
    departs = _departing(noise, centre, priors[0, -1])
    reach = float(stdtrit(noise.dof, (1 + LEVEL) / 2))
    own, ends = own_means(noise), _ends(noise, belief, reach)
    if skewed:
        wider = with_long_tail(noise, theirs)
        spread = replace(belief, covariance=_update(wider, *mixture).covariance)
        own[2], ends[2] = own_means(wider)[2], np.maximum(ends[2], _ends(wider, spread, reach)[2])
        own, ends = np.maximum(own, 0), np.maximum(ends, 0)
    differ = _ends_differ(belief, small.present, reach) and rows_differ(noise, shape)
    return SubgroupMeans(own, ends, departs, _moved(family, small, big), differ)


def _with_no_event(family: Family, small: Seen) -> SubgroupMeans:
    """Or with nothing else. There is then no level to move a pattern to, so none is borrowed."""
    size = len(small.size)
    own = own_means(Noise(family, small, np.ones(size), np.inf, np.eye(size)))
    return SubgroupMeans(own, own, np.zeros(size, bool), np.full(size, np.nan), differ=False)


def _moved(family: Family, small: Seen, big: Seen) -> Array:
    """By one step on the link's scale, until the subgroups that both have average the same."""
    both, means = small.present & big.present, np.where(big.present, big.mean, np.nan)
    if not both.any():
        return means * np.nan
    linked, shares = family.link(means), small.size[both] / small.size[both].sum()

    def excess(step: float) -> float:
        return float(shares @ (family.mean(linked[both] + step) - small.mean[both]))

    if not family.reweighted:
        return means - excess(0)
    if not excess(-FAR) < 0 < excess(FAR):  # no finite step leads to a rate of 0 or 1
        return means * np.nan
    return family.mean(linked + brentq(excess, -FAR, FAR))


def _ends_differ(belief: Belief, present: Array, reach: float) -> bool:
    """Whether the highest subgroup is clearly above the lowest."""
    mean, step = np.where(present, belief.mean, np.nan), np.zeros(len(present))
    step[np.nanargmax(mean)] += 1
    step[np.nanargmin(mean)] -= 1
    return bool(step @ belief.mean > reach * np.abs(step @ belief.covariance @ step) ** 0.5)


def rows_differ(noise: Noise, pattern: Array) -> bool:
    """By the trusted rows alone. Half of the 5% tests for a rise along the big sample's `pattern`,
    and half for any difference at all."""
    at, level = np.flatnonzero(noise.seen.present), np.full(len(pattern), noise.level)
    if len(at) < 2:
        return False
    gaps = noise.family.working(noise.seen.mean[at], level[at])[0]
    precision = np.linalg.inv(noise.at(level)[np.ix_(at, at)])
    precision -= np.outer(precision.sum(0), precision.sum(0)) / precision.sum()  # the level is free
    along, dof, miss = precision @ pattern[at], min(noise.dof, 1e6), (1 - LEVEL) / 2
    rises = along @ gaps > stdtrit(dof, 1 - miss) * np.sqrt(max(float(along @ pattern[at]), TINY))
    return bool(
        rises or gaps @ precision @ gaps / (len(at) - 1) > fdtri(len(at) - 1, dof, 1 - miss)
    )


def _pattern(big: Noise, alike: Array) -> Belief:
    """The big sample's means. Where it has few rows or none, its columns' effects fill in."""
    between = np.var(big.seen.mean[big.seen.present]) if not big.family.reweighted else 0
    size, unit = len(alike), big.row + between
    priors = [FREE + a * alike + c * np.eye(size) for a in SMOOTHING for c in SMOOTHING]
    return _update(big, np.full(size, big.level), unit * np.array(priors), np.zeros(len(priors)))


def _departing(noise: Noise, centre: Array, prior: Array) -> Array:
    """The subgroups that the others, fitted to the pattern, clearly fail to predict.

    The clearest is set aside first, lest it make the rest look odd. The level is Bonferroni's.
    """
    family, seen = noise.family, noise.seen
    departs, miss = np.zeros(len(centre), bool), (1 - LEVEL) / seen.present.sum()
    while len(at := np.flatnonzero(seen.present & ~departs)) > FEWEST_TO_DEPART:
        freed = prior + np.diag(departs * prior.max())
        linked = _update(noise, centre, freed[None], np.zeros(1)).mean
        observed = linked[at] + family.working(seen.mean[at], linked[at])[0]
        precision = np.linalg.inv((prior + noise.at(linked))[np.ix_(at, at)])
        left_out = precision @ (observed - centre[at]) / np.diag(precision)  # each one's residual
        scores = np.abs(left_out) * np.sqrt(np.abs(np.diag(precision)))
        predicted = family.mean(observed - left_out)
        for place in np.argsort(-scores):
            if scores[place] < stdtrit(noise.dof, 1 - miss / 2):
                return departs
            low, high = noise.own_interval(at[place], 1 - miss)  # a score flatters a few events
            if seen.cases[at[place]] >= FEWEST_TO_DEPART and not low < predicted[place] < high:
                departs[at[place]] = True
                break
        else:
            break
    return departs


def own_means(noise: Noise) -> Array:
    own = np.full((3, len(noise.dispersion)), np.nan)
    for at in np.flatnonzero(noise.seen.present):
        own[:, at] = noise.seen.mean[at], *noise.own_interval(int(at), LEVEL)
    return own


def _ends(noise: Noise, belief: Belief, reach: float) -> Array:
    half = reach * np.sqrt(np.maximum(np.diag(belief.covariance), TINY))
    ends = noise.family.mean(belief.mean + np.outer([0, -1, 1], half))
    if noise.family.takes("event"):  # no odds reach 0, which rows with no event cannot rule out
        events = noise.seen.mean
        ends[1, (events == 0) & (ends[1] < NEAR_AN_END)] = 0
        ends[2, ((events == 1) | ~noise.seen.present) & (ends[2] > 1 - NEAR_AN_END)] = 1
    return ends
