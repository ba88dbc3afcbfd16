"""Short scales of whole numbers, such as 1 to 5, and the codes that stray beyond them."""

import itertools
from collections.abc import Iterable, Mapping

from ..notes import Note, warning
from .extremes import EACH_END, Extremes

Shares = Mapping[float, int]  # how often each value occurs
LONGEST = 10  # the top of a short scale
CODES = {7, 8, 9, 66, 77, 88, 96, 97, 98, 99, 777, 888, 997, 998, 999}
MISSED = 5  # rows that would lie just above the scale's top, if the codes were its tail
LEAST_AT_TOP = 0.01  # of the rows; a count tapers off, and a scale does not
MOST_STRAYS = 0.4  # of the rows


def counts_of(ends: Extremes) -> dict[float, int]:
    return {value: size for value, (size, _) in ends.found.items()}


def stray_codes(name: str, samples: Iterable[Extremes], rows: int) -> list[Note]:
    """Questionnaires write “don't know” and “refused” as codes that stand clear of the scale."""
    counts: dict[float, int] = {}
    for ends in samples:
        for value, size in counts_of(ends).items():
            counts[value] = counts.get(value, 0) + size
    return _below(name, counts, rows) or _above(name, counts, rows)


def _below(name: str, counts: dict[float, int], rows: int) -> list[Note]:
    """Negative codes leave a gap, where a scale that ran through 0 would have rows."""
    values = sorted(counts)
    codes, scale = [v for v in values if v < 0], [v for v in values if v >= 0]
    if not codes or len(scale) < 2 or codes[0] <= -LONGEST or any(value % 1 for value in values):
        return []
    strays = sum(counts[code] for code in codes)
    if codes[-1] <= -min(CODES):  # so far out, they are suspects in any column
        return []
    if scale[0] > 1 or strays > MOST_STRAYS * rows or -codes[0] == scale[-1]:
        return []
    complete = sum(counts.values()) >= rows  # or else only the outermost values are known
    low = values[: len(codes) + 1 if complete else min(len(codes) + 1, EACH_END)]
    gaps = [(a, b) for a, b in itertools.pairwise(low) if b - a > 1]
    if not any((counts[a] * counts[b]) ** 0.5 >= MISSED for a, b in gaps):
        return []
    facts = {"low": scale[0], "high": scale[-1], "codes": [int(code) for code in codes]}
    return [warning("stray_codes", name, (), **facts, size=strays)]


def _above(name: str, counts: dict[float, int], rows: int) -> list[Note]:
    values = sorted(counts)
    if len(values) < 3 or values[0] not in (0, 1) or any(value % 1 for value in values):
        return []
    # Only the outermost values are known: a step between the two ends may be no gap.
    known = values if sum(counts.values()) >= rows else values[-EACH_END:]
    steps = [at for at in range(1, len(known)) if known[at] - known[at - 1] > 1]
    if not steps or values[1] != values[0] + 1:
        return []
    top, codes = known[steps[0] - 1], known[steps[0] :]
    # Codes that start further out are suspects in any column.
    if not values[1] <= top < codes[0] < LONGEST or not set(codes) <= CODES:
        return []
    if codes == [7] and values[0] == 0:  # days of the week
        return []
    strays = sum(counts[code] for code in codes)
    taper = min(counts[top] / counts.get(top - 1, counts[top]), 1)
    expected = taper * (counts[top] * strays) ** 0.5 * min(codes[0] - top - 1, 3)
    if expected < MISSED or counts[top] < LEAST_AT_TOP * rows or strays > MOST_STRAYS * rows:
        return []
    codes_as_written = [int(code) for code in codes]
    return [
        warning("stray_codes", name, low=values[0], high=top, codes=codes_as_written, size=strays)
    ]
