"""The report of a fit."""

from html import escape

from ...drawing import document
from ...drawing.document import image
from ...drawing.tables import html
from ..analysis import Analysis
from . import plots, tables, trade_plots
from .answer import answer
from .verdict import verdict
from .words import INTERVALS, borrowing, methods, settings_used


def report(analysis: Analysis) -> str:
    facts = analysis.facts
    used = {**analysis.origin.sources, "Rows used": f"{facts.n:,} small, {facts.N:,} big"}
    singled = ""
    if facts.options.l1:
        singled = "<h2>Singled out by the L1 penalty</h2>"
        singled += html(analysis.table("singled_out"), "Singled out")
    checks = [plots.verdict, plots.tuning]
    if facts.family.discrete:
        checks.append(plots.calibration)
    diagnosis = (plots.differences, plots.ranges, plots.residuals)
    details = analysis.remarks.table()
    ordinary = details["text"][details["severity"] == "warning"]
    body = f"""{document.opening(answer(analysis), ordinary)}
{image(trade_plots.data(analysis)) if facts.predictors else ""}
<h2>Coefficients</h2>{tables.coefficients_html(analysis)}<p>{escape(INTERVALS)}</p>
{image(plots.effects(analysis))}{singled}
<h2>What borrowing can cost</h2>{image(trade_plots.cost(analysis))}
<h2>The check on held-out rows</h2><p>{escape(verdict(analysis).sentence)}</p>
{"".join(image(make(analysis)) for make in checks)}
<h2>Diagnosis</h2>{"".join(image(make(analysis)) for make in diagnosis)}
<h2>Data</h2>{document.facts(used, "Source")}
<h2>Settings</h2>{document.facts(settings_used(analysis), "Setting")}
<p>{escape(borrowing(analysis))}</p>
{document.closing(analysis.remarks.sentences, methods(analysis), analysis.code)}"""
    return document.page(f"Data enriched regression of {facts.outcome}", body)
