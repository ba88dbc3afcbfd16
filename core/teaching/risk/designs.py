"""Random designs, drawn without drawing rows, so that their cost is free of n and N."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Array
from .scenario import Scenario

LEAST_EIGENVALUE = 1e-15  # as a share of the largest; rounding can take one below zero


@dataclass(frozen=True)
class Designs:
    """Pairs of designs in z coordinates, each array of shape (designs, 1, d)."""

    nu: Array
    direction: Array  # γ at relative bias 1
    level: Array


def draw_designs(scenario: Scenario, size: int, rng: np.random.Generator) -> Designs:
    d = scenario.d
    direction = rng.standard_normal((size, d, 1))
    if scenario.design == "proportional":
        nu = np.full((size, d), scenario.n / scenario.N)
        level = np.broadcast_to(np.eye(d)[0], (size, d))
    else:
        small = _factor(scenario, scenario.n, size, rng)
        big = _factor(scenario, scenario.N, size, rng)
        ratio = np.linalg.solve(big.swapaxes(1, 2), small.swapaxes(1, 2))
        nu, turn = np.linalg.eigh(ratio.swapaxes(1, 2) @ ratio)
        nu = np.maximum(nu, LEAST_EIGENVALUE * nu[:, -1:])
        direction = turn.swapaxes(1, 2) @ (small @ direction)
        level = turn[:, 0]  # the factor's first column is √n times the first unit vector
    direction = direction[..., 0] * np.sqrt(d) / np.linalg.norm(direction, axis=1)
    return Designs(nu[:, None], direction[:, None], level[:, None])


def _bartlett(dof: int, d: int, size: int, rng: np.random.Generator) -> Array:
    """Upper triangular factors of Wishart(I, dof) matrices."""
    factor = np.zeros((size, d, d))
    row, column = np.triu_indices(d, 1)
    factor[:, row, column] = rng.standard_normal((size, len(row)))
    factor[:, range(d), range(d)] = np.sqrt(rng.chisquare(dof - np.arange(d), (size, d)))
    return factor


def _factor(scenario: Scenario, rows: int, size: int, rng: np.random.Generator) -> Array:
    """F with F'F = X'X, for a column of ones beside Gaussian predictors of random covariance."""
    d, slopes = scenario.d, scenario.d - 1
    factor = _bartlett(rows, d, size, rng)
    factor[:, 0, 0] = np.sqrt(rows)  # the ones have a fixed length
    if not slopes:
        return factor
    if scenario.design == "wishart":
        root = _bartlett(slopes, slopes, size, rng)
    else:  # the square root of I + d·uu'
        spike = rng.standard_normal((size, slopes, 1))
        spike /= np.linalg.norm(spike, axis=1, keepdims=True)
        root = np.eye(slopes) + (np.sqrt(1 + d) - 1) * spike * spike.swapaxes(1, 2)
    factor[:, :, 1:] = factor[:, :, 1:] @ root
    return factor
