"""The design matrix in working units: centred and scaled on both samples, and of full rank."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..caching import cached
from ..errors import InputError, count, listing, quote
from ..files.cells import Labels
from ..summaries.moments import Moments
from .matching import label, read_as
from .names import look_up, require
from .rows import Spellings, complete_rows
from .table import Table, carried_notes
from .terms import Feature, Terms, Values, expand

INTERCEPT = "Intercept"
COLLINEAR = 1e-8  # a column is redundant when less than this share of it is its own


@dataclass(frozen=True)
class Design:
    terms: Terms
    levels: dict[str, Spellings]
    intercept: bool
    features: list[Feature]
    names: list[str]  # of the coefficients, the intercept's first
    centre: Array  # of each feature, and last of the response
    scale: Array  # of each feature

    @property
    def d(self) -> int:
        return len(self.names)

    def matrix(self, values: Values, rows: int) -> Array:
        slopes = (expand(values, self.features, rows) - self.centre[:-1]) / self.scale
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

    def positions(self, wanted: Iterable[str], option: str) -> tuple[int, ...]:
        """The coefficients that these names mean. A categorical column means all of its own."""
        first = int(self.intercept)
        found = {name: [index] for index, name in enumerate(self.names)}
        for column in self.terms.predictors or ():
            own = [i + first for i, f in enumerate(self.features) if [c for c, _ in f] == [column]]
            found.setdefault(column, own)
        chosen = set()
        for name in wanted:
            if (term := look_up(name, found, "the model")) is None:
                raise InputError(
                    f"The {option} term {quote(name)} is not in the model. "
                    f"Choose from {listing(self.names, 20)}."
                )
            chosen.update(found[term])
        return tuple(sorted(chosen))

    def encode(self, table: Table, *, strict: bool = False) -> tuple[Array, Array, list[str]]:
        """New rows in working units, a flag for those that are complete, and what to tell the user.

        A category that neither sample has is given the samples' average effect.
        """
        place = {name: require(name, table.cells, table.name) for name in self.terms.modelled[1:]}
        said = carried_notes(table.source, place.values())
        chunk = {name: table.cells[column] for name, column in place.items()}
        values = {name: read_as(table, c, self.levels.get(name), []) for name, c in place.items()}
        rows = complete_rows(chunk, values, self.terms, table.name, len(table.frame), strict=strict)
        problems = rows.dropped.notes("Could not use")
        problems += [note for note in said if "ambiguous" in note or "no number" in note]
        matrix = self.matrix(rows.values, len(rows))
        for name, held in rows.values.items():
            if isinstance(held, Labels) and (new := ~held.among(set(self.levels[name]))).any():
                self._use_average(name, rows.values, new, matrix)
                unseen = dict.fromkeys(held.texts[code] for code in held.codes[new])
                problems.append(
                    f"Neither sample has {listing(unseen)} in {quote(name)}, so "
                    f"{count(int(new.sum()), 'row')} got that column's average effect."
                )
        return matrix, rows.kept, problems

    def _use_average(self, column: str, values: Values, new: Array, matrix: Array) -> None:
        """In the `new` rows, put each category's share in place of its indicator."""
        counts = {key: spellings.total() for key, spellings in self.levels[column].items()}
        for index, feature in enumerate(self.features):
            if key := dict(feature).get(column):
                share: Array | float = counts[key] / sum(counts.values())
                if others := tuple(factor for factor in feature if factor[0] != column):
                    share = share * expand(values, [others], len(new))[new, 0]
                working = (share - self.centre[index]) / self.scale[index]
                matrix[new, index + self.intercept] = working


def _natural(key: str) -> tuple[float, str]:
    try:
        number = float(key)
    except ValueError:
        number = np.inf
    return (number if np.isfinite(number) else np.inf), key


def candidates(terms: Terms, levels: dict[str, Spellings], intercept: bool) -> list[Feature]:
    """A column's first category is its baseline. With no intercept, the first column has none."""
    ordered = {name: sorted(keys, key=_natural) for name, keys in levels.items()}
    terms.check_size(ordered)
    features = terms.features({name: keys[1:] for name, keys in ordered.items()})
    first = next((name for name in terms.modelled if name in ordered), None)
    if first is not None and not intercept:
        at = next((i for i, feature in enumerate(features) if feature[0][0] == first), 0)
        features.insert(at, ((first, ordered[first][0]),))
    return features


def feature_name(feature: Feature, terms: Terms, levels: dict[str, Spellings]) -> str:
    parts = [
        terms.shown(name) if key is None else f"{name}[{label(levels[name][key])}]"
        for name, key in feature
    ]
    return f"{parts[0]}²" if len(parts) == 2 and parts[0] == parts[1] else " × ".join(parts)


def build(
    terms: Terms, levels: dict[str, Spellings], pooled: Moments, intercept: bool, notes: list[str]
) -> Design:
    """`pooled` holds the candidate features of both samples, and last the response."""
    centre = pooled.mean * intercept
    columns = np.vstack([pooled.factor, np.sqrt(pooled.weight) * (pooled.mean - centre)])[:, :-1]
    length = np.linalg.norm(columns, axis=0)
    basis = np.empty((len(columns), 0))
    kept, constant, redundant = [], [], []
    for index, feature in enumerate(pooled.features[:-1]):
        name = feature_name(feature, terms, levels)
        if length[index] <= 1e-14 * np.sqrt(pooled.weight) * abs(pooled.mean[index]):
            constant.append(name)
            continue
        own = columns[:, index] / length[index]
        for _ in range(2):  # the second round removes the first one's rounding error
            own = own - basis @ (basis.T @ own)
        if (size := np.linalg.norm(own)) < COLLINEAR:
            redundant.append(name)
            continue
        basis = np.column_stack([basis, own / size])
        kept.append(index)
    constant += [name for name, keys in levels.items() if len(keys) == 1 and intercept]
    if constant:
        notes.append(f"Left out {listing(constant, 30)}: constant in both samples.")
    if redundant:
        notes.append(f"Left out {listing(redundant, 30)}: collinear with earlier predictors.")
    if not kept and not intercept:
        raise InputError("With no intercept, the model needs a predictor. Add one, or keep it.")
    features = [pooled.features[index] for index in kept]
    names, seen = [], Counter[str]()
    for name in [INTERCEPT] * intercept + [feature_name(f, terms, levels) for f in features]:
        seen[name] += 1
        names.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    scale = length[kept] / np.sqrt(pooled.weight)
    return Design(terms, levels, intercept, features, names, centre[[*kept, -1]], scale)
