"""One HTML file that holds a whole analysis, and needs nothing else to open."""

import json
from collections.abc import Mapping
from html import escape

import pandas as pd

from .. import assets
from ..figure import Figure
from ..tables import html
from . import plots, tables, trade_plots
from .analysis import Analysis
from .answer import answer
from .words import INTERVALS, borrowing, methods, settings_used

# The figures become SVG images, which scale to the paper when printed.
DRAW = """
for (const holder of document.querySelectorAll("img[data-figure]")) {
  const figure = dataenrich.unpack(JSON.parse(holder.dataset.figure));
  dataenrich.image(figure, "svg").then((url) => (holder.src = url));
}
"""
POLICY = (
    "default-src 'none'; img-src data: blob:; style-src 'unsafe-inline'; "
    "script-src 'unsafe-inline' 'unsafe-eval'"
)


def _figure(figure: Figure) -> str:
    spec, title = escape(json.dumps(figure.plotly())), escape(figure.title)
    caption = f"<figcaption>{escape(figure.caption)}</figcaption>"
    return f'<figure><img alt="{title}" data-figure="{spec}">{caption}</figure>'


def _list(items: list[str], otherwise: str) -> str:
    return f"<ul>{''.join(f'<li>{escape(item)}</li>' for item in items or [otherwise])}</ul>"


def _facts(facts: Mapping[str, str], label: str) -> str:
    return html(pd.DataFrame({label: list(facts), "": list(facts.values())}), label)


def report(analysis: Analysis) -> str:
    result = analysis.result
    title = escape(f"Data enriched regression of {analysis.facts.outcome}")
    used = {**analysis.origin.sources, "Rows used": f"{result.n:,} small, {result.N:,} big"}
    singled = ""
    if analysis.facts.l1:
        singled = "<h2>Singled out by the L1 penalty</h2>"
        singled += html(result.table("singled_out"), "Singled out")
    diagnosis = "".join(
        _figure(make(analysis)) for make in (plots.differences, plots.ranges, plots.residuals)
    )
    parts = "".join(
        f"<p><b>{heading}.</b> {escape(text)}</p>" for heading, text in answer(result).items()
    )
    ordinary = result.details["text"][result.details["severity"] == "warning"]
    warnings = "".join(f"<p><b>Check.</b> {escape(text)}</p>" for text in ordinary)
    warnings = f'<div class="warnings">{warnings}</div>' if warnings else ""
    calibration = "" if analysis.facts.family.linear else _figure(plots.calibration(analysis))
    picture = _figure(trade_plots.data(analysis)) if analysis.facts.predictors else ""
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<title>{title}</title>
<style>{assets.text("table.css")}{assets.text("report.css")}</style></head><body>
<h1>{title}</h1>
<div class="answer">{parts}</div>{warnings}
{picture}
<h2>Coefficients</h2>{tables.coefficients_html(result)}<p>{escape(INTERVALS)}</p>
{_figure(plots.effects(analysis))}{singled}
<h2>What borrowing can cost</h2>{_figure(trade_plots.cost(analysis))}
<h2>The check on held-out rows</h2><p>{escape(result.verdict().sentence)}</p>
{_figure(plots.verdict(analysis))}{_figure(plots.tuning(analysis))}{calibration}
<h2>Diagnosis</h2>{diagnosis}
<h2>Data</h2>{_facts(used, "Source")}
<h2>Rows dropped, and other notes</h2>{_list(result.notes, "No row was dropped.")}
<h2>Settings</h2>{_facts(settings_used(result), "Setting")}<p>{escape(borrowing(result))}</p>
<h2>Methods</h2><p>{escape(methods(result))}</p>
<h2>Python that repeats the fit</h2><pre>{escape(analysis.code)}</pre>
<noscript>The figures need JavaScript.</noscript>
<script>{assets.text("plotly.js")}</script>
<script>{assets.text("draw.js")}{DRAW}</script>
</body></html>"""
