"""A fit at a glance, in a terminal and in a notebook."""

from html import escape

import numpy as np

from ...drawing import document
from ...drawing.digits import printable
from ..analysis import Analysis
from .tables import coefficients_html
from .words import borrowing


def _title(analysis: Analysis) -> str:
    sizes = f"n = {analysis.facts.n:,}, N = {analysis.facts.N:,}"
    model = analysis.facts.family.words.regression
    return f"Data enriched {model} of {analysis.facts.outcome}: {sizes}"


def as_text(analysis: Analysis) -> str:
    table = analysis.table("coefficients").set_index("term").rename_axis(index=None)
    table[["95% low", "95% high"]] = analysis.intervals()[["low", "high"]].to_numpy()
    if ratio := analysis.facts.family.words.ratio:
        table[ratio] = np.exp(table["enriched"].clip(upper=700))
    lines = [_title(analysis), printable(borrowing(analysis)), ""]
    lines.append(table.to_string(float_format="{:.6g}".format, na_rep="–"))
    if analysis.remarks.sentences:
        lines += ["", "Notes", *(f"- {note}" for note in analysis.remarks.sentences)]
    return "\n".join(lines)


def as_html(analysis: Analysis) -> str:
    warnings, notes = analysis.remarks.warnings, ""
    for note in analysis.remarks.sentences:
        notes += ("<li><b>{}</b></li>" if note in warnings else "<li>{}</li>").format(escape(note))
    rest = f"{coefficients_html(analysis)}<ul>{notes}</ul>"
    return document.for_notebook(_title(analysis), borrowing(analysis), rest)
