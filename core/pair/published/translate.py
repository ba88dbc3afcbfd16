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
class _Model:
    """Each line's coefficient and standard error, and what it is in the small sample."""

    lines: dict[str, tuple[float, float]]
    matches: dict[str, Match | None]
    notes: list[Note] = field(default_factory=list)

    def scale(self, label: str, by: float) -> None:
        coef, se = self.lines[label]
        self.lines[label] = coef * by + 0.0, se * abs(by)

    def rename(self, label: str, match: Match) -> None:
        """In its place. A name that is taken is left for the check of duplicates."""
        new = name_of(match) if name_of(match) not in self.lines else label
        self.lines = {new if old == label else old: own for old, own in self.lines.items()}
        self.matches[new] = match

    @property
    def intercept(self) -> str | None:
        return next((label for label in self.lines if self.matches.get(label) == ()), None)


def translated(published: Published, small: Table, asked: Terms) -> Published:
    """`asked` is in the small sample's spelling. To translate the result again changes nothing."""
    heading, matcher = heading_of(published), Matcher(small, asked.reserved, asked.categories)
    lines = {
        label: (coef, published.se.get(label, math.nan)) for label, coef in published.coef.items()
    }
    model = _Model(lines, {label: matcher.match(label) for label in lines})
    _check_response(heading, small, asked, model.notes)
    factor = _link_factor(heading, asked, model.notes) * _event_sign(
        heading, small, asked, model.notes
    )
    for label in list(lines):
        model.scale(label, factor)
        if not is_reference(published, label) and not matcher.match(label, whole=True):
            _heed(remark_in(label), label, model, matcher, small)
    if heading.standardized:
        _unstandardize(model, small, asked)
    return restated(published, model.lines, published.N, model.notes)


def _link_factor(heading: Heading, asked: Terms, notes: list[Note]) -> float:
    if not heading.link:
        return 1.0
    own, (suits, nearly) = asked.family.link_name, _SUITS[heading.link]
    facts = {"theirs": _MODELS[heading.link], "mine": asked.family.words.model}
    if own in nearly.split() or (asked.response in asked.logs and heading.link in ("log", "ratio")):
        notes.append(
            warning("probit" if heading.link == "probit" else "near_link", "", (), **facts)
        )
    elif own not in suits.split():
        raise Refusal(info("other_link" if suits or nearly else "unknown_link", "", (), **facts))
    return PROBIT_TO_LOGIT if heading.link == "probit" else 1.0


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


def _event_sign(heading: Heading, small: Table, asked: Terms, notes: list[Note]) -> float:
    values = two_values([small.tallies[asked.response]]) or []
    if not heading.event or not asked.family.takes("event") or asked.trials:
        return 1.0

    def key(value: str) -> str:
        own = answer_key(value)
        return "1" if own in YES else "0" if own in NO else own

    values = ["0", "1"] if set(values) <= {"0", "1"} else values
    mine = values[-1] if asked.event is None else key(asked.event)
    if key(heading.event) == mine:
        return 1.0
    known = key(heading.event) in values
    notes.append(
        warning("other_event" if known else "unknown_event", asked.response, event=heading.event)
    )
    return -1.0 if known else 1.0


def _heed(remark: Remark, label: str, model: _Model, matcher: Matcher, small: Table) -> None:
    if remark.against:
        _compare(remark, label, model, matcher)
        return
    match = matcher.match(remark.name, whole=True)
    if not match or remark.name == label:
        return
    part = match[0]
    numeric = len(match) == 1 and part.level is None
    if category_key(remark.unread) in NO and numeric:
        _compare(Remark(remark.name, level=remark.unread, against="yes"), label, model, matcher)
    elif remark.unread or (remark.per != 1 and not numeric):
        if model.matches[label] is not None:  # or else it is a term that the small sample lacks
            words = remark.unread or label[len(remark.name) :].strip(" ,()")
            model.notes.append(warning("unread_remark", label, words=words, taken=name_of(match)))
    elif remark.per != 1 or model.matches[label] is None:
        step = _spread(small, part) if math.isnan(remark.per) else remark.per
        if step > 0:
            model.scale(label, 1 / step)
            model.rename(label, match)
            kind = "per_spread" if math.isnan(remark.per) else "per_step"
            model.notes += [warning(kind, part.column, label=label, step=step)] if step != 1 else []


def _compare(remark: Remark, label: str, model: _Model, matcher: Matcher) -> None:
    """A line that sets one category against another."""
    found = matcher.compared(remark.name, remark.level, remark.against)
    if found is None:
        if (match := model.matches[label]) is not None:
            words = f"{remark.level} vs. {remark.against}"
            model.notes.append(warning("unread_remark", label, words=words, taken=name_of(match)))
        return
    first, other = found
    if other is None:  # a column of 0 and 1, whose 1 comes first
        model.rename(label, (first,))
    elif first == other:  # the same, whose 0 comes first
        if level := model.intercept:
            model.lines[level] = model.lines[level][0] + model.lines[label][0], math.nan
        model.scale(label, -1)
        model.rename(label, (first,))
        model.notes.append(warning("reversed_line", first.column, label=label))
    else:
        baselines = [m for own, m in model.matches.items() if model.lines.get(own, (1,))[0] == 0]
        theirs = [m[0] for m in baselines if m and len(m) == 1 and m[0].column == other.column]
        if theirs and other not in theirs:
            raise Refusal(info("two_baselines", other.column, label=label))
        model.rename(label, (first,))
        if not theirs:
            model.lines[other.name], model.matches[other.name] = (0.0, math.nan), (other,)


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


def _unstandardize(model: _Model, small: Table, asked: Terms) -> None:
    """By the small sample's spreads, since the published ones are not known."""
    if level := model.intercept:
        del model.lines[level]
    response = _spread(small, Part(asked.response, log=asked.response in asked.logs))
    for label, (coef, _) in list(model.lines.items()):
        match = model.matches[label]
        if match is None or coef == 0:
            continue
        spread = _spread(small, match[0]) if len(match) == 1 else 0
        if asked.family.discrete or not spread:
            raise Refusal(info("standardized_stuck", label))
        model.scale(label, response / spread)
    model.notes.append(warning("standardized"))
