"""The kind of model, which the page chooses from the response and the visitor may change."""

from typing import Any

import streamlit as st

from core import Summary
from core.drawing.menus import FAMILIES, family_taking
from pages.widgets import kept
from pages.widgets.plain import plain

from .data import Data


def choose_family(data: Data, response: str, scope: str, roles: dict[str, str]) -> dict[str, Any]:
    small, big = data.columns()
    theirs = big.loc[small["shared"][response]].to_dict()
    likely = str(theirs["family"])
    if isinstance(data.big, Summary):
        st.caption(f"The summary was made for this model: {FAMILIES[likely].words.menu}.")
        return {"family": likely}
    if "trials" in roles:
        return {"family": family_taking("event").name}
    family = kept.one(
        "Model",
        FAMILIES,
        f"family_{scope}_{likely}",
        list(FAMILIES).index(likely),
        format_func=lambda name: FAMILIES[name].words.menu,
    )
    kind = FAMILIES[family]
    if family == likely and kind.words.suits:
        st.caption(f"Chosen because “{plain(response)}” {kind.words.suits}.")
    if family == likely and kind.takes("event"):
        values = [value for value in theirs["levels"] if value != "NA"]
        return {"family": family, "event": choose_event(values, scope)}
    if kind.takes("exposure"):
        numeric = small.index[(small["kind"] == "number") & (small["shared"] != "")]
        exposure = kept.one(
            "Exposure",
            numeric.drop(response, errors="ignore"),
            f"exposure_{scope}",
            placeholder="None",
            help="A column that the count is in proportion to, such as the time observed.",
        )
        return {"family": family, "exposure": exposure}
    return {"family": family}


def choose_event(values: list[str], scope: str) -> str:
    """“Yes” and 1 sort last, but “Checked” and “ja” do not."""
    firsts = [at for at, value in enumerate(values) if value.casefold() in ("checked", "ja")]
    return kept.one("The event", values, f"event_{scope}", firsts[0] if firsts else len(values) - 1)
