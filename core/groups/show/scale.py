"""The units in which people read the groups' means: a chance in percent, a rare count per 1,000."""

import math
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...columns.codebook import in_units
from ...drawing.digits import row_format
from ...drawing.figure import Part, fitted_axis, number
from ...errors import capitalised, count, quote
from ...families import Family
from ...tolerances import ROUNDING
from ..model import GroupModel


@dataclass(frozen=True)
class Scale:
    family: Family
    noun: str  # mean or rate
    quantity: str  # as an axis names it
    clause: tuple[str, str]  # what stands before and after the mean of all rows, in a sentence
    unit: str  # what a group's size counts; empty for an exposure
    factor: float = 1  # turns a mean into what is shown
    sign: str = ""

    def text(self, value: float, width: float) -> str:
        """To the second digit of half the `width` of its interval, and never rounded to an end."""
        if self.family.discrete and (room := float(self.family.variance(np.array(value)))) > 0:
            width = min(width, 20 * room)
        shown = value * self.factor
        return in_units(row_format(width * self.factor, np.array([shown]))(shown), self.sign)

    def axis(self, *shown: object) -> Part:
        """For values that are already multiplied by the `factor`. No tick is an impossible mean."""
        part = fitted_axis(self.quantity, *(np.asarray(values) for values in shown))
        ticks = np.array(part["tickvals"])
        kept = np.flatnonzero(self.family.variance(ticks / self.factor) >= -ROUNDING)
        texts = [part["ticktext"][at] + "%" * (self.sign == "%") for at in kept]
        return part | {"tickvals": ticks[kept].tolist(), "ticktext": texts}

    def size(self, size: float) -> str:
        """Of one group."""
        return count(round(size), self.unit) if self.unit else f"exposure of {number(size)}"


def scale_of(model: GroupModel) -> Scale:
    """A label starts its axis with a capital, and a column's own name stays as it is."""
    scale = _scale_of(model)
    if model.book.entry(model.design.terms.response).get("label"):
        return replace(scale, quantity=capitalised(scale.quantity.removeprefix("the ")))
    return scale


def _scale_of(model: GroupModel) -> Scale:
    facts, family = model.facts, model.facts.family
    book, column = model.book, model.design.terms.response
    name, quoted = book.term(facts.response), book.said(column)
    if name != book.name(column):  # its logarithm
        return Scale(family, "mean", name, (f"{quote(name)} averages ", ""), "row")
    if not family.discrete:
        return Scale(
            family,
            "mean",
            book.titled(name, column),
            (f"{quoted} averages ", ""),
            "row",
            1,
            book.unit(column),
        )
    if family.takes("event"):
        quantity, clause = (
            f"{name} ÷ {book.name(facts.trials)}",
            (f"{quoted} is ", f" of {book.said(facts.trials)}"),
        )
        if not facts.trials:
            quantity = f"Share with {book.outcome(column, facts.event)[0]}"
            clause = f"{quoted} is {quote(book.value(column, facts.event))} in ", " of cases"
        return Scale(family, "rate", quantity, clause, "case", 100, "%")
    overall = model.spread.overall
    factor = 1 if overall >= 0.1 else 10 ** math.ceil(-math.log10(overall))
    per = "per row" if factor == 1 else f"per {factor:,} rows"
    quantity = f"{name} {per}"
    if facts.exposure:
        each = "per unit of" if factor == 1 else f"per {factor:,} of"
        quantity, per = (
            f"{name} {each} {book.name(facts.exposure)}",
            f"{each} {book.said(facts.exposure)}",
        )
    clause = f"{quoted} comes to ", f" {per}"
    return Scale(family, "rate", quantity, clause, "" if facts.exposure else "row", factor)


def sizes(model: GroupModel) -> "pd.Series[float]":
    """Each group's rows, cases or exposure."""
    return model.groups["size" if model.facts.exposure else "rows"]


def size_title(model: GroupModel) -> str:
    facts = model.facts
    return model.book.name(facts.exposure or facts.trials) or f"{scale_of(model).unit.title()}s"
