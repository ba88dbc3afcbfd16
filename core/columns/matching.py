"""Reading a table in memory by the schema, whatever program wrote it."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa

from ..arrays import Array
from ..files.cells import Cells
from ..files.numbers import DURATION, parse
from ..notes import Note, about, info, warning
from .codes import is_checkbox
from .dates import Dates
from .guessing import as_numbers, as_ticks, can_be_numbers
from .labels import GAP, Labels, Spelling, Spellings, is_exact, key_of, label
from .names import YES, category_key, matches, yes_or_no
from .reading import Column, Reading
from .table import Table, carried_notes
from .tally import Tally
from .trends import as_trend, check_order

_MONTH = r"(jan|feb|m[aä]r|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]*"
_TEMPTING = re.compile(rf"(?i)\d+ ?[-/:] ?\d+|{_MONTH}\d+|\d+e\d+|\d+%")
_SPREADSHEETS = re.compile(
    rf"(?i)\d\d?[-. ]+{_MONTH}|{_MONTH}[-. ]+\d\d(\d\d)?|\d+[-/.]\d\d?[-/.]\d+([t ][\d:]+)?|"
    r"[1-5]\d{4}|\d\.\d+e\+\d+|0\.\d+|\d\d:\d\d:00"
)


@dataclass(frozen=True)
class Expected:
    """What the schema says of one column."""

    reading: Reading
    levels: Spellings | None = None  # None for numbers
    low: float = -np.inf  # before any logarithm
    high: float = np.inf
    two_valued: bool = False  # it holds nothing between those


def clash(
    name: str,
    reading: Reading,
    tally: Tally,
    keys: Collection[str] | None,
    where: str,
    *,
    dates: bool = False,
) -> Note | None:
    """Why the small sample's column cannot be read as these keys, or else as dates or numbers."""

    def because(reason: str) -> Note:
        return info("clash", name, reason=reason, where=where)

    if reading.kind == "empty":
        return because("empty_there")
    if dates:
        return None if tally.dates > tally.filled / 2 else because("no_date_there")
    if reading.kind == "date" and not tally.mostly_numbers and not _has_a_date(keys or ()):
        return because("date_there")
    if keys is None:
        return None if can_be_numbers(tally) or reading.words else because("text_there")
    if tally.keys is None:
        return because("too_many_there")
    loose = set(map(category_key, keys))
    if reading.kind != "number" or reading.words or tally.keys & loose:
        return None
    if yes_or_no(tally.keys) and yes_or_no(loose):
        return None
    if set(_numbers_in(tally.keys).values()) & set(_numbers_in(keys).values()):
        return None
    return because("numbers_there")


def _has_a_date(keys: Collection[str]) -> bool:
    texts = pa.array(list(keys), pa.string())
    return bool((parse(texts).date | Dates.of(texts).valid).any())


def read_by(
    expected: Expected, table: Table, column: str, notes: list[Note], *, fitted: bool = False
) -> Column:
    """`fitted` says that the model is settled, so these rows have to suit it."""
    if expected.levels is not None:
        return read_categories(expected, table.cells[column], column, notes)
    cells, tally, model = table.cells[column], table.tallies[column], expected.reading
    if model.words == "event" or (model.spelling == "signs" and tally.signs):
        return model.numbers(cells)
    if model.dates:
        trend = as_trend(column, tally, model.dates)
        check_order(column, trend, tally, table.name)
        known = {note.kind for note in model.notes}
        known |= {"borrowed_order", "compact_dates"} if fitted else set()
        notes += [note for note in trend.notes if note.warns and note.kind not in known]
        return trend.numbers(cells)
    habits = table.habits
    if model.proved and fitted and not habits.proved:
        habits = replace(habits, chosen=habits.chosen or model.decimal)
    one_value = len(tally.values or ()) <= 1
    if (model.words == "ticks" and one_value) or (
        is_checkbox(tally) and not fitted and (expected.low, expected.high) == (0, 1)
    ):
        own = as_ticks(column, tally)
    else:
        own = as_numbers(column, tally, habits)
    alone = table.readings[column]  # which has the signs that `read_table` took off
    own = replace(own, unit=own.unit or alone.unit, symbol=own.symbol or alone.symbol)
    if fitted:
        carried = [note for note in carried_notes(table.source, [column]) if note.column]
        own = replace(own, notes=(*own.notes, *carried))
        values = _in_fitted_units(own, model, cells, column, notes)
    else:
        notes += own.notes
        values = own.numbers(cells)
        if _differ(own.unit, model.unit) or _differ(own.symbol, model.symbol):
            mine, theirs = own.unit or own.symbol, model.unit or model.symbol
            notes.append(warning("two_units", column, small=mine, big=theirs))
    return _in_percent_or_not(values, own, expected, column, notes)


