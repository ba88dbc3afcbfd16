"""A whole fit: as text, in a notebook, and as its report."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from html import escape

import numpy as np
import pandas as pd

from ...arrays import finite_exp
from ...drawing import document
from ...drawing.digits import printable
from ...drawing.document import image
from ...drawing.origin import with_imports
from ...drawing.tables import html
from ...errors import InputError
from ...notes import Remarks
from ..finding.found import Found
from ..finding.question import find
from ..model import Model
from ..tables.catalog import table_of
from . import finding, plots, sources, tables, trade_plots
from .answer import COST, answer
from .decision import decide
from .verdict import UNJUDGED, verdict
from .words import BACK_TRANSFORMED, INTERVALS, borrowing, in_force, methods, settings_used

MOST_PREDICTIONS = 500  # in a report


def _title(model: Model) -> str:
    sizes = f"n = {model.facts.n:,}, N = {model.facts.big_size}"
    kind = model.facts.family.words.regression
    return f"Data enriched {kind} of {model.facts.outcome}: {sizes}"


def as_text(model: Model) -> str:
    table = table_of(model, "coefficients").set_index("term").rename_axis(index=None)
    found = model.intervals(robust=True)
    table[["enriched", "95% low", "95% high"]] = found[["estimate", "low", "high"]].to_numpy()
    table.index += np.where(table["small"].isna() & table["big"].notna(), tables.FROM_BIG, "")
    if ratio := model.facts.family.words.ratio:
        table[ratio] = finite_exp(table["enriched"])
    lines = [_title(model), printable(borrowing(model)), ""]
    lines.append(table.to_string(float_format="{:.6g}".format, na_rep="–"))
    if model.remarks.sentences:
        lines += ["", "Notes", *(f"- {note}" for note in model.remarks.sentences)]
    return "\n".join(lines)


def as_html(model: Model) -> str:
    warnings, notes = model.remarks.warnings, ""
    for note in model.remarks.sentences:
        notes += ("<li><b>{}</b></li>" if note in warnings else "<li>{}</li>").format(escape(note))
    rest = f"{tables.coefficients_html(model)}<ul>{notes}</ul>"
    return document.for_notebook(_title(model), borrowing(model), rest)


@dataclass(frozen=True)
class Asked:
    """A question's part of the report."""

    opening: Callable[[], str]  # HTML
    code: str  # follows the fit's
    term: str | None = None
    warnings: Sequence[str] = ()  # on the question's own table
    predicts: bool = False


def about_finding(model: Model, found: Found) -> Asked:
    def opening() -> str:
        said = document.finding(*finding.sentences(model.facts, found))
        return said + image(finding.figure(model, found))

    code = f"finding = {finding.call(found)}\nprint(finding)"
    return Asked(opening, code, found.term, Remarks(found.notes, model.voice).warnings)


def about_predictions(model: Model, table: pd.DataFrame, rows: str) -> Asked:
    """`table` is from `Fit.predictions`, and `rows` is the expression for what it was given."""

    def opening() -> str:
        said = document.finding(*finding.of_predictions(model.facts, table))
        shown = tables.predictions_html(model, table.head(MOST_PREDICTIONS))
        return f"{said}{shown}<p>{escape(on_predictions(model, table, MOST_PREDICTIONS))}</p>"

    code = f"predictions = result.predictions({rows}, robust=True)\nprint(predictions)"
    return Asked(opening, code, warnings=table.attrs["warnings"], predicts=True)


def on_predictions(model: Model, table: pd.DataFrame, shown: int) -> str:
    cut = [f"The first {shown:,} of {len(table):,} rows."] if len(table) > shown else []
    return " ".join(cut + ([BACK_TRANSFORMED] if model.facts.logged else []))


def code(model: Model, asked: Asked) -> str:
    """The question may read a table of its own, so its imports join the fit's."""
    return with_imports(f"{model.code}\n{asked.code}")


def report(model: Model, asked: Asked | None = None) -> str:
    """It opens with what was `asked`, which by default is the overall mean or rate."""
    facts, asked = model.facts, asked or about_finding(model, find(model, own_level=True))
    opening = "" if model.serious else asked.opening()
    opening += document.in_force(in_force(model))
    used = {**model.origin.sources, "Rows used": f"{facts.n:,} small, {facts.big_size} big"}
    singled = ""
    if facts.options.l1:
        singled = "<h2>Singled out by the L1 penalty</h2>"
        singled += html(table_of(model, "singled_out"), "Singled out")
    tipping = ""
    if facts.predictors and not facts.too_few:
        with suppress(InputError):  # neither sample alone can estimate the term
            tipping = image(trade_plots.sensitivity(model, asked.term))
    checks = [plots.verdict, plots.tuning]
    if facts.family.discrete:
        checks.append(plots.calibration)
    diagnosis = [plots.differences, plots.ranges, plots.residuals]
    if facts.sources > 1:
        diagnosis.insert(0, sources.figure)
    details = model.remarks.table()
    ordinary = details["text"][details["severity"] == "warning"]
    held_out = verdict(model).sentence if decide(model).judged else UNJUDGED
    parts, doubts = answer(model), [*asked.warnings, *ordinary]
    cost = parts.pop(COST, "")
    if asked.predicts or model.serious:
        opening += document.opening(parts, doubts)
    else:
        opening += f"{document.opening({}, doubts)}<h2>The fit, and its use for predictions</h2>"
        opening += document.opening(parts, [])
    body = f"""{opening}
{image(trade_plots.data(model)) if facts.predictors else ""}
<h2>Coefficients</h2>{tables.coefficients_html(model)}<p>{escape(INTERVALS)}</p>
{image(plots.effects(model))}{singled}
<h2>What borrowing can cost predictions</h2><p>{escape(cost)}</p>
{image(trade_plots.cost(model))}{tipping}
<h2>The check on held-out rows</h2><p>{escape(held_out)}</p>
{"".join(image(make(model)) for make in checks)}
<h2>Diagnosis</h2>{"".join(image(make(model)) for make in diagnosis)}
<h2>Data</h2>{document.facts(used, "Source")}
<h2>Settings</h2>{document.facts(settings_used(model), "Setting")}
<p>{escape(borrowing(model))}</p>
{document.closing(model.remarks.sentences, methods(model), code(model, asked))}"""
    return document.page(f"Data enriched regression of {facts.outcome}", body)
