"""All that a fit needs to know of a big sample."""

import os
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace

from ..columns.names import look_up
from ..columns.rows import Spellings
from ..columns.terms import Terms
from ..errors import InputError, listing, quote
from ..files.source import Readable, as_source
from .moments import Moments


def merge_spellings(*parts: Mapping[str, Spellings]) -> dict[str, Spellings]:
    merged: dict[str, Spellings] = {}
    for part in parts:
        for name, levels in part.items():
            known = merged.setdefault(name, {})
            for key, spelled in levels.items():
                known[key] = known.get(key, Counter()) + spelled
    return merged


@dataclass(frozen=True, eq=False, repr=False)
class Summary:
    """Made by `summarize`. Summaries of two parts of a sample add up to the summary of both.

    Its public face is `+`, `save`, `load`, `N` and `notes`.
    """

    terms: Terms
    moments: Moments
    levels: dict[str, Spellings]
    notes: tuple[str, ...]
    source: str

    @property
    def N(self) -> int:
        return self.moments.rows

    def __repr__(self) -> str:
        terms = self.terms
        return f"Summary(N={self.N}, response={terms.response!r}, predictors={terms.predictors})"

    def __add__(self, other: "Summary") -> "Summary":
        if not isinstance(other, Summary):
            return NotImplemented
        mine = self.terms.modelled
        name = {c: look_up(c, mine, "the first summary") or c for c in other.terms.modelled}
        terms = other.terms.renamed(lambda column: name.get(column, column))
        levels = {name[column]: keys for column, keys in other.levels.items()}
        if terms.response != self.terms.response or set(terms.modelled) != set(mine):
            raise InputError(
                f"Cannot add a summary of {listing(mine)} to one of {listing(terms.modelled)}. "
                "Summarize both parts with the same response and predictors."
            )
        if unlike := levels.keys() ^ self.levels.keys():
            raise InputError(
                f"Cannot add these summaries: {quote(min(unlike))} holds categories in one and "
                "numbers in the other. Name it in `categories` when summarizing both."
            )
        if _options(terms) != _options(self.terms):
            raise InputError(
                "Cannot add these summaries: their weights, logs or products differ. "
                "Summarize both parts with the same options."
            )
        order = {frozenset(pair): pair for pair in self.terms.products}
        features = []
        for feature in other.moments.features:
            factors = [(name[column], key) for column, key in feature]
            pair = order.get(frozenset(column for column, _ in factors), ())
            features.append(tuple(factors[::-1] if pair and pair[0] != factors[0][0] else factors))
        return Summary(
            self.terms,
            self.moments + replace(other.moments, features=tuple(features)),
            merge_spellings(self.levels, levels),
            self.notes + other.notes,
            self.source if self.source == other.source else "the big sample",
        )

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write versioned JSON. The file appears whole, or not at all."""
        from .stored import save

        save(self, path)

    @classmethod
    def load(cls, path: Readable) -> "Summary":
        from .stored import load

        return load(as_source(path, "the summary"))


def _options(terms: Terms) -> object:
    return terms.weights is None, set(terms.logs), set(map(frozenset, terms.products))
