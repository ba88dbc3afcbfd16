"""A curve through n noisy points of sin(πx), fitted more or less flexibly.

The polynomials up to degree 12 are made orthonormal on the points, so their fitted coefficients are
independent, and each is one case of the location model. The level is kept, and each of the others
moves toward a centre: zero, as in the textbooks, or a big sample's fit, as in the paper.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd
from numpy.polynomial import legendre
from scipy.special import ndtr

from ..arrays import Array
from ..caching import cached
from ..errors import one_of, real, whole
from ..rules import oracles
from ..rules.evidence import Truth

SIZE = 13  # coefficients
DEGREES = np.arange(SIZE)
BENT = 2  # the degree whose coefficient holds all of the big sample's bias
# Each runs from stiff to flexible: the highest degree, the weight ω, and the threshold.
SETTINGS = {"degree": DEGREES, "ridge": np.arange(101) / 100, "lasso": np.arange(60, -1, -1) / 10}
NODES, NODE_WEIGHTS = legendre.leggauss(32)  # for an average over new x


def true_curve(x: Array) -> Array:
    return np.sin(np.pi * x)


@lru_cache(maxsize=64)
def _from_legendre(n: int) -> Array:
    factor = np.linalg.qr(legendre.legvander(np.linspace(-1, 1, n), SIZE - 1), mode="r")
    return np.linalg.inv(factor) * np.sign(np.diag(factor)) * np.sqrt(n)


@dataclass(frozen=True)
class Model:
    n: int
    noise: float  # its standard deviation
    bias: float | None  # of the big sample; None if there is none, and the centre is zero
    N: int

    def __post_init__(self) -> None:
        object.__setattr__(self, "n", whole("n", self.n, SIZE))
        whole("N", self.N, SIZE)
        real("noise", self.noise)
        real("bias", 0 if self.bias is None else self.bias, zero=True)

    @property
    def x(self) -> Array:
        return np.linspace(-1, 1, self.n)

    @property
    def se(self) -> float:
        """Of each coefficient."""
        return self.noise / self.n**0.5

    @property
    def spread(self) -> float:
        """The centre's variance, over that of a fitted coefficient."""
        return 0 if self.bias is None else self.n / self.N

    def basis(self, x: Array) -> Array:
        return legendre.legvander(x, SIZE - 1) @ _from_legendre(self.n)

    @cached
    def design(self) -> Array:
        return self.basis(self.x)

    def coefficients(self, y: Array) -> Array:
        return y @ self.design / self.n

    @cached
    def truth(self) -> Array:
        return self.coefficients(true_curve(self.x))

    @property
    def centre(self) -> Array:
        """On average."""
        if self.bias is None:
            return np.zeros(SIZE)
        return self.truth + (DEGREES == BENT) * self.bias * self.se * SIZE**0.5


def pulls(method: str, setting: Array | float) -> Array:
    """For the degree and for ridge: the share of its gap to the centre that a coefficient moves."""
    return 1.0 * (DEGREES > setting) if method == "degree" else (1 - setting) * (DEGREES > 0)


def moments(model: Model, method: str, setting: Array | float) -> tuple[Array, Array, Array]:
    """Each coefficient's mean and variance, and the mean square of its move toward the centre.

    By Stein's lemma, a move ψ(gap) has risk 1 + Eψ² − 2Eψ′, which gives the last of these.
    """
    offset = (model.centre - model.truth) / model.se
    truth = Truth(1, 1.0, model.spread, offset)
    if method == "lasso":
        reach, sd = setting * (DEGREES > 0), np.sqrt(1 + model.spread)
        bias2, variance = oracles.soft_threshold(truth, reach)
        slope = ndtr((reach - offset) / sd) - ndtr((-reach - offset) / sd)
    else:
        slope = pulls(method, setting)
        bias2, variance = oracles.fixed_pull(truth, slope)
    mean = model.truth + model.se * np.sign(offset) * np.sqrt(bias2)
    return mean, model.se**2 * variance, model.se**2 * (bias2 + variance - 1 + 2 * slope)


def flexibility(
    method: str, *, n: int = 25, noise: float = 0.4, bias: float | None = None, N: int = 1000
) -> pd.DataFrame:
    """Give the exact errors of a curve fitted to n points of sin(πx), from stiff to flexible.

    Parameters
    ----------
    method : {"degree", "ridge", "lasso"}
        How the fit is held back. Its setting is the highest degree that is kept, the share ω of
        each coefficient that is kept, or the lasso's threshold in standard errors.
    n : int, default 25
        The number of points.
    noise : float, default 0.4
        The standard deviation of the noise.
    bias : float, optional
        The relative bias of a big sample, toward whose fit the coefficients then shrink. By
        default there is no big sample, and they shrink toward zero.
    N : int, default 1000
        The number of points in that big sample.

    Returns
    -------
    pandas.DataFrame
        A row for each `setting`. The `test` error is `bias2` + `variance` + noise², averaged over
        new x from −1 to 1. The `training` error is the expected mean squared residual.
    """
    settings, model = SETTINGS[one_of("method", method, SETTINGS)], Model(n, noise, bias, N)
    mean, variances, moves = moments(model, method, settings[:, None])
    basis, weights = model.basis(NODES), NODE_WEIGHTS / 2
    bias2 = (mean @ basis.T - true_curve(NODES)) ** 2 @ weights
    variance = variances @ (weights @ basis**2)
    unfitted = np.mean((true_curve(model.x) - model.design @ model.truth) ** 2)
    return pd.DataFrame(
        {
            "setting": settings,
            "bias2": bias2,
            "variance": variance,
            "test": bias2 + variance + noise**2,
            "training": unfitted + noise**2 * (1 - SIZE / n) + moves.sum(axis=1),
        }
    )
