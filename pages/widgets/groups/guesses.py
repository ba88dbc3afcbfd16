"""What a table's own cells suggest about its rows and groups. Each guess comes with its reason."""

import re
from typing import NamedTuple

import pandas as pd

from core.errors import count, listing, quote

MEASURED = re.compile(
    r"(?<![a-z])(p?years?|p?yrs?|pyrs|months?|weeks?|days?|nights?|hours?|hrs|minutes|time|"
    r"exposure|expected|exp|follow ?up|miles|km|distance|area|offset)(?![a-z])"
)
PLACE = re.compile(
    r"(?<![a-z])(st|state|province|region|country|nation|district|county|canton|land|"
    r"department|prefecture|territory)(?![a-z])"
)
SLIPS = 0.1  # so few rows with more events than units are taken for slips of the pen
COMMON = 0.2  # from this rate on, a share and a count vary differently enough to matter


def _says(pattern: re.Pattern[str], column: str) -> bool:
    return bool(pattern.search(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", column).casefold()))


def names_places(column: str) -> bool:
    return _says(PLACE, column)


def _mostly_whole(values: "pd.Series[float]") -> bool:
    return bool((values.dropna() % 1 == 0).mean() > 0.5)


def may_count(table: pd.DataFrame, response: str) -> bool:
    """A stray fraction is for the fit to name, so it hides no choice."""
    return response in table.select_dtypes("number") and _mostly_whole(table[response])


class Once(NamedTuple):
    """Whether each unit can have the event only once."""

    yes: bool
    reason: str


def only_once(table: pd.DataFrame, response: str, out_of: str) -> Once:
    events, units = (pd.to_numeric(table[name], errors="coerce") for name in (response, out_of))
    if _says(MEASURED, out_of) and not _says(MEASURED, response):  # unlike wet days out of days
        return Once(False, f"{quote(out_of)} is named like a time or an amount")
    if not _mostly_whole(units):
        return Once(False, f"{quote(out_of)} is not in whole numbers")
    over = int((events > units).sum())
    if over > max(1, SLIPS * len(table)):
        return Once(False, f"{count(over, 'row')} have more {quote(response)} than {quote(out_of)}")
    reason = f"{quote(response)} is {'hardly ever' if over else 'never'} above {quote(out_of)}"
    if events.sum() > COMMON * units.sum():
        reason += ". With an event this common, the answer depends on that"
    return Once(True, reason)


class Within(NamedTuple):
    """A column that tells apart rows with one group's name."""

    column: str
    names: list[str]  # those that it splits
    likely: bool  # that they are different groups

    def merged(self) -> str:
        return (
            f"Rows with the same name count as one group, though they differ in "
            f"{quote(self.column)}: {listing(self.names, 3)}. If they are different groups, choose "
            "that column under “The groups lie within”."
        )

    def split(self) -> str:
        return (
            f"Groups are told apart by {quote(self.column)} too, since a name such as "
            f"{quote(self.names[0])} occurs under more than one. To add those rows up, change "
            "“The groups lie within”."
        )


def namesakes(table: pd.DataFrame, group: str, columns: list[str]) -> Within | None:
    """The column with the most of three signs, of which two make it likely.

    It names places; it leaves one row to each group; most names lie under one of its values.
    """
    found = []
    for column in columns:
        pairs = table[[group, column]].dropna()
        spread = pairs.groupby(group, observed=True)[column].nunique()
        nests = (spread == 1).mean() >= 0.5 and pairs[column].nunique() <= len(spread) / 2
        place, alone = names_places(column), not pairs.duplicated().any()
        repeats = pairs[column].nunique() <= len(pairs) / 2  # as a row's own number would not
        if (spread > 1).any() and (place or (alone and repeats)):
            names = list(map(str, spread.index[spread > 1]))
            signs = int(place + alone + nests)
            found.append((signs, place, Within(column, names, signs >= 2)))
    return max(found, key=lambda one: one[:2])[2] if found else None
