"""Which of a line's numbers is the estimate, and which its error.

The header decides; without one, the estimate comes first. A printed table is redundant: its t, z,
Wald statistic, interval or stars follow from those two. That can refuse a line, and no more.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..errors import InputError, quote
from ..notes import Note, warning
from .printed_words import IN_BRACKETS, INTERCEPT

SLACK = 0.04  # beyond rounding, since a program may use a slightly different statistic
REACH = (1.2, 3.4)  # of an interval in standard errors, at any usual level and for few rows too
STARRED = (0, 1.28, 1.64, 2.3)  # the least t for so many stars, if 10, 5 and 1% are one-sided
_IF_T = "If its brackets hold t statistics, add the line “t statistics in parentheses”."
_ENDS = ["low", "high"]
Roles = list[str]


class Value(NamedTuple):
    number: float
    rounding: float  # half a unit of its last digit
    opens: bool  # a bracket
    closes: bool


@dataclass
class PrintedLine:
    label: str
    values: list[Value] = field(default_factory=list)
    indent: int = 0
    reference: bool = False
    stars: int = 0

    @property
    def shape(self) -> str:
        """Such as “x(xx)”, for a number and then two in brackets."""
        return "".join("(" * value.opens + "x" + ")" * value.closes for value in self.values)


class Term(NamedTuple):
    """NaN for what is not printed. A reference category has no estimate."""

    label: str
    estimate: float = math.nan
    se: float = math.nan
    stat: float = math.nan
    low: float = math.nan
    high: float = math.nan
    stars: int = 0


class Columns(NamedTuple):
    terms: list[Term]
    ratios: bool | None  # None if neither the words nor the numbers tell
    notes: list[Note]


def several(name: str) -> InputError:
    return InputError(
        f"There seem to be several models in {name}. Keep the terms' names and the "
        "columns of one model, under headings such as “Estimate” and “SE”."
    )


def read_columns(
    name: str, lines: list[PrintedLine], header: Roles, around: str, scales: Sequence[bool | None]
) -> Columns:
    """`around` is the text above and below the lines.

    `scales` are the answers to “are these ratios?” that are still open, the likeliest first.
    """
    said = IN_BRACKETS.search(around)
    own = [line for line in lines if not _is_reference(line)]
    readings = _readings(name, own, header, str(said.lastgroup) if said else "se")
    notes, found = [], {}
    for line, roles in zip(own, readings):
        given = _given(line, roles)
        suited = [scale for scale in scales if _holds(given, bool(scale)) is not False]
        if not suited and len(own) > 1 and INTERCEPT.fullmatch(line.label):
            given = {role: given[role] for role in ("estimate", "se") if role in given}
            suited = list(scales)  # a level is soon corrected by the data
            notes.append(warning("level_disagrees", line.label))
        found[id(line)], scales = _term(name, line, given, bool(suited)), suited
    ratios = scales[0] if True in scales else False
    for line, roles in zip(own, readings):
        _check_stars(name, line, _given(line, roles), bool(ratios))
    if not header and any(len(line.values) == 2 and not line.values[1].opens for line in own):
        notes.append(warning("second_column"))
    return Columns([found.get(id(line), Term(line.label)) for line in lines], ratios, notes)


def _is_reference(line: PrintedLine) -> bool:
    return line.reference and {value.number for value in line.values} <= {0, 1}


def _given(line: PrintedLine, roles: Roles) -> dict[str, Value]:
    given = dict(reversed(list(zip(roles, line.values))))  # of two alike, the first
    if "ratio" in roles and roles.index("ratio") < [*roles, "low"].index("low"):
        return {role: value for role, value in given.items() if role not in ("low", "high")}
    return given


def _term(name: str, line: PrintedLine, given: dict[str, Value], agrees: bool) -> Term:
    numbers = {key: given[key].number for key in Term._fields if key in given}
    term = Term(line.label, **numbers, stars=line.stars)
    if not math.isfinite(term.estimate) or term.se < 0:
        raise InputError(
            f"In {name}, the numbers for {quote(line.label)} are no estimate with its "
            f"standard error or interval. Correct that line, or head the columns. {_IF_T}"
        )
    if not agrees:
        raise InputError(
            f"In {name}, the estimate for {quote(line.label)} is read as {term.estimate:g}, which "
            "does not agree with the numbers beside it, or with whether the table holds ratios. "
            "Look for a lost minus sign or cell, or keep only the estimates and their errors."
        )
    return term


def _check_stars(name: str, line: PrintedLine, given: dict[str, Value], ratios: bool) -> None:
    """Where nothing else tests the error, stars do."""
    linked, errors = _bounds(given, ratios)
    most = max((abs(end) / least for end in linked for least, _ in errors), default=math.inf)
    if most < STARRED[min(line.stars, 3)] and _holds(given, ratios) is None:
        raise InputError(
            f"In {name}, {quote(line.label)} has stars, so {given['se'].number:g} is too large to "
            f"be its standard error. {_IF_T} If the stars only mark a footnote, remove them."
        )


def _bounds(given: dict[str, Value], ratios: bool) -> tuple[list[float], list[tuple[float, float]]]:
    """The least and the most that rounding allows of the coefficient, and of its error.

    A ratio's printed error may be its logarithm's or its own, so it has two such pairs.
    """
    estimate, se = given["estimate"], given.get("se")
    ends = [estimate.number - estimate.rounding, estimate.number + estimate.rounding]
    linked = [math.log(max(end, 1e-300)) for end in ends] if ratios else ends
    if not se or not se.number:
        return linked, []
    least, most = (max(se.number + side * se.rounding, 1e-300) for side in (-1, 1))
    units = (1.0, max(estimate.number, 1e-300)) if ratios else (1.0,)
    return linked, [(max(least / unit, 1e-300), max(most / unit, 1e-300)) for unit in units]


def _holds(given: dict[str, Value], ratios: bool) -> bool | None:
    """Whether the redundant numbers agree; None if there are none."""
    estimate, checks = given["estimate"], []
    if ratios and estimate.number <= 0:
        return False
    linked, errors = _bounds(given, ratios)
    for role in {"stat", "wald"} & given.keys() if errors else ():
        checks.append(any(_gives(linked, own, given[role], role == "wald") for own in errors))
    if {"low", "high"} <= given.keys():
        low, high = given["low"], given["high"]
        slack = estimate.rounding + max(low.rounding, high.rounding)
        checks.append(low.number - slack <= estimate.number <= high.number + slack)
        if errors and not (ratios and low.number <= low.rounding):
            link = math.log if ratios else float
            near, far = (
                link(max(high.number + side * high.rounding, low.number))
                - link(low.number - side * low.rounding)
                for side in (-1, 1)
            )
            checks.append(
                any(near <= 2 * REACH[1] * b and 2 * REACH[0] * a <= far for a, b in errors)
            )
    return all(checks) if checks else None


def _gives(estimate: list[float], error: tuple[float, float], stat: Value, squared: bool) -> bool:
    """Whether some estimate and error within their rounding give this statistic."""
    ratios = [one / other for one in estimate for other in error]
    least, most = min(ratios), max(ratios)
    if squared or stat.number > 0:  # some print t without its sign
        least, most = max(least, -most, 0), max(most, -least)
    if squared:
        least, most = min(least, 1e100) ** 2, min(most, 1e100) ** 2
    slack = stat.rounding + SLACK * (1 + squared) * abs(stat.number)
    return least - slack <= stat.number <= most + slack


def _by_header(line: PrintedLine, header: Roles, bracketed: str) -> Roles:
    """Or else by its brackets. Empty if neither tells."""
    if len(header) == len(line.values) > 1:
        return header
    shapes = {"x": [], "x(x)": [bracketed], "x(xx)": _ENDS, "x(x)(xx)": [bracketed, *_ENDS]}
    if header[:1] not in ([], ["estimate"]):
        return []
    for shape in (line.shape, line.shape.removesuffix("x")):  # a last number is the p-value
        if shape in shapes and line.shape != "xx":
            return ["estimate", *shapes[shape]]
    return ["estimate", "se"] if line.shape == "xx" and not header else []


def _readings(name: str, lines: list[PrintedLine], header: Roles, bracketed: str) -> list[Roles]:
    """Where some columns have no name, a statistic or an interval has to confirm the estimate."""
    readings = [_by_header(line, header, bracketed) for line in lines]
    unread = [line for line, roles in zip(lines, readings) if not roles]
    start = header[: 1 + max(map(header.index, {"estimate", "se"} & set(header)), default=0)]
    confirmed, layout = _best_layout(unread, start or ["estimate"])
    further = ([*["other"] * at, "estimate", "se"] for at in range(len(start) + 3, 12))
    if any(line.shape.count("(x)") > 1 or line.shape.count("(xx)") > 1 for line in unread) or (
        confirmed and any(_best_layout(unread, own)[0] == len(unread) for own in further)
    ):
        raise several(name)
    for at, line in enumerate(lines):
        readings[at] = readings[at] or (layout.roles(line) if confirmed else [])
        if not readings[at] and header[:1] == ["estimate"] and len(line.values) < len(header):
            readings[at] = ["estimate"]  # a line with a gap
        if not readings[at]:
            raise InputError(
                f"In {name}, it is not clear what the numbers for {quote(line.label)} are. Head "
                "each column, as with “Estimate” and “SE”. Of several models, keep one."
            )
    return readings


class _Layout(NamedTuple):
    """The first numbers of a line, and its last. A gap, as for a constant's beta, lies between."""

    start: Roles
    end: Roles

    def roles(self, line: PrintedLine) -> Roles:
        spare = len(line.values) - len(self.start) - len(self.end)
        return [*self.start, *["other"] * spare, *self.end] if spare >= 0 else []


