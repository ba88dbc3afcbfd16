"""The report of a fit."""

from html import escape

from ...drawing import document
from ...drawing.document import image
from ...drawing.tables import html
from ..analysis import Analysis
from . import plots, tables, trade_plots
from .answer import answer
from .words import INTERVALS, borrowing, methods, settings_used


def report(analysis: Analysis) -> str:
    result, facts = analysis.result, analysis.facts
    used = {**analysis.origin.sources, "Rows used": f"{result.n:,} small, {result.N:,} big"}
    singled = ""
    if facts.l1:
        singled = "<h2>Singled out by the L1 penalty</h2>"
        singled += html(result.table("singled_out"), "Singled out")
    checks = [plots.verdict, plots.tuning]
    if facts.family.discrete:
        checks.append(plots.calibration)
    diagnosis = (plots.differences, plots.ranges, plots.residuals)
    ordinary = result.details["text"][result.details["severity"] == "warning"]
    body = f"""{document.opening(answer(result), ordinary)}
{image(trade_plots.data(analysis)) if facts.predictors else ""}
<h2>Coefficients</h2>{tables.coefficients_html(result)}<p>{escape(INTERVALS)}</p>
{image(plots.effects(analysis))}{singled}
<h2>What borrowing can cost</h2>{image(trade_plots.cost(analysis))}
<h2>The check on held-out rows</h2><p>{escape(result.verdict().sentence)}</p>
{"".join(image(make(analysis)) for make in checks)}
<h2>Diagnosis</h2>{"".join(image(make(analysis)) for make in diagnosis)}
<h2>Data</h2>{document.facts(used, "Source")}
<h2>Settings</h2>{document.facts(settings_used(result), "Setting")}
<p>{escape(borrowing(result))}</p>
{document.closing(result.notes, methods(result), analysis.code)}"""
    return document.page(f"Data enriched regression of {facts.outcome}", body)
