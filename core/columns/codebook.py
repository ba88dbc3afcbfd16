"""The user's own words for columns and values. Where it has none, a column's name is quoted."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..errors import quote
from ..files.cells import cell_text
from .names import NO, YES, category_key, column_key

CURRENCIES = ("$", "€", "£", "¥", "₹")
MOST_LISTED = 4
_PLURAL = re.compile(r"[a-z]\D*[^isu\W]s|(?i:\D*\b(men|women|people|children|adults|boys|girls))")
_NO_NOUN = re.compile(r"(?i).*\b(id|code|number|no|name|identifier)\b.*|(\S+ ){2}.*")
_TERM = re.compile(r"(?:log\((?P<logged>.+)\)|(?P<column>.+?)(?:\[(?P<value>.*)\])?)(?P<square>²?)")


@dataclass(frozen=True)
class Codebook:
    """`entries` has, for each column, any of label, unit, per, kind, missing and values."""

    entries: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)

    def entry(self, column: str) -> Mapping[str, Any]:
        """The two samples may spell a column's name differently."""
        alike = (
            own for name, own in self.entries.items() if column_key(name) == column_key(column)
        )
        return self.entries.get(column) or next(alike, {})

    def name(self, column: str) -> str:
        """For a title or a table."""
        return self.entry(column).get("label") or column

    def said(self, column: str) -> str:
        """For a sentence. Only a label that starts in lower case can do without quotation marks."""
        label = self.entry(column).get("label")
        return label if label and label[0].islower() else f"“{label}”" if label else quote(column)

    def listed(self, columns: Iterable[str], most: int = MOST_LISTED) -> str:
        names = list(map(self.said, columns))
        if len(names) > most:
            names[most - 1 :] = [f"{len(names) - most + 1} more"]
        return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))

    def unit(self, column: str) -> str:
        return self.entry(column).get("unit", "")

    def titled(self, text: str, column: str) -> str:
        """An axis title, with the column's unit."""
        return f"{text} ({self.unit(column)})" if self.unit(column) else text

    def _labels(self, column: str) -> dict[str, str]:
        given = self.entry(column).get("values", {})
        return {_value_key(code): label or cell_text(code) for code, label in given.items()}

    def value(self, column: str, code: object) -> str:
        return self.values(column, [code])[0]

    def values(self, column: str, codes: Iterable[object]) -> list[str]:
        labels = self._labels(column)
        return [labels.get(_value_key(code)) or str(code) for code in codes]

    def place(self, column: str, code: object) -> int:
        """In the order wanted. Values that are not listed share the last place."""
        return [*self._labels(column), _value_key(code)].index(_value_key(code))

    def people(self, column: str, code: object) -> str:
        """A value's label if it names those who have it, as “women” does; otherwise empty."""
        label = self._labels(column).get(_value_key(code), "")
        is_noun = label != str(code) and category_key(label) not in YES and _PLURAL.fullmatch(label)
        return label if is_noun else ""

    def with_value(self, column: str, code: object) -> str:
        joint = ": " if self.entry(column).get("label") else " = "
        return f"{self.name(column)}{joint}{self.value(column, code)}"

    def outcome(self, column: str, event: str = "") -> tuple[str, str]:
        """A response with its event, if it has one: for a title, and for a sentence."""
        is_plain_yes = category_key(self.value(column, event)) in YES
        if not event or (is_plain_yes and self.entry(column).get("label")):
            return self.name(column), self.said(column)
        text = self.with_value(column, event)
        return text, f"“{text}”" if self.entry(column) else quote(text)

    def term(self, name: str) -> str:
        """A coefficient's name, such as `educ[3] × age`."""
        if self.entry(name):
            return self.name(name)
        return " × ".join(map(self._factor, name.split(" × ")))

    def _factor(self, text: str) -> str:
        found = _TERM.fullmatch(text)
        if not found or not self.entry(column := found["logged"] or found["column"]):
            return text
        if found["value"] is not None:
            return f"{self.name(column)}: {self.value(column, found['value'])}"
        return f"{'log of ' if found['logged'] else ''}{self.name(column)}{found['square']}"

    def labels(self) -> dict[str, str]:
        return {column: self.name(column) for column in self.entries}

    def nouns(self, column: str) -> tuple[str, str]:
        """What one of a column's groups is called, and several: by its unit, or a short label."""
        label = self.entry(column).get("label", "")
        word = self.unit(column) or ("" if _NO_NOUN.fullmatch(label) else label) or "group"
        word = word.lower() if word[1:].islower() else word
        if _PLURAL.fullmatch(word):
            one = re.sub("ies$", "y", word) if word.endswith("ies") else word
            return re.sub("(?<=ch|sh|ss)es$|s$", "", one), word
        if re.search("[^aeiou]y$", word):
            return word, f"{word[:-1]}ies"
        return word, word + ("es" if word.endswith(("s", "x", "ch", "sh")) else "s")


def _value_key(code: object) -> str:
    """A yes or no is often fitted as 1 and 0, however it was written."""
    key = category_key(cell_text(code))
    return key if len(key) == 1 else "1" if key in YES else "0" if key in NO else key


def in_units(number: str, unit: str) -> str:
    """A currency stands before its number, and shows whole cents."""
    if unit not in CURRENCIES:
        return f"{number}{'' if unit in ('', '%') else ' '}{unit}"
    cents = re.sub(r"\.\d$", r"\g<0>0", number)
    return f"−{unit}{cents[1:]}" if cents.startswith("−") else unit + cents
