"""Each group's sums of squares and products, in folds, gathered in one pass."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Array
from ..columns.labels import Labels
from ..columns.rows import Rows
from ..columns.terms import Feature, Terms, expand
from ..errors import InputError, quote
from ..limits import GROUP_CELLS, GROUPS
from ..summaries.partial_summary import features_in

FOLDS = 5


@dataclass(frozen=True)
class GroupSums:
    """`products` is [1, features − shift]'W[the same], as (groups, folds, terms, terms).

    The shift is near the features' means, which keeps the sums' digits.
    """

    column: str
    keys: tuple[str, ...]
    features: tuple[Feature, ...]
    shift: Array
    products: Array
    squared_weights: Array  # (groups, folds)

    @classmethod
    def collect(cls, terms: Terms, rows: Rows) -> "GroupSums":
        column, features = terms.group or "", features_in(terms, rows)
        labels, size = rows.values[column], len(rows)
        assert isinstance(labels, Labels)
        of_text, every_key = pd.factorize(np.array(labels.keys, dtype=object))
        groups, present = pd.factorize(of_text[labels.codes])
        check_size(column, len(present), len(features))
        cells = groups * FOLDS + _folds(groups)
        order = np.argsort(cells, kind="stable")
        filled, starts = np.unique(cells[order], return_index=True)
        values = {name: held[order] for name, held in rows.values.items()}
        matrix = np.ones((len(features) + 1, size))
        matrix[1:] = expand(values, features, size, dict.fromkeys(rows.gappy, 0.0)).T
        shift = matrix[1:].mean(axis=1) if size else np.zeros(len(features))
        matrix[1:] -= shift[:, None]
        weights = np.ones(size) if rows.weights is None else rows.weights[order]
        products = np.zeros((len(present) * FOLDS, len(matrix), len(matrix)))
        for index in range(len(matrix) if size else 0):
            sums = np.add.reduceat(matrix[index:] * (weights * matrix[index]), starts, axis=1).T
            products[filled, index, index:] = products[filled, index:, index] = sums
        squared = np.bincount(cells[order], weights**2, len(products)).reshape(-1, FOLDS)
        by_fold = products.reshape(len(present), FOLDS, len(matrix), len(matrix))
        return cls(column, tuple(every_key[present]), tuple(features), shift, by_fold, squared)

    def __add__(self, other: "GroupSums") -> "GroupSums":
        keys = tuple(dict.fromkeys(self.keys + other.keys))
        features = tuple(dict.fromkeys(self.features + other.features))
        check_size(self.column, len(keys), len(features))
        known = dict(zip(other.features, other.shift))
        known |= dict(zip(self.features, self.shift)) if self.keys else {}
        shift = np.array([known.get(feature, 0.0) for feature in features])
        products = np.zeros((len(keys), FOLDS, len(features) + 1, len(features) + 1))
        squared, place = np.zeros((len(keys), FOLDS)), {key: at for at, key in enumerate(keys)}
        for part in (self, other):
            change = np.zeros((len(part.features) + 1, len(features) + 1))
            change[0] = np.append(1, -shift)
            for row, (feature, own) in enumerate(zip(part.features, part.shift), start=1):
                change[[row, 0], 1 + features.index(feature)] += 1, own
            at = [place[key] for key in part.keys]
            same = part.features == features and (part.shift == shift).all()
            products[at] += part.products if same else change.T @ part.products @ change
            squared[at] += part.squared_weights
        return GroupSums(self.column, keys, features, shift, products, squared)


def _folds(groups: Array) -> Array:
    """At random, and as evenly as each group's size allows."""
    rng = np.random.default_rng(len(groups))
    shuffled, folds = rng.permutation(len(groups)), np.empty(len(groups), dtype=int)
    in_turn = shuffled[np.argsort(groups[shuffled], kind="stable")]
    folds[in_turn] = (np.arange(len(groups)) + rng.integers(FOLDS)) % FOLDS
    return folds


def check_size(column: str, groups: int, features: int) -> None:
    if groups > GROUPS:
        raise InputError(
            f"{quote(column)} has over {GROUPS:,} different values, the most groups that can be "
            "fitted. If it identifies rows, choose the column that groups them; or merge groups."
        )
    if groups * (features + 1) ** 2 > GROUP_CELLS:
        raise InputError(
            f"{groups:,} groups with {features} terms each are too many to hold. Choose at most "
            f"{int((GROUP_CELLS / groups) ** 0.5) - 1} terms, or merge groups."
        )
