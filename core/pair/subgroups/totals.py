"""What one sample's rows add up to in each subgroup. Those of consecutive chunks add."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...arrays import Array
from ...columns.rows import Rows
from ...columns.terms import Feature, Terms
from ...errors import InputError, listing
from ...limits import SUBGROUPS
from ...summaries.contents import Contents
from ...summaries.moments import Moments
from .cuts import Categories, Cut, Key

Subgroup = tuple[Key, ...]


@dataclass(frozen=True)
class Seen:
    """One sample, with an entry for each subgroup. Where it has no row, all are 0."""

    cases: Array
    mean: Array  # for each unit of any exposure
    size: Array  # the effective cases, or exposure: the mean's variance is a row's ÷ this
    scatter: Array  # about `dof` times a row's variance
    dof: Array

    @property
    def present(self) -> Array:
        return self.cases > 0

    @property
    def row_size(self) -> float:
        """A typical row's exposure."""
        return float(self.size.sum() / (self.dof + self.present).sum())


@dataclass(frozen=True)
class SubgroupTotals:
    """With weights w, exposures e and responses y: the cases, Σwe, Σw²e, Σwy, Σwy²/e and Σw.

    The responses are taken less `centre`, which keeps their squares' digits.
    """

    sums: dict[Subgroup, Array]
    centre: float

    def __add__(self, other: "SubgroupTotals") -> "SubgroupTotals":
        sums = dict(self.sums)
        for key, own in other.sums.items():
            sums[key] = sums.get(key, 0) + own
        return SubgroupTotals(sums, self.centre)

    def with_mean_weight_one(self) -> "SubgroupTotals":
        whole = np.sum(list(self.sums.values()), axis=0)
        by = (whole[0] / whole[5]) ** np.array([0, 1, 2, 1, 1, 1])
        return SubgroupTotals({key: own * by for key, own in self.sums.items()}, self.centre)

    def seen(self, subgroups: Sequence[Subgroup]) -> Seen:
        table = np.array([self.sums.get(key, np.zeros(6)) for key in subgroups])
        cases, weight, squared, total, squares, mass = table.T
        present = cases > 0
        safe, squared, mass = (np.where(present, own, 1) for own in (weight, squared, mass))
        size, spread = weight**2 / squared, np.maximum(squares - total**2 / safe, 0) / mass
        rows = size * mass / safe  # effective, and with no exposure
        spread[spread < 1e-14 * squares / mass] = 0
        mean = np.where(present, total / safe + self.centre, 0)
        return Seen(cases, mean, size, spread * rows, np.maximum(rows - 1, 0))


def check_number(subgroups: int, by: Sequence[str]) -> None:
    if subgroups > SUBGROUPS:
        raise InputError(
            f"{listing(by)} make {subgroups:,} subgroups or more, and the limit is {SUBGROUPS}. "
            "Choose fewer columns, or merge some of their categories."
        )


