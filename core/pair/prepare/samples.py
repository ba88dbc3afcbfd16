"""Both samples in working units. Once this is built, neither is read again."""

from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Array, evenly, triangle
from ...columns.design import Design
from ...columns.labels import merge_spellings
from ...columns.terms import Feature, Values, log_exposure
from ...notes import Note
from ...solvers.joint_basis import BigSample
from ...solvers.problem import Problem
from ...solvers.sources import own_fits, within
from ...summaries.designing import candidate_features, choose_design, in_design
from ...summaries.moments import Moments
from ...summaries.sandwich import cluster_factor
from ..published.rivals import Stated
from .align import Pair

MOST_CASES = 5000
EVEN = 1 + 1e-9  # weights with a mean of 1 and a lower mean square are all alike


@dataclass(frozen=True, eq=False, kw_only=True)
class Samples(Pair):
    design: Design
    problem: Problem
    moments: tuple[Moments, Moments]  # of each sample, in the data's units
    design_notes: list[Note]  # until `checked` puts them among the others
    stated: Stated | None = None  # a published model, as it stands

    @property
    def rows(self) -> dict[str, Values]:
        """The small sample's cases, and some of the big one's. A saved summary has none."""
        small = self.small
        if small.counts is not None:  # past a limit, an even sample of them
            some = evenly(small.cases, max(MOST_CASES, len(small)))
            small = small[np.searchsorted(small.counts.cumsum(), some, side="right")]
        big = {"big": self.row_sample.values} if self.row_sample else {}
        return {"small": small.values, **big}


def in_working_units(pair: Pair) -> Samples:
    terms, rows, sums = pair.terms, pair.small, pair.big.sums
    own = {name: keys for name, keys in sums.levels.items() if name in terms.modelled}
    levels, n = merge_spellings(own, rows.spellings()), len(rows)
    features = candidate_features(terms, levels, sums.moments, rows.gappy)
    weights = np.ones(n) if rows.weights is None else rows.weights
    weights = weights / np.average(weights, weights=rows.counts)
    mine = Moments.of_values(rows.values, features, rows.gappy, weights, rows.counts)
    theirs = sums.moments.select(features).with_mean_weight_one()
    readings = pair.big.readings, pair.small_readings
    design, notes = choose_design(terms, levels, readings, mine + theirs)
    mine, theirs = (in_design(moments, design, features) for moments in (mine, theirs))
    x, y = design.matrix(rows.values, n), rows.values[terms.response] - design.centre[-1]
    big, tie_break = _big_sample(pair, design, features), _tie_break(design, mine + theirs)
    offset = np.asarray(log_exposure(terms, rows.values)) if terms.exposure else None
    problem = Problem(
        x,
        y,
        weights,
        big,
        terms.intercept,
        design.to_raw,
        tie_break,
        family=terms.family,
        offset=offset,
        counts=rows.counts,
        clusters=rows.clusters,
    )
    return Samples(
        **vars(pair), design=design, problem=problem, moments=(mine, theirs), design_notes=notes
    )


def _big_sample(pair: Pair, design: Design, features: list[Feature]) -> BigSample:
    """Of a yes/no or count response, the working moments stand in for the data's."""
    big, sums = pair.big, pair.big.sums
    parts = [part.working or part.sums for part in pair.sources.values() or [big]]
    to_mean_one = big.rows / sums.moments.weight

    def factor(moments: Moments, by: float) -> Array:
        return working_factor(in_design(moments.reweighted(by), design, features), design)

    def joined(factors: list[Array]) -> Array:
        return within(factors) if pair.sources else factors[0]

    factors = [factor(part.moments, to_mean_one) for part in parts]
    found = BigSample(triangle(joined(factors)), big.rows)
    if pair.sources:
        rows = [part.rows for part in pair.sources.values()]
        own = own_fits(factors, rows, noise_known=not design.terms.family.estimates_dispersion)
        found = replace(found, sources=own)
    unevenness = sums.squared.weight * to_mean_one**2 / big.rows if sums.squared else 1.0
    found = replace(found, mean_square_weight=unevenness)
    if big.clusters:
        middle = cluster_factor(big, design, features)
        return replace(found, squared_factor=middle, clusters=big.clusters.dof + 1)
    squares = [part.squared for part in parts if part.squared]
    if not squares or unevenness < EVEN:
        return replace(found, mean_square_weight=1.0)
    squared = joined([factor(moments, to_mean_one**2) for moments in squares])
    return replace(found, squared_factor=squared[:, :-1])


def working_factor(moments: Moments, design: Design) -> Array:
    """F with F'F = [X Y]'W[X Y] in working units, from moments of the design's features."""
    root = np.sqrt(moments.weight)
    stack = np.vstack([root * (moments.mean - design.centre), moments.factor])
    stack /= np.append(design.scale, 1)
    if design.intercept:
        return np.column_stack([root * np.eye(len(stack))[0], stack])
    return stack


def _tie_break(design: Design, both: Moments) -> Array:
    """The variance of each term's effect over both samples, as a factor.

    It ignores the level, the columns' units, and which category is the baseline.
    """
    factor = both.factor[:, :-1] / design.scale
    metric = np.zeros((design.d, design.d))
    for group in design.blocks:
        block, at = triangle(factor[:, group]), np.array(group) + design.intercept
        metric[np.ix_(at[: len(block)], at)] = block
    return metric
