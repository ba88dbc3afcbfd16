"""From the tallies of a table's columns to a reading of each, with a note on every guess."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

from ..files.numbers import BRACKETS, DURATION, LABELLED, OPEN_ENDED, TRAILING_MINUS
from ..notes import Note, info, warning
from .codes import are_keys, code_lists, is_checkbox, padded_codes
from .labels import Spelling
from .names import yes_or_no
from .reading import Kind, Reading
from .tally import FEW, PADDED, Tally
from .unfit import why_unfit

_UNITS = re.compile(
    r"([kmcµμnd]?(g|m|l|w|wh|v|hz|pa|j|cal|mol|s)|lbs?|oz|in|ft|sqft|sqm|yd|mi|mph|kph|ha|h|hrs?|"
    r"mins?|secs?|yrs?|kgs|°[cf]?|bpm|mmhg|psi|hp|ppm|[kmgt]b|cc|pts|"
    r"(second|minute|hour|day|week|month|year|mile|acre|point|unit|pound|gram)s?)[.23^]*(/.+)?"
)


@dataclass(frozen=True)
class Habits:
    """What a file, or its user, says of decimal marks beyond one column."""

    separator: str = ","
    chosen: str | None = None
    proved: frozenset[str] = frozenset()  # by the file's other columns

    @classmethod
    def of(cls, tallies: Mapping[str, Tally], separator: str, chosen: str | None) -> "Habits":
        numeric = [t for t in tallies.values() if t.mostly_numbers and not code_lists(t)]
        return cls(separator, chosen, frozenset[str]().union(*(t.marks for t in numeric)))

    @property
    def commas(self) -> bool:
        if self.chosen:
            return self.chosen == ","
        return self.proved == {","} or (self.separator == ";" and not self.proved)


def guess_all(
    tallies: Mapping[str, Tally], habits: Habits, categories: Collection[str] = ()
) -> dict[str, Reading]:
    return {
        name: as_categories(tally) if name in categories else guess(name, tally, habits)
        for name, tally in tallies.items()
    }


def guess(name: str, tally: Tally, habits: Habits) -> Reading:
    reading = _guess_kind(name, tally, habits)
    return replace(reading, unfit=reading.unfit or why_unfit(name, reading, tally))


def _guess_kind(name: str, tally: Tally, habits: Habits) -> Reading:
    if not tally.filled and not tally.keys:
        return Reading("empty")
    if tally.declared:
        return as_categories(tally)
    if are_keys(name, tally):
        return as_categories(tally, "keys")
    if tally.mostly_numbers and tally.dates >= 0.9 * tally.filled > 2:  # such as 20211231
        return Reading("date")
    if is_checkbox(tally):
        return as_ticks(name, tally)
    if codes := _as_codes(name, tally, habits):
        return codes
    labelled = tally.forms[LABELLED] if tally.numbers else 0
    readable = tally.readable + labelled
    strays = tally.filled - readable
    few = tally.values is not None and len(tally.values) <= FEW
    codes_and_words = few and strays > 1 and strays >= tally.filled / 20  # such as 1, 2, 3, 4+
    if tally.durations or (readable > tally.filled / 2 and not codes_and_words):
        return as_numbers(name, tally, habits)
    if tally.dates > tally.filled / 2 and not tally.mostly_numbers:
        return Reading("date")
    reading = as_categories(tally, "signs" if "+" in (tally.keys or ()) else "loose")
    if tally.numbers >= max(3, tally.filled / 4):
        words = sorted(key for key in tally.keys or () if not re.fullmatch(r"-?[\d.,]+", key))
        return replace(reading, notes=(warning("numbers_among_words", name, words=words[:3]),))
    return reading


def as_categories(tally: Tally, spelling: Spelling = "named") -> Reading:
    kind: Kind = "text" if tally.keys is None else "category"
    if not tally.filled and not tally.keys:
        kind = "empty"
    return Reading(kind, spelling="declared" if tally.declared else spelling)


def as_ticks(name: str, tally: Tally) -> Reading:
    note = warning("checkbox", name, tick=min(tally.keys or {""}), size=tally.rows - tally.filled)
    return Reading("number", words="ticks", notes=(note,) if tally.filled < tally.rows else ())


def _as_codes(name: str, tally: Tally, habits: Habits) -> Reading | None:
    if lists := code_lists(tally):
        if lists.certain or not habits.commas:
            note = (info if lists.certain else warning)("code_lists", name, example=lists.example)
            return replace(as_categories(tally, "codes"), notes=(note,))
        numbers = as_numbers(name, tally, habits)
        if habits.chosen:
            return numbers
        return replace(numbers, notes=(warning("maybe_lists", name, example=lists.example),))
    if padded_codes(name, tally) and tally.keys is not None:
        note = warning("padded_codes", name, example=tally.examples[PADDED])
        spelling: Spelling = "codes" if len(tally.widths) == 1 else "exact codes"
        return replace(as_categories(tally, spelling), notes=(note,))
    return None


def can_be_numbers(tally: Tally) -> bool:
    """Whether a column that has to be numeric can be."""
    numeric = tally.readable + tally.forms[LABELLED] > tally.filled / 2
    return numeric or tally.durations or is_yes_or_no(tally)


def is_yes_or_no(tally: Tally) -> bool:
    answers = yes_or_no((tally.keys or set()) - {"na"})
    return (answers and tally.numbers < tally.filled) or (tally.signs and tally.filled > 0)


def as_numbers(name: str, tally: Tally, habits: Habits) -> Reading:
    if tally.signs and tally.filled:
        return Reading("number", words="yes/no", spelling="signs", notes=(info("signs", name),))
    if is_yes_or_no(tally):
        return Reading("number", words="yes/no", notes=(info("yes_no", name),))
    mark, notes = _decimal_mark(name, tally, habits)
    forms, guesses = _forms(name, tally)
    unit = "" if tally.durations else tally.unit
    return Reading(
        "number",
        decimal=mark,
        unit=unit,
        forms=forms,
        symbol=min(tally.symbols) if len(tally.symbols) == 1 else "",
        proved=len(tally.marks) == 1,
        single=tally.single,
        notes=(*notes, *_decorations(name, tally, unit), *guesses),
    )


def _decimal_mark(name: str, tally: Tally, habits: Habits) -> tuple[str, list[Note]]:
    """A column's own cells settle its mark; failing that the user, the other columns, the file."""
    if len(tally.marks) == 1:
        return min(tally.marks), []
    if not tally.marks and not tally.doubtful:
        return ".", []
    if habits.chosen:
        return habits.chosen, []
    agreed, semicolons = len(habits.proved) == 1, habits.separator == ";"
    if agreed:
        mark = min(habits.proved)
    else:
        mark = "," if semicolons and (tally.marks or "," in tally.doubtful) else "."
    if tally.marks:
        return mark, [warning("mixed_marks", name, mark=mark)]
    if mark in tally.doubtful and (agreed or (mark == "." and not semicolons)):
        return mark, []
    meaning = "decimal" if mark in tally.doubtful else "thousands"
    return mark, [warning("ambiguous", name, example=tally.doubtful, meaning=meaning)]


