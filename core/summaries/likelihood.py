"""Maximum likelihood on a big table, by as many passes as Newton's method needs.

Each pass gathers the moments of the working response under the working weights. Those of the last
pass are the summary: least squares on them gives the estimate, and their products its information.
"""

import functools
import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array
from ..columns.design import feature_name
from ..columns.labels import GAP
from ..columns.rows import Rows
from ..columns.schema import Request
from ..columns.terms import Feature, Terms, expand, log_exposure
from ..errors import InputError, TooLittle, listing, quote
from ..notes import Note, warning
from .cluster_sums import ClusterSums
from .moments import Moments
from .partial_summary import Sums, in_blocks, matrix_of
from .row_sample import RowSample

MOST_PASSES = 25
SETTLED = 1e-4  # the root mean square of a step on the link's scale; the next one is its square
NO_DIRECTION = 1e-8  # a singular value of columns of unit length
ROUNDING = 1e-9  # relative


@dataclass(frozen=True)
class Working:
    moments: Moments
    squared: Moments | None  # under the squares of the survey weights
    clusters: ClusterSums | None = None
    deviance: float = 0.0

    def __add__(self, other: "Working") -> "Working":
        squared = self.squared + other.squared if self.squared and other.squared else None
        clusters = self.clusters + other.clusters if self.clusters and other.clusters else None
        deviance = self.deviance + other.deviance
        return Working(self.moments + other.moments, squared, clusters, deviance)


@dataclass(frozen=True)
class Attempt:
    """Coefficients for the features, about their means."""

    features: tuple[Feature, ...]  # the last is the response
    centre: Array
    coef: Array  # the level, and then the slopes
    steadied: dict[int, float]  # the rows of each gap's indicator that would separate, by its place
    mean: float  # of the response

    def collect(self, terms: Terms, rows: Rows) -> Working:
        blocks = in_blocks(rows, len(self.features))
        return functools.reduce(operator.add, (self._working(terms, some) for some in blocks))

    def _working(self, terms: Terms, rows: Rows) -> Working:
        features, matrix, family = self.features, matrix_of(rows, self.features), terms.family
        own = matrix[:, :-1] @ self.coef[1:] + (self.coef[0] - self.centre @ self.coef[1:])
        linked, y = own + log_exposure(terms, rows.values), matrix[:, -1].copy()
        for place, size in self.steadied.items():  # as if one average row were among them
            y += matrix[:, place] * (self.mean - y) / (size + 1)
        residual, precision = family.working(y, linked)
        matrix[:, -1] = own + residual
        weights, squared, clusters = np.ones(len(rows)), None, None
        if rows.weights is not None:
            weights = rows.weights
            squared = Moments.of(features, matrix.copy(), weights**2 * precision, rows.counts)
        if rows.clusters is not None:
            clusters = ClusterSums.of(features, matrix, weights * precision, rows)
        moments = Moments.of(features, matrix, weights * precision, rows.counts)
        mass = weights if rows.counts is None else weights * rows.counts
        deviance = float(mass @ family.deviance(y, family.mean(linked)))
        return Working(moments, squared, clusters, deviance)


class _Basis:
    """Directions in which the coefficients matter, each of unit size over the table's rows."""

    def __init__(self, moments: Moments, intercept: bool) -> None:
        self.centre = moments.mean[:-1] * intercept
        self.rows = self.stacked(moments)[:, :-1] / np.sqrt(moments.weight)
        self.rows[:, 0] *= intercept
        length = np.linalg.norm(self.rows, axis=0)
        length[length == 0] = 1
        _, sizes, turn = np.linalg.svd(self.rows / length, full_matrices=False)
        real = sizes > NO_DIRECTION
        self.spans = (turn[real] / length).T / sizes[real]
        self.length = length

    def stacked(self, moments: Moments) -> Array:
        """F with F'F = [1 X Y]'W[1 X Y], where X is about `centre`."""
        top = np.sqrt(moments.weight) * np.append(1, moments.mean - np.append(self.centre, 0))
        return np.vstack([top, np.pad(moments.factor, ((0, 0), (1, 0)))])

    def solve(self, moments: Moments) -> Array:
        stack = self.stacked(moments)
        return self.spans @ np.linalg.lstsq(stack[:, :-1] @ self.spans, stack[:, -1], rcond=None)[0]


