"""Which of a line's numbers is the estimate, and which its error.

A printed table is redundant: its t, z, Wald statistic or interval follows from those two. So a
reading is tested against them. If the header's fails, or proves nothing, the numbers choose.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from ..errors import InputError, quote
from ..notes import Note, warning
from .printed_words import IN_BRACKETS

SLACK = 0.04  # beyond rounding, since a program may use a slightly different statistic
REACH = (1.2, 3.4)  # of an interval in standard errors, at any usual level and for few rows too
Roles = list[str]
_LEVEL = re.compile(r"(?i)\(?(intercept|constant|const|_cons)\)?")


class Value(NamedTuple):
    number: float
    rounding: float  # half a unit of its last digit
    opens: bool  # a bracket
    closes: bool


@dataclass
class Line:
    label: str
    values: list[Value] = field(default_factory=list)
    indent: int = 0
    reference: bool = False


class Term(NamedTuple):
    """NaN for what is not printed. A reference category has no estimate."""

    label: str
    estimate: float = math.nan
    se: float = math.nan
    stat: float = math.nan
    low: float = math.nan
    high: float = math.nan


class Columns(NamedTuple):
    terms: list[Term]
    ratios: bool | None  # if the numbers themselves show it
    notes: list[Note]


def several(name: str) -> InputError:
    return InputError(
        f"There seem to be several models side by side in {name}. Keep the terms' names and the "
        "columns of one model, under headings such as “Estimate” and “SE”."
    )


def read_columns(name: str, lines: list[Line], header: Roles, around: str) -> Columns:
    """`around` is the text above and below the lines."""
    said = IN_BRACKETS.search(around)
    bracketed = (said.lastgroup if said else None) or "se"
    own = [line for line in lines if not _is_reference(line)]
    readings = [_by_header(line, header, bracketed) for line in own]
    notes = []
    if not _proves(own, readings):
        readings = _by_numbers(name, own) or readings
    for at, (line, roles) in enumerate(zip(own, readings)):  # a level is soon corrected by the data
        if roles and len(own) > 1 and _LEVEL.fullmatch(line.label) and not _passes(line, roles):
            readings[at] = [role if role in ("estimate", "se") else "other" for role in roles]
            notes.append(warning("level_disagrees", line.label))
    terms = {}
    for line, roles in zip(own, readings):
        if roles is None:
            raise several(name)
        terms[id(line)] = _term(name, line, roles)
    scales = _scales(own, readings)
    if not scales:
        raise InputError(
            f"In {name}, some lines agree with their statistics only as coefficients, and others "
            "only as ratios. Check the numbers against the original."
        )
    bare = not header and any(len(line.values) == 2 and not line.values[1].opens for line in own)
    return Columns(
        [terms.get(id(line), Term(line.label)) for line in lines],
        scales.pop() if len(scales) == 1 else None,
        [*notes, *([warning("second_column")] if bare else [])],
    )


def _is_reference(line: Line) -> bool:
    return line.reference and {value.number for value in line.values} <= {0, 1}


def _given(line: Line, roles: Roles) -> dict[str, Value]:
    given = dict(reversed(list(zip(roles, line.values))))  # of two alike, the first
    if "ratio" in roles and roles.index("ratio") < [*roles, "low"].index("low"):
        return {role: value for role, value in given.items() if role not in ("low", "high")}
    return given


def _term(name: str, line: Line, roles: Roles) -> Term:
    given = _given(line, roles)
    term = Term(line.label, **{key: given[key].number for key in Term._fields if key in given})
    if not math.isfinite(term.estimate) or term.se < 0 or term.low > term.high:
        raise InputError(
            f"In {name}, the numbers for {quote(line.label)} are no estimate with its "
            "standard error or interval. Correct that line, or head the columns."
        )
    if not _passes(line, roles):
        raise InputError(
            f"In {name}, the estimate for {quote(line.label)} is read as {term.estimate:g}, which "
            "does not agree with the error, statistic or interval beside it. Look for a lost "
            "minus sign or a missing cell, or keep only the estimates and their standard errors."
        )
    return term


def _passes(line: Line, roles: Roles) -> bool:
    return any(_holds(_given(line, roles), ratios) is not False for ratios in (False, True))


def _holds(given: dict[str, Value], ratios: bool) -> bool | None:
    """Whether the redundant numbers agree; None if there are none."""
    estimate, checks = given["estimate"], []
    ends = [estimate.number - estimate.rounding, estimate.number + estimate.rounding]
    if ratios and estimate.number <= 0:
        return False
    linked = [math.log(max(end, 1e-300)) for end in ends] if ratios else ends
    errors = []  # for each meaning that the printed error may have, its least and its most
    if "se" in given and given["se"].number:
        least, most = (given["se"].number + side * given["se"].rounding for side in (-1, 1))
        units = (1.0, estimate.number) if ratios else (1.0,)  # the logarithm's, or the ratio's own
        errors = [(max(least, 1e-300) / unit, max(most, 1e-300) / unit) for unit in units]
    for role in {"stat", "wald"} & given.keys() if errors else ():
        checks.append(any(_gives(linked, own, given[role], role == "wald") for own in errors))
    if {"low", "high"} <= given.keys():
        low, high = given["low"], given["high"]
        checks.append(
            low.number - low.rounding <= ends[1] and ends[0] <= high.number + high.rounding
        )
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


def _scales(lines: list[Line], readings: list[Roles | None]) -> set[bool]:
    """The values of `ratios` that no line contradicts."""
    every = [_given(line, roles) for line, roles in zip(lines, readings) if roles]
    return {r for r in (False, True) if all(_holds(given, r) is not False for given in every)}


def _proves(lines: list[Line], readings: list[Roles | None]) -> bool:
    """Whether each line passes its test, or has too few numbers for one."""
    return all(
        roles
        and (len(line.values) < 3 or any(_holds(_given(line, roles), r) for r in (False, True)))
        for line, roles in zip(lines, readings)
    )


def _by_numbers(name: str, lines: list[Line]) -> list[Roles | None] | None:
    """The leftmost estimate whose error and statistic stand to its right on every line."""
    width, found = min(len(line.values) for line in lines), []
    for at in range(width - 2):
        for ratios in (False, True):
            readings = [next(_proved(line, at, ratios), None) for line in lines]
            if all(readings):
                found.append((at, readings))
                break
    if found and found[-1][0] > found[0][0] + 2:
        raise several(name)
    return found[0][1] if found else None


def _proved(line: Line, at: int, ratios: bool) -> Iterator[Roles]:
    size = len(line.values)
    if any(value.opens for value in line.values[: at + 1]) or line.values[at + 1].number <= 0:
        return
    for place in range(at + 2, size):
        for check in (["stat"], ["wald"], ["low", "high"]):
            roles = ["other"] * at + ["estimate", "se"] + ["other"] * (place - at - 2) + check
            if len(roles) <= size and _holds(_given(line, roles), ratios):
                yield roles


def _by_header(line: Line, header: Roles, bracketed: str) -> Roles | None:
    """Or else by its brackets. None if neither tells."""
    estimate, *rest = line.values
    if len(header) == len(line.values) > 1:
        return header
    shape = "".join("(" * value.opens + "x" + ")" * value.closes for value in rest)
    if estimate.opens or shape.count("(x)") > 1 or shape.count("(xx)") > 1:
        return None
    groups = {"(x)": [bracketed], "(xx)": ["low", "high"], "(x)(xx)": [bracketed, "low", "high"]}
    if (group := shape.removesuffix("x")) in groups:  # a last number is the p-value
        return ["estimate", *groups[group]]
    if not rest or header[1:]:  # under a header, a line with a gap gives only its estimate
        return (
            None
            if len(rest) >= len(header) > 0 or header[:1] not in ([], ["estimate"])
            else ["estimate"]
        )
    if shape == "x" and not header:
        return ["estimate", "se"]
    around = shape in ("xx", "xxx") and rest[0].number <= estimate.number <= rest[1].number
    tested = len(rest) > 1 and _holds({"estimate": estimate, "se": rest[0], "stat": rest[1]}, False)
    return ["estimate", "low", "high"] if around and not tested else None
