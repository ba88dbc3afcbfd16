"""What a rule is allowed to look at.

Everything is in z coordinates: z = U'V_S^½β, where U and ν diagonalise V_S^½ V_B⁻¹ V_S^½.
There the small fit has covariance σ²_S·I and the big fit σ²_B·diag(ν), unless a `Survey` says
otherwise.
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from ..arrays import Array
from ..caching import cached
from ..tolerances import TINY


@dataclass(frozen=True)
class GapTotals:
    """All that a scalar pull depends on. The arrays broadcast against each other."""

    n: int
    N: float
    d: int
    R: Array  # gap'V_S gap
    s2: Array
    b2: Array
    sigma2: Array | float = 1.0  # σ²_S where it is known (the curves), s² on data

    @property
    def nu(self) -> float:
        return self.n / self.N

    @property
    def pooling(self) -> float:
        """The pull that treats both samples as one."""
        return self.N / (self.n + self.N)

    @property
    def noise(self) -> Array:
        """The small fit's expected squared error in z."""
        return self.d * self.s2


@dataclass(frozen=True)
class Jump:
    """A pull is `below` just up to R = limit, and `above` just past it."""

    limit: Array
    below: float
    above: float


@dataclass(frozen=True)
class Truth:
    """A proportional design as an oracle knows it, in units where σ²_S = 1."""

    d: int
    pooling: float
    spread: float  # the big fit's variance in each coordinate, νσ²_B
    bias: Array  # relative bias


@dataclass(frozen=True)
class Theta:
    """An estimate of the big fit's mean squared error matrix.

    It is vector·vector', plus these multiples of each fit's covariance at unit noise.
    """

    vector: Array
    small: Array | float = 0.0
    big: Array | float = 0.0


@dataclass(frozen=True)
class Survey:
    """Each fit's covariance at unit noise, for one data set with survey weights W.

    Such weights are not precisions: a weighted fit has covariance σ²V⁻¹(X'W²X)V⁻¹, not σ²V⁻¹.
    """

    small: Array
    big: Array

    @property
    def small_effect(self) -> float:
        """The design effect: by how much the weights multiply the small fit's total variance."""
        return float(np.trace(self.small) / len(self.small))


@dataclass(frozen=True)
class Evidence:
    """Both fits, batched as (designs, cases, coordinates). One real data set is (1, 1, d)."""

    n: int
    N: int
    gap: Array  # the big fit less the small one
    nu: Array  # (designs, 1, d)
    level: Array  # (designs, 1, d): the constant function, of length 1; zero without an intercept
    s2: Array  # (designs, cases, 1), like b2
    b2: Array
    small_dof: float
    big_dof: float
    tau: float = 1.0
    noise_known: bool = False
    clustered: bool = False  # the small fit's whole covariance then rests on `small_dof`
    truth: Theta | None = None  # known in a simulation, where σ²_S = 1
    survey: Survey | None = None
    slope: Array | None = None  # like `level`: the big fit's slopes, which only real data have
    between: Array | None = None  # (d, d): how several big samples' fits vary, at unit noise

    @property
    def d(self) -> int:
        return int(self.gap.shape[-1])

    @cached
    def gap2(self) -> Array:
        return self.gap**2

    @cached
    def totals(self) -> GapTotals:
        """Survey weights enter as a larger noise in each sample, by its design effect."""
        size = np.einsum("...j->...", self.gap2)[..., None] + TINY
        s2, b2 = self.s2, self.b2
        if self.survey:
            s2 = s2 * self.survey.small_effect
            b2 = b2 * np.trace(self.survey.big) / self.nu.sum()
        sigma2 = s2 if self.truth is None else 1.0
        return GapTotals(self.n, self.tau * self.N, self.d, size, s2, b2, sigma2)


class Path(Protocol):
    """The fits along a grid of λ, which is the last axis of every result."""

    @property
    def charged_df(self) -> Array:
        """The degrees of freedom by which RSS flatters the fit. Survey weights add to them."""
        ...

    @property
    def rss(self) -> Array: ...

    def error(self, noise: Array | float, theta: Theta) -> Array:
        """Predictive error, were σ²_S equal to `noise` and the big fit's error `theta`."""
        ...

    def held_out(self, folds: int | None) -> Array:
        """Cross-validated squared error; None leaves out one row at a time."""
        ...
