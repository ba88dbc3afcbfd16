"""What a summary holds, and how two of them add up."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from ..columns.labels import label
from ..columns.matching import match_keys
from ..columns.names import YES, answer_key, look_up
from ..columns.reading import Reading
from ..columns.terms import Feature, Terms
from ..errors import InputError, listing, quote
from ..notes import Note, info, warning
from .cluster_sums import ClusterSums
from .likelihood import Working
from .moments import Moments
from .partial_summary import Sums

FEWEST_ALIKE = 30
Summed = TypeVar("Summed", Moments, ClusterSums)
Held = TypeVar("Held", Sums, Working)


class Unlike(InputError):
    """Two summaries that cannot be added. The `reason` is a clause."""

    def __init__(self, reason: str, cure: str) -> None:
        super().__init__(reason, cure)
        self.reason, self.cure = reason, cure

    def __str__(self) -> str:
        return f"Cannot add these summaries: {self.reason}. {self.cure}"


@dataclass(frozen=True, eq=False)
class Contents:
    terms: Terms
    readings: dict[str, Reading]
    sums: Sums
    size: int  # rows read, usable or not
    costly: tuple[str, ...]  # the columns to which rows were lost
    notes: tuple[Note, ...]
    source: str
    working: Working | None = None  # of a yes/no or count response

    @property
    def rows(self) -> int:
        return self.sums.moments.rows

    @property
    def clusters(self) -> ClusterSums | None:
        return (self.working or self.sums).clusters

    def is_copy_of(self, other: "Contents") -> bool:
        """In any order of the rows. Few rows may well have the same sums by chance."""
        mine, theirs = self.sums.moments, other.sums.moments
        if (
            mine.rows != theirs.rows
            or mine.rows < FEWEST_ALIKE
            or set(mine.features) != set(theirs.features)
        ):
            return False
        theirs = theirs.select(mine.features)
        sums = [
            np.append(own.mean, own.factor.T @ own.factor[:, -1] / own.weight)
            for own in (mine, theirs)
        ]
        return bool(np.allclose(sums[0], sums[1], rtol=1e-9, atol=0))

    def spelled_like(self, first: "Contents") -> "Contents":
        """With the names of `first` for its columns and categories."""
        mine = first.terms.modelled
        name = {c: look_up(c, mine, "the first summary") or c for c in self.terms.modelled}
        _check_alike(first, self, name)
        keys = {}
        for column, levels in self.sums.levels.items():
            spelled = {key: label(spellings) for key, spellings in levels.items()}
            spelling = first.readings[name[column]].spelling
            found = match_keys(spelled, first.sums.levels[name[column]], spelling)
            distinct = len(set(found.values())) == len(found)
            keys[column] = found if distinct else {key: key for key in levels}
        order = {frozenset(pair): pair for pair in first.terms.products}

        def translated(feature: Feature) -> Feature:
            factors = [(name.get(c, c), keys[c][k or ""] if c in keys else k) for c, k in feature]
            pair = order.get(frozenset(column for column, _ in factors), ())
            return tuple(factors[::-1] if pair and pair[0] != factors[0][0] else factors)

        def renamed(sums: Summed) -> Summed:
            return replace(sums, features=tuple(map(translated, sums.features)))

        whole = self.changed(renamed, renamed, renamed)
        sums = replace(
            whole.sums,
            levels={
                name[column]: {keys[column][key]: spelled for key, spelled in levels.items()}
                for column, levels in self.sums.levels.items()
            },
            extremes={name[column]: ends for column, ends in self.sums.extremes.items()},
        )
        return replace(
            whole,
            terms=replace(first.terms, keep_gaps=self.terms.keep_gaps),
            readings=first.readings,
            sums=sums,
            costly=tuple(name.get(column, column) for column in self.costly),
        )

    def changed(
        self,
        moments: Callable[[Moments], Moments],
        squared: Callable[[Moments], Moments],
        clusters: Callable[[ClusterSums], ClusterSums],
    ) -> "Contents":
        """With each of these applied to the data's sums of its kind, and to the working ones."""

        def each(own: Held) -> Held:
            return replace(
                own,
                moments=moments(own.moments),
                squared=own.squared and squared(own.squared),
                clusters=own.clusters and clusters(own.clusters),
            )

        return replace(self, sums=each(self.sums), working=self.working and each(self.working))

    def __add__(self, other: "Contents") -> "Contents":
        other = other.spelled_like(self)
        working, notes = None, self.notes + other.notes
        if self.is_copy_of(other):
            notes += (warning("added_twice"),)
        if self.working and other.working:
            working = self.working + other.working
            how = {"how": "was added up from parts", "model": self.terms.family.words.model}
            notes += (info("approximate", "", (), **how),)
        return replace(
            self,
            working=working,
            terms=replace(self.terms, keep_gaps=self.terms.keep_gaps or other.terms.keep_gaps),
            sums=self.sums.followed_by(other.sums, self.size),
            size=self.size + other.size,
            costly=(*self.costly, *other.costly),
            notes=notes,
            source=self.source if self.source == other.source else "the big sample",
        )


def _check_alike(one: Contents, other: Contents, name: dict[str, str]) -> None:
    terms, mine = other.terms.renamed(lambda column: name.get(column, column)), one.terms.modelled
    if terms.response != one.terms.response or set(terms.modelled) != set(mine):
        raise InputError(
            f"Cannot add a summary of {listing(mine)} to one of {listing(terms.modelled)}. "
            "Summarize both parts with the same response and predictors."
        )
    if unlike := {name[column] for column in other.sums.levels} ^ one.sums.levels.keys():
        raise Unlike(
            f"{quote(min(unlike))} holds categories in one and numbers in the other",
            "Name it as a category when summarizing both.",
        )
    dates = {name[column] for column in name if other.readings[column].dates}
    if unlike := dates ^ {column for column in mine if one.readings[column].dates}:
        raise Unlike(
            f"{quote(min(unlike))} holds dates in one and numbers in the other",
            "Write it as dates in both parts.",
        )
    if terms.family is one.terms.family and _options(terms) != _options(one.terms):
        raise Unlike(
            "their weights, frequency, trials, cluster, exposure, logs or products differ",
            "Summarize both parts with the same options.",
        )
    events = [
        [answer_key(value) in YES or answer_key(value) for value in own.event[1:]]
        for own in (one.readings[one.terms.response], other.readings[other.terms.response])
    ]
    if terms.family is not one.terms.family or events[0] != events[1]:
        raise Unlike("their families or events differ", "Summarize both parts with the same ones.")


def _options(terms: Terms) -> object:
    products = set(map(frozenset, terms.products))
    return set(terms.roles), terms.exposure is None, set(terms.logs), products
