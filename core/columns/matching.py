"""Reading a table in memory the way the big sample was read, whatever program wrote it."""

from collections.abc import Mapping

import numpy as np

from ..arrays import Array
from ..errors import listing, quote
from ..files.cells import Labels
from .names import YES, category_key, matches, yes_or_no
from .rows import Spellings
from .schema import mostly_numbers
from .table import Table


def label(spellings: Mapping[str, int]) -> str:
    """A category's most frequent spelling."""
    return min(spellings, key=lambda text: (-spellings[text], text))


def conflict(table: Table, column: str, levels: Spellings | None) -> str:
    """Why this column cannot be read as numbers (`levels` is None) or as these categories."""
    tally, kind = table.cells[column].tally, table.readings[column].kind
    if kind in ("empty", "date"):
        return f"{table.readings[column].unfit} in {table.name}"
    if levels is None:
        if mostly_numbers(tally) or yes_or_no(tally.keys or ()):
            return ""
        return f"holds text in {table.name} but numbers in the big sample"
    if tally.keys is None:
        return f"has too many different values in {table.name} to be a category"
    keys = tally.keys
    if (
        kind == "number"
        and not keys & levels.keys()
        and not (yes_or_no(keys) and yes_or_no(levels))
    ):
        return f"holds numbers in {table.name} but categories in the big sample"
    return ""


def read_as(
    table: Table, column: str, levels: Spellings | None, notes: list[str]
) -> Array | Labels:
    cells, reading = table.cells[column], table.readings[column]
    if levels is not None:
        return _match_categories(cells.labels, levels, column, notes)
    if not mostly_numbers(cells.tally) and yes_or_no(cells.tally.keys or ()):
        notes.append(f"In {quote(column)}, read yes or true as 1, and no or false as 0.")
        ones = cells.labels.among(YES).astype(float)
        return np.where(cells.labels.among({"", "na"}), np.nan, ones)
    notes += [f"{quote(column)} {note}" for note in reading.notes]
    return cells.numbers(reading.decimal, reading.unit)


def _match_categories(labels: Labels, levels: Spellings, column: str, notes: list[str]) -> Labels:
    shown = {label(spellings): key for key, spellings in levels.items()}
    both_binary = yes_or_no(set(labels.keys) - {"", "na"}) and yes_or_no(levels.keys() - {"na"})
    # R writes a missing category as NA. It is a real one if the big sample has it, or it is common.
    rare_na = labels.among({"na"}).sum() <= max(0.2 * len(labels.codes), 1)

    def matched(text: str, key: str) -> str:
        if not key or key in levels:
            return key
        if key == "na":
            return "" if rare_na else key
        if both_binary:
            return next((k for k in levels if k != "na" and (k in YES) == (key in YES)), key)
        return next((shown[found] for found in matches(text, shown, category_key)), key)

    keys = [matched(text, key) for text, key in zip(labels.texts, labels.keys)]
    respelled = [
        f"{quote(text)} to {quote(label(levels[key]))}"
        for text, key in zip(labels.texts, keys)
        if key in levels and text != label(levels[key])
    ]
    if respelled:
        more = ", and others" if len(respelled) > 6 else ""
        notes.append(f"In {quote(column)}, matched {', '.join(respelled[:6])}{more}.")
    return Labels(labels.codes, labels.texts, keys)


def category_notes(column: str, small: Spellings, big: Spellings) -> list[str]:
    notes = []
    for own, other, lacking, source in ((big, small, "small", "big"), (small, big, "big", "small")):
        if absent := sorted(label(own[key]) for key in own.keys() - other.keys()):
            verb = "borrowed from" if source == "big" else "estimated from"
            notes.append(
                f"The {lacking} sample has no {listing(absent)} in {quote(column)}: "
                f"that effect is {verb} the {source} sample alone."
            )
    if words := [label(s) for key, s in (small | big).items() if key in ("na", "none")]:
        notes.append(
            f"In {quote(column)}, kept {listing(words)} as a category. "
            "If it stands for a missing value, empty those cells."
        )
    if merged := [sorted(spellings) for spellings in big.values() if len(spellings) > 1]:
        notes.append(
            f"In {quote(column)}, the big sample's spellings that differ only in form, "
            f"such as {listing(merged[0], 3)}, count as one category."
        )
    return notes
