"""A whole fit: as text, in a notebook, and as its report."""

from contextlib import suppress
from html import escape

import numpy as np

from ...arrays import finite_exp
from ...drawing import document
from ...drawing.digits import printable
from ...drawing.document import image
from ...drawing.tables import html
from ...errors import InputError
from ..analysis import Analysis
from ..finding.found import Found
from . import finding, plots, sources, tables, trade_plots
from .answer import answer
from .decision import decide
from .verdict import UNJUDGED, verdict
from .words import INTERVALS, borrowing, methods, settings_used


def _title(analysis: Analysis) -> str:
    sizes = f"n = {analysis.facts.n:,}, N = {analysis.facts.N:,}"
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


def report(analysis: Analysis, found: Found | None = None) -> str:
    """It opens with `found`, which by default is the overall mean or rate."""
    facts, found = analysis.facts, found or analysis.mean
    lead, rest = finding.sentences(facts, found)
    opening = f'<p class="finding"><b>{escape(lead)}</b> {escape(rest)}</p>'
    opening = "" if analysis.serious else opening + image(finding.figure(analysis, found))
    used = {**analysis.origin.sources, "Rows used": f"{facts.n:,} small, {facts.N:,} big"}
    singled = ""
    if facts.options.l1:
        singled = "<h2>Singled out by the L1 penalty</h2>"
        singled += html(analysis.table("singled_out"), "Singled out")
    tipping = ""
    if facts.predictors and not facts.too_few:
        with suppress(InputError):  # neither sample alone can estimate the term
            tipping = image(trade_plots.sensitivity(analysis, found.term))
    checks = [plots.verdict, plots.tuning]
    if facts.family.discrete:
        checks.append(plots.calibration)
    diagnosis = [plots.differences, plots.ranges, plots.residuals]
    if facts.sources > 1:
        diagnosis.insert(0, sources.figure)
    details = analysis.remarks.table()
    ordinary = details["text"][details["severity"] == "warning"]
    held_out = verdict(analysis).sentence if decide(analysis).judged else UNJUDGED
    body = f"""{opening}{document.opening(answer(analysis), ordinary)}
{image(trade_plots.data(analysis)) if facts.predictors else ""}
<h2>Coefficients</h2>{tables.coefficients_html(analysis)}<p>{escape(INTERVALS)}</p>
{image(plots.effects(analysis))}{singled}
<h2>What borrowing can cost</h2>{image(trade_plots.cost(analysis))}{tipping}
<h2>The check on held-out rows</h2><p>{escape(held_out)}</p>
{"".join(image(make(analysis)) for make in checks)}
<h2>Diagnosis</h2>{"".join(image(make(analysis)) for make in diagnosis)}
<h2>Data</h2>{document.facts(used, "Source")}
<h2>Settings</h2>{document.facts(settings_used(analysis), "Setting")}
<p>{escape(borrowing(analysis))}</p>
{document.closing(analysis.remarks.sentences, methods(analysis), analysis.code)}"""
    return document.page(f"Data enriched regression of {facts.outcome}", body)
