"""The model's terms, and the numeric columns that they expand into."""

import itertools
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import InputError, quote
from ..families import LINEAR, Family, Option, family_taking, find_family
from ..files.cells import cell_text
from ..limits import COEFFICIENTS
from ..notes import Refusal, serious
from .labels import GAP, Labels
from .missing import EVERY_COLUMN, MissingCodes, missing_codes
from .reading import Column

# A factor is a numeric column, (name, None), or the indicator of a category or a gap, (name, key).
Factor = tuple[str, str | None]
Feature = tuple[Factor, ...]
Values = Mapping[str, Column]
# The options whose column says what a row stands for. Each applies in a sample that has it.
ROLES = ("weights", "frequency", "trials", "cluster")


@dataclass(frozen=True)
class Terms:
    response: str
    predictors: tuple[str, ...] | None = None  # None until the usable ones are known
    weights: str | None = None
    categories: tuple[str, ...] = ()
    logs: tuple[str, ...] = ()  # columns that stand in the model as their logarithm
    products: tuple[tuple[str, str], ...] = ()  # a square is a column times itself
    keep_gaps: bool = False
    missing: MissingCodes = ()
    baseline: tuple[tuple[str, str], ...] = ()  # (column, its reference category)
    intercept: bool = True
    family: Family = LINEAR
    event: str | None = None
    exposure: str | None = None
    frequency: str | None = None  # how many identical cases a row stands for
    trials: str | None = None  # the response then counts the events among these
    cluster: str | None = None
    group_columns: tuple[str, ...] = ()
    tabulated: bool = False  # the predictors only divide the rows, so no likelihood is maximised
    stands_in: bool = False  # the response is only a stand-in, which a few rows may have constant

    @classmethod
    def of(
        cls,
        response: str,
        predictors: Iterable[str] | None = None,
        *,
        weights: str | None = None,
        categories: Iterable[str] | None = (),
        logs: Iterable[str] | None = (),
        products: Iterable[Sequence[str]] | None = (),
        gaps: str = "drop",
        missing: object = None,
        baseline: Mapping[str, object] | None = None,
        intercept: bool = True,
        family: str = "linear",
        event: object = None,
        exposure: str | None = None,
        frequency: str | None = None,
        trials: str | None = None,
        cluster: str | None = None,
    ) -> "Terms":
        """Checks the user's arguments."""
        if not isinstance(gaps, str) or gaps not in ("drop", "keep"):
            raise InputError(f"gaps must be “drop” or “keep”; got {quote(gaps)}.")
        if baseline is not None and not isinstance(baseline, Mapping):
            raise InputError('Give baseline as columns and categories, such as {"region": "West"}.')
        kind = find_family(family)
        needs: dict[str, Option] = {"event": "event", "trials": "event", "exposure": "exposure"}
        for option, value in zip(needs, (event, trials, exposure)):
            if value is not None and not kind.takes(needs[option]):
                needed = family_taking(needs[option]).name
                raise Refusal(serious("needs_family", option=option, family=needed))
        given = zip(ROLES, (weights, frequency, trials, cluster))
        roles = {role: one_name(name, role) for role, name in given if name is not None}
        return cls(
            response=one_name(response, "response"),
            predictors=None if predictors is None else names(predictors),
            categories=names(categories),
            logs=names(logs),
            products=_pairs(products),
            keep_gaps=gaps == "keep",
            missing=missing_codes(missing),
            baseline=tuple((str(name), cell_text(key)) for name, key in (baseline or {}).items()),
            intercept=bool(intercept),
            family=kind,
            event=None if event is None else cell_text(event),
            exposure=None if exposure is None else one_name(exposure, "exposure"),
        ).with_roles(roles)

    @property
    def roles(self) -> dict[str, str]:
        """The column of each role that has one."""
        return {role: name for role in ROLES if (name := getattr(self, role)) is not None}

    def with_roles(self, roles: Mapping[str, str | None]) -> "Terms":
        """With these roles, and no others."""
        columns: dict[str, Any] = {role: roles.get(role) for role in ROLES}
        return replace(self, **columns)

    def grouped_by(self, given: object) -> "Terms":
        several = isinstance(given, Iterable) and not isinstance(given, str)
        if not (columns := names(given) if several else (one_name(given, "group"),)):
            raise InputError("Give group as the name of a column, or a list of such names.")
        return replace(self, group_columns=columns)

    @property
    def group(self) -> str | None:
        """The name under which the groups stand among the values."""
        return " / ".join(self.group_columns) or None

    def arguments(self) -> dict[str, Any]:
        """Those that `of` would make these terms from, less the ones at their defaults."""
        codes = {column: list(own) for column, own in self.missing}
        found: dict[str, Any] = {"response": self.response}
        if self.predictors is not None:
            found["predictors"] = list(self.predictors)
        options = {
            **self.roles,
            "categories": list(self.categories),
            "logs": list(self.logs),
            "products": list(self.products),
            "gaps": "keep" if self.keep_gaps else None,
            "missing": codes[EVERY_COLUMN] if list(codes) == [EVERY_COLUMN] else codes,
            "baseline": dict(self.baseline),
            "family": None if self.family is Terms.family else self.family.name,
            "event": self.event,
            "exposure": self.exposure,
        }
        found |= {name: value for name, value in options.items() if value}
        return found if self.intercept else found | {"intercept": False}

    def renamed(self, rename: Callable[[str], str]) -> "Terms":
        """The same terms under other spellings, each once. The roles are left as they are."""
        pairs = {frozenset(map(rename, pair)): tuple(map(rename, pair)) for pair in self.products}
        return replace(
            self,
            response=rename(self.response),
            predictors=None if self.predictors is None else names(map(rename, self.predictors)),
            categories=names(map(rename, self.categories)),
            logs=names(map(rename, self.logs)),
            products=tuple((left, right) for left, right in pairs.values()),
            baseline=tuple((rename(name), key) for name, key in self.baseline),
            exposure=self.exposure and rename(self.exposure),
            group_columns=names(map(rename, self.group_columns)),
        )

    def limited_to(self, predictors: Iterable[str]) -> "Terms":
        """With only these predictors, and the options that concern them."""
        kept = tuple(predictors)
        return replace(
            self,
            predictors=kept,
            categories=tuple(
                name for name in self.categories if name in (*kept, *self.group_columns)
            ),
            logs=tuple(name for name in self.logs if name in (self.response, *kept)),
            products=tuple(pair for pair in self.products if set(pair) <= set(kept)),
            baseline=tuple(pair for pair in self.baseline if pair[0] in kept),
        )

    @property
    def modelled(self) -> tuple[str, ...]:
        return (self.response, *(self.predictors or ()))

    @property
    def needed(self) -> tuple[str, ...]:
        """Every column that is read."""
        return names([*self.modelled, *self.reserved])

    @property
    def measured(self) -> tuple[str, ...]:
        """The columns that are read as numbers or categories, as a cluster is not."""
        return replace(self, cluster=None).needed

    @property
    def reserved(self) -> tuple[str, ...]:
        """The columns with a role of their own, which are no default predictors."""
        columns = (self.response, *self.roles.values(), self.exposure, *self.group_columns)
        return names(filter(None, columns))

    @property
    def mentioned(self) -> tuple[str, ...]:
        """The columns that an option names, and so are never left out by default."""
        paired = itertools.chain(*self.products)
        return names([*self.categories, *self.logs, *paired, *dict(self.baseline)])

    @property
    def outcome(self) -> Feature:
        return ((self.response, None),)

    def features(
        self, levels: Mapping[str, Sequence[str]], gappy: Collection[str] = ()
    ) -> list[Feature]:
        """One for each numeric predictor, listed category and column with gaps; then products."""

        def factors(name: str) -> list[Factor]:
            if name in levels:
                return [(name, key) for key in levels[name]]
            return [(name, None), (name, GAP)] if name in gappy else [(name, None)]

        found: list[Feature] = [(f,) for name in self.predictors or () for f in factors(name)]
        for left, right in self.products:
            if left == right:
                found.append(((left, None), (left, None)))
            else:
                found += itertools.product(factors(left), factors(right))
        return found

    def check_size(self, levels: Mapping[str, Sequence[str]]) -> None:
        size = 1 + len(self.features({name: keys[1:] for name, keys in levels.items()}))
        if size > COEFFICIENTS:
            widest = sorted(levels, key=lambda name: -len(levels[name]))
            costly = [name for name in widest if len(levels[name]) > 10] or widest[:1]
            kind = "too_many_categories" if costly else "too_wide"
            raise Refusal(serious(kind, size=size, limit=COEFFICIENTS, names=costly))

    def shown(self, name: str) -> str:
        return f"log({name})" if name in self.logs else name


