"""From a chunk's cells to the rows that a fit can use, with a record of the others."""

from collections import Counter
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Array
from ..errors import InputError, quote
from ..files.cells import Chunk
from ..limits import FEWEST_ROWS, LARGEST_NUMBER
from ..notes import Note, Refusal, info, serious, warning
from .bounds import first_bound
from .clusters import NO_CLUSTER, cluster_keys
from .labels import GAP, Labels, Spellings, label
from .names import NEARLY_WHOLE
from .reading import Column
from .terms import Terms, Values

SHOWN_ROWS = 10
TOLERABLE_LOSS = 0.1
LARGEST_COUNT = 1e15  # a float holds every whole number up to here
_NOTHING = ("none", "nil")
_IMPOSSIBLE = {
    "too_large": "is infinite or too large. Correct the cell, or empty it to drop the row",
    "no_logarithm": "has no logarithm. Leave this column as it is, or remove such rows",
    "negative": "is negative. Weights must be 0 or more",
    "no_exposure": "is no exposure. It must be above 0: correct the cell, or empty it",
    "frequency": "is no frequency. That is a whole number from 0: correct the cell, or if these "
    "are survey weights, give them as the weights",
    "trials": "is no number of trials. That is a whole number from 0: correct the cell",
    "successes": "is no number of events. With trials, the response is a whole number from 0: "
    "correct the cell, or multiply a share by its trials",
}


class Loss(NamedTuple):
    size: int
    rows: list[int]  # the first few
    example: str
    texts: tuple[str, ...]  # the first few different ones


@dataclass(frozen=True)
class Dropped:
    """`reasons` charges each row to its first fault. `by_column` counts every column's faults.

    `reasons` counts the file's rows; the others count the cases that those rows stand for.
    """

    reasons: dict[tuple[str, str], Loss] = field(default_factory=dict)  # by (reason, column)
    by_column: Counter[str] = field(default_factory=Counter)
    cases: int = 0
    groups: Spellings = field(default_factory=dict)  # in a fit of groups, those that lost a row

    def followed_by(self, other: "Dropped", offset: int) -> "Dropped":
        reasons = dict(self.reasons)
        for why, later in other.reasons.items():
            first = reasons.get(why, Loss(0, [], "", ()))
            rows = [*first.rows, *(row + offset for row in later.rows)][:SHOWN_ROWS]
            example = first.example or later.example
            texts = tuple(dict.fromkeys(first.texts + later.texts))[:SHOWN_ROWS]
            reasons[why] = Loss(first.size + later.size, rows, example, texts)
        by_column, groups = self.by_column + other.by_column, self.groups | other.groups
        return Dropped(reasons, by_column, self.cases + other.cases, groups)

    def notes(self, terms: Terms, *, predicting: bool = False) -> list[Note]:
        found = []
        for (reason, column), (size, rows, example, _) in self.reasons.items():
            if not predicting and (note := self._on_bounds(reason, column, terms)):
                found.append(note)
                continue
            kind = "text_kept" if reason == "text_kept" else "unusable" if predicting else "dropped"
            make = warning if predicting or reason.startswith("text") else info
            found.append(make(kind, column, rows, reason=reason, size=size, example=example))
        return found

    def _on_bounds(self, reason: str, column: str, terms: Terms) -> Note | None:
        loss = self.reasons[reason, column]
        bound = first_bound(loss.texts) if reason in ("text", "gap") else None
        if bound is None or column not in terms.modelled:
            return None
        facts: dict[str, Any] = {"reason": reason, "size": loss.size, "example": bound.text}
        if bound.stand_in is not None:
            gaps = self.reasons.get(("gap", column))
            zeros = [text for text in (gaps.texts if gaps else ()) if text.casefold() in _NOTHING]
            facts["stand_ins"] = [[bound.text, bound.stand_in], *([text, 0] for text in zeros[:1])]
        if column != terms.response:
            return (
                warning("bounded_predictor", column, loss.rows, **facts)
                if bound.stand_in is not None
                else None
            )
        kind = "withheld" if bound.stand_in is None else f"hides_{bound.hides}"
        return warning(kind, column, loss.rows, average=terms.family.words.average, **facts)


