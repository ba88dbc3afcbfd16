"""A breakdown by subgroup: its sentences, its figure, its table and its report."""

import re

import numpy as np
import pandas as pd

from ...drawing import document
from ...drawing.digits import printable, row_format
from ...drawing.figure import Figure, dots, fitted_axis, rows_axis, settings, spans
from ...drawing.in_force import worded
from ...drawing.numbers import Numbers
from ...drawing.tables import Cell, html
from ...errors import count, listing, quote
from ..facts import FEWEST_EVENTS
from ..inference.held_out import FEWEST_ROWS
from ..subgroups.breakdown import DEPARTS, ONLY_BIG, ONLY_SMALL, Breakdown
from .amounts import Amount
from .finding import UNRELIABLE

PROMISE = (
    "The ranges hold on average over the subgroups: about 19 in 20 contain the truth, but a "
    "subgroup that is truly unusual is missed more often."
)
LONGEST_NAME, MOST_NAMED = 34, 3
SELF_EXPLAINING = re.compile(
    r"(?!(yes|no|true|false|missing|none|other|under|before)\b)[^\W\d_]{2}"
)
_MARKS = {
    "": ("Borrowed", "blue", "diamond"),
    DEPARTS: ("Departs from the pattern", "red", "diamond"),
    ONLY_BIG: ("None of your rows", "purple", "diamond-open"),
    ONLY_SMALL: ("Not in the big sample", "green", "diamond-open"),
}


def names(found: Breakdown, *, brief: bool = False) -> list[str]:
    """A value such as 1 or “yes” comes with its column, unless a `brief` name has no room."""

    def named(column: str, value: object) -> str:
        plain = (brief or len(found.by) > 1) and SELF_EXPLAINING.match(str(value).casefold())
        return str(value) if plain else f"{column}: {value}"

    values = list(found.table.iloc[:, : len(found.by)].itertuples(index=False, name=None))
    full = [", ".join(map(named, found.by, row)) for row in values]
    if brief and max(map(len, full)) > LONGEST_NAME:
        return [" / ".join(map(str, row)) for row in values]
    return full


def measure(found: Breakdown, marks: bool = True) -> str:
    """What is estimated, with or without quotation `marks`."""
    terms, show = found.terms, quote if marks else str
    response = show(" = ".join(filter(None, [terms.response, found.event])))
    if terms.exposure:
        return f"rate of {response} for each unit of {show(terms.exposure)}"
    what = "geometric mean of {}" if terms.response in terms.logs else found.family.words.measure
    return what.format(response)


def sentences(found: Breakdown) -> tuple[str, str]:
    """What to say first and loudest, and the rest."""
    if any(note.severity == "serious" for note in found.notes):
        return UNRELIABLE, _span(found)
    rest = [_caution(found) or _gain(found), _departures(found), _lacking(found)]
    return _span(found), " ".join(filter(None, rest))


def _span(found: Breakdown) -> str:
    table = found.table.iloc[:, len(found.by) :].assign(name=names(found))
    table = table[table["rows"] > 0]
    ends = []
    for at in dict.fromkeys([table["estimate"].argmin(), table["estimate"].argmax()]):
        row = table.iloc[at]
        chance = found.family.takes("event")
        amount = Amount("chance" if chance else "level", *row[["estimate", "low", "high"]])
        ends.append(f"{amount.text} ({amount.span}) for “{row['name']}”")
    if len(ends) == 1:
        return f"The {measure(found)} is {ends[0]}."
    doubt = "" if found.differ else ", though that difference may be chance"
    return f"The {measure(found)} runs from {ends[0]} to {ends[1]}{doubt}."


def _caution(found: Breakdown) -> str:
    table = found.table[found.table["rows"] > 0]
    events = float(table["rows"] @ table["own"])
    rare = min(events, found.n - events) if found.family.takes("event") else np.inf
    if found.units >= FEWEST_ROWS and round(min(rare, FEWEST_EVENTS)) >= FEWEST_EVENTS:
        return ""
    lacks = "rows" if found.units < FEWEST_ROWS else "cases of the rarer answer"
    lacks = "clusters" if found.units < min(FEWEST_ROWS, found.n) else lacks
    return f"Your sample has too few {lacks} to check the pattern, which is the big sample's."


def shortening(found: Breakdown) -> float:
    """The median range ÷ the one from the subgroup's own rows, as both are drawn."""
    table = found.table
    return float(((table["high"] - table["low"]) / (table["own_high"] - table["own_low"])).median())


def _gain(found: Breakdown) -> str:
    cut = round(20 * (1 - shortening(found))) / 20
    if not cut >= 0.1:
        return "Borrowing hardly shortens the ranges that your rows give alone."
    return (
        f"Borrowing makes the typical range about {min(cut, 0.95):.0%} shorter than your rows' own."
    )


def _marked(found: Breakdown, remark: str) -> list[str]:
    return [name for name, own in zip(names(found), found.table["remark"]) if own == remark]


def _departures(found: Breakdown) -> str:
    if not (odd := _marked(found, DEPARTS)):
        return ""
    verb = "departs" if len(odd) == 1 else "depart"
    return f"{listing(odd, MOST_NAMED)} clearly {verb} from the big sample's pattern."


