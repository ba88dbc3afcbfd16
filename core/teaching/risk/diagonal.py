"""The path of the penalty ‖X_Sγ‖², which moves each z coordinate by its own fraction of the gap."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Array
from ...caching import cached
from ...rules.evidence import Evidence, Theta


def pulls(nu: Array, lam: Array | float) -> Array:
    """p_j = 1/(1 + ν_j + 1/λ), from λ = 0 to λ = ∞."""
    with np.errstate(divide="ignore"):
        return 1 / (1 + nu + np.reciprocal(np.asarray(lam, dtype=float)))


@dataclass(frozen=True)
class DiagonalPath:
    evidence: Evidence
    pull: Array  # (designs, d, grid)

    @cached
    def _pull2(self) -> Array:
        return self.pull**2

    @cached
    def charged_df(self) -> Array:
        return (1 - self.pull).sum(axis=1, keepdims=True)

    @cached
    def rss(self) -> Array:
        return self.evidence.small_dof * self.evidence.s2 + self.evidence.gap2 @ self._pull2

    @cached
    def kept_noise(self) -> Array:
        return ((1 - self.pull) ** 2).sum(axis=1, keepdims=True)

    def error(self, noise: Array | float, theta: Theta) -> Array:
        diagonal = theta.small + theta.big * self.evidence.nu + theta.vector**2
        return noise * self.kept_noise + diagonal @ self._pull2

    def held_out(self, folds: int | None) -> Array:
        raise TypeError("A simulated design has no rows to hold out.")
