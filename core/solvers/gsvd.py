"""The generalised singular value decomposition: one basis in which two matrices are diagonal."""

import numpy as np

from ..arrays import Array
from ..tolerances import COLLINEAR


def _right_vectors(matrix: Array) -> tuple[Array, Array]:
    """All the right singular vectors as columns, and their singular values, zeros included."""
    _, values, turn = np.linalg.svd(matrix, full_matrices=len(matrix) < matrix.shape[1])
    return turn.T, np.append(values, np.zeros(matrix.shape[1] - len(values)))


class Gsvd:
    """A basis in which top'top = diag(cos²) and bottom'bottom = diag(sin²).

    `top` and `bottom` have d columns each, and together the rank r. `basis` is (d, r), its left
    `inverse` (r, d), and `null` (d, d − r) spans what both send to zero. The attributes `top` and
    `bottom` are the two matrices times `basis`, with columns of length `cos` and `sin`.
    """

    def __init__(self, top: Array, bottom: Array) -> None:
        stack = np.vstack([top, bottom])
        turn, size = _right_vectors(stack)
        rank = int((size > COLLINEAR * size.max(initial=0)).sum())
        self.null, turn, size = turn[:, rank:], turn[:, :rank], size[:rank]
        self.condition = float(size[0] / size[-1]) if rank else 1.0
        white = stack @ (turn / size)
        upper, lower = white[: len(top)], white[len(top) :]
        inner, cos = _right_vectors(upper)
        near = cos > 0.7  # cosines near 1 cannot tell small sines apart, so the sines must
        inner[:, near] = inner[:, near] @ _right_vectors(lower @ inner[:, near])[0]
        self.basis, self.inverse = (turn / size) @ inner, inner.T @ (turn * size).T
        self.top, self.bottom = upper @ inner, lower @ inner
        self.cos, self.sin = (np.linalg.norm(part, axis=0) for part in (self.top, self.bottom))