def one_name(given: object, option: str) -> str:
    if not isinstance(given, str | int | np.integer):
        raise InputError(f"Give {option} as the name of one column.")
    return str(given)


def names(given: object) -> tuple[str, ...]:
    """One name or several, each once. None stands for none."""
    if given is None:
        return ()
    if isinstance(given, str) or not isinstance(given, Iterable):
        return (str(given),)
    return tuple(dict.fromkeys(map(str, given)))


def _pairs(given: object) -> tuple[tuple[str, str], ...]:
    if given is None:
        return ()
    pairs: list[Any] = list(given) if isinstance(given, Iterable) else [given]
    if any(not isinstance(pair, tuple | list) or len(pair) != 2 for pair in pairs):
        raise InputError('Give products as pairs of columns, such as [("age", "age")].')
    return tuple((str(left), str(right)) for left, right in pairs)


def log_exposure(terms: Terms, values: Values) -> Array | float:
    return 0.0 if terms.exposure is None else np.log(np.asarray(values[terms.exposure]))


def expand(
    values: Values, features: Sequence[Feature], rows: int, fills: Mapping[str, float] | None = None
) -> Array:
    """The design matrix, laid out column by column. `fills` stand in for numeric columns' gaps."""
    matrix = np.empty((rows, len(features)), order="F")
    for column, feature in zip(matrix.T, features):
        for place, (name, key) in enumerate(feature):
            held = values[name]
            if isinstance(held, Labels):
                factor = held.among({key or GAP})
            elif key == GAP:
                factor = np.isnan(held)
            elif fills and name in fills:
                factor = np.where(np.isnan(held), fills[name], held)
            else:
                factor = held
            column[:] = column * factor if place else factor
    return matrix
