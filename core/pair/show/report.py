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
from ..analysis import Analysis
from ..finding.found import Found
from . import finding, plots, sources, tables, trade_plots
from .answer import COST, answer
from .decision import decide
from .verdict import UNJUDGED, verdict
from .words import BACK_TRANSFORMED, INTERVALS, borrowing, in_force, methods, settings_used

MOST_PREDICTIONS = 500  # in a report


def _title(analysis: Analysis) -> str:
    sizes = f"n = {analysis.facts.n:,}, N = {analysis.facts.big_size}"
    model = analysis.facts.family.words.regression
    return f"Data enriched {model} of {analysis.facts.outcome}: {sizes}"


def as_text(analysis: Analysis) -> str:
    table = analysis.table("coefficients").set_index("term").rename_axis(index=None)
    found = analysis.intervals(robust=True)
    table[["enriched", "95% low", "95% high"]] = found[["estimate", "low", "high"]].to_numpy()
    table.index += np.where(table["small"].isna() & table["big"].notna(), tables.FROM_BIG, "")
    if ratio := analysis.facts.family.words.ratio:
        table[ratio] = finite_exp(table["enriched"])
    lines = [_title(analysis), printable(borrowing(analysis)), ""]
    lines.append(table.to_string(float_format="{:.6g}".format, na_rep="–"))
    if analysis.remarks.sentences:
        lines += ["", "Notes", *(f"- {note}" for note in analysis.remarks.sentences)]
    return "\n".join(lines)


def as_html(analysis: Analysis) -> str:
    warnings, notes = analysis.remarks.warnings, ""
    for note in analysis.remarks.sentences:
        notes += ("<li><b>{}</b></li>" if note in warnings else "<li>{}</li>").format(escape(note))
    rest = f"{tables.coefficients_html(analysis)}<ul>{notes}</ul>"
    return document.for_notebook(_title(analysis), borrowing(analysis), rest)


@dataclass(frozen=True)
class Asked:
    """A question's part of the report."""

    opening: Callable[[], str]  # HTML
    code: str  # follows the fit's
    term: str | None = None
    warnings: Sequence[str] = ()  # on the question's own table
    predicts: bool = False


def about_finding(analysis: Analysis, found: Found) -> Asked:
    def opening() -> str:
        said = document.finding(*finding.sentences(analysis.facts, found))
        return said + image(finding.figure(analysis, found))

    code = f"finding = {finding.call(found)}\nprint(finding)"
    return Asked(opening, code, found.term, Remarks(found.notes, analysis.voice).warnings)


def about_predictions(analysis: Analysis, table: pd.DataFrame, rows: str) -> Asked:
    """`table` is from `Fit.predictions`, and `rows` is the expression for what it was given."""

    def opening() -> str:
        said = document.finding(*finding.of_predictions(analysis.facts, table))
        shown = tables.predictions_html(analysis, table.head(MOST_PREDICTIONS))
        return f"{said}{shown}<p>{escape(on_predictions(analysis, table, MOST_PREDICTIONS))}</p>"

    code = f"predictions = result.predictions({rows}, robust=True)\nprint(predictions)"
    return Asked(opening, code, warnings=table.attrs["warnings"], predicts=True)


def on_predictions(analysis: Analysis, table: pd.DataFrame, shown: int) -> str:
    cut = [f"The first {shown:,} of {len(table):,} rows."] if len(table) > shown else []
    return " ".join(cut + ([BACK_TRANSFORMED] if analysis.facts.logged else []))


def code(analysis: Analysis, asked: Asked) -> str:
    """The question may read a table of its own, so its imports join the fit's."""
    return with_imports(f"{analysis.code}\n{asked.code}")


def report(analysis: Analysis, asked: Asked | None = None) -> str:
    """It opens with what was `asked`, which by default is the overall mean or rate."""
    facts, asked = analysis.facts, asked or about_finding(analysis, analysis.found(own_level=True))
    opening = "" if analysis.serious else asked.opening()
    opening += document.in_force(in_force(analysis))
    used = {**analysis.origin.sources, "Rows used": f"{facts.n:,} small, {facts.big_size} big"}
    singled = ""
    if facts.options.l1:
        singled = "<h2>Singled out by the L1 penalty</h2>"
        singled += html(analysis.table("singled_out"), "Singled out")
    tipping = ""
    if facts.predictors and not facts.too_few:
        with suppress(InputError):  # neither sample alone can estimate the term
            tipping = image(trade_plots.sensitivity(analysis, asked.term))
    checks = [plots.verdict, plots.tuning]
    if facts.family.discrete:
        checks.append(plots.calibration)
    diagnosis = [plots.differences, plots.ranges, plots.residuals]
    if facts.sources > 1:
        diagnosis.insert(0, sources.figure)
    details = analysis.remarks.table()
    ordinary = details["text"][details["severity"] == "warning"]
    held_out = verdict(analysis).sentence if decide(analysis).judged else UNJUDGED
    parts, doubts = answer(analysis), [*asked.warnings, *ordinary]
    cost = parts.pop(COST, "")
    if asked.predicts or analysis.serious:
        opening += document.opening(parts, doubts)
    else:
        opening += f"{document.opening({}, doubts)}<h2>The fit, and its use for predictions</h2>"
        opening += document.opening(parts, [])
    body = f"""{opening}
{image(trade_plots.data(analysis)) if facts.predictors else ""}
<h2>Coefficients</h2>{tables.coefficients_html(analysis)}<p>{escape(INTERVALS)}</p>
{image(plots.effects(analysis))}{singled}
<h2>What borrowing can cost predictions</h2><p>{escape(cost)}</p>
{image(trade_plots.cost(analysis))}{tipping}
<h2>The check on held-out rows</h2><p>{escape(held_out)}</p>
{"".join(image(make(analysis)) for make in checks)}
<h2>Diagnosis</h2>{"".join(image(make(analysis)) for make in diagnosis)}
<h2>Data</h2>{document.facts(used, "Source")}
<h2>Settings</h2>{document.facts(settings_used(analysis), "Setting")}
<p>{escape(borrowing(analysis))}</p>
{document.closing(analysis.remarks.sentences, methods(analysis), code(analysis, asked))}"""
    return document.page(f"Data enriched regression of {facts.outcome}", body)
