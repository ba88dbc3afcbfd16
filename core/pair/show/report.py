"""A whole fit: as text, in a notebook, and as its report."""

from contextlib import suppress
from html import escape

import numpy as np
import pandas as pd

from ...arrays import finite_exp
from ...drawing import document
from ...drawing.digits import printable
from ...drawing.document import Image
from ...drawing.origin import with_imports
from ...drawing.tables import html
from ...errors import InputError
from ...notes import Remarks
from ..finding.found import Found
from ..finding.question import find
from ..model import Model
from ..tables.catalog import table_of
from . import finding, plots, sources, tables, trade_plots
from .answer import answer
from .decision import decide
from .verdict import UNJUDGED, verdict
from .words import BACK_TRANSFORMED, INTERVALS, borrowing, in_force, methods, settings_used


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


def on_predictions(model: Model, table: pd.DataFrame, shown: int) -> str:
    cut = f"Shown: {shown:,} of the {len(table):,} rows, those with a note before any other."
    return " ".join([cut] * (len(table) > shown) + [BACK_TRANSFORMED] * model.facts.logged)


def on_one_term(model: Model, image: Image, term: str | None) -> str:
    """Its tipping point."""
    if model.facts.predictors and not model.facts.too_few:
        with suppress(InputError):  # neither sample alone can estimate the term
            return image(trade_plots.sensitivity(model, term))
    return ""


def on_the_fit(model: Model, image: Image, term: str | None = None) -> str:
    """Its coefficients, what they can cost, and the checks on them."""
    facts, singled = model.facts, ""
    if facts.options.l1:
        singled = "<h2>Singled out by the L1 penalty</h2>"
        singled += html(table_of(model, "singled_out"), "Singled out")
    checks = [plots.verdict, plots.tuning]
    if facts.family.discrete:
        checks.append(plots.calibration)
    diagnosis = [plots.differences, plots.ranges, plots.residuals]
    if facts.sources > 1:
        diagnosis.insert(0, sources.figure)
    held_out = verdict(model).sentence if decide(model).judged else UNJUDGED
    return f"""{image(trade_plots.data(model)) if facts.predictors else ""}
<h2>Coefficients</h2>{tables.coefficients_html(model)}<p>{escape(INTERVALS)}</p>
{image(plots.effects(model))}{singled}
<h2>What borrowing can cost predictions</h2>
{image(trade_plots.cost(model))}{on_one_term(model, image, term)}
<h2>The check on held-out rows</h2><p>{escape(held_out)}</p>
{"".join(image(make(model)) for make in checks)}
<h2>Diagnosis</h2>{"".join(image(make(model)) for make in diagnosis)}
<h2>Settings</h2>{document.facts(settings_used(model), "Setting")}
<p>{escape(borrowing(model))}</p>"""


def report(model: Model, found: Found | None = None) -> str:
    """It opens with what was `found`, which by default is the overall mean or rate."""
    facts, found = model.facts, found or find(model, own_level=True)
    doubts = [*Remarks(found.notes, model.voice).warnings, *model.remarks.ordinary]
    opening = document.in_force(in_force(model))
    if model.serious:
        opening += document.opening(answer(model), doubts)
    else:
        said = document.finding(*finding.sentences(facts, found))
        opening = f"""{said}{document.image(finding.figure(model, found))}{opening}
{document.opening({}, doubts)}<h2>The fit, and its use for predictions</h2>
{document.opening(answer(model), [])}"""
    used = {**model.origin.sources, "Rows used": f"{facts.n:,} small, {facts.big_size} big"}
    code = with_imports(f"{model.code}\nfinding = {finding.call(found)}\nprint(finding)")
    body = f"""{opening}{on_the_fit(model, document.image, found.term)}
<h2>Data</h2>{document.facts(used, "Source")}
{document.closing(model.remarks.sentences, methods(model), code)}"""
    return document.page(f"Data enriched regression of {facts.outcome}", body)
