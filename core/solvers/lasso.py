"""The L1 penalties: minimise Σ h·g² − 2·moment·g + λ‖D·g‖₁ in the coordinates of a Decomposition.

The dual is bounded least squares, but only while V_S is invertible, and it is slow to solve a
thousand times over. An interior-point method takes every λ at once and needs no inverse. It shows
which entries of D·g are zero, and the exact solution then follows from one linear system.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import null_space

from ..arrays import Array, triangle
from ..caching import cached
from ..rules.evidence import Theta
from ..tolerances import DEPENDENT, ROUNDING, SINGULAR
from .quadratic import Decomposition

MOST_STEPS, CLOSED = 80, 1e-12  # CLOSED is a duality gap, as a share of the cost
LEAST_SHARE = 1e-20  # of the ceiling: a smaller λ would overflow the first step


def _interior(parts: Decomposition, rows: Array, bounds: Array) -> tuple[Array, Array]:
    """g (λ, k) for each bound μ = λ/2, and the signs (λ, m) of D·g, with 0 where it vanishes.

    `rows` (m, k) are D's rows that are not zero. D·g = up − down, with multipliers |u| ≤ μ whose
    slacks are a = μ − u and b = μ + u. Each step is Newton's, toward up·a = down·b = a tenth of
    their present mean, and stops just short of where any of the four would reach zero.
    """
    h, moment = parts.h, parts.moment
    size = np.linalg.norm(moment[h > 0] / np.sqrt(h[h > 0])) or 1.0
    unit = np.linalg.norm(rows, axis=1)  # rows may differ in scale, so each gets its own bound
    moment, rows, bounds = moment / size, rows / unit[:, None], bounds[:, None] * unit / size
    share = np.minimum(bounds, 1)
    g = np.zeros((len(bounds), len(h)))
    state = np.stack([share / bounds, share / bounds, bounds, bounds])  # up, down and their slacks
    for _ in range(MOST_STEPS):
        products = ((state[0] * state[2] + state[1] * state[3]) / share).mean(axis=1) / 2
        live = np.flatnonzero(products > CLOSED)
        if not live.size:
            break
        up, down, a, b = now = state[:, live]
        aim = 0.1 * products[live, None] * share[live]
        stiff = 1 / (up / a + down / b)
        miss = g[live] @ rows.T - aim / a + aim / b
        system = np.diag(h) + (rows.T * stiff[:, None]) @ rows
        system += ROUNDING / 10 * np.eye(len(h)) * np.einsum("kii->ki", system)[:, None]
        pull = moment - h * g[live] - ((b - a) / 2 + stiff * miss) @ rows
        step = np.linalg.solve(system, pull[..., None])[..., 0]
        turn = stiff * (step @ rows.T + miss)
        change = np.stack([(aim + up * turn) / a - up, (aim - down * turn) / b - down, -turn, turn])
        length = 1 / np.maximum((-change / now).max(axis=(0, 2)) / 0.99, 1)[:, None]
        g[live] += length * step
        state[:, live] = now + length * change
    up, down, a, b = state
    return g * size, np.sign(up - down) * (up + down > np.minimum(a, b) / bounds)


def solve(parts: Decomposition, lams: Array) -> tuple[Array, Array]:
    """g (λ, k) to about eight digits, and the signs (λ, m) of D·g, for `lams` from 0 to ∞."""
    g = parts.path(np.where(lams > 0, np.inf, 0.0)).g
    signs = np.sign(g @ parts.rows.T) * (lams == 0)[:, None]
    used = np.abs(parts.rows).max(axis=1, initial=0) > 0
    inner = np.flatnonzero((lams > 0) & (lams < ceiling(parts)))
    if inner.size:
        bounds = np.maximum(lams[inner], LEAST_SHARE * ceiling(parts)) / 2
        g[inner], signs[np.ix_(inner, used)] = _interior(parts, parts.rows[used], bounds)
    return g, signs


def ceiling(parts: Decomposition) -> float:
    """A λ past which D·γ = 0: twice the largest of the shortest multipliers that keep it so."""
    held = parts.t > 0
    multipliers = parts.rows[:, held] @ (parts.moment[held] / parts.t[held])
    return 2 * float(np.abs(multipliers).max(initial=0))


def grid(parts: Decomposition) -> Array:
    """The λ to try, rising: 0, even ratios up to just under the ceiling, and ∞."""
    top = ceiling(parts)
    return np.concatenate([[0], np.geomspace(top / 300, top, 20)[:-1] if top else [], [np.inf]])


def exact(parts: Decomposition, lam: float, g: Array, signs: Array) -> tuple[Array, Array]:
    """Polish g (k,) on the face where D·g vanishes wherever `signs` (m,) is 0.

    Also returns ∂g/∂moment, (k, k).
    """
    if lam == 0 or not signs.any():
        return parts.at(0.0 if lam == 0 else np.inf)
    h, rows = parts.h, parts.rows
    zeros = rows[(signs == 0) & rows.any(axis=1)]
    zeros = triangle(zeros / np.linalg.norm(zeros, axis=1, keepdims=True))
    face = null_space(zeros, rcond=DEPENDENT) if len(zeros) else np.eye(len(h))
    spread = face @ np.linalg.pinv((face.T * h) @ face, rcond=SINGULAR, hermitian=True) @ face.T
    start = face @ (face.T @ g)
    polished = start + spread @ (parts.moment - lam / 2 * signs @ rows - h * start)

    def cost(at: Array) -> float:
        return float(at @ (h * at - 2 * parts.moment) + lam * np.abs(rows @ at).sum())

    return (polished if cost(polished) <= cost(g) + CLOSED * abs(cost(g)) else g), spread


@dataclass(frozen=True)
class LassoPath:
    """The L1 fits at `lams`, as a `rules.evidence.Path`."""

    parts: Decomposition
    lams: Array
    refit: tuple[Array, Array, float]  # D, G and τ, to build each fold's own

    @cached
    def _exact(self) -> tuple[Array, Array]:
        rough = zip(self.lams, *solve(self.parts, self.lams))
        found = [exact(self.parts, lam, g, signs) for lam, g, signs in rough]
        df = [np.trace(self.parts.hat(spread)) for _, spread in found]
        return np.array([g for g, _ in found]), np.array(df)

    @property
    def g(self) -> Array:
        return self._exact[0]

    @property
    def df(self) -> Array:
        return self._exact[1]

    @property
    def charged_df(self) -> Array:
        raise TypeError("An L1 fit is tuned by cross-validation only.")

    @property
    def rss(self) -> Array:
        return self.parts.rss(self.g)

    def error(self, noise: Array | float, theta: Theta) -> Array:
        raise TypeError("An L1 fit has no formula for its predictive error.")

    def held_out(self, folds: int | None) -> Array:
        problem, seed = self.parts.problem, self.parts.seed
        x, y = problem.fits.x, problem.fits.y
        total = np.zeros(len(self.lams))
        for fold in problem.folds(folds, seed):
            parts = Decomposition(problem.without(fold), *self.refit, seed)
            coef = parts.theta(solve(parts, self.lams)[0]) @ parts.fits.basis.T
            total += (y[fold.rows] - coef @ x[fold.rows].T) ** 2 @ fold.shares
        return total / problem.fits.n
