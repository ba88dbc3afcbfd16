"""The design matrix in working units: centred and scaled on both samples, and of full rank."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..caching import cached
from ..errors import InputError, listing, quote
from .labels import GAP, Spellings, in_order, label
from .matching import Expected, match_keys
from .names import category_key, look_up, require
from .terms import Feature, Terms, Values, expand

INTERCEPT = "Intercept"


@dataclass(frozen=True)
class Design:
    terms: Terms
    columns: dict[str, Expected]  # the predictors, over both samples
    fills: dict[str, float]  # what stands in for a numeric predictor's gaps, if they are kept
    intercept: bool
    features: list[Feature]
    centre: Array  # of each feature, and last of the response
    scale: Array  # of each feature
    aliased: tuple[Feature, ...] = ()  # whose coefficients depend on which category was dropped

    @cached
    def levels(self) -> dict[str, Spellings]:
        return {name: how.levels for name, how in self.columns.items() if how.levels is not None}

    @cached
    def names(self) -> list[str]:
        """Of the coefficients, the intercept's first."""
        plain = [feature_name(feature, self.terms, self.levels) for feature in self.features]
        names, seen = [], Counter[str]()
        for name in [INTERCEPT, *plain] if self.intercept else plain:
            seen[name] += 1
            names.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
        return names

    @property
    def d(self) -> int:
        return len(self.names)

    def matrix(self, values: Values, rows: int) -> Array:
        slopes = (expand(values, self.features, rows, self.fills) - self.centre[:-1]) / self.scale
        return np.column_stack([np.ones((rows, int(self.intercept))), slopes])

    @cached
    def to_raw(self) -> Array:
        """Turns working coefficients into the data's units, apart from the response's centre."""
        if not self.intercept:
            return np.diag(1 / self.scale)
        matrix = np.diag(np.append(1, 1 / self.scale))
        matrix[0, 1:] = -self.centre[:-1] / self.scale
        return matrix

    @cached
    def offset(self) -> Array:
        return np.eye(self.d)[0] * self.centre[-1]

    def raw(self, coef: Array) -> Array:
        return coef @ self.to_raw.T + self.offset

    @cached
    def blocks(self) -> list[list[int]]:
        """The features of each term. A product with categories joins its columns' own, since
        another baseline mixes those."""
        joined = {name: frozenset([name]) for name in self.columns}
        for pair in self.terms.products:
            if self.levels.keys() & set(pair):
                both = joined[pair[0]] | joined[pair[1]]
                joined |= dict.fromkeys(both, both)
        found: dict[object, list[int]] = {}
        for index, feature in enumerate(self.features):
            names = tuple(name for name, _ in feature)
            found.setdefault(joined[names[0]] if len(joined[names[0]]) > 1 else names, []).append(
                index
            )
        return list(found.values())

    def places_of(self, column: str) -> list[int]:
        """The coefficients of this column alone."""
        own = [[name for name, _ in feature] == [column] for feature in self.features]
        return (np.flatnonzero(own) + self.intercept).tolist()

    def place_of(self, term: object) -> int:
        """Of one coefficient, named as a term or by a column that has only the one."""
        places = self.positions([str(term)], "chosen")
        if len(places) != 1:
            own = [self.names[place] for place in places] or self.names
            raise InputError(f"{quote(term)} is not one term. Choose from {listing(own, 20)}.")
        return places[0]

    def terms_of(self, column: str) -> list[str]:
        """The names of this predictor's own coefficients."""
        places = self.places_of(require(column, self.terms.predictors or (), "the model"))
        if not places:
            raise InputError(
                f"{quote(column)} has no effect of its own here: it is constant, or follows from "
                "the other predictors. Take those off, or choose another."
            )
        return [self.names[place] for place in places]

    def positions(self, wanted: Collection[str], option: str) -> tuple[int, ...]:
        """The coefficients that these names mean. A categorical column means all of its own."""
        if not wanted:
            return ()
        found = {name: [index] for index, name in enumerate(self.names)}
        for column in self.terms.predictors or ():
            found.setdefault(column, self.places_of(column))
        chosen = set()
        for name in wanted:
            if (term := look_up(name, found, "the model")) is None:
                raise InputError(
                    f"The {option} term {quote(name)} is not in the model. "
                    f"Choose from {listing(self.names, 20)}."
                )
            chosen.update(found[term])
        return tuple(sorted(chosen))


def candidates(
    terms: Terms, levels: Mapping[str, Spellings], gappy: Collection[str], intercept: bool
) -> list[Feature]:
    """A column's first category is its baseline. With no intercept, the first column has none."""
    ordered = {name: in_order(keys) for name, keys in levels.items()}
    for name, wanted in terms.baseline:
        key = baseline_key(name, wanted, levels)
        ordered[name] = [key, *(other for other in ordered[name] if other != key)]
    terms.check_size(ordered)
    features = terms.features({name: keys[1:] for name, keys in ordered.items()}, gappy)
    first = next((name for name in terms.modelled if name in ordered), None)
    if first is not None and not intercept:
        at = next((i for i, feature in enumerate(features) if feature[0][0] == first), 0)
        features.insert(at, ((first, ordered[first][0]),))
    return features


def baseline_key(column: str, wanted: str, levels: Mapping[str, Spellings]) -> str:
    if column not in levels:
        raise InputError(
            f"{quote(column)} holds numbers, so it has no baseline. Name it as a category too."
        )
    own = levels[column]
    shown = {label(own[key]): key for key in in_order(own)}
    if wanted in shown:
        return shown[wanted]
    key = match_keys({category_key(wanted): wanted}, own, "loose")[category_key(wanted)]
    if key not in own:
        raise InputError(
            f"{quote(column)} has no category {quote(wanted)} to be its baseline. "
            f"Choose from {listing(shown, 20)}."
        )
    return key


def feature_name(feature: Feature, terms: Terms, levels: Mapping[str, Spellings]) -> str:
    parts = []
    for name, key in feature:
        if key is None:
            parts.append(terms.shown(name))
        else:
            parts.append(f"{name}[{'missing' if key == GAP else label(levels[name][key])}]")
    return f"{parts[0]}²" if len(parts) == 2 and parts[0] == parts[1] else " × ".join(parts)
