"""A study's two samples: opened, split and recoded, with a first look at each."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from ..caching import cached
from ..columns.missing import MissingCodes
from ..columns.names import category_key, look_up, require
from ..columns.read_table import read_table
from ..columns.table import Table
from ..errors import InputError, listing, quote
from ..files.cells import Description, cell_text
from ..files.source import Source, as_source
from ..notes import Note, info, warning
from ..pair.published.model import Published
from ..pair.stand_in.joining import joined
from ..pair.stand_in.split import checked_rows
from ..pair.suggest.describe import describe
from ..pair.suggest.first_look import first_look
from ..summaries.contents import Contents
from ..summaries.on_dask import is_dask
from ..summaries.stored import is_summary
from ..summaries.summary import open_big
from .choices import Choices, codes_for_gaps

T = TypeVar("T")
SMALL = "the small sample"
MANY_UNSORTED = 0.1  # of the big sample's rows


@dataclass(frozen=True, eq=False)
class Tables:
    small: Any  # a Source; or, with no big sample, any table that can be streamed
    big: Any  # as `open_big` gives it, or a list of those; None if there are no such rows
    missing: MissingCodes = ()
    described: Mapping[str, Description] = field(default_factory=dict)  # by the files themselves
    notes: tuple[Note, ...] = ()
    is_lone: bool = False  # one table holds all the rows, so it may be large
    _kept: dict[str, tuple[object, Any]] = field(default_factory=dict)

    def remember(self, slot: str, key: object, compute: Callable[[], T]) -> T:
        """Each slot holds its last result, so a page can edit a study without reading again."""
        if slot not in self._kept or self._kept[slot][0] != key:
            self._kept.pop(slot, None)
            self._kept[slot] = key, compute()
        return self._kept[slot][1]

    @cached
    def own(self) -> Table:
        """The small sample, or a part of a lone table."""
        look = first_look(self.small) if self.is_lone else Table.of(self.small, SMALL)
        assert isinstance(look, Table)
        return look.without(self.missing)

    @cached
    def other(self) -> Table | Contents:
        """A part of the big sample. With none, the small one's columns stand for its."""
        look = self.own if self.big is None else first_look(self.big)
        return look.without(self.missing) if isinstance(look, Table) else look

    @cached
    def columns(self) -> pd.DataFrame:
        return describe(self.own, self.other)

    @cached
    def big_columns(self) -> pd.DataFrame:
        return self.columns if self.big is None else describe(self.other)

    @cached
    def _by_name(self) -> dict[Any, dict[Any, Any]]:
        return self.columns.to_dict("index")

    @cached
    def _big_by_name(self) -> dict[Any, dict[Any, Any]]:
        return self.big_columns.to_dict("index")

    @property
    def shared(self) -> list[str]:
        """The small sample's columns that the big one has too."""
        return list(self.columns.index[self.columns["shared"] != ""])

    @property
    def has_big_rows(self) -> bool:
        """Whether the big sample is one table of rows."""
        return isinstance(self.big, Source)

    @property
    def only_response(self) -> str | None:
        """A summary says what its response is, and two tables may have nothing else in common."""
        if isinstance(self.other, Contents) and isinstance(self.big, Contents):
            return look_up(self.other.terms.response, self.own.cells, self.own.name)
        return self.columns.index[0] if len(self.columns) == 1 else None

    def column(self, name: str) -> dict[Any, Any]:
        """As `describe` has it, in the small sample."""
        return self._by_name[require(name, self.own.cells, self.own.name)]

    def in_big(self, name: str) -> dict[Any, Any]:
        """The same in the big one; empty if that has no value of it."""
        found = look_up(name, list(self.big_columns.index), "the big sample")
        column = {} if found is None else self._big_by_name[found]
        return {} if column.get("kind") == "empty" else column

    def values(self, name: str) -> list[str]:
        """Over both samples, in order. Empty if there are over 200."""
        found: dict[str, str] = {}
        for value in (*self.column(name)["levels"], *self.in_big(name).get("levels", ())):
            found.setdefault(category_key(value), value)
        return [value for value in found.values() if value != "NA"]

    def checked(self, response: str) -> Table:
        """The rows that have the response."""
        return self.remember(
            "checked", response, lambda: checked_rows(self.small, response, self.missing)[0]
        )

    def joined_by(self, key: str, response: str) -> "Tables":
        """One table: the big one, with the small one's response beside the rows that it names."""

        def join() -> Tables:
            table, notes = joined(self.own, self.big, key, response)
            return Tables(table, None, self.missing, self.described, (*self.notes, *notes), True)

        return self.remember("joined", (key, response), join) if key else self


