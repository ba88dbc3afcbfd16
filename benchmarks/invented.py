"""Gaussian samples whose true coefficients, and so whose true errors, are known."""

import numpy as np
import pandas as pd

from core.arrays import Array


def sample(rng: np.random.Generator, rows: int, beta: Array) -> pd.DataFrame:
    x = rng.standard_normal((rows, len(beta) - 1))
    frame = pd.DataFrame(x, columns=[f"x{j}" for j in range(1, len(beta))])
    return frame.assign(y=beta[0] + x @ beta[1:] + rng.standard_normal(rows))


def biased_pair(
    rng: np.random.Generator, n: int, N: int, d: int, bias: float
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The small sample's coefficients are all 1. The bias is relative, in a random direction."""
    direction = rng.standard_normal(d)
    gamma = bias * np.sqrt(d / n) * direction / np.linalg.norm(direction)
    return sample(rng, n, np.ones(d)), sample(rng, N, 1 + gamma)
