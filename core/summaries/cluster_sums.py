"""Each cluster's sums of squares and products, in bounded memory, from rows in any order.

They give a cluster-robust covariance for any fit to these features. Where the clusters are too
many, they are pooled at random into blocks. Those are as independent as the clusters were, so the
covariance stays right, and only has fewer degrees of freedom.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..columns.clusters import KEY_BITS
from ..columns.rows import Rows
from ..columns.terms import Feature

FEWEST_BLOCKS, MOST_BLOCKS = 32, 2048
CELLS = 2_000_000  # of all the blocks' products, unless that leaves too few blocks
COUNTED = 50_000  # clusters; a greater number is estimated, to about 0.5%


@dataclass(frozen=True, eq=False)
class ClusterSums:
    features: tuple[Feature, ...]
    shift: Array  # near the features' means, which keeps the sums' digits
    blocks: Array  # each one's key: its cluster's, or the remainder that its clusters share
    products: Array  # [1, features − shift]'W[the same], for each block
    least_keys: Array  # of the clusters, rising

    @classmethod
    def of(
        cls, features: Sequence[Feature], matrix: Array, weights: Array, rows: Rows
    ) -> "ClusterSums":
        """`matrix` has the features of these rows, and `weights` are those of one case."""
        assert rows.clusters is not None
        least_keys = np.unique(rows.clusters)[: COUNTED + 1]
        keys = _block_keys(rows.clusters, len(least_keys), len(features))
        order = np.argsort(keys)
        blocks, starts = np.unique(keys[order], return_index=True)
        shift = matrix.sum(axis=0) / max(len(matrix), 1)
        root = np.sqrt(weights if rows.counts is None else weights * rows.counts)
        weighted = (np.column_stack([np.ones(len(matrix)), matrix - shift]) * root[:, None])[order]
        products = np.empty((len(blocks), len(features) + 1, len(features) + 1))
        for product, part in zip(products, np.split(weighted, starts[1:])):
            product[:] = part.T @ part
        return cls(tuple(features), shift, blocks, products, least_keys)

    @property
    def counted_exactly(self) -> bool:
        return len(self.least_keys) <= COUNTED

    @property
    def count(self) -> int:
        """Keys are spread evenly, so how closely the least ones lie tells how many there are."""
        if self.counted_exactly:
            return len(self.least_keys)
        return round(COUNTED * max(2**KEY_BITS / int(self.least_keys[-1]), 1))

    @property
    def dof(self) -> int:
        return len(self.blocks) - 1

    def __add__(self, other: "ClusterSums") -> "ClusterSums":
        if not len(self.blocks) or not len(other.blocks):
            return self if len(self.blocks) else other
        features = tuple(dict.fromkeys(self.features + other.features))
        known = dict(zip(other.features, other.shift)) | dict(zip(self.features, self.shift))
        shift = np.array([known[feature] for feature in features])
        least_keys = np.union1d(self.least_keys, other.least_keys)[: COUNTED + 1]
        keys = _block_keys(np.append(self.blocks, other.blocks), len(least_keys), len(features))
        blocks, at = np.unique(keys, return_inverse=True)
        products = np.zeros((len(blocks), len(features) + 1, len(features) + 1))
        parts = (*self.about(features, shift), *other.about(features, shift))
        for block, product in zip(at, parts):
            products[block] += product
        return ClusterSums(features, shift, blocks, products, least_keys)

    def about(self, features: Sequence[Feature], shift: Array) -> Array:
        """The products of these features about this shift. One that is absent here is 0."""
        place = {feature: 1 + index for index, feature in enumerate(features)}
        change = np.zeros((len(self.features) + 1, len(features) + 1))
        change[0] = np.append(1, -shift)
        for row, (feature, own) in enumerate(zip(self.features, self.shift), start=1):
            change[0, place[feature]] += own
            change[row, place[feature]] = 1
        return np.asarray(change.T @ self.products @ change)


def _block_keys(keys: Array, clusters: int, features: int) -> Array:
    """The limit is a power of two, so blocks pool further just as their clusters would have."""
    most = MOST_BLOCKS
    while most > FEWEST_BLOCKS and most * (features + 1) ** 2 > CELLS:
        most //= 2
    return keys if clusters <= most else keys % most
