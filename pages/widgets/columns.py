"""The options on columns that a fit and a fit of groups share."""

import itertools
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

import pandas as pd
from streamlit.delta_generator import DeltaGenerator

from core import InputError

from . import kept

T = TypeVar("T")
MOST_PAIRED = 40  # predictors offered for products; their pairs fill a menu of 780
GAPS = {"auto": "Keep them if they are over a tenth", "keep": "Keep them", "drop": "Drop them"}
KEPT = (
    "Rows with a gap in a predictor are kept, since dropping them would cost over a tenth of a "
    "sample. You can change that under Advanced."
)


def gap_options(modelled: list[str], scope: str) -> dict[str, Any]:
    """`gaps` may be "auto", which is for the caller to settle."""
    gaps = kept.one(
        "Rows with a gap in a predictor", GAPS, f"gaps_{scope}", 0, format_func=GAPS.__getitem__
    )
    typed = kept.text(
        "Missing codes",
        f"missing_{scope}",
        placeholder="Such as -999, age=99",
        help="Numbers or words that stand for a gap, separated by commas. One with a column's name "
        "before it holds for that column alone.",
    )
    missing: dict[str, list[str]] = {}
    # A column's name may itself hold a comma, so the model's own are looked for first.
    named = "|".join(map(re.escape, sorted(modelled, key=len, reverse=True)))
    for own, other, code in re.findall(rf"\s*(?:({named})\s*=|([^,;=]+)=)?([^,;]+)", typed):
        if code.strip():
            missing.setdefault(own or other.strip(), []).append(code.strip())
    return {"gaps": gaps, "missing": missing or None}


def settled(gaps: str, attempt: Callable[[str], T], kinds: Callable[[T], list[str]]) -> T:
    """Under "auto", gaps are dropped unless that costs too much. `kinds` lists a result's notes."""
    if gaps != "auto":
        return attempt(gaps)
    try:
        dropping = attempt("drop")
    except InputError:  # it may be that too few rows are left
        return attempt("keep")
    return attempt("keep") if "lost_rows" in kinds(dropping) else dropping


def declare_codes(scope: str, column: str, codes: list[float]) -> None:
    typed = [kept.chosen().get(f"missing_{scope}"), *(f"{column}={code:.12g}" for code in codes)]
    kept.chosen()[f"missing_{scope}"] = ", ".join(filter(None, typed))


def term_options(
    columns: pd.DataFrame, response: str | None, predictors: list[str], scope: str
) -> dict[str, Any]:
    """`columns` is from `describe`. With no `response`, it is not offered for a log."""
    numeric = [name for name in predictors if columns["kind"][name] == "number"]
    categories = kept.several("Numeric codes that are categories", numeric, f"categories_{scope}")
    numeric = [name for name in numeric if name not in categories]
    logs = kept.several(
        "Take the log of", [response, *numeric] if response else numeric, f"logs_{scope}"
    )
    squares = kept.several("Add the square of", numeric, f"squares_{scope}")
    pairs = {f"{a} × {b}": (a, b) for a, b in itertools.combinations(predictors[:MOST_PAIRED], 2)}
    products = kept.several("Add the product", list(pairs), f"products_{scope}")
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
    chosen = kept.several(
        "Baseline categories",
        list(choices),
        f"baseline_{scope}",
        placeholder="The first of each column",
        help="The category that a column's others are compared with.",
    )
    return dict(choices[choice] for choice in chosen)


def weights_option(numeric: list[str], scope: str) -> str | None:
    return kept.one(
        "Survey weights",
        numeric,
        f"weights_{scope}",
        placeholder="None",
        help="Used in each sample that has this column.",
    )


@contextmanager
def reading(place: DeltaGenerator, text: str) -> Iterator[Callable[[float], object]]:
    """A progress bar, for as long as a table is read."""
    try:
        yield lambda done: place.progress(done, text)
    finally:
        place.empty()
