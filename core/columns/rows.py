"""From a chunk's cells to the complete rows that a fit can use, with a record of the others."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from ..arrays import Array
from ..errors import InputError, count, quote
from ..files.cells import Cells, Chunk, Labels
from ..limits import FEWEST_ROWS, LARGEST_NUMBER
from .tally import Reading
from .terms import Terms

SHOWN_ROWS = 10
Spellings = dict[str, Counter[str]]  # for each category's key, how often each spelling occurs


@dataclass(frozen=True)
class Dropped:
    """For each reason, how many rows went, the first few of them, and what the first held."""

    reasons: dict[str, tuple[int, list[int], str]] = field(default_factory=dict)

    def followed_by(self, other: "Dropped", offset: int) -> "Dropped":
        reasons = dict(self.reasons)
        for reason, (size, rows, example) in other.reasons.items():
            before, first, held = reasons.get(reason, (0, [], ""))
            rows = [*first, *(row + offset for row in rows)][:SHOWN_ROWS]
            reasons[reason] = before + size, rows, held or example
        return Dropped(reasons)

    def notes(self, verb: str = "Dropped") -> list[str]:
        return [
            f"{verb} {count(size, 'row')} with {reason}"
            + (f", such as {quote(example)}" if example else "")
            + f" (row{'s' * (size > 1)} {', '.join(map(str, rows))}{', …' * (size > len(rows))})."
            for reason, (size, rows, example) in self.reasons.items()
        ]


class BadCell(InputError):
    """A value that no fit can use. Its row can be renumbered once its chunk's place is known."""

    def __init__(self, row: int, message: str) -> None:
        super().__init__(row, message)
        self.row, self.message = row, message

    def __str__(self) -> str:
        return f"Row {self.row:,} {self.message}"


@dataclass(frozen=True)
class Rows:
    values: dict[str, Array | Labels]  # of the kept rows, with logarithms taken
    weights: Array | None
    kept: Array  # a flag for each row of the chunk
    dropped: Dropped

    def __len__(self) -> int:
        return int(np.count_nonzero(self.kept))

    def spellings(self) -> dict[str, Spellings]:
        found: dict[str, Spellings] = {}
        for name, labels in self.values.items():
            if isinstance(labels, Labels):
                found[name] = {}
                counts = np.bincount(labels.codes, minlength=len(labels.keys))
                for index in np.flatnonzero(counts):
                    spelled = found[name].setdefault(labels.keys[index], Counter())
                    spelled[labels.texts[index]] += int(counts[index])
        return found


def column_values(cells: Cells, reading: Reading) -> Array | Labels:
    numeric = reading.kind in ("number", "empty")
    return cells.numbers(reading.decimal, reading.unit) if numeric else cells.labels


def complete_rows(
    chunk: Chunk,
    values: Mapping[str, Array | Labels],
    terms: Terms,
    where: str,
    size: int,
    *,
    strict: bool = True,
) -> Rows:
    """Drop rows with gaps. An impossible value is an error, or if not `strict` one more gap."""
    kept = np.ones(size, dtype=bool)
    reasons = {}

    def drop(rows: Array, reason: str, name: str) -> None:
        if len(at := np.flatnonzero(rows & kept)):
            example = chunk[name].text(int(at[0])).strip()
            reasons[reason] = len(at), (at[:SHOWN_ROWS] + 1).tolist(), example
            kept[at] = False

    def refuse(rows: Array, name: str, problem: str, cure: str) -> None:
        if strict and (rows & kept).any():
            row = int(np.argmax(rows & kept))
            held = quote(chunk[name].text(row))
            raise BadCell(row + 1, f"of {where} has {held} in {quote(name)}, {problem}. {cure}.")
        drop(rows, f"a value of {quote(name)} that {problem.removeprefix('which ')}", name)

    numeric = {name: held for name, held in values.items() if not isinstance(held, Labels)}
    unusual = {}
    for name, held in values.items():
        if isinstance(held, Labels):
            drop(held.among({""}), f"a gap in {quote(name)}", name)
        elif size and not -LARGEST_NUMBER < held.min() <= held.max() < LARGEST_NUMBER:
            unusual[name] = held
            drop(np.isnan(held) & chunk[name].gaps(), f"a gap in {quote(name)}", name)
            drop(np.isnan(held), f"text in place of a number in {quote(name)}", name)
    for name, held in unusual.items():
        cure = "Correct the cell, or empty it to drop the row"
        refuse(np.abs(held) >= LARGEST_NUMBER, name, "which is infinite or too large", cure)
    for name in numeric.keys() & set(terms.logs):
        cure = "Leave this column as it is, or remove such rows"
        refuse(numeric[name] <= 0, name, "which has no logarithm", cure)
    if terms.weights in numeric:
        weight = numeric[terms.weights]
        refuse(weight < 0, terms.weights, "which is negative", "Weights must be 0 or more")
        drop(weight == 0, "a weight of zero", terms.weights)

    chosen = dict(values) if kept.all() else {name: held[kept] for name, held in values.items()}
    weights = chosen.get(terms.weights or "")
    assert not isinstance(weights, Labels)
    for name in numeric.keys() & set(terms.logs):
        chosen[name] = np.log(numeric[name][kept])
    return Rows(chosen, weights, kept, Dropped(reasons))


def check_enough(rows: int, where: str, dropped: Dropped) -> None:
    if rows < FEWEST_ROWS:
        cure = "Add rows."
        if dropped.reasons:
            reason = max(dropped.reasons, key=lambda why: dropped.reasons[why][0])
            cure = f"Most dropped rows had {reason}: mend that, or leave the column out."
        raise InputError(
            f"A fit needs at least {FEWEST_ROWS} usable rows, and {where} has {rows}. {cure}"
        )