class BadCell(InputError):
    """A value that no fit can use. Its row can be renumbered once its chunk's place is known."""

    def __init__(self, row: int, message: str) -> None:
        super().__init__(row, message)
        self.row, self.message = row, message

    def __str__(self) -> str:
        return f"Row {self.row:,} {self.message}"


@dataclass(frozen=True)
class Rows:
    """With trials, a row of the chunk is here twice: for its events, and then for the rest."""

    values: dict[str, Column]  # of the kept rows, with logarithms taken
    weights: Array | None
    kept: Array  # a flag for each row of the chunk
    places: Array  # of each of these rows in the chunk
    dropped: Dropped
    gappy: tuple[str, ...] = ()  # numeric predictors whose gaps were kept, as NaN
    counts: Array | None = None  # how many identical cases each row stands for
    clusters: Array | None = None  # a key for each row

    def __len__(self) -> int:
        return len(self.places)

    @property
    def cases(self) -> int:
        return len(self) if self.counts is None else int(self.counts.sum())

    def __getitem__(self, some: Array | slice) -> "Rows":
        """Some of the rows. `kept` and `dropped` still tell of the whole chunk."""
        return replace(
            self,
            values={name: held[some] for name, held in self.values.items()},
            weights=None if self.weights is None else self.weights[some],
            places=self.places[some],
            counts=None if self.counts is None else self.counts[some],
            clusters=None if self.clusters is None else self.clusters[some],
        )

    def spellings(self) -> dict[str, Spellings]:
        labels = {name: held for name, held in self.values.items() if isinstance(held, Labels)}
        return {name: held.spellings(self.counts) for name, held in labels.items()}


class _Sieve:
    """Takes rows out one fault at a time, and keeps the record."""

    def __init__(
        self, chunk: Chunk, size: int, counts: Array | None, where: str, strict: bool
    ) -> None:
        self.chunk, self.counts, self.where, self.strict = chunk, counts, where, strict
        self.kept, self.dropped = np.ones(size, dtype=bool), Dropped()
        self.answered = self.kept.copy()  # a row with no response is no predictor's fault

    def cases(self, rows: Array) -> int:
        """A row whose count is unknown is at least one."""
        if self.counts is None:
            return int(np.count_nonzero(rows))
        return int(np.where(_is_count(self.counts), self.counts, 1)[rows].sum())

    def record(self, rows: Array, reason: str, name: str) -> Array:
        at = np.flatnonzero(rows & self.kept)
        if len(at):
            example = self.chunk[name].text(int(at[0])).strip()
            shown = (at[:SHOWN_ROWS] + 1).tolist()
            written = self.chunk[name][at[:200]].distinct[1].to_pylist()
            texts = tuple(filter(None, map(str.strip, written)))[:SHOWN_ROWS]
            self.dropped.reasons[reason, name] = Loss(len(at), shown, example, texts)
        return at

    def drop(self, rows: Array, reason: str, name: str) -> None:
        if (rows & self.answered).any():
            if cases := self.cases(rows & self.answered):
                self.dropped.by_column[name] += cases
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
    numeric = {name: held for name, held in values.items() if not isinstance(held, Labels)}
    counting = [name for name in (terms.frequency, terms.trials) if name]
    for name in (*counting, terms.response) if terms.family.discrete else counting:
        if name in numeric:
            numeric[name] = _rounded(numeric[name])
    values = {**values, **numeric}
    with np.errstate(all="ignore"):  # of counts that are refused below
        counts = np.prod([numeric[name] for name in counting], axis=0) if counting else None
    sieve = _Sieve(chunk, size, counts, where, strict)
    spared = set(terms.predictors or ()) - set(terms.reserved) if terms.keep_gaps else set()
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
    clusters = None
    if terms.cluster:
        clusters = cluster_keys(chunk[terms.cluster])
        sieve.drop(clusters == NO_CLUSTER, "gap", terms.cluster)
    for name, held in unusual.items():
        sieve.refuse(np.abs(held) >= LARGEST_NUMBER, "too_large", name)
    _sift_counts(sieve, numeric, terms)
    _sift_impossible(sieve, numeric, terms)

    kept = sieve.kept
    weights = numeric[terms.weights] if terms.weights else None
    parts = [values.get(name) for name in terms.group_columns]
    labels = [part for part in parts if isinstance(part, Labels)]
    dropped = replace(sieve.dropped, cases=sieve.cases(~kept))
    if terms.group and len(labels) == len(parts):
        values[terms.group] = groups = Labels.crossed(labels)
        dropped = replace(dropped, groups=groups[~kept].spellings())
    gappy = tuple(name for name, held in unusual.items() if np.isnan(held[kept]).any())
    rows = Rows(values, weights, kept, np.arange(size), dropped, gappy, counts, clusters)
    rows = rows if kept.all() else rows[kept]
    if terms.trials:
        rows = _events_and_others(rows, terms.response, terms.trials)
    for name in numeric.keys() & terms.logs:
        rows.values[name] = np.log(np.asarray(rows.values[name]))
    return rows


