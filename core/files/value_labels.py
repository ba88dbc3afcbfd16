"""What a column's value labels make of it: categories, or a number with a few labelled values."""

import re
from collections import Counter
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from ..arrays import Array
from ..caching import cached
from ..notes import Note, info, warning
from .cells import Cells, cell_text, tidy

LABELLED_SHARE = 0.9  # of the answers, from which a stray code does not make a column a number
_NO_ANSWER = re.compile(
    r"[\W\d]*(refus(ed|al)|declined|do(n.?t| not|es not) know|dk|can.?t choose|no answer|"
    r"not (applicable|answered|asked|ascertained|available|in universe|known|reported|stated)|"
    r"inapplicable|iap|niu|n/?a|missing|unknown|skipped|prefer not to|keine angabe|wei(ß|ss) nicht|"
    r"ne sait pas|no sabe|no (response|reply|data|information|opinion|contesta|respuesta)|"
    r"non.?respon\w+|item not|not (sure|recorded|given|specified|provided|interviewed|determined|"
    r"codable|classifiable|eligible)|did(n.?t| not) (answer|respond|know)|(would )?rather not|"
    r"can.?t (say|remember)|cannot (say|choose)|unsure|undetermined|unspecified|unanswered|invalid|"
    r"illegible|blank|omitted|withheld|suppressed|(legitimate|valid|logical) skip|filter\w*|"
    r"schedule not|proxy|break.?off|does not apply|trifft nicht zu|verweigert|sans réponse|refus|"
    r"non (sa|risponde)|não sabe|weet niet|geen antwoord)\b",
    re.IGNORECASE,
)
_OPEN_END = r"(?i)\+|\b(more|older|over|above|top)"  # as in “99 or older”


class ValueLabels:
    """First `count` all of the column's values, and then ask."""

    def __init__(self, column: str, labels: dict[Any, str]) -> None:
        self.column, self.codes = column, list(labels)
        # A label that only spells its code, as in the middle of a scale, says nothing.
        tidied = {code: tidy(label) for code, label in labels.items()}
        self.labels = {
            code: text for code, text in tidied.items() if text not in ("", cell_text(code))
        }
        self.no_answers = {code for code, text in self.labels.items() if _NO_ANSWER.match(text)}
        self.labelled: Counter[Any] = Counter()  # rows, by code
        self.bare_rows, self.bare_codes = 0, set[Any]()  # no more codes than it takes to decide
        self.least_bare, self.is_text = np.inf, False

    def count(self, values: Array | list[str | None]) -> None:
        self.is_text = isinstance(values, list)
        counts = pd.Series(values).value_counts()
        known = counts.index.isin(list(self.labels))
        self.labelled.update(counts[known].to_dict())
        self.bare_rows += int(counts[~known].sum())
        if not self.is_text:
            self.least_bare = min([self.least_bare, *counts.index[~known].sort_values()[:1]])
        self.bare_codes.update(counts.index[~known][: len(self.labels) + 1])

    @cached
    def are_categories(self) -> bool:
        if self.is_text:
            return bool(self.labelled)
        rows = [size for code, size in self.labelled.items() if code not in self.no_answers]
        named = [code for code in self.labels.keys() - self.no_answers if not isinstance(code, str)]
        mostly = sum(rows) >= LABELLED_SHARE * (sum(rows) + self.bare_rows)
        return len(named) > 1 and mostly and len(rows) > len(self.bare_codes)

    def categories(self, values: Array | list[str | None]) -> Cells:
        places, codes = pd.factorize(pd.Series(values))
        texts = [self._names.get(code) or cell_text(code) for code in codes]
        cells = pa.array([*texts, None], pa.string()).take(places % (len(texts) + 1))
        return Cells(cells, declared=True)

    def in_order(self, is_text: bool) -> tuple[str, ...]:
        """The categories' names, by their codes. Among numbers, a letter is a kind of gap."""
        codes = sorted(code for code in self.codes if isinstance(code, str) == is_text)
        return tuple(self._names.get(code) or cell_text(code) for code in codes)

    def answers(self, values: Array) -> Array:
        """The numbers, with a gap for each that is labelled as no answer."""
        return np.where(np.isin(values, self._gaps), np.nan, values)

    def notes(self) -> list[Note]:
        if self.are_categories:
            return []
        notes = []
        if self._gaps:
            size = sum(self.labelled[code] for code in self._gaps)
            notes.append(
                warning("no_answers", self.column, size=size, labels=self._shown(self._gaps))
            )
        if kept := sorted(self.labelled.keys() - self.no_answers):
            notes.append(info("labelled_numbers", self.column, labels=self._shown(kept)))
        if codes := [code for code in kept if self._is_set_apart(code)]:
            facts = {"labels": self._shown(codes), "codes": [int(code) for code in codes]}
            notes.append(warning("labelled_codes", self.column, (), **facts))
        return notes

    def _is_set_apart(self, code: Any) -> bool:
        """Whatever its words, as a negative code is among answers that are not, or a 98."""
        if self.is_text or code % 1 or not self.bare_codes:
            return False
        nines = re.fullmatch(r"9+[6-9]", f"{code:.0f}") and not re.search(
            _OPEN_END, self.labels[code]
        )
        return bool(code < 0 <= self.least_bare or nines)

    @cached
    def _gaps(self) -> list[float]:
        return sorted(self.labelled.keys() & self.no_answers)

    @cached
    def _names(self) -> dict[Any, str]:
        """Two codes with one label stay two categories."""
        times = Counter(self.labels.values())
        return {
            code: text if times[text] == 1 else f"{text} ({cell_text(code)})"
            for code, text in self.labels.items()
        }

    def _shown(self, codes: list[float]) -> list[str]:
        return [f"{cell_text(code)} = {self.labels[code]}" for code in codes[:8]]
