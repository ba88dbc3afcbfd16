"""The options on columns that a fit and a fit of groups share."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

MOST_PAIRED = 40  # predictors offered for products; their pairs fill a menu of 780
GAPS = {"auto": "Keep them if they are over a tenth", "keep": "Keep them", "drop": "Drop them"}


def several(label: str, options: Sequence[str], key: str, **more: Any) -> list[str]:
    return st.multiselect(label, options, key=key, persist_state="session", wrap=True, **more)


def gap_options(modelled: list[str], scope: str) -> dict[str, Any]:
    """`gaps` may be "auto", which is for the caller to settle."""
    gaps = st.selectbox(
        "Rows with a gap in a predictor",
        list(GAPS),
        format_func=GAPS.__getitem__,
        key=f"gaps_{scope}",
        persist_state="session",
    )
    typed = st.text_input(
        "Missing codes",
        key=f"missing_{scope}",
        placeholder="Such as -999, 99",
        help="Numbers or words that stand for a gap, separated by commas.",
        persist_state="session",
    )
    codes = [code.strip() for code in typed.replace(";", ",").split(",") if code.strip()]
    if not codes:
        return {"gaps": gaps, "missing": None}
    only = several("Columns with those codes", modelled, f"coded_{scope}", placeholder="All")
    return {"gaps": gaps, "missing": dict.fromkeys(only, codes) if only else codes}


def term_options(
    columns: pd.DataFrame, response: str | None, predictors: list[str], scope: str
) -> dict[str, Any]:
    """`columns` is from `describe`. With no `response`, it is not offered for a log."""
    numeric = [name for name in predictors if columns["kind"][name] == "number"]
    categories = several("Numeric codes that are categories", numeric, f"categories_{scope}")
    numeric = [name for name in numeric if name not in categories]
    logs = several(
        "Take the log of", [response, *numeric] if response else numeric, f"logs_{scope}"
    )
    squares = several("Add the square of", numeric, f"squares_{scope}")
    pairs = {f"{a} × {b}": (a, b) for a, b in itertools.combinations(predictors[:MOST_PAIRED], 2)}
    products = several("Add the product", list(pairs), f"products_{scope}")
    return {
        "categories": categories,
        "logs": logs,
        "products": [(name, name) for name in squares] + [pairs[name] for name in products],
        "baseline": baseline_option(columns, [p for p in predictors if p not in numeric], scope),
    }


def baseline_option(columns: pd.DataFrame, categorical: list[str], scope: str) -> dict[str, str]:
    choices = {
        f"{name} = {level}": (name, level)
        for name in categorical
        for level in columns["levels"][name]
    }
    chosen = several(
        "Baseline categories",
        list(choices),
        f"baseline_{scope}",
        placeholder="The first of each column",
        help="The category that a column's others are compared with.",
    )
    return dict(choices[choice] for choice in chosen)


def weights_option(numeric: list[str], scope: str) -> str | None:
    return st.selectbox(
        "Survey weights",
        numeric,
        None,
        key=f"weights_{scope}",
        placeholder="None",
        help="Used in each sample that has this column.",
        persist_state="session",
    )


@contextmanager
def reading(place: DeltaGenerator, text: str) -> Iterator[Callable[[float], object]]:
    """A progress bar, for as long as a table is read."""
    try:
        yield lambda done: place.progress(done, text)
    finally:
        place.empty()
