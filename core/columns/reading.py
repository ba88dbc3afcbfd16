"""How one column of one table is read, and reading it."""

from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from ..arrays import Array
from ..files.cells import Cells
from ..files.numbers import GAP_WORDS
from ..notes import Note
from .dates import Dates, Order
from .labels import GAP, Labels, Spelling
from .names import NO, SIGNS, YES, answer_key, yes_or_no

Kind = Literal["number", "category", "date", "text", "empty"]
THIRD_VALUE = -1
Column = Array | Labels


@dataclass(frozen=True)
class Reading:
    """Readings are equal when they give the same values."""

    kind: Kind
    decimal: str = "."
    unit: str = ""
    forms: frozenset[str] = frozenset()
    words: Literal["", "yes/no", "ticks", "event"] = ""  # that stand for 1 and 0
    event: tuple[str, ...] = ()  # the two values of a yes/no response, the event last
    spelling: Spelling = "loose"
    dates: Order = ""  # that stand for their days since 1970

    symbol: str = field(default="", compare=False)  # a currency or percent sign
    proved: bool = field(default=False, compare=False)  # the cells leave no doubt of `decimal`
    single: bool = field(default=False, compare=False)  # stored with only seven digits
    unfit: Note | None = field(default=None, compare=False)  # why it is no default predictor
    notes: tuple[Note, ...] = field(default=(), compare=False)

    @property
    def numeric(self) -> bool:
        return self.kind in ("number", "empty")

    def read(self, cells: Cells) -> Column:
        return self.numbers(cells) if self.numeric else Labels.of(cells, self.spelling)

    def numbers(self, cells: Cells) -> Array:
        if self.dates:
            codes, texts = cells.distinct
            return Dates.of(texts).days(self.dates)[codes]
        if not self.words:
            return cells.numbers(self.decimal, self.unit, self.forms)
        if cells.plain and yes_or_no(list(map(answer_key, self.event))):
            cells = Cells(cells.plain[0])  # so that 1.000 is a yes
        labels = Labels.of(cells)
        if self.spelling == "signs":
            labels = Labels.of(cells, "signs")
            labels = replace(labels, keys=[SIGNS.get(key, key) for key in labels.keys])
        if self.words == "event":
            no, yes = (labels.among(_synonyms(value, self.event)) for value in self.event)
            return np.select(
                [yes, no, labels.among(GAP_WORDS | {GAP})], [1, 0, np.nan], THIRD_VALUE
            )
        if self.words == "ticks":
            return (~labels.among(NO | {GAP, "na"})).astype(float)
        return np.where(labels.among(YES | NO), labels.among(YES), np.nan)


def _synonyms(value: str, both: tuple[str, ...]) -> set[str]:
    key = answer_key(value)
    if yes_or_no(list(map(answer_key, both))):
        return YES if key in YES else NO
    return {key}
