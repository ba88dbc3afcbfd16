"""What a study saw of its tables, and what has changed in those that it is run on."""

from typing import Any

import pandas as pd

from ..columns.names import category_key, look_up
from ..columns.table import Table
from ..notes import Note, about, warning
from ..pair.subgroups.cuts import FEW_VALUES
from ..pair.suggest.first_look import LOOKED_AT
from .choices import Choices, asked_about, used_columns
from .tables import Tables
from .terms import is_category

KINDS = {"number": "numbers", "category": "categories", "date": "dates", "text": "free text"}


def _samples(tables: Tables) -> dict[str, pd.DataFrame]:
    return {"small": tables.columns} | ({} if tables.big is None else {"big": tables.big_columns})


def seen_in(study: Choices, tables: Tables) -> dict[str, Any]:
    """Each sample's columns, and the kind and the categories of those in use."""
    seen = {}
    for sample, columns in _samples(tables).items():
        used: dict[str, Any] = {}
        for name in used_columns(study):
            if own := look_up(name, list(columns.index), ""):
                column = columns.loc[own].to_dict()
                used[name] = {"kind": column["kind"]}
                if name != study.cluster and _has_categories(study, tables, name, column):
                    used[name]["values"] = list(column["levels"])
        seen[sample] = {"columns": list(map(str, columns.index)), "used": used}
    return seen


def _has_categories(study: Choices, tables: Tables, name: str, column: dict[Any, Any]) -> bool:
    if not look_up(name, tables.own.cells, "") or not column["levels"]:
        return False
    divides = name in asked_about(study) and len(column["levels"]) <= FEW_VALUES
    return divides or len(column["levels"]) == 2 or is_category(study, tables, name)


def changes(study: Choices, tables: Tables) -> list[Note]:
    notes, now = [], seen_in(study, tables)
    for sample in (sample for sample in now if sample in study.seen):
        old, new = study.seen[sample], now[sample]
        look = tables.own if sample == "small" else tables.other
        part = isinstance(look, Table) and look.size == LOOKED_AT
        found = []
        for kind, these, those in (("new_columns", new, old), ("lost_columns", old, new)):
            others = those.get("columns", these.get("columns", ()))
            if names := [n for n in these.get("columns", ()) if not look_up(n, others, "")]:
                found.append(warning(kind, names=names))
        for name, before in old.get("used", {}).items():
            found += _changed(name, before, new["used"].get(name, before), part)
        notes += about("table" if tables.is_lone else sample, found)
    return notes


def _changed(name: str, old: dict[str, Any], new: dict[str, Any], part: bool) -> list[Note]:
    if old["kind"] != new["kind"]:
        was, now = (KINDS.get(one["kind"], "nothing") for one in (old, new))
        return [warning("other_kind", name, was=was, now=now)]
    if "values" not in old or "values" not in new:
        return []
    notes, where = [], f", among the {LOOKED_AT:,} rows that were looked at" * part
    for kind, these, those in (("new_values", new, old), ("lost_values", old, new)):
        known = set(map(category_key, those["values"]))
        if values := [value for value in these["values"] if category_key(value) not in known]:
            notes.append(warning(kind, name, values=values, where=where))
    return notes