def opened(study: Choices) -> Tables:
    """A split or a recoding reads that table whole."""
    small, big, notes = study.small, study.big, list[Note]()
    if isinstance(big, list | tuple) and any(isinstance(one, Published) for one in big):
        raise InputError("A published model cannot join a list of big samples. Give it alone.")
    is_lone = big is None and not study.published and not study.split
    if not (is_lone and is_dask(small)):
        small = as_source(small, "the table" if big is None and not study.published else SMALL)
        if is_summary(small):
            raise InputError(f"{small.name} is a summary, which can serve only as the big sample.")
    if isinstance(big, Published) or study.published:
        big = None
    elif isinstance(big, list | tuple):
        big = [_named(one, at) for at, one in enumerate(big, 1)]
    elif big is not None:
        big = open_big(big)
    described: dict[str, Description] = {}
    for source in (*(big if isinstance(big, list) else [big]), small):
        described |= source.descriptions() if isinstance(source, Source) else {}
    if study.split:
        if big is not None:
            raise InputError("A split is for one table that holds both samples. Give only that.")
        small, big, notes = _split(read_table(small), study)
    if study.recode:
        small = _recoded(read_table(small), study.recode)
    return Tables(small, big, codes_for_gaps(study), described, tuple(notes), is_lone)


def _named(table: object, place: int) -> object:
    one = open_big(table)
    nameless = isinstance(one, Source) and not one.name.startswith("“")
    return replace(one, name=quote(f"source {place}")) if nameless else one  # type: ignore[type-var]


def parts_by(table: pd.DataFrame, column: str) -> dict[str, "pd.Series[bool]"]:
    """The rows of each value, the rarest first."""
    cells = table[require(column, list(table.columns), table.attrs.get("source", "the table"))]
    spelled: dict[str, list[object]] = {}
    for value in cells.dropna().unique():
        spelled.setdefault(category_key(cell_text(value)), []).append(value)
    if not 2 <= len(spelled) <= 200:
        raise InputError(f"{quote(column)} cannot tell samples apart: it needs 2 to 200 values.")
    parts = {cell_text(own[0]): cells.isin(own) for own in spelled.values()}
    return dict(sorted(parts.items(), key=lambda part: part[1].sum()))


def _split(table: pd.DataFrame, study: Choices) -> tuple[Source, Source, list[Note]]:
    parts, name = parts_by(table, study.split["column"]), table.attrs["source"]
    column = require(study.split["column"], list(table.columns), name)
    wanted = category_key(cell_text(study.split.get("small")))
    own = next((rows for value, rows in parts.items() if category_key(value) == wanted), None)
    if own is None:
        raise InputError(
            f"Say which value of {quote(column)} marks the small sample: {name} has "
            f"{listing(parts)}."
        )
    known, apart = table[column].notna(), look_up(column, [study.sources or ""], "")
    small, big = table[own].drop(columns=column), table[known & ~own]
    big, sources = big if apart else big.drop(columns=column), []
    for role, part in (("small", small), ("big", big)):
        part.attrs = table.attrs | {"source": f"the {role} sample's part of {name}"}
        sources.append(as_source(part, role))
    lost = int((~known).sum())
    make = warning if lost > MANY_UNSORTED * len(big) else info
    return sources[0], sources[1], [make("unsorted", column, size=lost)] if lost else []


def _recoded(table: pd.DataFrame, recode: Mapping[str, Mapping[str, float]]) -> Source:
    for name, how in recode.items():
        column = require(name, list(table.columns), table.attrs["source"])
        if table[column].dtype.kind not in np.typecodes["AllInteger"] + "fu":
            raise InputError(f"{quote(column)} holds no numbers to recode. Drop that recoding.")
        table[column] = table[column] * how.get("factor", 1) + how.get("shift", 0)
    return as_source(table, SMALL)
