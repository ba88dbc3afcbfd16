"""Each group's sums of squares and products, in folds, gathered in one pass."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Array
from ..columns.labels import Labels
from ..columns.rows import Rows
from ..columns.terms import Feature, Terms
from ..errors import InputError, quote
from ..limits import GROUP_CELLS, GROUPS
from ..summaries.partial_summary import features_in, matrix_of
from .folds import FOLDS, case_weights, in_folds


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
        labels = rows.values[column]
        assert isinstance(labels, Labels)
        of_text, every_key = pd.factorize(np.array(labels.keys, dtype=object))
        groups, present = pd.factorize(of_text[labels.codes])
        check_size(column, len(present), len(features))
        rows, cells = in_folds(rows, groups, len(present))
        matrix = np.ones((len(features) + 1, len(rows)))
        matrix[1:] = matrix_of(rows, features).T
        shift = matrix[1:].mean(axis=1) if len(rows) else np.zeros(len(features))
        matrix[1:] -= shift[:, None]
        products = cells.products(matrix, case_weights(rows))
        squared = cells.sums(case_weights(rows, power=2))
        return cls(column, tuple(every_key[present]), tuple(features), shift, products, squared)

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
