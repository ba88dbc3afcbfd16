"""A fit's tables, as they are shown and downloaded."""

from functools import partial

import pandas as pd

from ..figure import number
from ..tables import html
from .facts import Fitted


def coefficients(result: Fitted) -> pd.DataFrame:
    """The four fits and both intervals, as they are downloaded."""
    bounds = result.intervals()[["low", "high", "small_low", "small_high"]]
    return result.table("coefficients").join(bounds, on="term")


def coefficients_html(result: Fitted) -> str:
    table = coefficients(result)
    shown = table[["term", "enriched", "small", "big", "pooled"]].rename(columns=str.title)
    shown.insert(2, "95% interval", _spans(table, ""))
    shown.insert(4, "Classical 95%", _spans(table, "small_"))
    return html(shown, "Coefficients", show=partial(number, digits=5), strong="Enriched")


def predictions_html(predictions: pd.DataFrame) -> str:
    found = predictions.select_dtypes(float).rename(
        columns=lambda name: name.split("enriched_")[-1]
    )
    shown = {
        "Row": range(1, len(found) + 1),
        "Prediction": found["prediction"].to_numpy(),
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


def columns_html(columns: pd.DataFrame, label: str) -> str:
    """`columns` is from `describe`."""
    shown = {
        "Column": columns.index,
        "Read as": columns["kind"],
        "Gaps": [f"{share:.0%}" if share else "" for share in columns["gaps"]],
        "First values": columns["examples"],
        "Remarks": columns["remarks"],
    }
    return html(pd.DataFrame(shown), label)