def _decorations(name: str, tally: Tally, unit: str) -> list[Note]:
    signs = sorted(tally.symbols | {unit} - {""})
    if len(signs) > 1:
        return [warning("mixed_signs", name, signs=signs)]
    if signs == ["%"]:
        return [info("percentages", name)]
    if unit and (tally.numbers or not _UNITS.fullmatch(unit)):
        return [warning("doubtful_unit", name, unit=unit)]
    return [info("unit", name, signs=signs)] if signs else []


def _forms(name: str, tally: Tally) -> tuple[frozenset[str], list[Note]]:
    """The unusual ways of writing a number that this column is taken to use."""
    found = {form: form for form in (TRAILING_MINUS, BRACKETS, LABELLED) if tally.forms[form]}
    if tally.durations:
        found[DURATION] = DURATION
    if tally.dashed and len(tally.dashed) == 1 and 0 <= min(tally.dashed) <= tally.least:
        found[OPEN_ENDED] = found.pop(TRAILING_MINUS)
    notes = [
        warning(form.replace(" ", "_").replace("-", "_"), name, example=tally.examples[seen])
        for form, seen in found.items()
    ]
    if tally.forms[PADDED] and (not tally.whole or padded_codes(name, tally)):
        notes.append(warning("padded_numbers", name, example=tally.examples[PADDED]))
    if tally.nominal and tally.whole and 2 < len(tally.values or ()) <= FEW:
        notes.append(warning("nominal", name))
    return frozenset(found) & {DURATION, LABELLED, OPEN_ENDED}, notes
