"""A column of dates as a predictor: a trend, in days."""

import re

from ..errors import InputError, quote
from ..notes import Note, info, warning
from .dates import DAY_FIRST, EITHER_FIRST, MONTH_FIRST, SHORT_YEAR, Order
from .reading import Reading
from .tally import Tally


def proved_order(tally: Tally) -> Order:
    """What the column's own cells say. Where only a few disagree, those are no dates."""
    days, months = tally.forms[DAY_FIRST], tally.forms[MONTH_FIRST]
    if days > 20 * months:
        return "day first"
    if months > 20 * days:
        return "month first"
    return "unsettled" if days or tally.forms[EITHER_FIRST] else "plain"


def as_trend(name: str, tally: Tally, elsewhere: Order = "") -> Reading:
    """Where day and month could be swapped in every cell, the order `elsewhere` is followed."""
    order, notes = proved_order(tally), list[Note]()
    if order == "unsettled" and not tally.forms[DAY_FIRST]:
        example = tally.examples[EITHER_FIRST]
        if elsewhere in (DAY_FIRST, MONTH_FIRST):
            order = elsewhere
            notes.append(warning("borrowed_order", name, example=example, order=order))
        elif re.match(r"\d+\.", example):
            order = "day first"
            notes.append(warning("dotted_dates", name, example=example))
    if tally.forms[SHORT_YEAR]:
        notes.append(warning("short_years", name, example=tally.examples[SHORT_YEAR]))
    notes.append(warning("compact_dates", name) if tally.mostly_numbers else info("trend", name))
    return Reading("number", dates=order, notes=tuple(notes))


def check_order(name: str, reading: Reading, tally: Tally, where: str) -> None:
    if reading.dates != "unsettled":
        return
    if tally.forms[DAY_FIRST]:
        one, other = (quote(tally.examples[order]) for order in (DAY_FIRST, MONTH_FIRST))
        problem = f"have the day first, as {one} does, and the month first, as {other} does"
    else:
        example = quote(tally.examples[EITHER_FIRST])
        problem = f"are ambiguous: in {example} and all the others, day or month could come first"
    raise InputError(
        f"In {where}, the dates in {quote(name)} {problem}. Write them as year-month-day, such as "
        "2021-12-31, or with the month's name."
    )
