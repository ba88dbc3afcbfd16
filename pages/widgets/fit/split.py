"""One file that holds both samples."""

from dataclasses import dataclass

import pandas as pd
import streamlit as st

from core import InputError, describe, read_table
from core.drawing.menus import MOST_SOURCES
from core.errors import count
from pages.widgets import kept
from pages.widgets.memory import remember
from pages.widgets.uploads import Upload


@dataclass(frozen=True, eq=False)
class Parts:
    key: str
    small: pd.DataFrame
    big: pd.DataFrame
    unsorted: int  # rows in neither
    code: str
    description: str
    sources: str | None  # the column that keeps the big sample's groups apart
    whole: tuple[str, ...]  # the file's columns


def split(upload: Upload) -> Parts | str:
    """The two samples, or a sentence on what is still to choose."""
    table = remember("whole", upload.key, lambda: read_table(upload.file))
    sizes = remember("sizes", upload.key, lambda: describe(table)["values"])
    sizes = sizes[sizes >= 2].astype(int)
    if sizes.empty:
        raise InputError(
            f"No column of “{upload.file.name}” has from 2 to 200 different values. Add one that "
            "tells the samples apart, or upload them as two files."
        )
    column = kept.one("Column that tells the samples apart", sizes.index, f"group_{kept.UPLOADS}")
    if column is None:
        return "Choose the column that tells the samples apart."
    if sizes[column] > 2:
        label = f"Or fit all {sizes[column]} groups at once"
        st.page_link("groups.py", label=label, icon=":material/stacks:")
    groups = remember("groups", (upload.key, column), lambda: _groups(table[column]))
    labels = {name: f"{name} ({count(size, 'row')})" for name, (size, _) in groups.items()}
    label, smaller = "Value that marks the small sample", 0 if len(groups) == 2 else None
    value = kept.one(label, groups, f"split_{column}", smaller, format_func=labels.get)
    if value is None:
        return "Choose the value that marks the small sample: the group that you care about."
    apart = 2 < len(groups) <= MOST_SOURCES + 1 and kept.toggle(
        f"Keep the other {len(groups) - 1} groups apart", "apart"
    )
    key, spellings = repr((upload.key, column, value, apart)), groups[value][1]

    def parts() -> Parts:
        both = table.dropna(subset=[column])
        is_small = both[column].isin(spellings)
        small, big = both[is_small].drop(columns=column), both[~is_small]
        big = big if apart else big.drop(columns=column)
        dropped = f".drop(columns={column!r})"
        code = (
            f"both = {upload.code('read_table')}.dropna(subset=[{column!r}])\n"
            f"is_small = both[{column!r}].isin({spellings!r})\n"
            f"small = both[is_small]{dropped}\n"
            f"big = both[~is_small]{'' if apart else dropped}"
        )
        for role, part in (("small", small), ("big", big)):
            source = f"the {role} sample's part of “{upload.file.name}”"
            part.attrs = table.attrs | {"source": source}
        unsorted = len(table) - len(both)
        rows = f"rows where {column} is {value}"
        return Parts(
            key, small, big, unsorted, code, rows, column if apart else None, tuple(table.columns)
        )

    return remember("split", key, parts)


def _groups(column: "pd.Series[str]") -> dict[str, tuple[int, list[object]]]:
    """Each value's row count and its spellings, the rarest first."""
    counts = column.value_counts(sort=False)
    found: dict[str, tuple[int, list[object]]] = {}
    for value, size in zip(counts.index.tolist(), counts.tolist()):
        key = str(value).casefold()
        before, spellings = found.get(key, (0, []))
        found[key] = before + size, [*spellings, value]
    ordered = sorted(found.values(), key=lambda group: group[0])
    return {str(group[1][0]).removesuffix(".0"): group for group in ordered if group[0]}
