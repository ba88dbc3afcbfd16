"""What borrowing can cost, simulated for the user's own design."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import chdtr, chndtrinc

from ...arrays import Array
from ...solvers.options import Options
from ...solvers.solver import Solver
from ...tolerances import NOISELESS
from .cost_simulation import Replicas
from .held_out import THIS_FIT

SAFE_RULE = "weighting"
BIASES = np.array([0, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4, 6, 9, 15, 40])
L1_BIASES = np.array([0, 0.75, 1.5, 2.5, 4, 9])
MOST_DIRECTIONS, FINALISTS = 40, 2
SCREENING, REPLICATES, L1_REPLICATES = 20, 400, 12
_CURVES = ((THIS_FIT, "gap"), (THIS_FIT, "worst"), ("pooled", "gap"), (SAFE_RULE, "gap"))


@dataclass(frozen=True, eq=False)
class Cost:
    """The most that borrowing can cost a fit, whatever the size of the big sample's bias.

    Each cost is the fit's squared error divided by that of the small sample alone.

    Attributes
    ----------
    along_gap : float
        The highest cost for a bias that is shaped like the gap between the two samples.
    worst, safe_worst : float
        The highest cost in any direction that was tried, and the same for the rule "weighting".
    allowed : tuple of float
        A 95% range for the relative bias.
    table : pandas.DataFrame
        The cost at each relative bias.

    Examples
    --------
    >>> cost = fit(*example("wages"), "wage", ["educ"]).cost()
    >>> cost.along_gap <= cost.worst
    True
    """

    along_gap: float
    worst: float
    safe_worst: float
    allowed: tuple[float, float]
    table: pd.DataFrame


def cost(solver: Solver) -> Cost:
    """Simulate the solver's own options, pooling and the safe rule, at each size of bias."""
    fits, options, d = solver.fits, solver.options, solver.evidence.d
    unit = float(np.sqrt(fits.s2 * np.trace(fits.small_spread)))  # the length of a bias of 1
    rivals = {name: Solver(solver.problem, Options(name)) for name in ("pooled", SAFE_RULE)}
    biases = L1_BIASES if options.l1 else BIASES
    if not d or unit <= NOISELESS * np.linalg.norm(fits.y):  # nothing to borrow, or no noise
        flat = np.ones(len(biases))
        return Cost(1.0, 1.0, 1.0, (0.0, 0.0), _table(dict.fromkeys(_CURVES, flat), biases, 0.0))
    rng = np.random.default_rng(options.seed)

    def risks(replicas: Replicas, own: Solver, directions: Array) -> Array:
        """As (directions, biases), for `directions` of length 1 in z."""
        offsets = unit * biases[:, None] * directions[:, None]
        return replicas.risks(own, offsets.reshape(-1, d)).reshape(len(directions), -1)

    # A few draws find the worst directions, and fresh ones measure them.
    axes = np.eye(d)[np.argsort(solver.evidence.nu.ravel())]
    axes = axes[np.unique(np.linspace(0, d - 1, MOST_DIRECTIONS).astype(int))]
    scout = Solver(solver.problem, Options("aic")) if options.l1 else solver
    screened = risks(Replicas(solver, SCREENING, rng), scout, axes).max(axis=1)
    gap = solver.evidence.gap.ravel()
    gap = gap / np.linalg.norm(gap) if gap.any() else axes[0]
    directions = np.vstack([gap, axes[np.argsort(-screened)[: 1 if options.l1 else FINALISTS]]])
    many = Replicas(solver, REPLICATES if len(fits.y) < 10_000 else REPLICATES // 4, rng)
    own = risks(Replicas(solver, L1_REPLICATES, rng) if options.l1 else many, solver, directions)
    safe = risks(many, rivals[SAFE_RULE], directions)
    pooled = risks(many, rivals["pooled"], gap[None])
    curves = own[0], own[own.max(axis=1).argmax()], pooled[0], safe[0]
    fixed = options.rule == "pooled" or (options.rule is None and not options.l1)
    peaks = np.where(fixed & (own[:, -1] > 3 * own[:, -2]), np.inf, own.max(axis=1))
    if options.l1 and options.lam == np.inf:
        peaks[:] = np.inf
    table = _table(dict(zip(_CURVES, curves)), biases, unit / np.sqrt(fits.mass))
    allowed = _allowed(solver, unit)
    return Cost(float(peaks[0]), float(peaks.max()), float(safe.max()), allowed, table)


def _table(curves: dict[tuple[str, str], Array], biases: Array, unit: float) -> pd.DataFrame:
    """One row for each curve and relative bias. Each curve has one risk for each of `biases`.

    `bias` is the typical difference between the two samples' true predictions, which is `unit` at a
    relative bias of 1.
    """
    sizes = {"relative_bias": biases, "bias": biases * unit}
    parts = [
        pd.DataFrame({"method": method, "direction": direction, **sizes, "risk": risk})
        for (method, direction), risk in curves.items()
    ]
    return pd.concat(parts, ignore_index=True)


def _allowed(solver: Solver, unit: float) -> tuple[float, float]:
    """A 95% range for the relative bias, where a bias of 1 has the length `unit` in z.

    The gap's squared length is about a multiple of a noncentral χ², which is inverted.
    """
    noise = solver.fits.gap_noise()
    scale = (noise**2).sum() / np.trace(noise)
    dof, size = np.trace(noise) / scale, solver.evidence.gap2.sum() / scale

    def end(share: float) -> float:
        if size > 1e4:  # where it is normal
            return float(np.sqrt(size - dof) + (1.96 if share < 0.5 else -1.96))
        return float(np.sqrt(chndtrinc(size, dof, share))) if chdtr(dof, size) > share else 0.0

    # A gap smaller than noise usually gives would otherwise rule out every bias.
    low, high = end(0.975), max(end(0.025), 1.0)
    step = float(np.sqrt(scale)) / unit
    return low * step, high * step