def _best_layout(lines: list[PrintedLine], start: Roles) -> tuple[int, _Layout]:
    """Of those that start so, the one that the most lines confirm; and how many do."""
    starts = [start] if "se" in start else [[*start, "se"], start]
    ends = [[*check, *["other"] * at] for check in (["stat"], ["wald"], _ENDS) for at in range(7)]
    layouts = [_Layout(one, other) for one in starts for other in ends]
    counts = [sum(_confirms(_given(line, own.roles(line))) for line in lines) for own in layouts]
    return max(zip(counts, layouts), key=lambda pair: pair[0])


def _confirms(given: dict[str, Value]) -> bool:
    """A p-value of 0 is no statistic, and a df of 1 no estimate: they agree with too much."""
    numbers = {role: value.number for role, value in given.items()}
    if not given or {numbers.get(role) for role in ("estimate", "stat", "wald")} & {0, 1}:
        return False
    if "se" not in numbers and "low" in numbers:  # an interval is about even, or is so in logs
        ends = [numbers[role] for role in ("low", "estimate", "high")]
        scales = [ends, *([list(map(math.log, ends))] if min(ends) > 0 else [])]
        return any(abs(low + high - 2 * mid) < (high - low) / 15 for low, mid, high in scales)
    return any(_holds(given, ratios) for ratios in (False, True))
