"""A published model as it was printed, restated for the small sample's response and columns."""

import math
import re
from dataclasses import dataclass, field

import numpy as np

from ...columns.events import two_values
from ...columns.names import NO, YES, answer_key, category_key, column_key, look_up
from ...columns.table import Table
from ...columns.terms import Terms
from ...files.printed_heading import Heading
from ...notes import Note, Refusal, info, warning
from .matching import Match, Matcher, Part, name_of
from .model import Published, heading_of, is_reference, restated
from .remarks import Remark, remark_in

PROBIT_TO_LOGIT = 1.7  # the two curves then differ by under 0.01 (Haley, 1952)
# For each link that a table may state: those that can use it, and those that can with a warning.
_SUITS = {
    "identity": ("identity", ""),
    "logit": ("logit", ""),
    "probit": ("", "logit"),
    "log": ("log", "logit"),
    "hazard": ("", "logit log"),
    "ratio": ("logit log", ""),
    "other": ("", ""),
}
_MODELS = {
    "identity": "linear",
    "logit": "logistic",
    "probit": "probit",
    "log": "log-linear",
    "hazard": "proportional hazards",
    "ratio": "logistic or Poisson",
    "other": "",
}
_LOGGED = re.compile(r"(?i)(?:np\.)?(?:log|ln)(?: ?\((.+)\)|(?: of |[ _.]?)(.+))|l_?(.+)")


@dataclass
class PublishedLine:
    """A published line, and what it is in the small sample."""

    label: str
    coef: float
    se: float
    match: Match | None
    per: float = 1.0  # how many of the match's units the coefficient is for
    heeded: bool = False  # what its label says is now in `match` and `per`


@dataclass
class Translation:
    lines: list[PublishedLine]
    notes: list[Note] = field(default_factory=list)
    probit: bool = False
    reversed: bool = False  # the model is for the other event


def translation(published: Published, small: Table, asked: Terms) -> Translation:
    """`asked` is in the small sample's spelling."""
    heading, matcher = heading_of(published), Matcher(small, asked.reserved, asked.categories)
    se, coef = published.se, published.coef
    model = Translation(
        [PublishedLine(t, coef[t], se.get(t, math.nan), matcher.match(t)) for t in coef]
    )
    _check_response(heading, small, asked, model.notes)
    _check_link(heading, asked, model.notes)
    model.probit = heading.link == "probit"
    model.reversed = _is_other_event(heading, small, asked, model.notes)
    for line in list(model.lines):
        if line.se == 0 and line.match is not None and all(part.level for part in line.match):
            line.se = math.nan  # so some programs print a reference category
        elif not is_reference(published, line.label) and not matcher.match(line.label, whole=True):
            _heed(remark_in(line.label), line, model, matcher, small)
    if heading.standardized:
        _unstandardize(model, small, asked)
    return model


def translated(published: Published, small: Table, asked: Terms) -> Published:
    """To translate the result again changes nothing."""
    model, lines = translation(published, small, asked), {}
    for line in model.lines:
        name = name_of(line.match or ()) if line.heeded else line.label
        if name in lines or name in published.coef:  # which is left for the check of duplicates
            name = line.label
        lines[name] = per_unit(line, model)
    return restated(published, lines, published.N, model.notes)


def per_unit(line: PublishedLine, model: Translation) -> tuple[float, float]:
    """The line's coefficient and standard error, on the scale of `Fit.coef`."""
    factor = (PROBIT_TO_LOGIT if model.probit else 1) * (-1 if model.reversed else 1) / line.per
    return line.coef * factor + 0.0, line.se * abs(factor)


def _check_link(heading: Heading, asked: Terms, notes: list[Note]) -> None:
    if not heading.link:
        return
    own, (suits, nearly) = asked.family.link_name, _SUITS[heading.link]
    facts = {"theirs": _MODELS[heading.link], "mine": asked.family.words.model}
    if own in nearly.split() or (asked.response in asked.logs and heading.link in ("log", "ratio")):
        notes.append(
            warning("probit" if heading.link == "probit" else "near_link", "", (), **facts)
        )
    elif own not in suits.split():
        raise Refusal(info("other_link" if suits or nearly else "unknown_link", "", (), **facts))


