"""A fit's tables, as they are shown and downloaded."""

import re
from collections.abc import Callable

import numpy as np
import pandas as pd

from ...arrays import finite_exp
from ...columns.names import look_up, words_in
from ...drawing.digits import estimate_format, ratio_format, rounded
from ...drawing.tables import Cell, html
from ..model import Model
from ..tables.catalog import table_of

SHOWN_OTHERS, SHOWN_PREDICTORS = 1, 8  # of the user's columns, beside the predictions
FROM_BIG = " (big sample only)"
NO_BREAK = "\u00a0"


def coefficients(model: Model) -> pd.DataFrame:
    """The four fits and both intervals, as they are downloaded."""
    found = model.intervals(robust=True)
    table = table_of(model, "coefficients").join(
        found.drop(columns=["estimate", "small"]), on="term"
    )
    table["enriched"] = found["estimate"].to_numpy()
    table["big_sample_only"] = table["small"].isna() & table["big"].notna()
    if ratio := model.facts.family.words.ratio.replace(" ", "_"):
        for suffix, name in (("", "enriched"), ("_low", "low"), ("_high", "high")):
            table[ratio + suffix] = finite_exp(table[name])
    return table


def _row(
    values: "pd.Series[float]", layout: dict[str, str], ratios: bool = False
) -> dict[str, object]:
    """`layout` names a column for each heading, or the prefix of an interval's two.

    The small sample's estimate is rounded by its own interval, and the others by the first one's.
    """

    def format_of(name: str, prefix: str) -> Callable[[float], str]:
        low, high = values[f"{prefix}low"], values[f"{prefix}high"]
        return ratio_format(low, high) if ratios else estimate_format(values[name], low, high)

    first, cells = format_of(next(iter(layout.values())), ""), dict[str, object]()
    for heading, name in layout.items():
        own = name.startswith("small") and np.isfinite(values["small_low"])
        show = format_of("small", "small_") if own else first
        if name in ("big", "pooled") and not ratios and first(values[name]) == first(0.0):
            show = rounded  # such a fit is far more precise than the first one's interval
        if name in values:
            cells[heading] = Cell(show(values[name]), values[name])
        elif np.isnan(low := values[f"{name}low"]):
            cells[heading] = Cell("–", np.nan)
        else:
            ends = [show(end) for end in (low, values[f"{name}high"])]
            cells[heading] = Cell(f"{NO_BREAK}to ".join(ends), np.nan)
    return cells


def coefficients_html(model: Model) -> str:
    table = coefficients(model)
    terms = table["term"].map(model.book.term)
    table = table.set_axis(terms + np.where(table.pop("big_sample_only"), FROM_BIG, ""))
    table = table.drop(columns="term")
    heading = "Enriched"
    if ratio := model.facts.family.words.ratio:
        table, heading = finite_exp(table.iloc[:, :8]), ratio.capitalize()
        baseline = f"Baseline {ratio.removesuffix(' ratio')}"
        table = table.rename(index=lambda name: re.sub("^Intercept", baseline, name))
    layout = {
        heading: "enriched",
        "95% interval": "",
        "Small alone": "small",
        "Its 95% interval": "small_",
        "Big alone": "big",
        "Pooled": "pooled",
    }
    rows = [{"Term": term} | _row(values, layout, bool(ratio)) for term, values in table.iterrows()]
    return html(pd.DataFrame(rows), "Coefficients", strong=heading)


def names_a_row(column: str) -> bool:
    return bool({"id", "name", "key", "no", "number"} & set(words_in(column).split()))


def predictions_html(model: Model, predictions: pd.DataFrame, most: int) -> str:
    """After the column that best names a row, and before the predictors.

    Of more than `most` rows, those with a note are the first to be shown.
    """
    places = np.sort(np.argsort((predictions.iloc[:, -1] == "").to_numpy(), kind="stable")[:most])
    predictions = predictions.iloc[places]
    found = predictions.select_dtypes(float)
    written = list(predictions.columns[:-1].drop(list(found.columns)))
    used = [look_up(name, written, "") for name in model.facts.predictors]
    others = [name for name in written if name not in used]
    others.sort(key=lambda name: (not names_a_row(name), not predictions[name].is_unique))
    before, after = others[:SHOWN_OTHERS], list(filter(None, used))[:SHOWN_PREDICTORS]
    found = found.rename(columns=lambda name: name.split("enriched_")[-1])
    heading = model.facts.family.words.prediction
    layout = {heading: "prediction", "95% for the mean": "", "95% for a new case": "new_"}
    if model.facts.is_chance:
        layout = {heading: "prediction", "95% interval": "", "Small alone": "small"}
    if "median" in found:
        found = found.filter(like="median").rename(columns=lambda n: n.removeprefix("median_"))
        title = f"Median {model.facts.named}"
        layout = {title: "median", "95% for the median": "", "95% for a new case": "new_"}
    shown = pd.DataFrame([_row(values, layout) for _, values in found.iterrows()])
    numbered = pd.DataFrame({"Row": places + 1})
    rows = predictions.reset_index(drop=True)
    for name in after:
        rows[name] = model.book.values(name, rows[name])
    odd = pd.DataFrame({"Note": rows.iloc[:, -1]} if any(rows.iloc[:, -1]) else {})
    before_part, after_part = (rows[own].rename(columns=model.book.name) for own in (before, after))
    parts = [numbered, before_part, shown, odd, after_part]
    return html(pd.concat(parts, axis=1), "Predictions", strong=next(iter(layout)))


def predictions_saved(model: Model, predictions: pd.DataFrame) -> pd.DataFrame:
    """As a page downloads them: after the user's columns, first what is on the screen.

    A new case of a yes or no can be either, which says nothing.
    """
    found, facts = predictions.select_dtypes(float), model.facts
    saved = predictions.drop(
        columns=found.filter(regex="new_(low|high)$") if facts.is_chance else []
    )
    if facts.logged:
        heading = f"predicted {facts.terms.response}, as shown (median)"
        saved.insert(saved.columns.get_indexer(found.columns[:1])[0], heading, found.iloc[:, 0])
    return saved
