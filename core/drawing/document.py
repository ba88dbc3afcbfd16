"""The parts of a report: one HTML file that needs nothing else to open."""

import json
from collections.abc import Callable, Iterable, Mapping
from html import escape

import pandas as pd

from . import assets
from .figure import Figure
from .tables import html

CITATION = (
    "Chen, A., Owen, A. B. and Shi, M. (2015). Data enriched linear regression. "
    "Electronic Journal of Statistics 9(1), 1078–1112. doi:10.1214/15-EJS1027."
)
# The figures become SVG images, no wider than the 174 mm between the margins of A4.
DRAW = """
for (const holder of document.querySelectorAll("img[data-figure]")) {
  const figure = dataenrich.unpack(JSON.parse(holder.dataset.figure));
  figure.layout.meta.width_mm = Math.min(figure.layout.meta.width_mm ?? 174, 174);
  dataenrich.image(figure).then(
    (image) => (holder.src = dataenrich.addressOf(image)),
    (error) => holder.replaceWith(`This figure could not be drawn. ${error.message}`));
}
"""
POLICY = (
    "default-src 'none'; img-src data: blob:; style-src 'unsafe-inline'; "
    "script-src 'unsafe-inline' 'unsafe-eval'"
)


Image = Callable[[Figure], str]  # puts a figure in a report, as `image` does


def image(figure: Figure) -> str:
    spec, title = escape(json.dumps(figure.plotly())), escape(figure.title)
    doubt = figure.doubt and f"<b>Check.</b> {escape(figure.doubt)} "
    caption = f"<figcaption>{doubt}{escape(figure.caption)}</figcaption>"
    return f'<figure><img alt="{title}" data-figure="{spec}">{caption}</figure>'


def items(texts: Iterable[str]) -> str:
    return f"<ul>{''.join(f'<li>{escape(text)}</li>' for text in texts)}</ul>"


def facts(known: Mapping[str, str], label: str) -> str:
    return html(pd.DataFrame({label: list(known), "": list(known.values())}), label)


def paragraph(text: str) -> str:
    return f"<p>{escape(text)}</p>" if text else ""


def finding(lead: str, rest: str) -> str:
    return f'<p class="finding"><b>{escape(lead)}</b> {escape(rest)}</p>'


def in_force(options: list[str]) -> str:
    return f"<p><b>Options in force:</b> {escape('; '.join(options))}.</p>" if options else ""


def opening(answer: Mapping[str, str], warnings: Iterable[str]) -> str:
    parts = "".join(f"<p><b>{heading}.</b> {escape(text)}</p>" for heading, text in answer.items())
    checks = "".join(f"<p><b>Check.</b> {escape(text)}</p>" for text in warnings)
    boxed = f'<div class="answer">{parts}</div>' if parts else ""
    return f'{boxed}<div class="warnings">{checks}</div>'


def closing(notes: list[str], methods: str, code: str) -> str:
    return f"""<h2>Rows dropped, and other notes</h2>{items(notes or ["No row was dropped."])}
<h2>Methods</h2><p>{escape(methods)}</p>
<h2>Python that repeats the fit</h2><pre>{escape(code)}</pre>"""


def standalone(title: str, body: str, style: str, policy: str) -> str:
    """A whole HTML file, with its styles inside it. `body` is HTML."""
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<title>{escape(title)}</title>
<style>{assets.text("table.css")}{style}</style></head><body>
{body}
</body></html>"""


def page(title: str, body: str) -> str:
    whole = f"""<h1>{escape(title)}</h1>
{body}
<noscript>The figures need JavaScript.</noscript>
<script>{assets.text("plotly.js")}</script>
<script>{assets.text("draw.js")}{DRAW}</script>"""
    return standalone(title, whole, assets.text("report.css"), POLICY)


def for_notebook(title: str, lead: str, rest: str) -> str:
    """Only `rest` is HTML. The classes keep a notebook from reading a user's $ as mathematics."""
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><style>{assets.text("table.css")}</style>'
        f"<p><b>{escape(title)}</b></p><p>{escape(lead)}</p>{rest}</div>"
    )
