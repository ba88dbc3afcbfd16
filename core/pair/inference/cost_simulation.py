"""Repeats of the user's own study, with the truth moved away from the big fit.

A quadratic penalty moves the small fit by a matrix times the gap, so thousands of repeats are
tuned at once. An L1 penalty has no such matrix, and is fitted anew each time.
"""

from dataclasses import dataclass, field, replace

import numpy as np

from ...arrays import Array, root_of
from ...caching import cached
from ...rules.catalog import RULES
from ...rules.evidence import Evidence, Theta
from ...rules.rule import Blend, Criterion, Shift, Strength
from ...solvers.joint_basis import JointBasis
from ...solvers.solver import Solver
from ...tolerances import HALF_DIGITS, NOISELESS, TINY

GRID_POINTS = 24
CASES = 400  # tuned at once, to stay in the processor's cache


def _row_noise(fits: JointBasis, size: int, rng: np.random.Generator) -> Array:
    """(size, n): the sum of each row's cases' unit noise, over the root of their count."""
    noise = rng.standard_normal((size, len(fits.y)))
    if fits.clusters is None:
        return noise
    shared = rng.standard_normal((size, fits.clusters.max() + 1))[:, fits.clusters]
    return np.sqrt(1 - fits.alike) * noise + np.sqrt(fits.alike * fits.counts) * shared


