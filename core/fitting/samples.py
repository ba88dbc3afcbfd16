"""Both samples in working units. Once this is built, the big sample is never read again."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array, triangle
from ..columns.design import Design, build, candidates
from ..columns.table import Table
from ..columns.terms import Terms, expand
from ..files.source import Progress
from ..solvers.joint_basis import BigSample
from ..solvers.problem import Problem
from ..summaries.moments import Moments
from ..summaries.summary import merge_spellings
from .align import Pair, pair_up


@dataclass(frozen=True, eq=False)
class Samples:
    pair: Pair
    design: Design
    problem: Problem
    moments: tuple[Moments, Moments]  # of each sample, in the data's units
    notes: list[str]

    @property
    def small_rows(self) -> Array:
        return np.flatnonzero(self.pair.small.kept)

    @property
    def big_rows(self) -> tuple[Array, Array]:
        """Rows spread over the big sample, in working units. A saved summary has none."""
        design, response = self.design, self.design.terms.response
        parts, own = self.pair.glimpse.spread, self.problem
        x = [design.matrix(part, len(part[response])) for part in parts]
        y = [np.asarray(part[response]) - design.centre[-1] for part in parts]
        step = max(len(parts), 1)
        return np.vstack([own.x[:0], *x])[::step], np.concatenate([own.y[:0], *y])[::step]


def _tie_break(design: Design, both: Moments) -> Array:
    """The variance of each term's effect over both samples, as a factor.

    It ignores the level, the columns' units, and which category is the baseline.
    """
    factor = both.factor[:, :-1] / design.scale
    metric = np.zeros((design.d, design.d))
    groups: dict[tuple[str, ...], list[int]] = {}
    for index, feature in enumerate(design.features):
        groups.setdefault(tuple(name for name, _ in feature), []).append(index)
    for group in groups.values():
        block, at = triangle(factor[:, group]), np.array(group) + design.intercept
        metric[np.ix_(at[: len(block)], at)] = block
    return metric


def prepare(
    small: Table, big: object, terms: Terms, intercept: bool, progress: Progress | None = None
) -> Samples:
    pair = pair_up(small, big, terms, progress)
    terms, rows, notes = pair.terms, pair.small, list(pair.notes)
    own = {name: keys for name, keys in pair.big.levels.items() if name in terms.modelled}
    levels = merge_spellings(own, rows.spellings())
    response = ((terms.response, None),)
    features = [*candidates(terms, levels, intercept), response]
    n, whole = len(rows), pair.big.moments.select(features)
    weights = np.ones(n) if rows.weights is None else rows.weights / rows.weights.mean()
    stretch = np.sqrt(whole.rows / whole.weight)
    both = (
        Moments.of(features, expand(rows.values, features, n), weights),
        replace(whole, weight=whole.rows, factor=whole.factor * stretch),
    )
    design = build(terms, levels, both[0] + both[1], intercept, notes)
    mine, theirs = (moments.select([*design.features, response]) for moments in both)
    root = np.sqrt(theirs.rows)
    stack = np.vstack([root * (theirs.mean - design.centre), theirs.factor])
    stack /= np.append(design.scale, 1)
    if intercept:
        stack = np.column_stack([root * np.eye(len(stack))[0], stack])
    x, y = design.matrix(rows.values, n), rows.values[terms.response] - design.centre[-1]
    big_sample = BigSample(triangle(stack), theirs.rows)
    tie_break = _tie_break(design, mine + theirs)
    problem = Problem(x, y, weights, big_sample, intercept, design.to_raw, tie_break)
    return Samples(pair, design, problem, (mine, theirs), notes)
