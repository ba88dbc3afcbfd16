"""Opening the big sample, or several: from a list, or from one table and a column."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from ...columns.labels import key_of
from ...columns.names import require
from ...columns.read_table import read_table
from ...errors import InputError, quote
from ...files.source import Source
from ...limits import SOURCES
from ...notes import Refusal, serious
from ...summaries.contents import Contents
from ...summaries.on_dask import is_dask
from ...summaries.stream import ROLE, name_of
from ...summaries.summary import open_big


@dataclass(frozen=True)
class Sources:
    tables: dict[str, object]  # by name, each from `open_big`


def open_sources(big: object, column: str | None) -> object:
    """`Sources`; or, if there is only one, what `open_big` makes of it."""
    if column is not None and isinstance(big, list | tuple):
        raise InputError("Give a list of big samples, or one table and its sources' column.")
    if column is not None:
        tables = _split(open_big(big), column)
    elif isinstance(big, list | tuple):
        check_number_of_sources(len(big), "There are")
        tables = _named([open_big(one) for one in big])
    else:
        return open_big(big)
    if not tables:
        raise InputError("There is no big sample to borrow from. Give at least one.")
    return Sources(tables) if len(tables) > 1 else next(iter(tables.values()))


def check_number_of_sources(size: int, start: str) -> None:
    if size > SOURCES:
        raise Refusal(serious("many_sources", start=start, size=size, limit=SOURCES))


def _named(tables: Sequence[object]) -> dict[str, object]:
    """By their files' names, or else by their places in the list."""
    names = [one.source if isinstance(one, Contents) else name_of(one) for one in tables]
    found = {}
    for place, (name, table) in enumerate(zip(names, tables), start=1):
        own = name.strip("“”") if name != ROLE and names.count(name) == 1 else f"source {place}"
        found[own] = replace(table, name=quote(own)) if isinstance(table, Source) else table
    return found


def _split(big: Any, column: str) -> dict[str, object]:
    if isinstance(big, Contents):
        raise InputError(
            "A summary has no rows to split. Summarize each source, and give the list."
        )
    table = big if is_dask(big) else read_table(big)
    column = require(column, list(table.columns), name_of(big))
    values = table[column].drop_duplicates()
    values = values.compute() if is_dask(big) else values
    if values.isna().any():
        raise InputError(
            f"{quote(column)} has gaps in {name_of(big)}, so some rows belong to no source. Fill "
            "them in, or remove those rows."
        )
    spelled: dict[str, list[object]] = {}
    for value in values.tolist():
        spelled.setdefault(key_of(str(value), "loose"), []).append(value)
    check_number_of_sources(len(spelled), f"{quote(column)} names")
    found = {}
    for own in spelled.values():
        name, part = str(own[0]), table[table[column].isin(own)].drop(columns=column)
        found[name] = Source(part, quote(name)) if isinstance(part, pd.DataFrame) else part
    return found
