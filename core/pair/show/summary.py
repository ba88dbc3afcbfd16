"""A fit at a glance, in a terminal and in a notebook."""

from html import escape

import numpy as np

from ...drawing import document
from ..facts import Fitted
from .tables import coefficients_html
from .words import borrowing


def _title(result: Fitted) -> str:
    sizes = f"n = {result.n:,}, N = {result.N:,}"
    model = result._facts.family.words.regression
    return f"Data enriched {model} of {result._facts.outcome}: {sizes}"


def as_text(result: Fitted) -> str:
    table = result.table("coefficients").set_index("term").rename_axis(index=None)
    table[["95% low", "95% high"]] = result.intervals()[["low", "high"]].to_numpy()
    if ratio := result._facts.family.words.ratio:
        table[ratio] = np.exp(table["enriched"].clip(upper=700))
    lines = [_title(result), borrowing(result), ""]
    lines.append(table.to_string(float_format="{:.6g}".format, na_rep="–"))
    if result.notes:
        lines += ["", "Notes", *(f"- {note}" for note in result.notes)]
    return "\n".join(lines)


def as_html(result: Fitted) -> str:
    notes = "".join(
        f"<li><b>{escape(note)}</b></li>" if note in result.warnings else f"<li>{escape(note)}</li>"
        for note in result.notes
    )
    rest = f"{coefficients_html(result)}<ul>{notes}</ul>"
    return document.for_notebook(_title(result), borrowing(result), rest)
