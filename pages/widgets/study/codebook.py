"""The codebook, as one table to edit."""

import copy
from typing import Any

import pandas as pd
import streamlit as st

from core import InputError, Study
from core.study.choices import book_of, used_columns
from core.study.tables import Tables
from core.study.terms import is_category

from . import stated

MOST_VALUES = 12  # that are listed before any has a label
HEADINGS = {
    "label": st.column_config.TextColumn(
        "Label", width=170, help="In lower case, it flows in a sentence."
    ),
    "unit": st.column_config.TextColumn("Unit", help="Such as years or $. For groups: hospitals."),
    "per": st.column_config.NumberColumn(
        "Per", help="The step that an effect is for.", min_value=1e-9
    ),
    "kind": st.column_config.SelectboxColumn("Kind", options=["number", "category"], required=True),
    "missing": st.column_config.TextColumn(
        "No answer", help="Codes for a gap, such as -9; refused"
    ),
    "values": st.column_config.TextColumn(
        "Values, in order",
        width=280,
        help="Such as 0 = men; 1 = women. The others are compared with the first.",
    ),
}


def change(column: str, **parts: object) -> None:
    book = stated.current().get("codebook", {})
    stated.state("codebook", book | {column: book.get(column, {}) | parts})


def declare_missing(column: str, codes: list[object]) -> None:
    known = stated.current().get("codebook", {}).get(column, {}).get("missing", [])
    change(column, missing=[*known, *codes])


def _row(study: Study, tables: Tables, name: str) -> dict[str, Any]:
    entry, codes = book_of(study).entry(name), tables.values(name)
    values = entry.get("values") or {code: code for code in codes if len(codes) <= MOST_VALUES}
    listed = [code if label == code else f"{code} = {label}" for code, label in values.items()]
    return {
        "label": entry.get("label", ""),
        "unit": entry.get("unit", ""),
        "per": float(entry.get("per") or "nan"),
        "kind": "category" if is_category(study, tables, name) else "number",
        "missing": "; ".join(map(str, entry.get("missing", ()))),
        "values": "; ".join(listed),
    }


def _parsed(part: str, typed: Any) -> object:
    if part in ("per", "kind"):
        return typed or None
    if part in ("label", "unit"):
        return (typed or "").strip()
    items = [item.strip() for item in (typed or "").split(";") if item.strip()]
    if part == "missing":
        return items
    pairs = (item.partition(" = " if " = " in item else "=") for item in items)
    return {code.strip(): label.strip() or code.strip() for code, _, label in pairs}


def edit(study: Study, tables: Tables) -> None:
    box = st.expander("Codebook: your own words for the columns", key="codebook", on_change="rerun")
    if box.open:
        with box:
            _table(study, tables)


def _table(study: Study, tables: Tables) -> None:
    try:
        own = tables.joined_by(study.key, study.response)
    except InputError:
        own = tables
    names = [name for name in used_columns(study) if name in own.columns.index]
    table = pd.DataFrame([_row(study, own, name) for name in names], pd.Index(names, name="Column"))
    key = f"codebook_{stated.scope()}_{names}"

    def keep() -> None:
        """The editor reports all its edits each time. One that was kept already may be outdated."""
        edits, before = (
            st.session_state[key]["edited_rows"],
            st.session_state.get(f"{key}_kept", {}),
        )
        for at, cells in edits.items():
            new = {
                part: x for part, x in cells.items() if (part, x) not in before.get(at, {}).items()
            }
            change(names[int(at)], **{part: _parsed(part, typed) for part, typed in new.items()})
        st.session_state[f"{key}_kept"] = copy.deepcopy(edits)

    st.data_editor(table, column_config=HEADINGS, disabled=["_index"], key=key, on_change=keep)
    st.caption("Double-click a cell to edit it. Separate codes and values by semicolons.")
