"""Every λ of a quadratic penalty, from one decomposition.

In the coordinates of `joint_basis`, with m = cos² + τ·sin², the best β for a given γ is
θ_pool − K·γ, where K = τ·sin²/m. What is left of the two sums of squares is Σ h·(gap − γ)² with
h = cos²·K. In a basis that makes both this and the penalty diagonal, each coordinate of γ is
moment/(h + λ·t): one division for each λ.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, triangle
from ..caching import cached
from ..rules.evidence import Theta
from ..tolerances import COLLINEAR, DEPENDENT, HALF_DIGITS, NO_ROOM, ROUNDING, SINGULAR
from .gsvd import Gsvd
from .problem import Problem


def _rank(matrix: Array) -> int:
    """The rank, whatever the units of the columns."""
    length = np.linalg.norm(matrix, axis=0)
    scaled = matrix[:, length > 0] / length[length > 0]
    return int(np.linalg.matrix_rank(scaled, tol=COLLINEAR)) if scaled.size else 0


def _largest(values: Array, number: int) -> Array:
    """The squares of the `number` largest values; the others are rounding error, and become 0."""
    squares = np.where(values > SINGULAR, values**2, 0)
    squares[np.argsort(-values)[number:]] = 0
    return squares


class Decomposition:
    """The fits that one penalty allows, in k coordinates g where it and the misfit are diagonal.

    `rows` (m, k) and `spans` (d, k) are `Options.matrices`. A big row counts as `tau` small ones,
    and `seed` fixes the folds. `h`, `t` and `moment` are (k,); `mass`, `share` (K) and `pooled` are
    (r,), in θ; `move` and `in_z` (r, k) take g to what it removes from θ and from z.
    """

    def __init__(self, problem: Problem, rows: Array, spans: Array, tau: float, seed: int) -> None:
        self.problem, self.seed = problem, seed
        self.fits = fits = problem.fits
        self.mass = fits.cos**2 + tau * fits.sin**2
        self.share = tau * fits.sin**2 / self.mass
        self.pooled = (fits.cos * fits.z_small + tau * fits.sin * fits.z_big) / self.mass
        root = fits.cos * np.sqrt(self.share)

        length = np.linalg.norm(spans, axis=0)
        spans, rows = spans / length, rows / length
        misfit, penalty = root[:, None] * (fits.inverse @ spans), triangle(rows)
        balance = float((np.linalg.norm(misfit) or 1) / (np.linalg.norm(penalty) or 1))
        joint = Gsvd(misfit, balance * penalty)
        self.h = _largest(joint.cos, int(fits.in_both.sum()))
        self.t = _largest(joint.sin, _rank(penalty)) / balance**2
        self.moment = joint.top.T @ (root * (fits.big - fits.small)) * (self.h > 0)

        basis = joint.basis
        if joint.null.size:  # directions that neither the data nor the penalty settle
            metric = problem.tie_break @ spans
            excess = np.linalg.lstsq(metric @ joint.null, metric @ basis, rcond=DEPENDENT)[0]
            basis = basis - joint.null @ excess
        self.rows = rows @ basis * (self.t > 0)  # D, in this basis
        self.gamma = spans @ basis  # γ in working units, for each coordinate
        self.move = self.share[:, None] * (fits.inverse @ self.gamma)  # and its effect on −θ
        self.in_z = fits.cos[:, None] * self.move
        self.pooled_hat = fits.cos**2 / self.mass
        self._blocks: dict[int | None, list[tuple[Array, ...]]] = {}

    @cached
    def turning(self) -> Array:
        """The λ at which each coordinate of γ has shrunk to half."""
        active = (self.h > 0) & (self.t > 0)
        return self.h[active] / self.t[active] if active.any() else np.ones(1)

    def inverse(self, lams: Array) -> Array:
        """1/(h + λ·t) as (λ, coordinate). Where h = 0, λ = 0 stands for its limit from above."""
        stiffness = self.h + np.where(self.t > 0, lams[:, None], 0) * self.t
        return np.divide(1, stiffness, out=np.zeros_like(stiffness), where=self.h > 0)

    def at(self, lam: float) -> tuple[Array, Array]:
        """g (k,) at one λ, and ∂g/∂moment (k, k)."""
        inverse = self.inverse(np.array([lam]))[0]
        return inverse * self.moment, np.diag(inverse)

    def theta(self, g: Array) -> Array:
        """The fit in θ, (…, r), for g (…, k)."""
        return self.pooled - g @ self.move.T

    def hat(self, spread: Array) -> Array:
        """How the fitted z depends on the small fit's, (r, r), given ∂g/∂moment, (k, k)."""
        return np.diag(self.pooled_hat) + self.in_z @ spread @ self.in_z.T

    def rss(self, g: Array) -> Array:
        """The small sample's weighted sum of squared residuals, for each g in (…, k)."""
        fits = self.fits
        return fits.rss + ((fits.cos * self.theta(g) - fits.z_small) ** 2).sum(axis=-1)

    def path(self, lams: Array) -> "QuadraticPath":
        return QuadraticPath(self, np.asarray(lams, dtype=float))

    @cached
    def small_rows(self) -> tuple[Array, Array, Array]:
        """(P, F, r): the hat matrix is PP' + F·diag(1/(h + λt))·F', and r pooling's residuals."""
        rows = self.fits.x @ self.fits.basis
        return rows / np.sqrt(self.mass), rows @ self.move, self.fits.y - rows @ self.pooled

    def blocks(self, folds: int | None) -> list[tuple[Array, ...]]:
        """Each fold's I − PP', F and r, in no more dimensions than there are coefficients.

        Directions that the other rows cannot predict at any λ say nothing of λ, and are left out.
        """
        if folds not in self._blocks:
            fits, stiffest = self.fits, self.inverse(np.array([np.inf]))[0]
            self._blocks[folds] = []
            for fold in self.problem.folds(folds, self.seed):
                own = np.column_stack([fits.x[fold.rows] @ fits.basis, fits.y[fold.rows]])
                block = triangle(own * np.sqrt(fold.shares)[:, None])
                rows = block[:, :-1]
                slack = np.eye(len(rows)) - (rows / self.mass) @ rows.T
                loads = rows @ self.move
                values, vectors = np.linalg.eigh(slack - (loads * stiffest) @ loads.T)
                keep = vectors[:, values > NO_ROOM]
                residual = keep.T @ (block[:, -1] - rows @ self.pooled)
                self._blocks[folds].append((keep.T @ slack @ keep, keep.T @ loads, residual))
        return self._blocks[folds]