def maximise(
    terms: Terms,
    sums: Sums,
    sample: RowSample,
    one_pass: Callable[[Callable[[Terms, Rows], Working]], Working],
    request: Request,
) -> tuple[Working, list[Note]]:
    where, strict = request.where, not request.among_several
    features = (*(f for f in sums.moments.features if f != terms.outcome), terms.outcome)
    moments = sums.moments.select(features)
    if not terms.family.variance(moments.mean[-1]):
        raise TooLittle(
            f"In {where}, {quote(terms.response)} never varies, so no effect has a finite "
            "estimate. Check that column, or choose another response."
        )
    flat = _flat_indicators(terms, moments)

    def named(places: Iterable[int]) -> list[str]:
        return [feature_name(features[place], terms, sums.levels) for place in places]

    categories = [at for at in flat if all(key != GAP for _, key in features[at])]
    if categories and strict:
        raise InputError(
            f"In {where}, {quote(terms.response)} never varies for {listing(named(categories))}. "
            "That separates the sample, so the effect has no finite estimate. Merge such a "
            "category with another, or leave that column out."
        )
    steadied = {place: float(moments.mean[place] * moments.rows) for place in flat}
    notes = [warning("flat_gaps", terms.response, names=named(flat))] if flat and strict else []
    basis = _Basis(moments, terms.intercept)
    start = _start(terms, moments, basis, sample)
    guess = Attempt(features, basis.centre, start, steadied, float(moments.mean[-1]))
    best, last, step, sizes = np.inf, guess.coef, 0 * guess.coef, []
    for _ in range(MOST_PASSES):
        found = one_pass(guess.collect)
        if not found.deviance <= best * (1 + ROUNDING):  # the step went too far
            step = step / 2
            guess = replace(guess, coef=last + step)
            continue
        best, last = found.deviance, guess.coef
        step = basis.solve(found.moments.select(features)) - last
        sizes.append(float(np.linalg.norm(basis.rows @ step)))
        if sizes[-1] < SETTLED:
            return found, notes
        step *= min(1, 3 / sizes[-1])
        guess = replace(guess, coef=last + step)
        if len(sizes) >= 15 and sizes[-1] > sizes[-4] / 2:
            break
    if not strict:
        return one_pass(replace(guess, coef=start).collect), notes
    reach = np.abs(last * basis.length)[1:]
    names = named(np.flatnonzero(reach > reach.max() / 3))
    raise InputError(
        f"The fit to {where} does not settle: the values of {quote(terms.response)} are "
        f"separated, or nearly so, by {listing(names)}, and such an effect has no finite estimate. "
        "Leave such a predictor out, or merge its rare values."
    )


def _flat_indicators(terms: Terms, moments: Moments) -> list[int]:
    """A category or gap whose mean response is at an end of its range separates the sample."""
    products = moments.factor.T @ moments.factor[:, -1] / moments.weight
    places = []
    for place, (feature, share) in enumerate(zip(moments.features[:-1], moments.mean)):
        if share > 0 and all(key is not None for _, key in feature):
            mean = moments.mean[-1] + products[place] / share
            if terms.family.variance(np.array(mean)) < ROUNDING * moments.mean[-1]:
                places.append(place)
    return places


def _start(terms: Terms, moments: Moments, basis: _Basis, sample: RowSample) -> Array:
    """A fit to the sampled rows, held near no effect, saves two or three passes."""
    values, family = sample.values, terms.family
    numeric = dict.fromkeys((name for name, _ in sum(moments.features, ())), 0.0)
    matrix = expand(values, moments.features, len(sample), numeric)
    x = np.column_stack([np.ones(len(matrix)), matrix[:, :-1] - basis.centre]) @ basis.spans
    offset = log_exposure(terms, values) + np.zeros(len(x))
    level = family.link(moments.mean[-1:]) - np.log(np.exp(offset).mean())
    prior = np.linalg.lstsq(basis.rows @ basis.spans, basis.rows[:, 0] * level, rcond=None)[0]
    coef = prior
    for _ in range(8):
        residual, precision = family.working(matrix[:, -1], x @ coef + offset)
        stiffness = 2 * max(1, precision.mean())
        information = x.T * precision @ x + stiffness * np.eye(len(coef))
        step = np.linalg.solve(
            information, x.T @ (precision * residual) - stiffness * (coef - prior)
        )
        coef = coef + step / max(1, np.linalg.norm(step))
    return basis.spans @ coef
