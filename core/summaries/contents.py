"""What a summary holds, and how two of them add up."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeVar

from ..columns.labels import label
from ..columns.matching import match_keys
from ..columns.names import YES, answer_key, look_up
from ..columns.reading import Reading
from ..columns.terms import Feature, Terms
from ..errors import InputError, listing, quote
from ..notes import Note, info
from .cluster_sums import ClusterSums
from .likelihood import Working
from .moments import Moments
from .partial_summary import Sums

Summed = TypeVar("Summed", Moments, ClusterSums)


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

    def __add__(self, other: "Contents") -> "Contents":
        mine = self.terms.modelled
        name = {c: look_up(c, mine, "the first summary") or c for c in other.terms.modelled}
        _check_alike(self, other, name)
        keys = {}
        for column, levels in other.sums.levels.items():
            spelled = {key: label(spellings) for key, spellings in levels.items()}
            spelling = self.readings[name[column]].spelling
            found = match_keys(spelled, self.sums.levels[name[column]], spelling)
            distinct = len(set(found.values())) == len(found)
            keys[column] = found if distinct else {key: key for key in levels}
        order = {frozenset(pair): pair for pair in self.terms.products}

        def translated(feature: Feature) -> Feature:
            factors = [(name[c], keys[c][key or ""] if c in keys else key) for c, key in feature]
            pair = order.get(frozenset(column for column, _ in factors), ())
            return tuple(factors[::-1] if pair and pair[0] != factors[0][0] else factors)

        theirs = other.sums
        sums = Sums(
            _renamed(theirs.moments, translated),
            theirs.squared and _renamed(theirs.squared, translated),
            {
                name[column]: {keys[column][key]: spelled for key, spelled in levels.items()}
                for column, levels in theirs.levels.items()
            },
            {name[column]: ends for column, ends in theirs.extremes.items()},
            theirs.clusters and _renamed(theirs.clusters, translated),
        )
        working, notes = None, self.notes + other.notes
        if self.working and other.working:
            moments, squared = other.working.moments, other.working.squared
            squared = squared and _renamed(squared, translated)
            clusters = other.clusters and _renamed(other.clusters, translated)
            working = self.working + Working(_renamed(moments, translated), squared, clusters)
            how = {"how": "was added up from parts", "model": self.terms.family.words.model}
            notes += (info("approximate", "", (), **how),)
        return replace(
            self,
            working=working,
            terms=replace(self.terms, keep_gaps=self.terms.keep_gaps or other.terms.keep_gaps),
            sums=self.sums.followed_by(sums, self.size),
            size=self.size + other.size,
            costly=(*self.costly, *(name.get(column, column) for column in other.costly)),
            notes=notes,
            source=self.source if self.source == other.source else "the big sample",
        )


def _renamed(sums: Summed, translated: Callable[[Feature], Feature]) -> Summed:
    return replace(sums, features=tuple(map(translated, sums.features)))


def _check_alike(one: Contents, other: Contents, name: dict[str, str]) -> None:
    terms, mine = other.terms.renamed(lambda column: name.get(column, column)), one.terms.modelled
    if terms.response != one.terms.response or set(terms.modelled) != set(mine):
        raise InputError(
            f"Cannot add a summary of {listing(mine)} to one of {listing(terms.modelled)}. "
            "Summarize both parts with the same response and predictors."
        )
    if unlike := {name[column] for column in other.sums.levels} ^ one.sums.levels.keys():
        raise InputError(
            f"Cannot add these summaries: {quote(min(unlike))} holds categories in one and "
            "numbers in the other. Name it as a category when summarizing both."
        )
    dates = {name[column] for column in name if other.readings[column].dates}
    if unlike := dates ^ {column for column in mine if one.readings[column].dates}:
        raise InputError(
            f"Cannot add these summaries: {quote(min(unlike))} holds dates in one and numbers in "
            "the other. Write it as dates in both parts."
        )
    if terms.family is one.terms.family and _options(terms) != _options(one.terms):
        raise InputError(
            "Cannot add these summaries: their weights, frequency, trials, cluster, exposure, logs "
            "or products differ. Summarize both parts with the same options."
        )
    events = [
        [answer_key(value) in YES or answer_key(value) for value in own.event[1:]]
        for own in (one.readings[one.terms.response], other.readings[other.terms.response])
    ]
    if terms.family is not one.terms.family or events[0] != events[1]:
        raise InputError(
            "Cannot add these summaries: their families or events differ. "
            "Summarize both parts with the same ones."
        )


def _options(terms: Terms) -> object:
    products = set(map(frozenset, terms.products))
    return set(terms.roles), terms.exposure is None, set(terms.logs), products
