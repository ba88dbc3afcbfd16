"""What a published model tells of our coefficients, with its V_B rebuilt from the small sample.

The model's p slopes b stand in our k as A·b. What lies across the span of A, such as a predictor
that it lacks, gets no information; nor does the level, unless the intercept is known.
"""

import itertools
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from ...arrays import Array, triangle
from ...columns.design import Design
from ...columns.terms import Factor, Feature
from ...solvers.joint_basis import BigSample
from ...solvers.problem import Problem
from ...tolerances import DEPENDENT, HALF_DIGITS
from .outline import columns_of
from .rivals import with_level_updated

LEAST_WEIGHT = 1e-3  # of a row, relative to the plain fit's; a model in other units leaves none


@dataclass(frozen=True)
class Slopes:
    """The published ones. A standard error that is not known is NaN."""

    features: list[Feature]
    coef: Array
    se: Array


def in_design(features: list[Feature], design: Design) -> Array:
    """(d, p): each published feature as a sum of ours, in working units.

    The indicator of our baseline is 1, less those of the column's other categories.
    """
    places = {_key(feature): at + 1 for at, feature in enumerate(design.features)} | {(): 0}

    def as_sum(factor: Factor) -> list[tuple[Feature, int]]:
        name, key = factor
        if key is None or _key((factor,)) in places:
            return [((factor,), 1)]
        return [((), 1), *((((name, other),), -1) for other in design.levels[name] if other != key)]

    raw = np.zeros((design.d, len(features)))
    for column, feature in zip(raw.T, features):
        for chosen in itertools.product(*map(as_sum, feature)):
            parts, signs = zip(*chosen)
            if (at := places.get(_key(sum(parts, ())))) is not None:
                column[at] += np.prod(signs)
    return np.asarray(linalg.solve_triangular(design.to_raw, raw))


def _key(feature: Feature) -> Feature:
    return tuple(sorted(feature, key=str))


def rebuilt(
    problem: Problem, design: Design, slopes: Slopes, coef: Array, level_known: bool, N: int
) -> BigSample:
    """`coef` (d,) is the published fit in working units."""
    family, shares = problem.family, problem.row_weights / problem.row_weights.sum()
    n, mean = problem.cases.sum(), family.mean(problem.linked(with_level_updated(problem, coef)))
    plain = family.variance(np.array(family.steady_mean(problem.y, problem.row_weights)))
    variance = np.maximum(family.variance(mean), LEAST_WEIGHT * plain)
    noise = 1.0
    if family.estimates_dispersion:
        noise = float(shares @ ((problem.y - mean) ** 2 / variance)) * n / max(n - 1, 1)
        noise = max(noise, 1.0 if family.discrete else DEPENDENT**2 * (shares @ problem.y**2))

    x, weights = problem.x[:, 1:], shares * variance
    centre, loads = weights @ x / weights.sum(), in_design(slopes.features, design)[1:]
    varies = loads.any(axis=0)  # a column's only category is part of the level
    loads = loads[:, varies]
    covariance = _covariance((x - centre) @ loads, weights, loads, n, N)
    wanted = slopes.se[varies] / np.sqrt(noise * np.diag(covariance))
    stretch = np.where(np.isnan(wanted), 1, np.clip(wanted, 1e-3, 1e6))
    known, back = _known_directions(loads, design, x, shares)
    seen = known @ loads * stretch
    root = np.linalg.cholesky(seen @ covariance @ seen.T)
    rows = np.pad(np.linalg.solve(root, known), ((0, 0), (1, 0)))
    if level_known:  # at the weighted mean of its own predictors, and the plain one of the others
        at = shares @ x + (centre - shares @ x) @ back @ known
        rows = np.vstack([rows, np.sqrt(N * weights.sum()) * np.append(1, at)])
    residual = np.eye(design.d + 1)[-1] * np.sqrt(noise * max(N - len(rows), 0))
    return BigSample(triangle(np.vstack([np.column_stack([rows, rows @ coef]), residual])), N)


def _covariance(features: Array, weights: Array, loads: Array, n: float, N: int) -> Array:
    """Of the p slopes at unit noise, with the features' correlations shrunk toward none.

    A feature that is constant in these rows is taken to vary in one of them.
    """
    products, p = features.T * weights @ features, features.shape[1]
    usual = weights.sum() * (loads**2).sum(axis=0)
    squares = np.where(np.diag(products) > HALF_DIGITS * usual, np.diag(products), usual)
    shrunk = products * n / (n + p + 1)
    np.fill_diagonal(shrunk, squares)
    scale = np.outer(squares, squares) ** 0.5
    return np.asarray(np.linalg.inv(shrunk / scale) / scale / N)


def _known_directions(loads: Array, design: Design, x: Array, shares: Array) -> tuple[Array, Array]:
    """The (r, k) functions of our slopes that the model estimates, and a (k, r) right inverse.

    Categories that it does not tell apart count by their shares, whichever is our baseline.
    """
    groups = [columns_of(feature) for feature in design.features]
    alike = np.array([[one == other for other in groups] for one in groups]).reshape(
        len(groups), len(groups)
    )
    centred = x - shares @ x
    metric = centred.T * shares @ centred * alike + 1e-6 * np.eye(len(groups))
    span = linalg.orth(loads / np.linalg.norm(loads, axis=0), HALF_DIGITS) if loads.size else loads
    return np.linalg.solve(span.T @ metric @ span, span.T @ metric), span
