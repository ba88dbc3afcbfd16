"""What a pass over a source is told, and what it learns besides the cells."""

from dataclasses import dataclass, field

from ..notes import Note
from .cells import tidy
from .typed import Choose


@dataclass
class ReadingState:
    choose: Choose = list  # of a typed table's columns, those that are worth converting
    # Set for rows to predict, which each need an answer: the model's categories, in lower case.
    categories: frozenset[str] | None = None

    notes: list[Note] = field(default_factory=list)
    separator: str = ","
    done: float = 0.0

    @property
    def predicting(self) -> bool:
        return self.categories is not None

    def is_category(self, text: str) -> bool:
        return tidy(text).casefold() in (self.categories or ())
