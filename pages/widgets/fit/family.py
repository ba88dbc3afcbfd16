"""The kind of model, which the page chooses from the response and the visitor may change."""

from typing import Any

import streamlit as st

from core import Summary
from core.pair.show.menus import MODELS
from pages.widgets.plain import plain

from .data import Data

WHY = {
    "binary": "has two values",
    "count": "looks like a count",
}


def choose_family(data: Data, response: str, scope: str) -> dict[str, Any]:
    small, big = data.columns()
    theirs = big.loc[small["shared"][response]].to_dict()
    likely = str(theirs["family"])
    if isinstance(data.big, Summary):
        st.caption(f"The summary was made for this model: {MODELS[likely]}.")
        return {"family": likely}
    family = st.selectbox(
        "Model",
        list(MODELS),
        list(MODELS).index(likely),
        format_func=MODELS.__getitem__,
        key=f"family_{scope}_{likely}",
        persist_state="session",
    )
    if family == likely != "linear":
        st.caption(f"Chosen because “{plain(response)}” {WHY[likely]}.")
    if family == "binary" and likely == "binary":
        values = [value for value in theirs["levels"] if value != "NA"]
        event = st.selectbox(
            "The event", values, _yes(values), key=f"event_{scope}", persist_state="session"
        )
        return {"family": family, "event": event}
    if family == "count":
        numeric = small.index[(small["kind"] == "number") & (small["shared"] != "")]
        exposure = st.selectbox(
            "Exposure",
            list(numeric.drop(response, errors="ignore")),
            None,
            key=f"exposure_{scope}",
            placeholder="None",
            help="A column that the count is in proportion to, such as the time observed.",
            persist_state="session",
        )
        return {"family": family, "exposure": exposure}
    return {"family": family}


def _yes(values: list[str]) -> int:
    """“Yes” and 1 sort last, but “Checked” and “ja” do not."""
    firsts = [at for at, value in enumerate(values) if value.casefold() in ("checked", "ja")]
    return firsts[0] if firsts else len(values) - 1