def _differ(unit: str, other: str) -> bool:
    return bool(unit and other) and unit.rstrip("s.") != other.rstrip("s.")


def _in_fitted_units(
    own: Reading, model: Reading, cells: Cells, column: str, notes: list[Note]
) -> Array:
    """A number in another unit than the fit's has no answer."""
    known = {note.kind for note in model.notes} - {"ambiguous", "mixed_marks", "no_number"}
    known |= {"mixed_signs", "doubtful_unit", "padded_numbers"}
    notes += [note for note in own.notes if note.warns and note.kind not in known]
    if own.words:
        return own.numbers(cells)
    forms = own.forms | model.forms
    values = cells.numbers(own.decimal, None, forms)
    if cells.plain:
        codes, written = np.zeros(len(cells), dtype=int), [(own.unit, own.symbol)]
    else:
        parsed, codes = cells.parsed, cells.distinct[0]
        units = np.where(np.isnan(parsed.minutes) | (DURATION not in forms), parsed.unit, "")
        written = list(zip(units, parsed.symbol))
    for unit, symbol in sorted(set(written) - {("", "")}):
        rows = np.array([signs == (unit, symbol) for signs in written])[codes] & ~np.isnan(values)
        at, sign = np.flatnonzero(rows)[:10] + 1, unit or symbol
        fitted_in = model.unit or model.symbol
        if not len(at) or sign in (model.unit, model.symbol) or sign == "%":
            continue
        if _differ(sign, fitted_in):
            notes.append(warning("other_unit", column, at, unit=sign, fitted=fitted_in))
            values = np.where(rows, np.nan, values)
        elif not fitted_in:
            notes.append(warning("unseen_unit", column, at, unit=sign))
    return values


def _in_percent_or_not(
    values: Array, own: Reading, expected: Expected, column: str, notes: list[Note]
) -> Array:
    """A workbook stores 30% as 0.3, and a CSV file as 30%. The size says which is meant."""
    percent = own.symbol == "%"
    sizes = np.abs(values[np.isfinite(values)])
    reach = max(abs(expected.low), abs(expected.high))
    if percent == (expected.reading.symbol == "%") or not sizes.any() or not 0 < reach < np.inf:
        return values
    if percent and (reach <= 1 or sizes.max() > 10 * reach):
        notes.append(warning("percent_to_fraction", column))
        return values / 100
    telling = len(sizes) >= 5 or sizes.max() < expected.low
    if not percent and telling and sizes.max() <= 1.5 and sizes.max() < reach / 10:
        notes.append(warning("fraction_to_percent", column))
        return values * 100
    return values


def _numbers_in(texts: Collection[str]) -> dict[str, float]:
    values = parse(pa.array(list(texts), pa.string())).values(".", None)
    return {text: float(value) for text, value in zip(texts, values) if not np.isnan(value)}


def read_categories(expected: Expected, cells: Cells, column: str, notes: list[Note]) -> Labels:
    levels, spelling = expected.levels or {}, expected.reading.spelling
    labels = Labels.of(cells, spelling)
    if cells.declared:  # its own dashes and the like are categories
        keys = [key or text for text, key in zip(labels.texts, labels.keys)]
        labels = replace(labels, keys=keys)
    # R writes a missing category as NA. It is a real one if the big sample has it, or it is common.
    is_na = labels.among({"na", "NA"})
    if not cells.declared and is_na.sum() <= max(0.2 * len(labels), 1):
        unknown = {"na", "NA"} - levels.keys()
        labels = replace(labels, keys=[GAP if key in unknown else key for key in labels.keys])
    found = match_keys(dict(zip(labels.keys, labels.texts)), levels, spelling)
    keys = [found[key] for key in labels.keys]
    respelled = [
        [text, label(levels[key])]
        for text, key in zip(labels.texts, keys)
        if key in levels and key != GAP and text != label(levels[key])
    ]
    if respelled:
        notes.append(info("respelled", column, pairs=respelled[:7]))
    return replace(labels, keys=keys)


