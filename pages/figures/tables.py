"""Tables as HTML, in which every name and cell is escaped and stays text."""

import math
from collections.abc import Callable
from functools import partial
from html import escape

import pandas as pd

from core import Fit
from core.rules.catalog import RULES

from .figure import number
from .numbers import Numbers


def html(
    table: pd.DataFrame,
    label: str,
    *,
    show: Callable[[float], str] = number,
    strong: str | None = None,
) -> str:
    """The first column heads the rows; the column `strong` is set in bold."""
    styles = [
        f' class="{"right" * (dtype.kind in "iuf")} {"strong" * (name == strong)}"'
        for name, dtype in table.dtypes.items()
    ]

    def text(value: object) -> str:
        return escape(show(value) if isinstance(value, float) else str(value))

    head = "".join(
        f'<th scope="col"{s}>{text(name)}</th>' for name, s in zip(table.columns, styles)
    )
    body = "".join(
        f'<tr><th scope="row"{styles[0]}>{text(first)}</th>'
        + "".join(f"<td{style}>{text(cell)}</td>" for cell, style in zip(rest, styles[1:]))
        + "</tr>"
        for first, *rest in table.to_numpy(dtype=object)
    )
    classes = "numbers wide" if table.shape[1] > 8 else "numbers"
    return (
        f'<div class="{classes}" tabindex="0" role="region" aria-label="{escape(label)}">'
        f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"
    )


def coefficients(result: Fit) -> pd.DataFrame:
    """The four fits and both intervals, as they are downloaded."""
    bounds = result.intervals()[["low", "high", "small_low", "small_high"]]
    return result.table("coefficients").join(bounds, on="term")


def coefficients_html(result: Fit) -> str:
    table = coefficients(result)
    shown = table[["term", "enriched", "small", "big", "pooled"]].rename(columns=str.title)
    shown.insert(2, "95% interval", _spans(table, ""))
    shown.insert(4, "Classical 95%", _spans(table, "small_"))
    return html(shown, "Coefficients", show=partial(number, digits=5), strong="Enriched")


def standings_html(standings: Numbers, unit: float) -> str:
    table = {
        "Rule": [RULES[rule].label for rule in standings["rule"]],
        "Risk": standings["risk"] * unit,
        "Bias²": standings["bias2"] * unit,
        "Variance": standings["variance"] * unit,
        "Effective sample size": standings["effective_n"].round().astype(int),
        "Worst case": standings["worst"] * unit,
    }
    decimals = 3 - math.floor(math.log10(unit))

    def show(value: float) -> str:
        """The same decimals throughout, so that the columns line up."""
        return f"{value:,.{decimals}f}" if 0 <= decimals < 9 and value < math.inf else number(value)

    return html(pd.DataFrame(table), "The rules at this bias", show=show, strong="Risk")


def predictions_html(found: pd.DataFrame) -> str:
    shown = {
        "Row": range(1, len(found) + 1),
        "Prediction": found["estimate"].to_numpy(),
        "95% for the mean": _spans(found, ""),
        "Classical, for the mean": _spans(found, "small_"),
        "95% for a new case": _spans(found, "new_"),
        "Classical, for a new case": _spans(found, "small_new_"),
    }
    show = partial(number, digits=5)
    return html(pd.DataFrame(shown), "Predictions", show=show, strong="Prediction")


def _spans(table: pd.DataFrame, prefix: str) -> list[str]:
    """Enough digits to tell the two ends apart."""
    texts = []
    for low, high in zip(table[f"{prefix}low"], table[f"{prefix}high"]):
        digits = next((k + 1 for k in range(2, 12) if number(low, k) != number(high, k)), 3)
        span = f"{number(low, digits)}\u00a0to\u00a0{number(high, digits)}"
        texts.append("–" if pd.isna(low) else span)
    return texts
