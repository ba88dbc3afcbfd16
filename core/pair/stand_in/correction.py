"""The estimate b − k(c − C), and its variance.

Over the checked rows, b is the response's least-squares fit and c the stand-in's. C is the
stand-in's over the other rows. So c − C is luck that can be seen, and k says how much of it b
shares (Chen and Chen, 2000).
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from ...arrays import Array

REVERSED = -3  # a t statistic below this shows a stand-in that runs the other way
RANK = 1e-8


@dataclass(frozen=True)
class Unchecked:
    """The stand-in's fit over the other rows."""

    estimate: float
    variance: float
    rows: int


def pulls_of(x: Array, slope: Array) -> Array | None:
    """p with p'y = slope'(least squares of y on x), or None if x cannot estimate that."""
    pulls = slope @ np.linalg.pinv(x, RANK)
    return pulls if np.linalg.norm(pulls @ x - slope) <= 1e-6 * np.linalg.norm(slope) else None


def unchecked_fit(factor: Array, rows: int, some: Array, slope: Array) -> Unchecked | None:
    """factor'factor is [X f]'[X f]. `some` of those rows, if any, show how unequal the noise is."""
    x, f = factor[:, :-1], factor[:, -1]
    pulls, inverse = pulls_of(x, slope), np.linalg.pinv(x, RANK)
    if pulls is None or rows <= x.shape[1]:
        return None
    coef = inverse @ f
    classical = np.sum((f - x @ coef) ** 2) / (rows - x.shape[1]) * (pulls @ pulls)
    moves = (some[:, :-1] @ (inverse @ pulls)) * (some[:, -1] - some[:, :-1] @ coef)
    sandwich = moves @ moves * rows / max(len(some), 1)
    return Unchecked(float(slope @ coef), float(max(classical, sandwich)), rows)


@dataclass(frozen=True)
class Corrected:
    estimate: float
    k: float
    n: int
    dof: int
    link: float  # the t statistic of k
    # The variance has three parts. With more checked rows, they fall as 1/n and 1/n², and stay.
    checked: float
    fading: float
    unchecked: float
    N: int

    @property
    def variance(self) -> float:
        return self.checked + self.fading + self.unchecked

    @property
    def margin(self) -> float:
        return float(stdtrit(self.dof, 0.975) * np.sqrt(self.variance))

    def more_to_halve(self) -> int | None:
        """How many of the other rows to check as well, for half the margin. None if not all do.

        With m of all M rows checked, and a row's variance a + u, of which the stand-in explains u,
        the variance is (a + u)/M + a(1/m − 1/M) = a/m + u/M.
        """
        more = np.unique(np.geomspace(1, max(self.N, 1), 400).round())
        share = self.n / (self.n + more)
        variances = self.checked * share + self.fading * share**2 + self.unchecked
        enough = stdtrit(self.dof + more, 0.975) * np.sqrt(variances) <= self.margin / 2
        return int(more[enough.argmax()]) if enough.any() else None


def unseen_errors(y: Array, f: Array, yes_no: bool) -> float:
    """What is added to the residual variance, lest rows in which the stand-in has not erred yet
    claim that it never does."""
    if yes_no:
        return 1 / len(y)
    agree = np.isclose(y, f, rtol=1e-6, atol=0).mean()
    return 4 * float(y.var()) / len(y) if agree > 0.5 else 0.0


def corrected_slope(r: Array, s: Array, dof: int, unseen: float) -> tuple[float, float, float]:
    """Of the response's residuals `r` on the stand-in's `s`: with its variance, and t statistic.

    It is 0 if it points the wrong way by no more than chance.
    """
    if not s.any():
        return 0.0, 0.0, 0.0
    slope = float(r @ s / (s @ s))
    variance = float((np.sum((r - slope * s) ** 2) / dof + unseen) / (s @ s))
    link = slope / np.sqrt(max(variance, 1e-300))
    return slope if slope > 0 or link < REVERSED else 0.0, variance, link


def corrected(
    x: Array, y: Array, f: Array, pulls: Array, other: Unchecked | None, unseen: float, learned: int
) -> Corrected:
    """With no `other`, it is the checked rows' own fit. `learned` counts the scores of labels,
    past the first two, that were taken from these same rows."""
    n, inverse = len(y), np.linalg.pinv(x, RANK)
    leverages = np.einsum("ij,ji->i", x, inverse)
    free = n - round(leverages.sum())
    r, s = y - x @ (inverse @ y), f - x @ (inverse @ f)
    k = k_variance = link = luck = 0.0
    if other and s @ s > RANK**2 * (f @ f):
        slope, slope_variance, link = corrected_slope(r, s, free - 1, unseen)
        shrink, luck = other.rows / (other.rows + n), float(pulls @ f - other.estimate)
        k, k_variance = shrink * slope, shrink**2 * slope_variance
    left = r - k * s
    classical = left @ left / free * (pulls @ pulls)
    jackknife = np.sum((pulls * left / np.maximum(1 - leverages, 1e-4)) ** 2)  # HC3
    dof = free - 1 - learned if other else free
    return Corrected(
        estimate=float(pulls @ y - k * luck),
        k=float(k),
        n=n,
        dof=dof,
        link=float(link),
        checked=float(max(classical, jackknife) * ((free - 1) / dof if other else 1) ** 2),
        fading=float(unseen * (pulls @ pulls) + luck**2 * k_variance),
        unchecked=float(k**2 * other.variance) if other else 0.0,
        N=other.rows if other else 0,
    )
