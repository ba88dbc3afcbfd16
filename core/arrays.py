"""What all the numerical code shares: the array type, and a few small functions of arrays."""

from typing import Any

import numpy as np
import numpy.typing as npt

Array = npt.NDArray[Any]
LARGEST_LOG = 700  # a little more, and its exponential would overflow


def triangle(matrix: Array) -> Array:
    """R with R'R = matrix'matrix: the triangle of a QR decomposition, no taller than wide."""
    if not matrix.size:
        return matrix[:0]
    if matrix.shape[1] == 1:
        return np.linalg.norm(matrix, axis=0, keepdims=True)
    return np.asarray(np.linalg.qr(matrix, mode="r"))


def root_of(covariance: Array) -> Array:
    """R with R'R = covariance, which may be singular. Both are (d, d)."""
    values, vectors = np.linalg.eigh(covariance)
    return (vectors * np.sqrt(np.maximum(values, 0))).T


def finite_exp(logs: Any) -> Any:
    """Of an array, a Series or a DataFrame, whose labels it keeps."""
    return np.exp(np.minimum(logs, LARGEST_LOG))


def evenly(size: int, most: int) -> Array:
    """Up to `most` places, spread evenly from the first of `size` to the last."""
    return np.linspace(0, size - 1, min(size, most)).astype(int)
