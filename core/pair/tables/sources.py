"""How far each of several big samples is from the small one, on the model's scale."""

import numpy as np
import pandas as pd
from scipy.special import chdtri, stdtrit

from ...arrays import Array
from ...errors import InputError
from ...solvers.sources import own_fits
from ...tolerances import TINY
from ..model import Model


def sources(model: Model) -> pd.DataFrame:
    """The closest comes first.

    `level` is the source's prediction at the small sample's average row, less that sample's own,
    between `low` and `high`. `slopes` is how far their predictions typically differ beyond that,
    and `by_chance` what noise alone would exceed one time in twenty. `distance` joins both, less
    what the source's own noise adds. `beyond_closest` says whether the rows tell it from the first.
    """
    problem, fits = model.samples.problem, model.solver.fits
    if model.samples.stated:
        raise InputError("A published model has no sources to compare. See its differences.")
    if not problem.intercept:
        raise InputError("A source's level needs the model's intercept. Fit with one.")
    big, noise_known = problem.big, not problem.family.estimates_dispersion
    own = big.sources or own_fits([big.factor], [big.rows], noise_known)
    seen = fits.in_small
    to_z = (fits.cos[:, None] * fits.inverse)[seen] / np.sqrt(fits.mass)  # of typical differences
    gaps = (own.coef - fits.basis @ fits.small) @ to_z.T
    mine = fits.s2 * fits.small_spread[np.ix_(seen, seen)] / fits.mass
    theirs = own.noise * to_z @ own.covariance @ to_z.T
    level = to_z[:, 0]  # the constant function, of length 1
    across = np.eye(len(level)) - np.outer(level, level)
    dof = fits.small_dof or fits.big_dof
    reach = stdtrit(dof, 0.975) * np.sqrt(level @ (mine + theirs) @ level)
    squares = (gaps**2).sum(axis=1) - np.trace(theirs, axis1=1, axis2=2)
    parts = model.samples.sources or {"big sample": model.samples.big}
    table = pd.DataFrame(
        {
            "source": list(parts),
            "rows": [part.rows for part in parts.values()],
            "level": gaps @ level,
            "low": gaps @ level - reach,
            "high": gaps @ level + reach,
            "slopes": np.linalg.norm(gaps @ across, axis=1),
            "by_chance": [_usual_length(across @ (mine + one) @ across) for one in theirs],
            "distance": np.sqrt(np.maximum(squares, 0)),
            "beyond_closest": _beyond_closest(squares, gaps, mine, theirs, dof),
        }
    )
    return table.iloc[np.argsort(squares, kind="stable")].reset_index(drop=True)


def _usual_length(covariance: Array) -> float:
    """The 95% point of a normal vector's length, whose square is about a multiple of a χ²."""
    total = max(np.trace(covariance), 0)
    scale = (covariance**2).sum() / (total + TINY)
    return float(np.sqrt(scale * chdtri(total / scale, 0.05))) if scale else 0.0


def _beyond_closest(squares: Array, gaps: Array, mine: Array, theirs: Array, dof: float) -> Array:
    """A test of each squared distance against the least, at 5% over all pairs of sources.

    `gaps` is (sources, r). Its two parts' covariances are `mine` (r, r) and each of `theirs`.
    """
    closest, size = squares.argmin(), len(squares)
    apart = gaps - gaps[closest]
    each = 4 * np.einsum("ki,kij,kj->k", gaps, theirs, gaps) + 2 * (theirs**2).sum(axis=(1, 2))
    variance = 4 * (apart @ mine * apart).sum(axis=1) + each + each[closest]
    limit = stdtrit(dof, 1 - 0.05 / max(size * (size - 1), 2))
    return squares - squares[closest] > limit * np.sqrt(variance)
