"""The model's terms, and the numeric columns that they expand into."""

import itertools
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array
from ..errors import InputError, quote
from ..files.cells import Labels
from ..limits import COEFFICIENTS

# A factor is a numeric column, (name, None), or the indicator of a category, (name, key).
Factor = tuple[str, str | None]
Feature = tuple[Factor, ...]
Values = Mapping[str, Array | Labels]


@dataclass(frozen=True)
class Terms:
    response: str
    predictors: tuple[str, ...] | None = None  # None until the usable ones are known
    weights: str | None = None
    categories: tuple[str, ...] = ()
    logs: tuple[str, ...] = ()  # columns that stand in the model as their logarithm
    products: tuple[tuple[str, str], ...] = ()  # a square is a column times itself

    @classmethod
    def of(
        cls,
        response: str,
        predictors: Iterable[str] | None,
        weights: str | None,
        categories: Iterable[str],
        logs: Iterable[str],
        products: Iterable[Sequence[str]],
    ) -> "Terms":
        pairs = list(products)
        if any(not isinstance(pair, tuple | list) or len(pair) != 2 for pair in pairs):
            raise InputError('Give products as pairs of columns, such as [("age", "age")].')
        for option, name in (("response", response), ("weights", weights or "")):
            if not isinstance(name, str | int):
                raise InputError(f"Give {option} as the name of one column.")
        return cls(
            str(response),
            None if predictors is None else names(predictors),
            None if weights is None else str(weights),
            names(categories),
            names(logs),
            tuple((str(left), str(right)) for left, right in pairs),
        )

    def renamed(self, rename: Callable[[str], str]) -> "Terms":
        """The same terms under other spellings, each once. The weights are left as they are."""
        pairs = {frozenset(map(rename, pair)): tuple(map(rename, pair)) for pair in self.products}
        return replace(
            self,
            response=rename(self.response),
            predictors=None if self.predictors is None else names(map(rename, self.predictors)),
            categories=names(map(rename, self.categories)),
            logs=names(map(rename, self.logs)),
            products=tuple((left, right) for left, right in pairs.values()),
        )

    @property
    def modelled(self) -> tuple[str, ...]:
        return (self.response, *(self.predictors or ()))

    @property
    def mentioned(self) -> tuple[str, ...]:
        """The columns that an option names, and so are never left out by default."""
        return names([*self.categories, *self.logs, *itertools.chain(*self.products)])

    def features(self, levels: Mapping[str, Sequence[str]]) -> list[Feature]:
        """One feature for each numeric predictor and listed category, and for their products."""

        def factors(name: str) -> list[Factor]:
            return [(name, key) for key in levels[name]] if name in levels else [(name, None)]

        found: list[Feature] = [(f,) for name in self.predictors or () for f in factors(name)]
        for left, right in self.products:
            found += itertools.product(factors(left), factors(right))
        return found

    def check_size(self, levels: Mapping[str, Sequence[str]]) -> None:
        size = 1 + len(self.features({name: keys[1:] for name, keys in levels.items()}))
        if size > COEFFICIENTS:
            widest = max(levels, key=lambda name: len(levels[name]), default=None)
            cure = f", or merge categories of {quote(widest)}" if widest else ""
            raise InputError(
                f"The model would have {size:,} coefficients, and the limit is {COEFFICIENTS}. "
                f"Choose fewer predictors{cure}."
            )

    def shown(self, name: str) -> str:
        return f"log({name})" if name in self.logs else name


def names(given: object, option: str = "") -> tuple[str, ...]:
    """One name or several, each once. None stands for none."""
    if given is None:
        return ()
    if isinstance(given, str) or not isinstance(given, Iterable):
        return (str(given),)
    return tuple(dict.fromkeys(map(str, given)))


def expand(values: Values, features: Sequence[Feature], rows: int) -> Array:
    """The design matrix, laid out column by column."""
    matrix = np.empty((rows, len(features)), order="F")
    for column, feature in zip(matrix.T, features):
        for place, (name, key) in enumerate(feature):
            held = values[name]
            factor = held.among({key or ""}) if isinstance(held, Labels) else held
            column[:] = column * factor if place else factor
    return matrix
