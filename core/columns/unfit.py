"""Why a column is no predictor unless the user names it."""

import re

from ..notes import Note, info, warning
from .codes import padded_codes
from .names import ONES, PLACES
from .reading import Reading
from .tally import Tally

UNNAMED = "Unnamed: "
_IDENTIFIER = re.compile(
    r"(.*[\W_])?(id|uuid|key|index|idx|row|rowid|rownames?|serial|no|nr|obs|case|record|subject|"
    r"respondent|participant|seqn|#)\.?",
    re.IGNORECASE,
)
# The name may end in the mark of a survey's wave.
_CODE_NAME = re.compile(
    rf"(?i:(.*[\W_])?(id|({ONES}|{PLACES})id\w?|zip(_?code)?|post(al)?_?code|fips)([\W_]?\d+)?)"
    r"|.*[a-z](Id|ID)\d*"
)
_COUNTER_WITH_MEANING = re.compile(r".\d*|.*(time|year|month|week|day|age|dose|trend).*", re.I)


def why_unfit(name: str, reading: Reading, tally: Tally) -> Note | None:
    if reading.kind == "empty":
        return info("left_out", name, reason="empty")
    if name.startswith(UNNAMED):
        return info("left_out", name, reason="unnamed")
    if tally.repeated:
        return warning("left_out", name, reason="repeated")
    if reading.kind == "date":
        if tally.mostly_numbers:
            return warning("left_out", name, reason="compact_dates")
        return info("left_out", name, reason="dates")
    many = tally.values is None or len(tally.values) > max(10, 0.6 * tally.filled)
    if reading.kind == "number" or reading.spelling.endswith("codes"):
        if _is_identifier(name, tally, many):
            return info("left_out", name, reason="identifier")
        if tally.durations and tally.clocks == tally.filled and _opens_with_zero(tally):
            return warning("left_out", name, reason="clock")
        if many and padded_codes(name, tally):
            return warning("left_out", name, reason="many_codes")
        return None
    if many and len(tally.units) > 1 and tally.units.total() > 0.9 * tally.filled:
        return warning("left_out", name, reason="units", units=list(tally.units))
    if not many or tally.declared:
        return None
    if tally.numbers + tally.units.total() >= max(3, tally.filled / 4) and tally.numbers:
        return warning("left_out", name, reason="numbers_and_text")
    return info("left_out", name, reason="free_text")


def numbers_name_things(name: str, reading: Reading, tally: Tally) -> bool:
    """Such as a school's number, which its pupils share. A slope on that means nothing."""
    several = tally.values is None or len(tally.values) > 2
    return reading.kind == "number" and tally.whole and several and bool(_CODE_NAME.fullmatch(name))


def _opens_with_zero(tally: Tally) -> bool:
    return tally.texts is None or any(text.startswith("0") for text in tally.texts)


def _is_identifier(name: str, tally: Tally, many: bool) -> bool:
    if many and re.fullmatch(r"(.*[\W_])?(id|ID|Id)|.*[a-z](Id|ID)", name):
        return True
    if tally.serial is None:
        return False
    if many and _IDENTIFIER.fullmatch(name):
        return True
    counts_rows = tally.serial[1] - tally.serial[0] + 1 == tally.filled >= 30
    return counts_rows and not _COUNTER_WITH_MEANING.fullmatch(name)
