"""What the response is: a measurement, a yes or no, or a count out of something."""

from typing import Any

import pandas as pd
import streamlit as st

from core.drawing.menus import FAMILIES, family_taking
from core.errors import quote
from pages.widgets import kept
from pages.widgets.memory import remember
from pages.widgets.plain import plain

from . import guesses
from .tables import Given

ONCE, OFTENER = "Yes, once at most", "No, more than once"


def choose_family(
    given: Given, columns: pd.DataFrame, response: str, others: list[str]
) -> tuple[dict[str, Any], list[str]]:
    """`fit_groups`' arguments on the family, and what was guessed in choosing them.

    `others` are the numeric columns that are free.
    """
    scope, known = f"{given.scope}_{response}", given.about.get("out_of")
    if others and guesses.may_count(given.rows, response):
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
            return _out_of(given, response, out_of, scope)
    likely = str(columns["family"][response])
    family = kept.one(
        "Model",
        FAMILIES,
        f"family_{scope}_{likely}",
        list(FAMILIES).index(likely),
        format_func=lambda name: FAMILIES[name].words.menu,
    )
    if family == likely and (why := FAMILIES[likely].words.suits):
        st.caption(f"Chosen because “{plain(response)}” {why}.")
    if family == likely and FAMILIES[family].takes("event"):
        values = [value for value in columns["levels"][response] if value != "NA"]
        event = kept.one(
            "The event", values, f"event_{scope}", placeholder="The one that means yes"
        )
        return {"family": family, "event": event}, []
    return {"family": family}, []


def _out_of(
    given: Given, response: str, out_of: str, scope: str
) -> tuple[dict[str, Any], list[str]]:
    guess = remember(
        "only_once",
        (given.key, response, out_of),
        lambda: guesses.only_once(given.rows, response, out_of),
    )
    label = f"Can each of the {plain(quote(out_of))} have the event only once?"
    key = f"once_{scope}_{out_of}_{guess.yes}"
    once = kept.one(label, [ONCE, OFTENER], key, 0 if guess.yes else 1, st.radio) == ONCE
    family = family_taking("event" if once else "exposure").name
    often = "only once" if once else "more than once"
    said = (
        f"We took it that each of the {quote(out_of)} can have the event {often}: {guess.reason}."
    )
    guessed = once == guess.yes and not given.about
    return {"family": family, "trials" if once else "exposure": out_of}, [said] if guessed else []
