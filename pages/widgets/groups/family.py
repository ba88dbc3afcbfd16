"""What the response is: a measurement, a yes or no, or a count out of something."""

from typing import Any

import pandas as pd
import streamlit as st

from core import read_table
from core.drawing.menus import FAMILIES
from pages.widgets import kept
from pages.widgets.memory import remember
from pages.widgets.plain import plain

from .tables import Given


def choose_family(
    given: Given, columns: pd.DataFrame, response: str, others: list[str]
) -> dict[str, Any]:
    """`fit_groups`' arguments on the family. `others` are the numeric columns that are free."""
    scope, known = f"{given.scope}_{response}", given.about.get("out_of")
    likely, out_of = str(columns["family"][response]), None
    why = FAMILIES[likely].words.suits
    wholes = remember("group_wholes", (given.key, response), lambda: _wholes(given, response))
    if others and wholes is not None:
        out_of = kept.one(
            "Out of",
            others,
            f"out_of_{scope}",
            others.index(known) if known in others else None,
            placeholder="Nothing: a row is one case",
            help="For rows such as “12 of 40”, or “7 deaths where 4.2 were expected”: the column "
            "with the 40, or the 4.2.",
        )
    if out_of:
        likely, why = "binary" if out_of in (wholes or ()) else "count", ""
    offered = [name for name, kind in FAMILIES.items() if kind.discrete or not out_of]
    family = kept.one(
        "Model",
        offered,
        f"family_{scope}_{likely}",
        offered.index(likely),
        format_func=lambda name: FAMILIES[name].words.menu,
    )
    if family == likely and why:
        st.caption(f"Chosen because “{plain(response)}” {why}.")
    if out_of:
        return {
            "family": family,
            "trials" if FAMILIES[family].takes("event") else "exposure": out_of,
        }
    if family == likely and FAMILIES[family].takes("event"):
        values = [value for value in columns["levels"][response] if value != "NA"]
        event = kept.one(
            "The event", values, f"event_{scope}", placeholder="The one that means yes"
        )
        return {"family": family, "event": event}
    return {"family": family}


def _wholes(given: Given, response: str) -> list[str] | None:
    """The columns of counts of which the response can be a part; None if it is no count itself."""
    table = given.table if isinstance(given.table, pd.DataFrame) else read_table(given.table)
    numbers = table.select_dtypes("number")
    counts = numbers.loc[:, ((numbers % 1 == 0) | numbers.isna()).all()]
    if response not in counts:
        return None
    return [str(name) for name, whole in counts.items() if not (counts[response] > whole).any()]
