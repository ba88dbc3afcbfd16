"""How far a sample's own subgroup means may be off. The noise differs between subgroups."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from ...arrays import Array
from ...families import Family
from ...tolerances import TINY
from .totals import Seen

# As how many rows the common noise counts beside a subgroup's own. A few skewed rows say little:
# their spread is low just when their mean is.
BIG_STEADYING, SMALL_STEADYING = 10, 50
FEWEST_DOF = 4  # a sample with fewer takes the rest from what was expected
MOST_ALIKE = 0.99  # the correlation within a cluster


@dataclass(frozen=True)
class Noise:
    family: Family
    seen: Seen
    dispersion: Array  # of a row in each subgroup
    dof: float
    together: Array  # (J, J): scales the means' covariance. Without clusters, the identity

    @property
    def level(self) -> Array:
        """The overall mean, on the link's scale."""
        return self.family.link(np.array(self.family.steady_mean(self.seen.mean, self.seen.size)))

    @property
    def row(self) -> float:
        """A typical row's variance on the link's scale."""
        typical = np.average(self.dispersion, weights=self.seen.size) / self.seen.row_size
        return float(typical / self.family.variance(self.family.mean(self.level)))

    def at(self, linked: Array) -> Array:
        """The means' covariance on the link's scale, if these are the true ones."""
        information = self.family.variance(self.family.mean(linked)) * self.seen.size
        sd = np.sqrt(self.dispersion / np.where(self.seen.present, information, 1))
        return self.together * np.outer(sd, sd)

    def own_interval(self, at: int, level: float) -> tuple[float, float]:
        """For a subgroup's own mean: Student's, or the exact one for so many effective cases."""
        mean = self.seen.mean[at]
        size = self.seen.size[at] / self.together[at, at] / self.dispersion[at]
        if self.family.discrete:
            return self.family.plain_interval(mean, 0.0, size, max(size - 1, 1), level)
        return self.family.plain_interval(mean, 1 / size, 1, self.dof, level)


def of_big(family: Family, seen: Seen) -> Noise:
    overall = family.steady_mean(seen.mean, seen.size)
    between = 1.0 if family.discrete else np.var(seen.mean[seen.present]) + TINY
    expected, dispersion = np.full((2, len(seen.size)), [[overall], [between]])
    return _noise(family, seen, expected, dispersion, BIG_STEADYING)


def of_small(seen: Seen, big: Noise, expected: Array) -> Noise:
    """Its subgroups are taken to be noisy in about the big sample's proportions."""
    return _noise(big.family, seen, expected, big.dispersion, SMALL_STEADYING)


def with_long_tail(small: Noise, big: Noise) -> Noise:
    """Rows of a skewed amount that miss its rare large values look steady just when their mean is
    too low. These vary at least as the big sample's do, scaled to the highest mean they allow."""
    error = np.sqrt(big.row / small.seen.size.sum())
    ratio = min(small.level / max(big.level - error, TINY), 1)
    return replace(small, dispersion=np.maximum(small.dispersion, ratio**2 * big.dispersion))


def _noise(family: Family, seen: Seen, expected: Array, like: Array, steadying: int) -> Noise:
    """Each subgroup's own dispersion, drawn toward a common multiple of `like`."""
    size = len(seen.size)
    if not family.estimates_dispersion:
        return Noise(family, seen, np.ones(size), np.inf, np.eye(size))
    steady = (seen.mean * seen.size + expected * seen.row_size) / (seen.size + seen.row_size)
    scatter, lent = seen.scatter / family.variance(steady), max(FEWEST_DOF - seen.dof.sum(), 1e-9)
    dof = float(seen.dof.sum() + lent)
    common = like * ((scatter / like).sum() + lent) / dof
    dispersion = (scatter + steadying * common) / (seen.dof + steadying)
    least = 1.0 if family.discrete else TINY  # a count varies at least as Poisson's does
    return Noise(family, seen, np.maximum(dispersion, least), dof, np.eye(size))


@dataclass(frozen=True)
class Clustered:
    """The small sample's rows, where they come in clusters."""

    subgroups: Array
    clusters: Array  # numbered from 0
    counts: Array
    weights: Array
    exposure: Array
    y: Array

    def allowed_for(self, noise: Noise, means: Array) -> Noise:
        """Any two cases of one cluster have one correlation, found from their residuals."""
        at, counts = self.subgroups, self.counts
        expected = means[at] * self.exposure
        residuals = (self.y - expected) / np.sqrt(
            noise.family.variance(expected) * noise.dispersion[at]
        )
        squares, sizes = counts @ residuals**2, np.bincount(self.clusters, counts)
        products = (np.bincount(self.clusters, counts * residuals) ** 2).sum() - squares
        alike = products / max(sizes @ (sizes - 1), 1) / (squares / counts.sum() + TINY)
        alike = float(np.clip(alike, 0, MOST_ALIKE))
        each = self.weights * np.sqrt(self.exposure)
        loads = counts * each / np.sqrt(np.bincount(at, counts * each**2))[at]
        shared = sparse.csr_array((loads, (at, self.clusters)), (len(means), len(sizes)))
        together = (1 - alike) * np.eye(len(means)) + alike * (shared @ shared.T).toarray()
        return replace(noise, together=together, dof=min(noise.dof, len(sizes) - 1))