def _lacking(found: Breakdown) -> str:
    said = []
    if unseen := _marked(found, ONLY_BIG):
        which = quote(unseen[0]) if len(unseen) == 1 else count(len(unseen), "subgroup")
        said.append(f"You have no row in {which}, where the pattern goes unchecked.")
    if alone := _marked(found, ONLY_SMALL):
        which = quote(alone[0]) if len(alone) == 1 else count(len(alone), "subgroup")
        said.append(f"The big sample has no row in {which}.")
    return " ".join(said)


def figure(found: Breakdown) -> Figure:
    table, chance = found.table, found.family.takes("event")
    at, size = np.arange(len(table)), 12 if len(table) <= 20 else 9
    own, big, estimate, low, high, own_low, own_high = (
        table[name].to_numpy() * (100 if chance else 1)
        for name in ("own", "big", "estimate", "low", "high", "own_low", "own_high")
    )
    listed = {"showlegend": True}
    data = [
        spans(own_low, own_high, at - 0.2, "95% range, alone", "grey", 1.5),
        dots(own, at - 0.2, "Your rows alone", "grey", "circle", size - 4, **listed),
        dots(big, at - 0.2, "Big sample", "orange", "square", size - 4, **listed),
    ]
    for remark, (name, colour, symbol) in _MARKS.items():
        if (some := (table["remark"] == remark).to_numpy()).any():
            data.append(spans(low[some], high[some], at[some] + 0.1, "95% range", colour, size / 4))
            data.append(dots(estimate[some], at[some] + 0.1, name, colour, symbol, size, **listed))
    what, steady = measure(found, marks=False), table["rows"].to_numpy() >= 5
    title = what[0].upper() + what[1:]
    return Figure(
        "subgroups",
        f"{title}, by {' / '.join(found.by)}",
        f"{settings({'n': f'{found.n:,}', 'N': f'{found.N:,}'})}; your rows in brackets; bars are "
        "95% ranges",
        "Each subgroup's estimate after borrowing the big sample's pattern, beside each sample's "
        f"own. {PROMISE}",
        Numbers(table, f"{found.code}\ntable = result.table"),
        fitted_axis(
            title + (", in percent" if chance else ""),
            *(own, big, low, high, own_low[steady], own_high[steady]),
        ),
        rows_axis(
            [f"{name} ({rows:,})" for name, rows in zip(names(found, brief=True), table["rows"])]
        ),
        data,
        height=max(len(table) * (40 if len(table) <= 20 else 26), 120),
    )


def table_html(found: Breakdown) -> str:
    table, (factor, sign) = found.table, (100, "%") if found.family.takes("event") else (1, "")
    width = float((table["high"] - table["low"]).median())
    digits = row_format(factor * width, factor * table["estimate"].to_numpy())

    def text(value: float) -> str:
        return "–" if np.isnan(value) else digits(factor * value) + sign

    def cells(name: str) -> list[Cell]:
        return [Cell(text(value), value) for value in table[name]]

    def ranges(prefix: str) -> list[Cell]:
        ends = zip(table[f"{prefix}low"], table[f"{prefix}high"])
        return [Cell("–" if np.isnan(a) else f"{text(a)} to {text(b)}", np.nan) for a, b in ends]

    shown = {
        "Subgroup": names(found),
        "Your rows": table["rows"].to_numpy(float),
        "Borrowed": cells("estimate"),
        "95% range": ranges(""),
        "Yours alone": cells("own"),
        "Its 95% range": ranges("own_"),
        "Big sample": cells("big"),
    }
    if any(table["remark"]):
        shown["Remark"] = table["remark"].to_numpy()
    return html(pd.DataFrame(shown), "Subgroups", strong="Borrowed")


def methods(found: Breakdown) -> str:
    scale = found.family.words.scale.format("the response")
    text = (
        f"We estimated the {measure(found)} in {len(found.table)} subgroups of {found.n:,} rows "
        f"from the population of interest, borrowing from {found.N:,} rows of a possibly biased "
        f"sample with the dataenrich software. In the {scale.removeprefix('the ')}, each subgroup "
        "was taken to follow the big sample's pattern, up to a free level, a common factor and a "
        "Gaussian departure of its own. The estimates are posterior means, averaged over the "
        "variances of the factor and the departures, with noise that differs between subgroups."
    )
    if found.units < found.n:
        text += f" Rows within each of the {found.units} clusters were taken as equally correlated."
    return f"{text} {PROMISE} The approach extends that of {document.CITATION}"


def as_text(found: Breakdown) -> str:
    table = found.table.to_string(index=False, float_format="{:.4g}".format, na_rep="-")
    lines = [printable(" ".join([*sentences(found), PROMISE])), "", table]
    if found.remarks.sentences:
        lines += ["", "Notes", *(f"- {note}" for note in found.remarks.sentences)]
    return "\n".join(lines)


def report(found: Breakdown) -> str:
    used = {**found.origin.sources, "Rows used": f"{found.n:,} small, {found.N:,} big"}
    body = f"""{document.finding(*sentences(found))}{document.in_force(worded(found.arguments))}
{document.opening({"How far to trust it": PROMISE}, found.remarks.warnings)}
{document.image(figure(found))}
<h2>The subgroups</h2>{table_html(found)}
<h2>Data</h2>{document.facts(used, "Source")}
{document.closing(found.remarks.sentences, methods(found), found.code)}"""
    return document.page(f"{found.terms.response} by {' / '.join(found.by)}", body)
