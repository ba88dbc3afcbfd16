"""The setting in which rules are compared."""

from dataclasses import dataclass

import numpy as np
import numpy.typing as npt

from ...arrays import Array
from ...errors import InputError, one_of, real, whole
from ...rules.evidence import Truth

NEGLIGIBLE = 1e-12  # beside numbers near 1: a floor for divisors, and the size of rounding error
DESIGNS = ("proportional", "wishart", "spiked")
LARGEST_BIAS = 1e6


@dataclass(frozen=True)
class Scenario:
    """The setting in which `risk` and `curves` compare rules.

    Parameters
    ----------
    n : int, default 100
        The number of rows in the small sample.
    N : int, default 1000
        The number of rows in the big sample.
    var_small, var_big : float, default 1.0
        The variance of the noise in each sample.
    d : int, default 1
        The number of coefficients, with the intercept. At d = 1, two means are compared.
    design : {"proportional", "wishart", "spiked"}
        With "proportional", the predictors vary in the same way in both samples. The others draw
        each sample's covariance at random: from a Wishart law, or with one dominant direction.

    Examples
    --------
    >>> Scenario(n=50, d=5).unit
    0.1
    """

    n: int = 100
    N: int = 1000
    var_small: float = 1.0
    var_big: float = 1.0
    d: int = 1
    design: str = "proportional"

    def __post_init__(self) -> None:
        for name in ("n", "N", "d"):
            object.__setattr__(self, name, whole(name, getattr(self, name)))
        for name in ("var_small", "var_big"):
            object.__setattr__(self, name, real(name, getattr(self, name)))
        one_of("design", self.design, DESIGNS)
        for sample, name, rows in (("small", "n", self.n), ("big", "N", self.N)):
            if rows <= self.d:
                raise InputError(
                    f"The {sample} sample needs more rows than coefficients, but {name} = {rows} "
                    f"and d = {self.d}. Raise {name} above {self.d}, or lower d."
                )

    @property
    def unit(self) -> float:
        """The small sample's own squared error, d × var_small / n, which a risk of 1 stands for."""
        return self.d * self.var_small / self.n


def truth_of(scenario: Scenario, relative_bias: npt.ArrayLike) -> Truth:
    spread = scenario.n / scenario.N * scenario.var_big / scenario.var_small
    return Truth(scenario.d, scenario.N / (scenario.n + scenario.N), spread, biases(relative_bias))


def biases(relative_bias: npt.ArrayLike) -> Array:
    try:
        values = np.atleast_1d(np.asarray(relative_bias, dtype=float))
    except (TypeError, ValueError):
        values = np.empty(0)
    if values.ndim != 1 or not values.size or not ((values >= 0) & (values <= LARGEST_BIAS)).all():
        raise InputError(
            f"relative_bias must be a number, or a list of numbers, from 0 to {LARGEST_BIAS:,.0f}."
        )
    return values