def _check_response(heading: Heading, small: Table, asked: Terms, notes: list[Note]) -> None:
    theirs, mine = heading.response, asked.response
    if not theirs:
        return
    same, log = column_key(theirs) == column_key(mine), _LOGGED.fullmatch(theirs)
    inner = column_key(log[1] or log[2] or log[3]) if log else ""
    says_log = bool(log and log[1]) and not _LOGGED.fullmatch(mine)
    if not same and (inner == column_key(mine) or says_log) and mine not in asked.logs:
        if inner == column_key(mine):
            raise Refusal(info("published_log", mine, theirs=theirs))
        notes.append(warning("other_response", mine, theirs=theirs))
    elif same and mine in asked.logs and heading.link == "identity":
        raise Refusal(info("published_unlogged", mine))
    elif not same and inner != column_key(mine):
        make = warning if look_up(theirs, small.cells, small.name) else info
        notes.append(make("other_response", mine, theirs=theirs))


def _is_other_event(heading: Heading, small: Table, asked: Terms, notes: list[Note]) -> bool:
    values = two_values([small.tallies[asked.response]]) or []
    if not heading.event or not asked.family.takes("event") or asked.trials:
        return False

    def key(value: str) -> str:
        own = answer_key(value)
        return "1" if own in YES else "0" if own in NO else own

    values = ["0", "1"] if set(values) <= {"0", "1"} else values
    mine = values[-1] if asked.event is None else key(asked.event)
    if key(heading.event) == mine:
        return False
    known = key(heading.event) in values
    notes.append(
        warning("other_event" if known else "unknown_event", asked.response, event=heading.event)
    )
    return known


def _heed(
    remark: Remark, line: PublishedLine, model: Translation, matcher: Matcher, small: Table
) -> None:
    if remark.against:
        _compare(remark, line, model, matcher)
        return
    label, match = line.label, matcher.match(remark.name, whole=True)
    if not match or remark.name == label:
        return
    part = match[0]
    numeric = len(match) == 1 and part.level is None
    if category_key(remark.unread) in NO and numeric:
        _compare(Remark(remark.name, level=remark.unread, against="yes"), line, model, matcher)
    elif remark.unread or (remark.per != 1 and not numeric):
        if line.match is not None:  # or else it is a term that the small sample lacks
            words = remark.unread or label[len(remark.name) :].strip(" ,()")
            model.notes.append(warning("unread_remark", label, words=words, taken=name_of(match)))
    elif remark.per != 1 or line.match is None:
        step = _spread(small, part) if math.isnan(remark.per) else remark.per
        if step > 0:
            line.match, line.per, line.heeded = match, step, True
            kind = "per_spread" if math.isnan(remark.per) else "per_step"
            model.notes += [warning(kind, part.column, label=label, step=step)] if step != 1 else []


def _compare(remark: Remark, line: PublishedLine, model: Translation, matcher: Matcher) -> None:
    """A line that sets one category against another."""
    label, found = line.label, matcher.compared(remark.name, remark.level, remark.against)
    if found is None:
        if line.match is not None:
            words, taken = f"{remark.level} vs. {remark.against}", name_of(line.match)
            model.notes.append(warning("unread_remark", label, words=words, taken=taken))
        return
    first, other = found
    if first == other:  # a column of 0 and 1, whose 0 comes first
        for level in (own for own in model.lines if own.match == ()):
            level.coef, level.se = level.coef + line.coef, math.nan
        line.per = -1.0
        model.notes.append(warning("reversed_line", first.column, label=label))
    elif other is not None:
        zeros = [own.match for own in model.lines if own.coef == 0 and own is not line]
        theirs = [m[0] for m in zeros if m and len(m) == 1 and m[0].column == other.column]
        if theirs and other not in theirs:
            raise Refusal(info("two_baselines", other.column, label=label))
        if not theirs:
            model.lines.append(PublishedLine(other.name, 0.0, math.nan, (other,)))
    line.match, line.heeded = (first,), True


def _spread(small: Table, part: Part) -> float:
    reading, cells = small.readings[part.column], small.cells[part.column]
    if part.level is None:
        values = reading.numbers(cells)
        values = np.log(values[values > 0]) if part.log else values[np.isfinite(values)]
    else:
        values = np.array(
            [category_key(text) == category_key(part.level) for text in cells.texts()]
        )
    return float(np.std(values, ddof=1)) if len(values) > 1 else 0.0


def _unstandardize(model: Translation, small: Table, asked: Terms) -> None:
    """By the small sample's spreads, since the published ones are not known."""
    model.lines = [line for line in model.lines if line.match != ()]
    response = _spread(small, Part(asked.response, log=asked.response in asked.logs))
    for line in model.lines:
        if line.match is None or line.coef == 0:
            continue
        spread = _spread(small, line.match[0]) if len(line.match) == 1 else 0
        if asked.family.discrete or not spread or not response:
            raise Refusal(info("standardized_stuck", line.label))
        line.per *= spread / response
    model.notes.append(warning("standardized"))
