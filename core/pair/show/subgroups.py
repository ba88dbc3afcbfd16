"""A breakdown by subgroup: its sentences, its figure, its table and its report."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from ...columns.codebook import in_units
from ...drawing import document
from ...drawing.digits import estimate_format, printable, rounded
from ...drawing.figure import Figure, dots, fitted_axis, number, rows_axis, settings, spans
from ...drawing.in_force import worded
from ...drawing.numbers import Numbers
from ...drawing.tables import Cell, html
from ...errors import capitalised, count, listing, quote
from ..facts import FEWEST_EVENTS, Naming
from ..finding.found import Unit
from ..inference.held_out import FEWEST_ROWS
from ..subgroups.breakdown import DEPARTS, ONLY_BIG, ONLY_SMALL, Breakdown
from ..subgroups.cuts import MISSING, Bands
from .amounts import Amount, by_log, by_ratio
from .finding import UNRELIABLE

PROMISE = (
    "The 95% ranges hold on average over the subgroups; a truly unusual one is missed more often."
)
MOST_NAMED = 3
SELF_EXPLAINING = re.compile(
    r"(?!(yes|no|true|false|missing|none|other|under|before)\b)[^\W\d_]{2}"
)
_MARKS = {
    "": ("Borrowed", "blue", "diamond"),
    DEPARTS: ("Departs from the pattern", "red", "x"),
    ONLY_BIG: ("None of your rows", "purple", "diamond-open"),
    ONLY_SMALL: ("Not in the big sample", "green", "circle-open"),
}


def naming(found: Breakdown) -> Naming:
    event = (found.event,) if found.event else ()
    return Naming(replace(found.terms, family=found.family), event, book=found.book)


def names(found: Breakdown) -> list[str]:
    values = found.table.iloc[:, : len(found.by)].itertuples(index=False, name=None)
    return [_name(found, row)[0] for row in values]


def _name(found: Breakdown, values: tuple[object, ...]) -> tuple[str, str]:
    """For a figure, and for a sentence: “women with under 10 years of schooling”.

    A value such as 1 or “yes” comes with its column.
    """
    book, people, ages, amounts, others = found.book, list[str](), [], [], []
    for column, cut, value in zip(found.by, found.cuts, values):
        unit, label = book.unit(column), book.value(column, value)
        if isinstance(cut, Bands) and value != MISSING:
            at = [cut.name(band) for band in range(len(cut.edges) + 1)].index(value)
            label = cut.with_unit(at, unit)
        elif unit and label == str(value) and isinstance(value, int | float):
            label = in_units(label, unit)
        if book.people(column, value) and not people:
            people.append(label)
        elif book.name(column) == "age" and unit == "years" and label != MISSING:
            ages.append(f"aged {label.removesuffix(' years')}")
        elif unit and label != MISSING and not book.said(column).startswith("“"):
            amounts.append(f"{label} of {book.name(column)}")
        else:
            clear = len(found.by) > 1 or label != str(value)
            alone = clear and SELF_EXPLAINING.match(label.casefold())
            others.append(label if alone else f"{book.name(column)}: {label}")
    if others:
        text = ", ".join([*people, *others, *ages, *amounts])
        return capitalised(text) if people else text, f"for “{text}”"
    who = " ".join([*(people or ["those"]), *ages])
    text = " with ".join(filter(None, [who, " and ".join(amounts)]))
    return capitalised(", ".join(people + ages + amounts)), f"among {text}"


def measure(found: Breakdown, *, titled: bool = False) -> str:
    """What is estimated, for a sentence or a title."""
    facts, exposure = naming(found), found.terms.exposure
    if not exposure:
        return facts.estimand(titled=titled)
    show = found.book.name if titled else found.book.said
    return f"rate of {facts.named if titled else facts.said} for each unit of {show(exposure)}"


def sentences(found: Breakdown) -> tuple[str, str]:
    """What to say first and loudest, and the rest."""
    if serious := found.remarks.serious:
        return UNRELIABLE, " ".join(serious)
    own = found.table["own"].dropna()
    at_an_end = found.family.discrete and not found.family.variance(np.array(own.mean()))
    if at_an_end and not found.stand_in:
        return _with_no_event(found)
    rest = [_caution(found) or _source(found), _gain(found), _departures(found), _lacking(found)]
    return _span(found), " ".join(filter(None, [*rest, PROMISE]))


def _with_no_event(found: Breakdown) -> tuple[str, str]:
    table, facts = found.table[found.table["rows"] > 0], naming(found)
    every = bool(table["own"].any())
    widest = table.iloc[(table["high"] - table["low"]).argmax()]
    limits = _amount(found, *widest[["estimate", "low", "high"]])
    reach = f"from {limits.span}" if every else f"up to {limits.most}"
    return (
        f"{'All' if every else 'None'} of your {count(found.n, 'row')} have {facts.said}.",
        f"So they cannot show a difference between subgroups, and nothing is borrowed. In the "
        f"smallest, the true figure could be anything {reach}.",
    )


def _amount(found: Breakdown, estimate: float, low: float, high: float) -> Amount:
    unit: Unit = "chance" if found.family.takes("event") else "level"
    return Amount(unit, estimate, low, high, naming(found).measured_in)


def _span(found: Breakdown) -> str:
    table = found.table[found.table["rows"] > 0]
    ends = []
    for at in dict.fromkeys([table["estimate"].argmin(), table["estimate"].argmax()]):
        row = table.iloc[[int(at)]].to_dict("records")[0]
        who = _name(found, tuple(row.values())[: len(found.by)])[1]
        ends.append(f"{_amount(found, row['estimate'], row['low'], row['high'])} {who}")
    if len(ends) == 1:
        return f"The {measure(found)} is {ends[0]}."
    doubt = "" if found.differ else ", though that difference may be chance"
    return f"The {measure(found)} runs from {ends[0]} to {ends[1]}{doubt}."


def level_gap(found: Breakdown) -> str:
    """How far the big sample lies from the small one, for the same mix of subgroups."""
    table = found.table.dropna(subset=["own", "big_moved"])
    if table.empty:
        return ""
    facts, means = naming(found), table[["big", "big_moved"]].to_numpy()
    theirs, own = np.average(np.log(means) if facts.logged else means, 0, table["rows"])
    if np.isclose(theirs, own, rtol=1e-9, atol=0):
        return ""
    if facts.logged:
        return str(by_log(theirs - own))
    if facts.multiplies and not facts.is_chance:
        return str(by_ratio(theirs / own))
    size = in_units(rounded(abs(theirs - own)), facts.measured_in)
    size = f"{rounded(100 * abs(theirs - own))} points" if facts.is_chance else size
    return f"{size} {'lower' if theirs < own else 'higher'}"


def _source(found: Breakdown) -> str:
    if found.stand_in:
        return (
            f"{capitalised(found.book.said(found.stand_in))} gives the pattern, corrected by your "
            f"{count(found.n, 'checked row')}, which are taken to be a random draw."
        )
    gap = level_gap(found)
    used = f"The big sample runs {gap} on average, so we used its pattern at your level." * bool(
        gap
    )
    return used if found.differ else f"{used} Your rows alone do not confirm that pattern.".strip()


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


def _by(found: Breakdown) -> str:
    return " and ".join(map(found.book.name, found.by))


def figure(found: Breakdown) -> Figure:
    table, chance = found.table, found.family.takes("event")
    big_column, big_name = "big_moved", "Big sample, moved to your level"
    if table[big_column].isna().all():
        big_column, big_name = "big", "Stand-in alone" if found.stand_in else "Big sample"
    at, size = np.arange(len(table)), 12 if len(table) <= 20 else 9
    own, big, estimate, low, high, own_low, own_high = (
        table[name].to_numpy() * (100 if chance else 1)
        for name in ("own", big_column, "estimate", "low", "high", "own_low", "own_high")
    )
    listed = {"showlegend": True}
    data = [
        spans(own_low, own_high, at - 0.2, "95% range, alone", "grey", 1.5),
        dots(own, at - 0.2, "Your rows alone", "grey", "circle", size - 4, **listed),
    ]
    if not np.isnan(big).all():
        data.append(dots(big, at - 0.2, big_name, "orange", "square", size - 4, **listed))
    for remark, (name, colour, symbol) in _MARKS.items():
        if (some := (table["remark"] == remark).to_numpy()).any():
            data.append(spans(low[some], high[some], at[some] + 0.1, "95% range", colour, size / 4))
            data.append(dots(estimate[some], at[some] + 0.1, name, colour, symbol, size, **listed))
    title, steady = capitalised(measure(found, titled=True)), table["rows"].to_numpy() >= 5
    moved = f"; the big sample ran {level_gap(found)}" if level_gap(found) else ""
    return Figure(
        "subgroups",
        f"{title}, by {_by(found)}",
        f"{settings({'n': f'{found.n:,}', 'N': f'{found.N:,}'})}; your rows in brackets; bars are "
        f"95% ranges{moved}",
        "Each subgroup's estimate after borrowing the big sample's pattern, beside each sample's "
        f"own. {PROMISE}",
        Numbers(table, f"{found.code}\ntable = result.table"),
        fitted_axis(
            f"{title}, in percent" if chance else found.book.titled(title, found.terms.response),
            *(own, big, low, high, own_low[steady], own_high[steady]),
        ),
        rows_axis([f"{name} ({rows:,})" for name, rows in zip(names(found), table["rows"])]),
        data,
        height=max(len(table) * (40 if len(table) <= 20 else 26), 120),
    )


def table_html(found: Breakdown) -> str:
    table, (factor, sign) = found.table, (100, "%") if found.family.takes("event") else (1, "")
    ends = factor * table[["estimate", "low", "high"]].fillna({"estimate": 0, "low": 0, "high": 1})
    formats = [estimate_format(*row) for row in ends.to_numpy()]

    def texts(name: str) -> list[str]:
        """Each row has the digits that its own range earns, and only a true 0 reads as one."""
        found = []
        for digits, value in zip(formats, factor * table[name]):
            text = number(value, 1) if value and digits(value) == digits(0.0) else digits(value)
            found.append("–" if np.isnan(value) else text + sign)
        return found

    def cells(name: str) -> list[Cell]:
        return list(map(Cell, texts(name), table[name]))

    def ranges(prefix: str) -> list[Cell]:
        ends = zip(texts(f"{prefix}low"), texts(f"{prefix}high"))
        return [Cell(low if low == "–" else f"{low} to {high}", np.nan) for low, high in ends]

    shown = {
        "Subgroup": names(found),
        "Your rows": table["rows"].to_numpy(float),
        "Borrowed": cells("estimate"),
        "95% range": ranges(""),
        "Yours alone": cells("own"),
        "Its 95% range": ranges("own_"),
        "Stand-in alone" if found.stand_in else "Big sample": cells("big"),
    }
    if table["big_moved"].notna().any():
        shown["At your level"] = cells("big_moved")
    if any(table["remark"]):
        shown["Remark"] = table["remark"].to_numpy()
    return html(pd.DataFrame(shown), "Subgroups", strong="Borrowed")


def methods(found: Breakdown) -> str:
    if found.stand_in:
        return (
            f"We estimated the {measure(found)} in {len(found.table)} subgroups with the "
            f"dataenrich software, from {found.n:,} checked rows and the stand-in "
            f"{found.book.said(found.stand_in)} in {found.N:,} more. Each estimate is a common "
            "multiple of the subgroup's mean stand-in, plus its checked rows' mean remainder, "
            f"drawn toward the others' as in a random-effects model. {PROMISE}"
        )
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
    lines = [printable(" ".join(sentences(found))), *([] if found.remarks.serious else ["", table])]
    if found.remarks.sentences:
        lines += ["", "Notes", *(f"- {note}" for note in found.remarks.sentences)]
    return "\n".join(lines)


def report(found: Breakdown) -> str:
    used = {**found.origin.sources, "Rows used": f"{found.n:,} small, {found.N:,} big"}
    shown = f"{document.image(figure(found))}<h2>The subgroups</h2>{table_html(found)}"
    body = f"""{document.finding(*sentences(found))}{document.in_force(worded(found.arguments))}
{document.opening({}, found.remarks.ordinary)}{"" if found.remarks.serious else shown}
<h2>Data</h2>{document.facts(used, "Source")}
{document.closing(found.remarks.sentences, methods(found), found.code)}"""
    return document.page(f"{found.terms.response} by {' / '.join(found.by)}", body)
