"""Both samples in working units. Once this is built, the big sample is never read again."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array
from ..caching import cached
from ..data.moments import Moments, triangle
from ..data.source import Progress
from ..data.summary import merge_spellings
from ..data.table import Table
from ..data.terms import Terms, expand
from .design import Design, build, candidates
from .pairing import Pair, pair_up
from .separate import Separate


@dataclass(frozen=True, eq=False)
class Samples:
    pair: Pair
    design: Design
    x: Array  # the small sample, unweighted
    y: Array
    weights: Array  # with mean 1
    big: Array  # a triangular factor of the big sample's [X Y]
    moments: tuple[Moments, Moments]  # of each sample, in the data's units
    notes: list[str]

    @property
    def N(self) -> int:
        return self.pair.big.N

    @cached
    def separate(self) -> Separate:
        root = np.sqrt(self.weights)
        x, y = self.x * root[:, None], self.y * root
        return Separate(x, y, self.big, self.N, self.design.intercept)

    def subset(self, rows: Array) -> "Samples":
        return replace(self, x=self.x[rows], y=self.y[rows], weights=self.weights[rows])

    def folds(self, size: int | None, seed: int) -> list[Array]:
        """Row numbers of each fold. Rows are ranked first, so their order in the file is moot."""
        n = len(self.y)
        ranked = np.lexsort([np.round(np.linalg.norm(self.x, axis=1), 9), self.y])
        return np.array_split(ranked[np.random.default_rng(seed).permutation(n)], min(size or n, n))

    @cached
    def tie_break(self) -> Array:
        """Of the γ that fit equally well, the one that makes ‖tie_break·γ‖ least is taken.

        That is the variance of each term's effect over both samples, so it ignores the level, the
        columns' units, and which category is the baseline.
        """
        design = self.design
        factor = (self.moments[0] + self.moments[1]).factor[:, :-1] / design.scale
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
    return Samples(pair, design, x, y, weights, triangle(stack), (mine, theirs), notes)
