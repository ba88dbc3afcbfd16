"""A fit's tables, as they are shown and downloaded."""

import numpy as np
import pandas as pd

from ...drawing.digits import ratio_format, row_format
from ...drawing.tables import Cell, html
from ..analysis import Analysis

SHOWN_COLUMNS = 3  # of the user's own, beside the predictions
NO_BREAK = "\u00a0"


def coefficients(analysis: Analysis) -> pd.DataFrame:
    """The four fits and both intervals, as they are downloaded."""
    bounds = analysis.intervals()[["low", "high", "small_low", "small_high"]]
    table = analysis.table("coefficients").join(bounds, on="term")
    if ratio := analysis.facts.family.words.ratio.replace(" ", "_"):
        for suffix, name in (("", "enriched"), ("_low", "low"), ("_high", "high")):
            table[ratio + suffix] = np.exp(table[name].clip(upper=700))
    return table


def _row(
    values: "pd.Series[float]", layout: dict[str, str], ratios: bool = False
) -> dict[str, object]:
    """`layout` names a column for each heading, or the prefix of an interval's two."""
    show, cells = row_format(values["high"] - values["low"], values.to_numpy()), {}
    if ratios:
        show = ratio_format(values["low"], values["high"])
    for heading, name in layout.items():
        if name in values:
            cells[heading] = Cell(show(values[name]), values[name])
        elif np.isnan(low := values[f"{name}low"]):
            cells[heading] = Cell("–", np.nan)
        else:
            cells[heading] = Cell(f"{show(low)}{NO_BREAK}to {show(values[f'{name}high'])}", np.nan)
    return dict(cells)


def coefficients_html(analysis: Analysis) -> str:
    table = coefficients(analysis).set_index("term")
    heading = "Enriched"
    if ratio := analysis.facts.family.words.ratio:
        table, heading = pd.DataFrame(np.exp(table.iloc[:, :8].clip(upper=700))), ratio.capitalize()
        table = table.rename(index={"Intercept": f"Baseline {analysis.facts.family.words.average}"})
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


def predictions_html(analysis: Analysis, predictions: pd.DataFrame) -> str:
    """The user's own columns come first, those that are no predictor before the others."""
    found = predictions.select_dtypes(float)
    own = list(predictions.columns.drop(list(found.columns)))
    own.sort(key=lambda name: name in analysis.facts.predictors)
    found = found.rename(columns=lambda name: name.split("enriched_")[-1])
    heading = analysis.facts.family.words.prediction
    layout = {heading: "prediction", "95% for the mean": "", "95% for a new case": "new_"}
    if analysis.facts.event:
        layout = {heading: "prediction", "95% interval": "", "Small alone": "small"}
    if "median" in found:
        found = found.filter(like="median").rename(columns=lambda n: n.removeprefix("median_"))
        title = f"Median {analysis.facts.terms.response}"
        layout = {title: "median", "95% for the median": "", "95% for a new case": "new_"}
    shown = pd.DataFrame([_row(values, layout) for _, values in found.iterrows()])
    numbered = pd.DataFrame({"Row": range(1, len(found) + 1)})
    parts = [numbered, predictions[own[:SHOWN_COLUMNS]].reset_index(drop=True), shown]
    return html(pd.concat(parts, axis=1), "Predictions", strong=next(iter(layout)))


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