class Replicas:
    """One set of `size` draws of the noise, which serves every truth and every rule.

    `noise` and `residuals` are (size, n). `error` is the small fit's, in the z that it informs, of
    which `shared` flags the d that the big one informs too; `big_error` is (size, d).
    """

    def __init__(self, solver: Solver, size: int, rng: np.random.Generator) -> None:
        self.solver, self.size = solver, size
        fits, d = solver.fits, solver.evidence.d
        spread, seen = fits.covariances(), fits.in_small
        self.rows = fits.in_z(fits.x @ fits.basis)  # orthonormal columns
        self.shared = fits.in_both[seen]
        # Each draw comes with its mirror image, which cancels much of the simulation's noise.
        half = np.sqrt(fits.s2 * solver.problem.weights) * _row_noise(fits, size // 2, rng)
        noise = np.vstack([half, -half])
        self.error = noise @ self.rows
        self.residuals = noise - self.error @ self.rows.T
        if fits.clusters is not None:  # their sandwich may be wider than that simple model of them
            root = root_of(fits.s2 * fits.small_spread[np.ix_(seen, seen)])
            half = rng.standard_normal((size // 2, len(root))) @ root
            self.error = np.vstack([half, -half])
        self.noise = self.residuals + self.error @ self.rows.T
        half = np.sqrt(fits.b2) * rng.standard_normal((size // 2, d)) @ root_of(spread.big)
        self.big_error = np.vstack([half, -half])
        self.s2, self.b2 = (
            level * (rng.chisquare(dof, size) / dof if dof else np.ones(size))
            for level, dof in ((fits.s2, fits.small_dof), (fits.b2, fits.big_dof))
        )
        independent_rows = fits.n == len(fits.y) and fits.clusters is None
        if fits.small_dof and not fits.noise_known and independent_rows:
            free = max(solver.problem.weights.sum() - np.trace(fits.small_spread), NOISELESS)
            self.s2 = (self.residuals**2).sum(axis=1) / free

    def risks(self, solver: Solver, offsets: Array) -> Array:
        """Mean error ÷ the small fit's, for each bias in `offsets`, (truths, d) in z."""
        gaps = offsets[:, None] + self.big_error - self.error[:, self.shared]
        if solver.options.l1:
            moves = np.array([self._refitted(solver, offset) for offset in offsets])
        else:
            step, penalty = max(CASES // self.size, 1), Penalty(solver, self)
            parts = [gaps[start : start + step] for start in range(0, len(gaps), step)]
            moves = np.concatenate([self._moves(penalty, part) for part in parts])
        errors = ((self.error[:, self.shared] + moves) ** 2).sum(axis=2).mean(axis=1)
        unshared = (self.error[:, ~self.shared] ** 2).sum(axis=1).mean()
        return (errors + unshared) / max((self.error**2).sum(axis=1).mean(), TINY)

    def _moves(self, penalty: "Penalty", gaps: Array) -> Array:
        """How far the rule moves the small fit, for `gaps` (truths, size, d) in z; shaped alike."""
        options, gap = penalty.solver.options, gaps.reshape(-1, gaps.shape[-1])
        s2, b2 = (np.resize(level, len(gap))[None, :, None] for level in (self.s2, self.b2))
        evidence = replace(penalty.solver.evidence, gap=gap[None], s2=s2, b2=b2)

        def search(criterion: Criterion) -> Array:
            scores = np.nan_to_num(criterion(evidence, Tuning(penalty, evidence)), nan=np.inf)
            return penalty.lams[scores.argmin(axis=-1)]

        fixed = Strength(options.lam or 0.0)
        match RULES[options.rule].answer(evidence, search) if options.rule else fixed:
            case Strength(lam):
                chosen, moves = np.resize(lam, len(gap)), np.empty_like(gap)
                for value in np.unique(chosen):
                    moves[chosen == value] = gap[chosen == value] @ penalty.pull(value)
            case Blend(pull):
                moves = gap * np.reshape(pull, (-1, 1))
            case Shift(move):
                moves = move[0]
        return moves.reshape(gaps.shape)

    def _refitted(self, solver: Solver, offset: Array) -> Array:
        """The moves (size, d) in z at one bias `offset` (d,), with each repeat fitted in full."""
        problem, fits, both = solver.problem, solver.fits, solver.fits.in_both

        def coef(shift: Array) -> Array:
            theta = fits.big.copy()
            theta[both] += shift / fits.cos[both]
            return fits.basis @ theta

        moves, factor = [], problem.big.factor
        residual = factor[:, -1] - factor[:, :-1] @ fits.basis @ fits.big
        for noise, big_error in zip(self.noise, self.big_error):
            big = np.column_stack([factor[:, :-1], factor[:, :-1] @ coef(big_error) + residual])
            y = problem.x @ coef(-offset) + noise / np.sqrt(problem.fit_weights)
            redrawn = replace(problem, y=y, big=replace(problem.big, factor=big))
            if problem.counts is not None:  # only a row's mean is drawn, so no fold may split it
                redrawn = replace(redrawn, counts=None, precisions=problem.counts)
            again = Solver(redrawn, solver.options)
            moved = again.solve().coef - again.fits.basis @ again.fits.small
            moves.append((fits.cos * (fits.inverse @ moved))[both])
        return np.array(moves)


@dataclass(frozen=True, eq=False)
class Penalty:
    """A quadratic penalty's pull on the gap, along a grid of λ."""

    solver: Solver
    replicas: Replicas
    _held_out: dict[int | None, tuple[Array, Array, Array]] = field(default_factory=dict)

    def hat(self, lam: float) -> Array:
        parts, seen = self.solver.decomposition, self.solver.fits.in_small
        return parts.hat(parts.at(lam)[1])[np.ix_(seen, seen)]

    def pull(self, lam: float) -> Array:
        """The (d, d) matrix that turns the gap into the move, at this λ."""
        shared = self.replicas.shared
        return np.eye(shared.sum()) - self.hat(lam)[np.ix_(shared, shared)]

    @cached
    def lams(self) -> Array:
        turning = self.solver.decomposition.turning
        inner = np.geomspace(40 * turning.max(), turning.min() / 40, GRID_POINTS - 2)
        return np.concatenate([[np.inf], inner, [10 * HALF_DIGITS * turning.min()]])

    @cached
    def pulls(self) -> Array:
        return np.array([self.pull(lam) for lam in self.lams])

    def held_out(self, folds: int | None) -> tuple[Array, Array, Array]:
        """The held-out squared error is c − 2·b·gap + gap'·Q·gap: (c, b, Q) at each λ."""
        if folds not in self._held_out:
            rows, found = self.replicas.rows, []
            for lam, pull in zip(self.lams, self.pulls):
                both = np.hstack([self.replicas.residuals.T, rows[:, self.replicas.shared] @ pull])
                noise, moved = np.hsplit(self._left_out(both, self.hat(lam), folds), [-len(pull)])
                within = self._within_rows(self.hat(lam))
                found.append(((noise**2).sum(axis=0) + within, noise.T @ moved, moved.T @ moved))
            constant, linear, square = map(np.array, zip(*found))
            self._held_out[folds] = constant, linear, square
        return self._held_out[folds]

    def _room(self, hat: Array) -> Array:
        """1 less the leverage of one case of each row, as (n, 1)."""
        rows, counts = self.replicas.rows, self.solver.fits.counts[:, None]
        return np.maximum(
            1 - ((rows @ hat) * rows / counts).sum(axis=1, keepdims=True), HALF_DIGITS
        )

    def _within_rows(self, hat: Array) -> float:
        """What the scatter of a row's cases about their mean adds to the held-out error."""
        problem, fits = self.solver.problem, self.solver.fits
        if problem.counts is None or problem.clusters is not None:
            return 0.0
        return float(
            fits.s2 * (problem.row_weights - problem.weights) @ self._room(hat)[:, 0] ** -2
        )

    def _left_out(self, residuals: Array, hat: Array, folds: int | None) -> Array:
        """(I − H_II)⁻¹·r_I for each fold I and each column of `residuals` (n, m), by Woodbury.

        Only a row's mean is drawn. So with counts, one case at a time stands in for any folds.
        """
        rows, problem = self.replicas.rows, self.solver.problem
        if problem.leaves_out_cases(None if problem.counts is not None else folds):
            return residuals / self._room(hat)
        found = np.empty_like(residuals)
        for fold, _ in problem.folds(folds, self.solver.options.seed):
            own = rows[fold]
            room = (1 + HALF_DIGITS) * np.eye(len(hat)) - own.T @ own @ hat
            taken = np.linalg.solve(room, own.T @ residuals[fold])
            found[fold] = residuals[fold] + own @ hat @ taken
        return found


@dataclass(frozen=True, eq=False)
class Tuning:
    """What a criterion asks of a path, for many gaps. Each result is (1, cases, grid)."""

    penalty: Penalty
    evidence: Evidence

    def _moved(self, vector: Array) -> Array:
        return ((vector[0] @ self.penalty.pulls) ** 2).sum(axis=-1).T[None]

    @property
    def charged_df(self) -> Array:
        return self.penalty.solver.decomposition.path(self.penalty.lams).charged_df

    @property
    def rss(self) -> Array:
        fits = self.penalty.solver.fits
        return fits.rss / max(fits.s2, TINY) * self.evidence.s2 + self._moved(self.evidence.gap)

    def error(self, noise: Array | float, theta: Theta) -> Array:
        pulls, spread = self.penalty.pulls, self.penalty.solver.fits.covariances()

        def variance(matrices: Array, covariance: Array) -> Array:
            return (matrices @ covariance * matrices).sum(axis=(1, 2))

        kept = noise * variance(np.eye(self.evidence.d) - pulls, spread.small)
        rest = theta.small * variance(pulls, spread.small) + theta.big * variance(pulls, spread.big)
        return kept + rest + self._moved(theta.vector)

    def held_out(self, folds: int | None) -> Array:
        constant, linear, square = self.penalty.held_out(folds)
        gap = self.evidence.gap.reshape(-1, self.penalty.replicas.size, self.evidence.d)
        bent = gap[:, None] @ square - 2 * linear
        scores = constant + (bent * gap[:, None]).sum(axis=-1)  # (truths, grid, replicas)
        return scores.swapaxes(1, 2).reshape(1, -1, len(square)) / self.evidence.n
