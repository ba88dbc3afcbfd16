"""Values that dwarf the rest, look like codes for a gap, or dominate the fit."""

import itertools
import re
from typing import NamedTuple

import numpy as np

from ...columns.labels import Labels
from ...notes import Note, about, warning
from ...summaries.contents import Contents
from ...summaries.extremes import EACH_END, Extremes
from .samples import Samples

DWARFS = 3  # times the range of the other values
_CODE = re.compile(r"-?(9+[6-9]?(\.9+)?|77+|88+)|-[1-8]")


class Split(NamedTuple):
    """A column's suspect values, and the range of the others."""

    suspects: list[float]
    low: float
    high: float


def outliers(samples: Samples) -> list[Note]:
    pair, notes = samples.pair, []
    terms, big = pair.terms, samples.moments[1]
    for name in terms.modelled:
        held, feature = pair.small.values[name], ((name, None),)
        if isinstance(held, Labels) or feature not in big.features:
            continue
        known = Extremes(dict.fromkeys(big.range_of(name).tolist(), (1, 0)))
        ends = {
            "small": Extremes.of(held, pair.small.kept),
            "big": pair.big.sums.extremes.get(name, known),
        }
        if not all(own.found for own in ends.values()):
            continue
        logged = name in terms.logs
        splits = {
            "small": _split(ends["small"], len(held), logged),
            "big": _split(ends["big"], big.rows, logged),
        }
        for sample, other in itertools.permutations(splits):
            found = _confirmed(name, ends[sample], splits[sample], splits[other], logged)
            notes += about(sample, found)
    named = {(note.sample, row) for note in notes for row in note.rows}
    return notes + [note for note in _dominating(samples) if ("small", *note.rows) not in named]


def outliers_in_one_table(contents: Contents) -> list[Note]:
    notes = []
    for name, ends in contents.sums.extremes.items():
        if len(ends.found) > 2:
            logged = name in contents.terms.logs
            split = _split(ends, contents.rows, logged)
            notes += _confirmed(name, ends, split, split, logged)
    return notes


def _as_written(value: float, logged: bool) -> float:
    return float(f"{np.exp(value):.12g}") if logged else value


def _is_code(value: float, logged: bool) -> bool:
    return bool(_CODE.fullmatch(f"{_as_written(value, logged):.12g}"))


def _split(ends: Extremes, rows: int, logged: bool) -> Split:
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
    return gap > reach / 4 and (size > 1 or abs(_as_written(outer[0], logged)) >= 999)


def _confirmed(name: str, ends: Extremes, own: Split, other: Split, logged: bool) -> list[Note]:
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
        facts = {"value": _as_written(value, logged), "size": size}
        if _is_code(value, logged) and beyond > 0:
            notes[value] = warning(
                "sentinel" if row else "sentinel_somewhere", name, [row], **facts
            )
        elif beyond > reach / 2:
            low, high = (_as_written(end, logged) for end in (own.low, own.high))
            notes[np.inf * value] = warning("dwarfs", name, [row], low=low, high=high, **facts)
    return list(notes.values())


def _dominating(samples: Samples) -> list[Note]:
    """One row of the small sample with more squared error than all the others together."""
    problem, terms = samples.problem, samples.design.terms
    fits = problem.fits
    if fits.n < 10 or not fits.big_dof or terms.family.discrete:
        return []
    residuals = problem.y - problem.x @ (fits.basis @ fits.big)
    squares = (residuals - np.median(residuals)) ** 2
    worst = int(squares.argmax())
    others = squares.sum() - squares[worst]
    if squares[worst] <= max(others, 64 * others / fits.n, 36 * fits.b2, 1e-12 * problem.y.var()):
        return []
    value = _as_written(problem.y[worst] + samples.design.centre[-1], terms.response in terms.logs)
    row = samples.small_rows[worst] + 1
    return about("small", [warning("dominates", terms.response, [row], value=float(value))])