def match_keys(own: dict[str, str], levels: Spellings, spelling: Spelling) -> dict[str, str]:
    """For each key in `own`, which gives its spelling: the level that it means, or else itself."""
    if spelling == "keys":
        return {key: key for key in own}
    exact = is_exact(spelling)
    shown = {label(spelled): key for key, spelled in levels.items() if key != GAP}
    if exact:  # a level that is spelled out here is spoken for
        shown = {text: key for text, key in shown.items() if key not in own}
    loose = {key: key_of(key, "loose") for key in (*own, *levels)}
    answers = yes_or_no({loose[key] for key in own} - {GAP, "na"}) and yes_or_no(
        {loose[key] for key in levels} - {GAP, "na"}
    )
    numbers = _numbers_in([*own.values(), *shown]) if own.keys() - levels.keys() - {GAP} else {}

    def meant(key: str, text: str) -> str:
        if key == GAP or key in levels:
            return key
        found = matches(text, shown, category_key)
        if not found and answers and loose[key] != "na":
            same = loose[key] in YES
            found = [t for t, k in shown.items() if loose[k] != "na" and (loose[k] in YES) == same]
        if not found and text in numbers and not any(map(str.isalpha, text)):
            found = [other for other in shown if numbers.get(other) == numbers[text]]
        if not found and text in numbers:  # “10 mg”, where the levels lost their unit
            bare = [other for other in shown if not any(map(str.isalpha, other))]
            found = (
                [other for other in bare if numbers.get(other) == numbers[text]] if exact else []
            )
        return shown[found[0]] if len(found) == 1 or (found and not exact) else key

    return {key: meant(key, text) for key, text in own.items()}


def category_notes(column: str, small: Spellings, big: Spellings, spelling: Spelling) -> list[Note]:
    notes = []
    for kind, own, other in (("only_in_big", big, small), ("only_in_small", small, big)):
        if absent := sorted(label(own[key]) for key in own.keys() - other.keys()):
            notes.append(info(kind, column, levels=absent))
    if words := [label(s) for key, s in (small | big).items() if key in ("na", "none")]:
        notes.append(info("na_as_category", column, levels=words))
    notes += spelling_notes(column, big, spelling)
    notes += [note for note in spelling_notes(column, small, spelling) if note.kind == "lost_zeros"]
    notes += [*_rewritten(column, "small", small, big), *_rewritten(column, "big", big, small)]
    if not (small.keys() & big.keys()) - {GAP}:
        notes.append(warning("no_shared_category", column))
    return notes


def _rewritten(column: str, sample: str, own: Spellings, other: Spellings) -> list[Note]:
    """A spreadsheet turns “1-2” or “SEPT1” into a date, and “3E2” or “10%” into a number."""
    mine, theirs = (
        [label(a[key]) for key in a.keys() - b.keys() - {GAP}]
        for a, b in ((own, other), (other, own))
    )
    made = sorted(text for text in mine if _SPREADSHEETS.fullmatch(text))
    lost = sorted(
        text for text in theirs if _TEMPTING.fullmatch(text) and not _SPREADSHEETS.fullmatch(text)
    )
    facts = {"labels": made, "others": lost}
    return (
        about(sample, [warning("rewritten_labels", column, (), **facts)]) if made and lost else []
    )


def spelling_notes(column: str, levels: Spellings, spelling: Spelling) -> list[Note]:
    """On spellings that were taken for one category, or for two, and might not be."""
    merged = [sorted(spellings) for spellings in levels.values() if len(spellings) > 1]
    if codes := [texts for texts in merged if all(map(str.isdigit, texts))]:
        return [warning("lost_zeros", column, spellings=min(codes))]
    if merged:
        cased = [texts for texts in merged if len({text.casefold() for text in texts}) < len(texts)]
        make = warning if cased else info
        return [make("merged_spellings", column, spellings=(cased or merged)[0])]
    alike: dict[str, list[str]] = {}
    for key in sorted(levels) if spelling == "keys" else ():
        alike.setdefault(key.casefold(), []).append(key)
    apart = [keys for keys in alike.values() if len(keys) > 1]
    return [warning("keys_apart", column, spellings=keys) for keys in apart[:1]]
