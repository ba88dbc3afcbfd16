"""The two separate fits, in coordinates θ where V_S = diag(cos²) and V_B = diag(sin²).

Since cos² + sin² = 1, nothing is inverted. A coordinate that one sample cannot estimate simply has
cos = 0 or sin = 0. Elsewhere z = cos·θ and ν = cos²/sin².
"""

import numpy as np

from ..arrays import Array
from ..data.moments import triangle
from ..errors import InputError
from ..rules.evidence import Evidence


def _right_vectors(matrix: Array) -> tuple[Array, Array]:
    """All the right singular vectors as columns, and their singular values, zeros included."""
    _, values, turn = np.linalg.svd(matrix, full_matrices=len(matrix) < matrix.shape[1])
    return turn.T, np.append(values, np.zeros(matrix.shape[1] - len(values)))


class Joint:
    """A basis in which top'top = diag(cos²) and bottom'bottom = diag(sin²): a generalised SVD."""

    def __init__(self, top: Array, bottom: Array, tolerance: float = 1e-11) -> None:
        stack = np.vstack([top, bottom])
        turn, size = _right_vectors(stack)
        rank = int((size > tolerance * size.max(initial=0)).sum())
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


def _divide(top: Array, bottom: Array) -> Array:
    return np.divide(top, bottom, out=np.zeros(len(top)), where=bottom > 0)


class Separate:
    def __init__(self, x: Array, y: Array, big: Array, N: int, intercept: bool) -> None:
        """x and y carry the square roots of their weights."""
        small = triangle(np.column_stack([x, y]))
        joint = Joint(small[:, :-1], big[:, :-1])
        floor = max(1e-10, 1e-14 * joint.condition)
        self.seen, self.known = joint.cos > floor, joint.sin > max(floor, 1e-8)
        self.both = self.seen & self.known
        self.cos, self.sin = joint.cos * self.seen, joint.sin * self.known
        self.basis, self.inverse = joint.basis, joint.inverse
        self.x, self.y, self.n, self.N = x, y, len(y), N
        self.z_small = _divide(joint.top.T @ small[:, -1], self.cos)
        self.z_big = _divide(joint.bottom.T @ big[:, -1], self.sin)
        own_small, own_big = _divide(self.z_small, self.cos), _divide(self.z_big, self.sin)
        self.small = np.where(self.seen, own_small, own_big)
        self.big = np.where(self.known, own_big, own_small)
        self.rss = float(((small[:, -1] - joint.top @ own_small) ** 2).sum())
        self.big_rss = float(((big[:, -1] - joint.bottom @ own_big) ** 2).sum())
        self.rank = int(self.seen.sum())
        self.small_dof, self.big_dof = self.n - self.rank, N - int(self.known.sum())
        if self.small_dof <= 0 and self.big_dof <= 0:
            raise InputError(
                "Neither sample has more rows than coefficients, so the noise cannot be measured. "
                "Choose fewer predictors, or add rows."
            )
        # A sample with no residual degrees of freedom takes the other's noise level.
        sums = (self.rss, self.small_dof), (self.big_rss, self.big_dof)
        noise = [rss / dof for rss, dof in sums if dof > 0]
        self.s2, self.b2 = noise[0], noise[-1]
        self.constant = self.inverse[:, 0] / np.sqrt(self.n) * intercept

    def evidence(self, tau: float) -> Evidence:
        cos, both = self.cos[self.both], self.both
        return Evidence(
            n=self.n,
            N=self.N,
            gap=(cos * (self.big - self.small)[both])[None, None],
            nu=((cos / self.sin[both]) ** 2)[None, None],
            level=(cos * self.constant[both])[None, None],
            s2=np.full((1, 1, 1), self.s2),
            b2=np.full((1, 1, 1), self.b2),
            small_dof=self.small_dof,
            big_dof=self.big_dof,
            tau=tau,
        )

    def estimable(self, functionals: Array, by: Array) -> Array:
        """Which linear functions of the coefficients lie within the coordinates flagged in `by`."""
        loads = functionals @ self.basis
        return np.linalg.norm(loads[:, ~by], axis=1) <= 1e-7 * np.linalg.norm(loads, axis=1)

    @property
    def relative_bias(self) -> float:
        """An estimate: the gap's length, less what noise alone would give."""
        seen = self.evidence(1.0)
        excess = seen.gap2.sum() - seen.d * self.s2 - self.b2 * seen.nu.sum()
        return float(np.sqrt(max(excess, 0) / max(seen.d * self.s2, 1e-150)))
