"""Columns that look like numbers or gaps, and are not: padded codes, lists of codes, checkboxes."""

import re
from typing import NamedTuple

from ..files.numbers import GAP_MARKS, GAP_WORDS
from .identifiers import ERRATIC_CASE, ODD_POWER, POWER
from .names import NO, YES, words_in
from .tally import PADDED, Tally

_TICKS = YES | {"x", "✓", "✔", "☑", "☒", "√", "on", "selected"}
_QUANTITY = re.compile(
    r"(.*[\W_])?(age|years?|months?|weeks?|days?|hours?|hrs?|min(ute)?s?|sec(ond)?s?|score|count|"
    r"amount|price|qty|quantity|weight|height|income|total|dose)([\W_].*)?",
    re.IGNORECASE,
)
_KEY = re.compile(r"(.* )?(u?id|key|account|token|hash)")
_NAMING = re.compile(
    r"(.*[\W_])?(id|key|code|sample|well|plate|tag|label|name|lot|batch|account|ref)([\W_].*)?",
    re.IGNORECASE,
)


def names_a_quantity(name: str) -> bool:
    return bool(_QUANTITY.fullmatch(name))


def are_keys(name: str, tally: Tally) -> bool:
    """Keys such as a0Bx, in which case matters; or such as 0E4, which are no numbers."""
    if tally.dates > tally.filled / 2:  # such as 03Mar2021
        return False
    if len(tally.erratic) >= 3 and tally.forms[ERRATIC_CASE] >= tally.filled / 5:
        return True
    if _KEY.fullmatch(words_in(name)) and _keys_differ_in_case(tally):
        return True
    odd = tally.forms[ODD_POWER] or (tally.forms[POWER] and _NAMING.fullmatch(name))
    return bool(odd) and tally.whole and not tally.marks


def _keys_differ_in_case(tally: Tally) -> bool:
    texts = [text for text in tally.texts or () if re.fullmatch(r"\S*\d\S*", text)]
    texts = list(tally.texts or ()) if tally.erratic else texts
    return len({text.casefold() for text in texts}) < len(texts)


def padded_codes(name: str, tally: Tally) -> bool:
    """Fixed-width exports pad quantities too, so a name that says “quantity” is believed."""
    padded = tally.forms[PADDED] > 0 and tally.whole and tally.mostly_numbers
    return padded and not names_a_quantity(name)


class Lists(NamedTuple):
    example: str
    certain: bool  # no decimal comma could explain them


def code_lists(tally: Tally) -> Lists | None:
    """Answers to “tick all that apply”, such as 1, 2 and “1,2”."""
    texts = [text for text in tally.texts or () if text.casefold() not in GAP_MARKS | GAP_WORDS]
    if not all(re.fullmatch(r"\d\d?(( ?[,;|] ?| )\d\d?)*", text) for text in texts):
        return None
    parts = {text: re.findall(r"\d+", text) for text in sorted(texts)}
    lists = {text: codes for text, codes in parts.items() if len(codes) > 1}
    if not lists:
        return None
    for text in lists:
        if not re.fullmatch(r"\d+,\d+", text):
            return Lists(text, certain=True)
    alone = {codes[0] for codes in parts.values() if len(codes) == 1}
    seconds = {second for _, second in lists.values()}
    if not alone or seconds <= {"0", "5"} or any(a == b or b[0] == "0" for a, b in lists.values()):
        return None  # halves, or decimals that no list would hold
    if max(map(int, seconds)) > max(map(int, alone)) + 1 and len(seconds - alone) > 1:
        return None
    return Lists(min(lists), certain=False)


def is_checkbox(tally: Tally) -> bool:
    """One value, and blanks."""
    if not 0 < tally.filled < tally.rows or tally.keys is None or len(tally.keys) != 1:
        return False
    (key,) = tally.keys
    if key in _TICKS:
        return True
    many_blanks = tally.filled <= 0.9 * tally.rows
    return many_blanks and not tally.mostly_numbers and not tally.dates and key not in NO | {"+"}
