"""From a chunk's cells to the rows that a fit can use, with a record of the others."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..errors import InputError, quote
from ..files.cells import Chunk
from ..limits import FEWEST_ROWS, LARGEST_NUMBER
from ..notes import Note, Refusal, info, serious, warning
from .labels import GAP, Labels, Spellings
from .reading import Column
from .terms import Terms, Values

SHOWN_ROWS = 10
TOLERABLE_LOSS = 0.1
_IMPOSSIBLE = {
    "too_large": "is infinite or too large. Correct the cell, or empty it to drop the row",
    "no_logarithm": "has no logarithm. Leave this column as it is, or remove such rows",
    "negative": "is negative. Weights must be 0 or more",
    "no_exposure": "is no exposure. It must be above 0: correct the cell, or empty it",
}


class Loss(NamedTuple):
    size: int
    rows: list[int]  # the first few
    example: str


@dataclass(frozen=True)
class Dropped:
    """`reasons` charges each row to its first fault. `by_column` counts every column's faults."""

    reasons: dict[tuple[str, str], Loss] = field(default_factory=dict)  # by (reason, column)
    by_column: Counter[str] = field(default_factory=Counter)

    def followed_by(self, other: "Dropped", offset: int) -> "Dropped":
        reasons = dict(self.reasons)
        for why, later in other.reasons.items():
            first = reasons.get(why, Loss(0, [], ""))
            rows = [*first.rows, *(row + offset for row in later.rows)][:SHOWN_ROWS]
            reasons[why] = Loss(first.size + later.size, rows, first.example or later.example)
        return Dropped(reasons, self.by_column + other.by_column)

    def notes(self, *, predicting: bool = False) -> list[Note]:
        found = []
        for (reason, column), (size, rows, example) in self.reasons.items():
            kind = "text_kept" if reason == "text_kept" else "unusable" if predicting else "dropped"
            make = warning if predicting or reason.startswith("text") else info
            found.append(make(kind, column, rows, reason=reason, size=size, example=example))
        return found


class BadCell(InputError):
    """A value that no fit can use. Its row can be renumbered once its chunk's place is known."""

    def __init__(self, row: int, message: str) -> None:
        super().__init__(row, message)
        self.row, self.message = row, message

    def __str__(self) -> str:
        return f"Row {self.row:,} {self.message}"


@dataclass(frozen=True)
class Rows:
    values: dict[str, Column]  # of the kept rows, with logarithms taken
    weights: Array | None
    kept: Array  # a flag for each row of the chunk
    dropped: Dropped
    gappy: tuple[str, ...] = ()  # numeric predictors whose gaps were kept, as NaN

    def __len__(self) -> int:
        return int(np.count_nonzero(self.kept))

    def spellings(self) -> dict[str, Spellings]:
        labels = {name: held for name, held in self.values.items() if isinstance(held, Labels)}
        return {name: held.spellings() for name, held in labels.items()}


class _Sieve:
    """Takes rows out one fault at a time, and keeps the record."""

    def __init__(self, chunk: Chunk, size: int, where: str, strict: bool) -> None:
        self.chunk, self.where, self.strict = chunk, where, strict
        self.kept, self.dropped = np.ones(size, dtype=bool), Dropped()
        self.answered = self.kept.copy()  # a row with no response is no predictor's fault

    def record(self, rows: Array, reason: str, name: str) -> Array:
        at = np.flatnonzero(rows & self.kept)
        if len(at):
            example = self.chunk[name].text(int(at[0])).strip()
            shown = (at[:SHOWN_ROWS] + 1).tolist()
            self.dropped.reasons[reason, name] = Loss(len(at), shown, example)
        return at

    def drop(self, rows: Array, reason: str, name: str) -> None:
        if size := int(np.count_nonzero(rows & self.answered)):
            self.dropped.by_column[name] += size
            self.kept[self.record(rows, reason, name)] = False

    def refuse(self, rows: Array, reason: str, name: str, why: str = "") -> None:
        if self.strict and (rows & self.kept).any():
            row = int(np.argmax(rows & self.kept))
            held = f"{quote(self.chunk[name].text(row))} in {quote(name)}"
            why = why or _IMPOSSIBLE[reason]
            raise BadCell(row + 1, f"of {self.where} has {held}, which {why}.")
        self.drop(rows, reason, name)


def usable_rows(
    chunk: Chunk, values: Values, terms: Terms, where: str, size: int, *, strict: bool = True
) -> Rows:
    """Drop rows with gaps. An impossible value is an error, or if not `strict` one more gap."""
    sieve = _Sieve(chunk, size, where, strict)
    spared = set(terms.predictors or ()) - set(terms.reserved) if terms.keep_gaps else set()
    numeric = {name: held for name, held in values.items() if not isinstance(held, Labels)}
    unusual = {}
    for name, held in values.items():
        if isinstance(held, Labels):
            if name not in spared:
                sieve.drop(held.among({GAP}), "gap", name)
        elif size and not -LARGEST_NUMBER < held.min() <= held.max() < LARGEST_NUMBER:
            unusual[name] = held
            unread, gaps = np.isnan(held), chunk[name].gaps()
            if name in spared and strict:
                sieve.record(unread & ~gaps, "text_kept", name)
                continue
            if name not in spared:
                sieve.drop(unread & gaps, "gap", name)
            sieve.drop(unread & ~gaps, "text", name)
            if name == terms.response:
                sieve.answered = ~unread
    for name, held in unusual.items():
        sieve.refuse(np.abs(held) >= LARGEST_NUMBER, "too_large", name)
    logs = [name for name in terms.logs if name in numeric]
    for name in logs:
        sieve.refuse(numeric[name] <= 0, "no_logarithm", name)
    if terms.response in numeric:
        impossible = terms.family.impossible(numeric[terms.response])
        sieve.refuse(impossible, "impossible", terms.response, terms.family.words.impossible)
    if terms.exposure in numeric:
        sieve.refuse(numeric[terms.exposure] <= 0, "no_exposure", terms.exposure)
    if terms.weights in numeric:
        sieve.refuse(numeric[terms.weights] < 0, "negative", terms.weights)
        sieve.drop(numeric[terms.weights] == 0, "zero_weight", terms.weights)

    kept = sieve.kept
    chosen = dict(values) if kept.all() else {name: held[kept] for name, held in values.items()}
    weights = numeric[terms.weights][kept] if terms.weights in numeric else None
    for name in logs:
        chosen[name] = np.log(numeric[name][kept])
    gappy = tuple(name for name, held in unusual.items() if np.isnan(held[kept]).any())
    return Rows(chosen, weights, kept, sieve.dropped, gappy)


def heavy_loss(kept: int, size: int, dropped: Dropped, terms: Terms) -> list[Note]:
    if kept >= (1 - TOLERABLE_LOSS) * size:
        return []
    costs = [list(cost) for cost in dropped.by_column.most_common()]
    curable = sum(dropped.by_column[name] for name in terms.predictors or ()) > size / 20
    kind = "lost_rows" if curable else "lost_answers"
    return [warning(kind, kept=kept, size=size, costs=costs)]


def check_enough(rows: int, where: str, dropped: Dropped) -> None:
    if rows >= FEWEST_ROWS:
        return
    kind = "too_few_left" if dropped.by_column else "too_few_rows"
    costs = dropped.by_column.most_common()
    raise Refusal(serious(kind, fewest=FEWEST_ROWS, where=where, kept=rows, costs=costs))
