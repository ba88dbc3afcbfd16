"""Groups that share a name, as counties in two states do."""

import re
from collections.abc import Collection
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..columns.labels import GAP, Labels
from ..columns.names import require, words_in
from ..columns.table import Table
from ..errors import listing, quote

PLACE = re.compile(
    r"\b(st|state|province|region|country|nation|district|county|canton|land|department|"
    r"prefecture|territory)\b"
)


class Within(NamedTuple):
    """A column that tells apart rows with one group's name."""

    column: str
    names: list[str]  # those that it splits
    likely: bool  # that they are different groups

    def merged(self) -> str:
        return (
            f"Rows with the same name count as one group, though they differ in "
            f"{quote(self.column)}: {listing(self.names, 3)}."
        )

    def split(self) -> str:
        return (
            f"Groups are told apart by {quote(self.column)} too, since a name such as "
            f"{quote(self.names[0])} occurs under more than one."
        )


def _texts(table: Table, name: str) -> "pd.Series[str]":
    labels = Labels.of(table.cells[name], table.readings[name].spelling)
    first = dict(zip(labels.keys[::-1], labels.texts[::-1])) | {GAP: None}
    return pd.Series(np.array([first[key] for key in labels.keys], object)[labels.codes])


def namesakes(table: Table, group: str, taken: Collection[str | None]) -> Within | None:
    """The column with the most of three signs, of which two make it likely.

    It names places; it leaves one row to each group; most names lie under one of its values.
    """
    found, group = [], require(group, table.cells, table.name)
    for column, reading in table.readings.items():
        place = bool(PLACE.search(words_in(column)))
        if column in (group, *taken) or not (place or reading.kind == "category"):
            continue
        pairs = pd.DataFrame({name: _texts(table, name) for name in (group, column)}).dropna()
        spread = pairs.groupby(group, observed=True)[column].nunique()
        nests = (spread == 1).mean() >= 0.5 and pairs[column].nunique() <= len(spread) / 2
        alone = not pairs.duplicated().any()
        repeats = pairs[column].nunique() <= len(pairs) / 2  # as a row's own number would not
        if (spread > 1).any() and (place or (alone and repeats)):
            names = list(map(str, spread.index[spread > 1]))
            signs = int(place + alone + nests)
            found.append((signs, place, Within(column, names, signs >= 2)))
    return max(found, key=lambda one: one[:2])[2] if found else None
