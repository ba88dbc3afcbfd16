"""One sample of the model in `flexibility`: its fits, its cross-validation and its paths."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import nnls

from ..arrays import Array
from ..errors import InputError, one_of, real, whole
from .flexibility import DEGREES, SETTINGS, SIZE, Model, moments, pulls, true_curve

FOLDS, FAN = 5, 12
LEAST_ROWS = 20  # so that each fold leaves enough for every coefficient
GRID = np.sin(np.linspace(-1.2, 1.2, 55)) / np.sin(1.2)  # closer at the ends, where fits swing


@dataclass(frozen=True)
class Sample:
    model: Model
    y: Array
    centre: Array

    @classmethod
    def drawn(cls, model: Model, seed: int) -> "Sample":
        rng = np.random.default_rng(seed)
        centre = model.centre + model.se * model.spread**0.5 * rng.standard_normal(SIZE)
        return cls(model, true_curve(model.x) + model.noise * rng.standard_normal(model.n), centre)

    def held(self, fold: int) -> Array:
        return np.arange(self.model.n) % FOLDS == fold - 1


def shrunk(model: Model, own: Array, centre: Array, method: str, setting: Array | float) -> Array:
    """The least-squares coefficients `own`, after their move toward the centre."""
    if method == "lasso":
        reach = model.se * setting * (DEGREES > 0)
        return own + np.clip(centre - own, -reach, reach)
    return own + pulls(method, setting) * (centre - own)


def _lasso(X: Array, y: Array, penalty: float) -> Array:
    """Minimises ½‖y − Xb‖² + penalty·‖b‖₁.

    Xb is the shortest vector u with |X′(y − u)| ≤ penalty, and b holds the multipliers of those
    bounds. Lawson and Hanson's least distance method finds them by non-negative least squares.
    """
    both = np.hstack([X, -X])
    bounds = y @ both - penalty
    found, _ = nnls(np.vstack([both, bounds]), np.append(0 * y, 1), maxiter=1000)
    up, down = np.split(found / (1 - bounds @ found), 2)
    return up - down


def refitted(sample: Sample, kept: Array, method: str, settings: Array) -> Array:
    """Coefficients at each setting from the `kept` points, on which they are not independent."""
    basis = sample.model.design[kept]
    rest, means = sample.y[kept] - basis @ sample.centre, basis[:, 1:].mean(axis=0)
    Q, R = np.linalg.qr((basis[:, 1:] - means) / np.sqrt(len(basis)))
    z = rest @ Q / np.sqrt(len(basis))

    def gaps(setting: float) -> Array:
        if method == "lasso" and setting:
            return _lasso(R, z, setting * sample.model.se)
        if method == "ridge":
            penalised = setting * R.T @ R + (1 - setting) * np.eye(len(z))
            return np.linalg.solve(penalised, setting * z @ R)
        return np.linalg.solve(R, z * (DEGREES[1:] <= (setting if method == "degree" else SIZE)))

    found = np.array([gaps(setting) for setting in settings])
    return sample.centre + np.column_stack([rest.mean() - found @ means, found])


def _long(lines: dict[str, Array], points: dict[str, tuple[Array, Array]]) -> pd.DataFrame:
    """A name in `lines` may have several curves, which follow each other."""
    parts = points | {name: (np.resize(GRID, y.size), y.ravel()) for name, y in lines.items()}
    codes = np.repeat(range(len(parts)), [len(x) for x, _ in parts.values()])
    x, y = map(np.concatenate, zip(*parts.values()))
    return pd.DataFrame({"part": pd.Categorical.from_codes(codes, pd.Index(parts)), "x": x, "y": y})


def _fits(sample: Sample, method: str, setting: float) -> pd.DataFrame:
    model, basis = sample.model, sample.model.basis(GRID).T
    own, centres = model.se * np.random.default_rng([1, 1]).standard_normal((2, FAN, SIZE))
    own, centres = model.truth + own, model.centre + model.spread**0.5 * centres
    found = {
        "fit": shrunk(model, model.coefficients(sample.y), sample.centre, method, setting),
        "others": shrunk(model, own, centres, method, setting),
        "average": moments(model, method, setting)[0],
        "centre": sample.centre,
    }
    lines = {"truth": true_curve(GRID)} | {name: coef @ basis for name, coef in found.items()}
    return _long(lines, {"points": (model.x, sample.y)})


def _fold(sample: Sample, method: str, setting: float, fold: int) -> pd.DataFrame:
    held, x, model = sample.held(fold), sample.model.x, sample.model
    (coef,) = refitted(sample, ~held, method, np.array([setting]))
    points = {"kept": (x[~held], sample.y[~held]), "held": (x[held], sample.y[held])}
    points["predicted"] = x[held], model.design[held] @ coef
    return _long({"fit": model.basis(GRID) @ coef}, points)


def _held_out(sample: Sample, method: str) -> pd.DataFrame:
    table, total = {"setting": SETTINGS[method]}, np.zeros(len(SETTINGS[method]))
    for fold in range(1, FOLDS + 1):
        held = sample.held(fold)
        coef = refitted(sample, ~held, method, SETTINGS[method])
        misses = (coef @ sample.model.design[held].T - sample.y[held]) ** 2
        table[f"fold{fold}"], total = misses.mean(axis=1), total + misses.sum(axis=1)
    return pd.DataFrame(table | {"cv": total / sample.model.n})


def _paths(sample: Sample, method: str) -> pd.DataFrame:
    model, lam = sample.model, SETTINGS["lasso"][:, None]
    settings = lam if one_of("penalty", method, ("ridge", "lasso")) == "lasso" else 1 / (1 + lam)
    coef = shrunk(model, model.coefficients(sample.y), sample.centre, method, settings)
    gaps = ((coef - sample.centre) / model.se).round(12)
    return pd.DataFrame({"lam": lam[:, 0]} | {f"degree{j}": gaps[:, j] for j in DEGREES[1:]})


def flexible_sample(
    table: str,
    method: str,
    setting: float = 0,
    *,
    fold: int = 1,
    n: int = 25,
    noise: float = 0.4,
    bias: float | None = None,
    N: int = 1000,
    seed: int = 0,
) -> pd.DataFrame:
    """Draw one sample from the model in `flexibility`, and give a table about its fit.

    Parameters
    ----------
    table : {"fits", "fold", "held_out", "paths"}
        - "fits": the points and their fit, the fits of 12 other samples, the average fit, the
          truth, and the centre that the fits shrink toward.
        - "fold": the fit that leaves out one fold of the points.
        - "held_out": each fold's mean squared error at every setting, and that of all five as `cv`.
        - "paths": each coefficient's distance from the centre, in standard errors, at each
          strength `lam`. That is the lasso's threshold, or 1/ω − 1 for ridge.
    method : {"degree", "ridge", "lasso"}
        As for `flexibility`. "degree" has no "paths".
    setting : float, default 0
        The method's setting, for "fits" and "fold".
    fold : int, default 1
        The fold to leave out, from 1 to 5. It holds every fifth point, starting from this one.
    n, noise, bias, N : optional
        As for `flexibility`.
    seed : int, default 0
        The seed for the random draws.

    Returns
    -------
    pandas.DataFrame
        The table of that name.
    """
    most = SETTINGS[one_of("method", method, SETTINGS)].max()
    if real("setting", setting, zero=True) > most or whole("fold", fold) > FOLDS:
        raise InputError(f"Give a setting from 0 to {most:g}, and a fold from 1 to {FOLDS}.")
    model = Model(whole("n", n, LEAST_ROWS), noise, bias, N)
    sample = Sample.drawn(model, whole("seed", seed, 0))
    tables = {
        "fits": lambda: _fits(sample, method, setting),
        "fold": lambda: _fold(sample, method, setting, fold),
        "held_out": lambda: _held_out(sample, method),
        "paths": lambda: _paths(sample, method),
    }
    return tables[one_of("table", table, tables)]()
