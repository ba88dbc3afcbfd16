"""A column of categories: which spellings are the same one, and which are gaps."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from ..arrays import Array
from ..files.cells import Cells, tidy
from ..files.numbers import GAP_MARKS, GAP_WORDS
from .names import category_key

GAP = ""  # the key of a gap
BETWEEN = "\t"  # the parts of a crossed key; no tidied text holds one
Spellings = dict[str, Counter[str]]  # for each category's key, how often each spelling occurs

# Why a column is read as it is. Under the first two, spellings that differ only in form are one.
Spelling = Literal["loose", "signs", "codes", "exact codes", "keys", "named", "declared"]
_DASHES = frozenset({"-", "--", "---"})
_GAPS: dict[Spelling, frozenset[str]] = {
    "loose": GAP_MARKS,
    "signs": GAP_MARKS - _DASHES,  # beside a “+”
    "codes": GAP_MARKS | GAP_WORDS,  # such as 01002, or the list 1,2
    "exact codes": GAP_MARKS | GAP_WORDS,  # such as 01 beside 001, whose zeros tell them apart
    "keys": GAP_MARKS,  # such as a0Bx or 0E4
    "named": GAP_MARKS - _DASHES - {"?"},  # in `categories=`
    "declared": frozenset({""}),  # by a dtype
}


def is_exact(spelling: Spelling) -> bool:
    return spelling not in ("loose", "signs")


@dataclass(frozen=True)
class Labels:
    """Row i is spelled texts[codes[i]], and its category is keys[codes[i]]."""

    codes: Array
    texts: list[str]
    keys: list[str]

    @classmethod
    def of(cls, cells: Cells, spelling: Spelling = "loose") -> "Labels":
        codes, distinct = cells.distinct
        texts = [tidy(text) for text in distinct.to_pylist()]
        return cls(codes, texts, [key_of(text, spelling) for text in texts])

    @classmethod
    def joined(cls, parts: "Sequence[Labels]") -> "Labels":
        places: dict[tuple[str, str], int] = {}
        codes = []
        for part in parts:
            own = [places.setdefault(pair, len(places)) for pair in zip(part.texts, part.keys)]
            codes.append(np.array(own, dtype=np.int32)[part.codes])
        return cls(np.concatenate(codes), [text for text, _ in places], [key for _, key in places])

    @classmethod
    def crossed(cls, columns: "Sequence[Labels]") -> "Labels":
        """A category for each combination that occurs. A gap in any column is a gap."""
        first, *others = columns
        for other in others:
            codes, found = pd.factorize(first.codes.astype(int) * len(other.keys) + other.codes)
            pairs = [divmod(code, len(other.keys)) for code in found.tolist()]
            keys = [(first.keys[left], other.keys[right]) for left, right in pairs]
            first = cls(
                codes,
                [f"{first.texts[left]} / {other.texts[right]}" for left, right in pairs],
                [GAP if GAP in both else BETWEEN.join(both) for both in keys],
            )
        return first

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, rows: Array | slice) -> "Labels":
        return Labels(self.codes[rows], self.texts, self.keys)

    def among(self, keys: Collection[str]) -> Array:
        return np.array([key in keys for key in self.keys], dtype=bool)[self.codes]

    def spellings(self, cases: Array | None = None) -> Spellings:
        """`cases` says how many each row stands for."""
        found: Spellings = {}
        counts = np.bincount(self.codes, cases, minlength=len(self.keys))
        for index in np.flatnonzero(counts):
            key = self.keys[index]
            text = "missing" if key == GAP else self.texts[index]
            found.setdefault(key, Counter())[text] += int(counts[index])
        return found


def key_of(text: str, spelling: Spelling) -> str:
    loose = category_key(text)
    if loose in _GAPS[spelling] or text.casefold() in _GAPS[spelling]:
        return GAP
    if spelling == "codes" and text.isdigit():  # a spreadsheet drops the zeros of 04011
        return loose
    return text if is_exact(spelling) else loose


def label(spellings: Mapping[str, int]) -> str:
    """A category's most frequent spelling; of a code, the one that has kept its zeros."""
    if all(map(str.isdigit, spellings)):
        return max(spellings, key=lambda text: (len(text), text))
    return min(spellings, key=lambda text: (-spellings[text], text))


def merge_spellings(*parts: Mapping[str, Spellings]) -> dict[str, Spellings]:
    merged: dict[str, Spellings] = {}
    for part in parts:
        for name, levels in part.items():
            known = merged.setdefault(name, {})
            for key, spelled in levels.items():
                known[key] = known.get(key, Counter()) + spelled
    return merged


def in_order(keys: Collection[str]) -> list[str]:
    """Numbers by size, then words by the alphabet, then the gap."""

    def rank(key: str) -> tuple[bool, float, str, str]:
        loose = category_key(key)
        try:
            number = float(loose)
        except ValueError:
            number = np.inf
        return key == GAP, number if np.isfinite(number) else np.inf, loose, key

    return sorted(keys, key=rank)