def _rounded(values: Array) -> Array:
    whole = np.round(values) + 0.0  # adding 0 turns −0 into 0
    with np.errstate(invalid="ignore"):
        return np.where(np.abs(values - whole) < NEARLY_WHOLE, whole, values)


def _is_count(values: Array) -> Array:
    return (values >= 0) & (values < LARGEST_COUNT) & (values == np.round(values))


def _sift_counts(sieve: _Sieve, numeric: dict[str, Array], terms: Terms) -> None:
    if terms.trials:
        events, trials = numeric[terms.response], numeric[terms.trials]
        sieve.refuse(~_is_count(events), "successes", terms.response)
        more = (
            f"is more than its trials in {quote(terms.trials)}. Trials count all the cases, "
            "with the event or without: correct the row, or add the events to that column"
        )
        sieve.refuse(_is_count(trials) & (events > trials), "successes", terms.response, more)
    for role, name in (("frequency", terms.frequency), ("trials", terms.trials)):
        if name:
            sieve.refuse(numeric[name] >= LARGEST_COUNT, "too_large", name)
            sieve.refuse(~_is_count(numeric[name]), role, name)
            sieve.drop(numeric[name] == 0, "no_cases", name)


def _sift_impossible(sieve: _Sieve, numeric: dict[str, Array], terms: Terms) -> None:
    for name in terms.logs:
        if name in numeric:
            sieve.refuse(numeric[name] <= 0, "no_logarithm", name)
    if terms.response in numeric and not terms.trials:
        impossible = terms.family.impossible(numeric[terms.response])
        sieve.refuse(impossible, "impossible", terms.response, terms.family.words.impossible)
    if terms.exposure in numeric:
        sieve.refuse(numeric[terms.exposure] <= 0, "no_exposure", terms.exposure)
    if terms.weights in numeric:
        sieve.refuse(numeric[terms.weights] < 0, "negative", terms.weights)
        sieve.drop(numeric[terms.weights] == 0, "zero_weight", terms.weights)


def _events_and_others(rows: Rows, response: str, trials: str) -> Rows:
    """Each row becomes one of 1s and one of 0s, less any that stands for no case."""
    events, size = np.asarray(rows.values[response]), np.asarray(rows.values[trials])
    frequency = rows.counts / size
    counts = np.column_stack([frequency * events, frequency * (size - events)])
    at, is_other = np.nonzero(counts)
    split = rows[at]
    split.values[response] = 1.0 - is_other
    return replace(split, counts=counts[at, is_other])


def heavy_loss(kept: int, dropped: Dropped, terms: Terms) -> list[Note]:
    """`kept` counts cases."""
    size = kept + dropped.cases
    if kept >= (1 - TOLERABLE_LOSS) * size:
        return []
    costs = [list(cost) for cost in dropped.by_column.most_common()]
    curable = sum(dropped.by_column[name] for name in terms.predictors or ()) > size / 20
    kind = "lost_rows" if curable else "lost_answers"
    return [warning(kind, kept=kept, size=size, costs=costs)]


def lost_groups(kept: Spellings, dropped: Dropped, column: str) -> list[Note]:
    names = [label(own) for key, own in dropped.groups.items() if key not in kept and key != GAP]
    costs = [name for name, _ in dropped.by_column.most_common()]
    return (
        [warning("lost_groups", column, names=names, size=len(names), costs=costs)] if names else []
    )


def check_enough(rows: int, where: str, dropped: Dropped) -> None:
    if rows >= FEWEST_ROWS:
        return
    kind = "too_few_left" if dropped.by_column else "too_few_rows"
    costs = dropped.by_column.most_common()
    raise Refusal(serious(kind, fewest=FEWEST_ROWS, where=where, kept=rows, costs=costs))
