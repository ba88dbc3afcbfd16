"""Values at a column's ends that dwarf the rest, or look like codes for a gap."""

import itertools
import re
from typing import NamedTuple

import numpy as np

from ..notes import Note, warning
from .contents import Contents
from .extremes import EACH_END, Extremes
from .scales import stray_codes

DWARFS = 3  # times the range of the other values
_CODE = re.compile(r"-?(9+[6-9]?(\.9+)?|66+|77+|88+)|-[1-8]")


class Split(NamedTuple):
    """A column's suspect values, and the range of the others."""

    suspects: list[float]
    low: float
    high: float


def outliers_in_one_table(contents: Contents) -> list[Note]:
    notes = []
    for name, ends in contents.sums.extremes.items():
        if strays := stray_codes(name, [ends], contents.rows):
            notes += strays
        elif len(ends.found) > 2:
            logged = name in contents.terms.logs
            split = set_apart(ends, contents.rows, logged)
            notes += confirmed(name, ends, split, split, logged)
    return notes


def as_written(value: float, logged: bool) -> float:
    return float(f"{np.exp(value):.12g}") if logged else value


def _is_code(value: float, logged: bool) -> bool:
    return bool(_CODE.fullmatch(f"{as_written(value, logged):.12g}"))


def set_apart(ends: Extremes, rows: int, logged: bool) -> Split:
    """Sets apart as many of the outermost values as stand clear of the rest."""
    values = list(ends.found)
    best = Split([], values[0], values[-1])
    if len(values) == 2 * EACH_END:  # most columns plainly have none
        reach = values[EACH_END] - values[EACH_END - 1]
        near = values[-1] - values[0] < (1 + DWARFS) * reach
        if near and not _is_code(values[0], logged) and not _is_code(values[-1], logged):
            return best
    for below, above in itertools.product(range(EACH_END), repeat=2):
        rest = values[below : len(values) - above]
        if len(rest) < 2 or below + above <= len(best.suspects):
            continue
        sides = ((values[:below][::-1], rest), (values[len(values) - above :], rest[::-1]))
        if all(_stands_clear(outer, inner, ends, rows, logged) for outer, inner in sides if outer):
            best = Split([value for value in values if value not in rest], rest[0], rest[-1])
    return best


def _stands_clear(
    outer: list[float], inner: list[float], ends: Extremes, rows: int, logged: bool
) -> bool:
    """Both lists start at the gap between them."""
    gap, reach = abs(outer[0] - inner[0]), abs(inner[-1] - inner[0])
    size = sum(ends.found[value][0] for value in outer)
    many_valued = len(ends.found) == 2 * EACH_END
    if gap > DWARFS * reach and size <= max(1, (0.3 if many_valued else 0.02) * rows):
        return True
    if not all(_is_code(value, logged) for value in outer) or gap < 3 * abs(inner[1] - inner[0]):
        return False
    if outer[0] < 0 <= inner[0] and not logged:
        return size > 1 or outer[0] <= -9
    return gap > reach / 4 and (size > 1 or abs(as_written(outer[0], logged)) >= 999)


def confirmed(name: str, ends: Extremes, own: Split, other: Split, logged: bool) -> list[Note]:
    """A value is not suspect if the other sample's ordinary values come near it."""
    reach = other.high - other.low
    suspects = list(own.suspects)
    if len(ends.found) <= 2:  # all that an old summary knows
        far = DWARFS * max(abs(other.low), abs(other.high), 30)
        suspects += [value for value in ends.found if _is_code(value, logged) and abs(value) > far]
    notes = {}
    for value in suspects:
        size, row = ends.found[value]
        beyond = max(other.low - value, value - other.high)
        facts = {"value": as_written(value, logged), "size": size}
        if _is_code(value, logged) and beyond > 0:
            notes[value] = warning(
                "sentinel" if row else "sentinel_somewhere", name, [row], **facts
            )
        elif beyond > reach / 2:
            low, high = (as_written(end, logged) for end in (own.low, own.high))
            notes[np.inf * value] = warning("dwarfs", name, [row], low=low, high=high, **facts)
    return list(notes.values())