def divide(cuts: Sequence[Cut], terms: Terms, rows: Rows) -> tuple[Array, list[Subgroup]]:
    """Each row's place in a list of the subgroups that occur."""
    codes, subgroups = np.zeros(len(rows), int), [tuple[Key, ...]()]
    for cut, column in zip(cuts, terms.modelled[1:], strict=True):
        own, keys = cut.divide(rows.values[column])
        place = {key: at for at, key in enumerate(keys)}  # two spellings may share a key
        same = np.array([place[key] for key in keys], int)[own]
        found, codes = np.unique(codes * len(keys) + same, return_inverse=True)
        check_number(len(found), terms.modelled[1:])
        subgroups = [(*subgroups[code // len(keys)], keys[code % len(keys)]) for code in found]
    return codes, subgroups


def parts_of(terms: Terms, rows: Rows) -> tuple[Array, Array, Array, Array]:
    """Each row's cases, the weight and the exposure of one of them, and its response."""
    ones = np.ones(len(rows))
    counts, weights = (ones if own is None else own for own in (rows.counts, rows.weights))
    exposure = np.asarray(rows.values[terms.exposure]) if terms.exposure else ones
    return counts, weights, exposure, np.asarray(rows.values[terms.response])


def of_rows(cuts: Sequence[Cut], centre: float, terms: Terms, rows: Rows) -> SubgroupTotals:
    codes, subgroups = divide(cuts, terms, rows)
    counts, w, e, y = parts_of(terms, rows)
    y = y - centre * e
    parts = (1, w * e, w**2 * e, w * y, w * y**2 / e, w)
    sums = np.array([np.bincount(codes, counts * part, len(subgroups)) for part in parts])
    return SubgroupTotals(dict(zip(subgroups, sums.T)), centre)


def of_summary(
    cuts: Sequence[Cut], centre: float, by: Sequence[str], big: Contents
) -> SubgroupTotals:
    """A subgroup's indicator has to be a sum of the summary's terms. All get the common noise."""
    moments, sums = big.sums.moments, {}
    each = [_indicators(cut, name, big) for cut, name in zip(cuts, by)]
    crossed = len(by) == 1 or set(by) in map(set, big.terms.products)
    if not all(each) or not crossed or big.terms.exposure:
        raise InputError(
            f"The summary of {big.source} does not hold the subgroups of {listing(by)}. A summary "
            "serves for one column of categories or of 0 and 1, or for two with their product, "
            "and with no exposure. Summarize the data again that way, or give its rows."
        )
    for levels in itertools.product(*(own.items() for own in each)):
        terms: dict[Feature, float] = {}
        for chosen in itertools.product(*(parts.items() for _, parts in levels)):
            feature = sum((factor for factor, _ in chosen), ())
            feature = feature if feature in moments.features else feature[::-1]
            terms[feature] = float(np.prod([size for _, size in chosen]))
        weight, total = _within(moments, terms)
        if weight > 1e-9 * moments.weight:
            squared = _within(big.sums.squared, terms)[0] if big.sums.squared else weight
            total = (
                total if abs(total) > 1e-9 * weight * moments.spread[-1] else 0
            ) - centre * weight
            cases = max(round(weight * big.rows / moments.weight), 1)
            key = tuple(key for key, _ in levels)
            sums[key] = np.array([cases, weight, squared, total, total**2 / weight, weight])
    squares = moments.weight * (moments.spread[-1] ** 2 + (moments.mean[-1] - centre) ** 2)
    noise = max(squares - sum(own[4] for own in sums.values()), 0) / moments.weight
    for own in sums.values():
        own[4] += noise * own[1]
    return SubgroupTotals(sums, centre)


def _indicators(cut: Cut, name: str, big: Contents) -> dict[Key, dict[Feature, float]]:
    """Each level's indicator, as a sum of features in which () is 1. Empty if there is none."""
    if isinstance(cut, Categories):
        return {key: {((name, key),): 1.0} for key in big.sums.levels[name]}
    own: Feature = ((name, None),)
    moments = big.sums.moments.select([own])
    is_flag = np.isclose(moments.spread[0] ** 2, moments.mean[0] * (1 - moments.mean[0]))
    if moments.low[0] < 0 or moments.high[0] > 1 or not is_flag or name in big.terms.logs:
        return {}
    if ((name, ""),) in big.sums.moments.features:  # its gaps count as 0
        return {}
    return {0.0: {(): 1.0, own: -1.0}, 1.0: {own: 1.0}}


def _within(moments: Moments, indicator: dict[Feature, float]) -> tuple[float, float]:
    """The weight of the rows that it marks, and their total response."""
    features = [feature for feature in indicator if feature]
    own = moments.select([*features, moments.features[-1]])
    sizes = np.array([indicator[feature] for feature in features])
    weight = own.weight * (indicator.get((), 0) + own.mean[:-1] @ sizes)
    return weight, weight * own.mean[-1] + (own.factor[:, :-1] @ sizes) @ own.factor[:, -1]