@dataclass(frozen=True)
class QuadraticPath:
    """The fits at `lams`, as a `rules.evidence.Path`. Each result has one entry for each λ."""

    parts: Decomposition
    lams: Array

    @cached
    def _inverse(self) -> Array:
        return self.parts.inverse(self.lams)

    @cached
    def g(self) -> Array:
        return self._inverse * self.parts.moment

    @cached
    def df(self) -> Array:
        parts = self.parts
        return parts.pooled_hat.sum() + self._inverse @ (parts.in_z**2).sum(axis=0)

    @cached
    def charged_df(self) -> Array:
        """tr(hat·C), where σ²C is the covariance of the small fit's z."""
        parts, spread = self.parts, self.parts.fits.small_spread
        if not parts.fits.weighted:
            return self.df
        each = (parts.in_z * (spread @ parts.in_z)).sum(axis=0)
        return parts.pooled_hat @ np.diag(spread) + self._inverse @ each

    @cached
    def rss(self) -> Array:
        return self.parts.rss(self.g)

    def error(self, noise: Array | float, theta: Theta) -> Array:
        """σ²·tr(WCW') + tr(PΘP'), where σ²C is the small fit's covariance.

        The hat matrix is W = diag(kept) + E·diag(1/(h + λt))·E', and P = I − W.
        """
        fits, inverse = self.parts.fits, self._inverse
        loads, kept = self.parts.in_z[fits.in_both], self.parts.pooled_hat[fits.in_both]
        overlap, spread = loads.T @ loads, fits.covariances()

        def sandwich(middle: Array, base: Array) -> Array:
            """tr(A·middle·A') for A = diag(base) + E·diag(inverse)·E'."""
            through = middle @ loads
            linear = 2 * base @ (through * loads)
            cross = loads.T @ through * overlap
            return np.diag(middle) @ base**2 + (inverse * (linear + inverse @ cross)).sum(axis=1)

        vector = theta.vector.ravel()
        moved = (1 - kept) * vector - (inverse * (vector @ loads)) @ loads.T
        rest = np.ravel(theta.small)[0] * spread.small + np.ravel(theta.big)[0] * spread.big
        borrowed = sandwich(rest, kept - 1) + (moved**2).sum(axis=1)
        return noise * sandwich(spread.small, kept) + borrowed

    def held_out(self, folds: int | None) -> Array:
        """With the penalty held as it is, leaving out rows I turns r_I into (1 − H_II)⁻¹·r_I."""
        parts, n = self.parts, self.parts.fits.n
        # At λ = 0 a row may have leverage 1; just above, its held-out error is well defined.
        inverse = parts.inverse(np.maximum(self.lams, HALF_DIGITS * parts.turning.min()))
        g = inverse * parts.moment
        if parts.problem.leaves_out_cases(folds):
            pooled, loads, residual = parts.small_rows
            counts = parts.fits.counts[:, None]  # a case has that share of its row's leverage
            slack, each = 1 - (pooled**2 / counts).sum(axis=1), loads**2 / counts
            keep = slack - each @ parts.inverse(np.array([np.inf]))[0] > NO_ROOM
            loads = loads[keep]
            room = np.maximum(slack[keep] - inverse @ each[keep].T, ROUNDING)
            return (((residual[keep] + g @ loads.T) / room) ** 2).sum(axis=1) / n
        total = np.zeros(len(self.lams))
        for slack, loads, residual in parts.blocks(folds):
            room = slack + ROUNDING * np.eye(len(slack)) - (loads * inverse[:, None]) @ loads.T
            errors = np.linalg.solve(room, (residual + g @ loads.T)[..., None])
            total += (errors**2).sum(axis=(1, 2))
        return total / n
