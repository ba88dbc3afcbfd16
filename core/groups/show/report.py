"""A fit of groups as HTML: its table, its view in a notebook, and its report."""

from html import escape

import numpy as np
import pandas as pd

from ...drawing import document
from ...drawing.tables import Cell, html
from ...errors import capitalised
from ..model import GroupModel
from . import words
from .borrowing import held_out, shrinkage
from .funnel import funnel, funnel_sentence
from .ranking import ranking
from .scale import scale_of, sizes
from .view import GroupView


def whole_table(model: GroupModel, view: GroupView) -> pd.DataFrame:
    """As it is downloaded: in rank order, and in the units that `unit` names."""
    scale, groups = scale_of(model), model.groups
    table = groups.assign(
        **{name: groups[name] * scale.factor for name in ("own_mean", "mean", "low", "high")},
        unit=scale.quantity + (", in percent" if scale.sign == "%" else ""),
        clearly=words.sides(model),
        outside=model.funnel(view.widened).groups["outside"],
    )
    if "events" in table:
        table.insert(table.columns.get_indexer(pd.Index(["size"]))[0], "expected", model.expected)
    table.insert(0, "rank", words.ranks(groups["mean"]))
    table.insert(1, "rank_alone", words.ranks(groups["own_mean"]))
    table = table.join(model.coef.add_prefix("coef: "))
    return table.loc[matching(model, "")].reset_index(names="group")


def matching(model: GroupModel, search: str) -> list[str]:
    """The groups whose names hold this text, from the highest to the lowest."""
    ranked = model.groups["mean"].sort_values(ascending=False, kind="stable").index
    return [
        name
        for name in ranked
        if search.strip().casefold() in f"{name} {model.shown(name)}".casefold()
    ]


def groups_html(model: GroupModel, names: list[str], view: GroupView) -> str:
    scale, groups = scale_of(model), model.groups
    width, shown = float((groups["high"] - groups["low"]).median()), groups.loc[names]
    ranks = groups[["mean", "own_mean"]].apply(words.ranks).loc[names]
    ends = zip(shown["low"], shown["high"])

    def cells(column: str) -> list[Cell]:
        return [Cell(scale.text(value, width), value) for value in shown[column]]

    counts = {}
    if "events" in shown and not model.facts.weights:
        counts = {"Events": shown["events"], "Expected": model.expected}
    counts["Exposure" if model.facts.exposure else f"{scale.unit.title()}s"] = sizes(model)
    columns = {
        capitalised(model.nouns[0]): list(map(model.shown, names)),
        "Rank": ranks["mean"].to_numpy(),
        "Rank alone": ranks["own_mean"].to_numpy(),
        **{title: values[names].to_numpy(float) for title, values in counts.items()},
        f"Own {scale.noun}": cells("own_mean"),
        "After borrowing": cells("mean"),
        "95% interval": [
            Cell(" to ".join(scale.text(x, width) for x in two), np.nan) for two in ends
        ],
    }
    if any(sides := words.sides(model)[names]):
        columns["Clearly"] = sides.to_numpy()
    if any(outside := model.funnel(view.widened).groups["outside"][names]):
        columns["Outside the limits"] = outside.to_numpy()
    return html(pd.DataFrame(columns), "Groups", strong="After borrowing")


def table_caption(model: GroupModel, shown: int, found: int) -> str:
    every = len(model.groups)
    text = f"All {words.every(model)}" if found == every else f"{found:,} of the {every:,} match"
    if shown < found:
        text = f"The highest {shown} of {found:,} {model.nouns[1]}"
    return f"{text}. Shown: {scale_of(model).quantity}."


def _first_groups(model: GroupModel, most: int) -> str:
    names = matching(model, "")[:most]
    caption = table_caption(model, len(names), len(model.groups))
    return f"{groups_html(model, names, GroupView())}<p>{escape(caption)}</p>"


def as_html(model: GroupModel) -> str:
    rest = _first_groups(model, words.SHOWN_GROUPS)
    rest += document.items(model.remarks.sentences)
    return document.for_notebook(words.title(model), words.finding(model), rest)


def detail(model: GroupModel, image: document.Image) -> str:
    """The figures and tables of a report."""
    common = (
        model.common.rename(model.book.term).rename("Coefficient").rename_axis("Term").reset_index()
    )
    view = GroupView()
    return f"""<h2>Against chance</h2><p>{escape(funnel_sentence(model, view))}</p>
{image(funnel(model, view))}
<h2>Borrowing</h2>
{image(shrinkage(model, view))}{image(held_out(model, view))}
<h2>Ranking</h2><p>{escape(words.ranking_sentence(model))}</p>
{image(ranking(model, view))}<p>{escape(words.promise(model))}</p>
<h2>The {escape(model.nouns[1])}</h2>{_first_groups(model, len(model.groups))}
<h2>The common fit</h2>{html(common, "Common fit")}"""


def report(model: GroupModel) -> str:
    used = {**model.origin.sources, "Used": words.subtitle(model)}
    opening = document.opening(words.answer(model), model.remarks.warnings)
    body = f"""{opening}{detail(model, document.image)}
<h2>Data</h2>{document.facts(used, "Source")}
{document.closing(model.remarks.sentences, words.methods(model), model.code)}"""
    return document.page(words.title(model), body)
