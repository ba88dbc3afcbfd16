"""What all the numerical code shares: the array type, and the triangular factor."""

from typing import Any

import numpy as np
import numpy.typing as npt

Array = npt.NDArray[Any]


def triangle(matrix: Array) -> Array:
    """The R of a QR decomposition, with no more rows than columns."""
    return np.asarray(np.linalg.qr(matrix, mode="r")) if matrix.size else matrix[:0]
