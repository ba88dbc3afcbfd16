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
    n, N : the rows of the small sample and of the big one
    var_small, var_big : their noise variances
    d : the number of coefficients, the intercept included
    design : how the predictors' covariances relate: "proportional", "wishart" or "spiked"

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
        """The small sample's own error dσ²_S/n: relative risk times this is in squared units."""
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
