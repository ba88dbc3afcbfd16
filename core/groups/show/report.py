"""A fit of groups as HTML: its table, its view in a notebook, and its report."""

from html import escape

import numpy as np
import pandas as pd

from ...drawing import document
from ...drawing.digits import row_format
from ...drawing.tables import Cell, html
from ..analysis import GroupAnalysis
from . import plots, words

MOST_PRINTED = 500


def whole_table(analysis: GroupAnalysis) -> pd.DataFrame:
    """As it is downloaded."""
    return analysis.groups.join(analysis.coef.add_prefix("coef: ")).reset_index(names="group")


def groups_html(analysis: GroupAnalysis, search: str = "", most: int = MOST_PRINTED) -> str:
    groups = analysis.groups.sort_values("mean", ascending=False)
    show = row_format(float((groups["high"] - groups["low"]).median()), groups["mean"].to_numpy())
    ends = zip(groups["low"], groups["high"])
    columns = {
        "Group": groups.index,
        "Rank": np.arange(1, len(groups) + 1),
        "Rank alone": groups["own_mean"].rank(ascending=False, method="min").astype(int),
        "Rows": groups["rows"],
        "Adjusted mean": [Cell(show(value), value) for value in groups["mean"]],
        "95% interval": [Cell(f"{show(low)} to {show(high)}", np.nan) for low, high in ends],
        "Alone": [Cell(show(value), value) for value in groups["own_mean"]],
        "Borrowed": [Cell(f"{share:.0%}", share) for share in groups["borrowed"]],
    }
    found = [search.strip().casefold() in name.casefold() for name in groups.index]
    return html(pd.DataFrame(columns)[found].head(most), "Groups", strong="Adjusted mean")


def as_html(analysis: GroupAnalysis) -> str:
    rest = groups_html(analysis, most=words.SHOWN_GROUPS)
    rest += document.items(analysis.remarks.sentences)
    return document.for_notebook(words.title(analysis), words.differ(analysis), rest)


def report(analysis: GroupAnalysis) -> str:
    common = analysis.common.rename("Coefficient").rename_axis("Term").reset_index()
    cut = ""
    if len(analysis.groups) > MOST_PRINTED:
        cut = f"<p>The first {MOST_PRINTED} of {len(analysis.groups):,}; the download has all.</p>"
    used = {**analysis.origin.sources, "Used": words.subtitle(analysis)}
    body = f"""{document.opening(words.answer(analysis), analysis.remarks.warnings)}
{"".join(document.image(figure) for figure in plots.pair(analysis, 1))}
<h2>Ranking</h2><p>{escape(words.ranking_sentence(analysis))}</p>
{document.image(plots.ranking(analysis))}<p>{escape(words.PROMISE)}</p>
<h2>The groups</h2>{cut}{groups_html(analysis)}
<h2>The common fit</h2>{html(common, "Common fit")}
<h2>Data</h2>{document.facts(used, "Source")}
{document.closing(analysis.remarks.sentences, words.methods(analysis), analysis.code)}"""
    return document.page(words.title(analysis), body)
