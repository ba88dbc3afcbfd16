"""Dates in their usual spellings, as days since 1 January 1970. A zone is ignored."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..arrays import Array
from ..files.numbers import flags

# How a column's dates such as 03/04/2021 are read. It may have none, or leave that unsettled.
Order = Literal["", "plain", "day first", "month first", "unsettled"]
# What a cell says of its column.
DAY_FIRST, MONTH_FIRST, EITHER_FIRST = "day first", "month first", "either first"
SHORT_YEAR = "short year"

_MONTHS = (  # how their names start in English, German, French and Spanish
    "jan|ene",
    "feb|fév|fev",
    "mar|mär|mrz",
    "apr|avr|abr",
    "may|mai",
    "jun|juin",
    "jul|juil",
    "aug|aoû|aou|ago",
    "sep",
    "oct|okt",
    "nov",
    "dec|dez|déc|dic",
)
_NAME = rf"(?:{'|'.join(_MONTHS)})[a-zéû]{{0,7}}"
_ORNAMENTS = (
    (r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*[., ]+", ""),
    (r"(\d)(st|nd|rd|th|er)\b", r"\1"),
    (r" (of|de|at) ", " "),
    (r"^(.*) (\d\d:[\d:]+)(?: [a-z]+)? (\d{4})$", r"\1 \3 \2"),  # the year after the time
    (r" ?[年月] ?", "-"),
    (r"日|^'|'$", ""),
)
_TIME = (
    r"(?:[t ,:_]+(?P<hour>\d\d?)[:.]?(?P<minute>\d\d)(?:[:.]?(?P<second>\d\d(?:\.\d+)?))?"
    r" ?(?:(?P<half>[ap])\.?m\.?)? ?(?:[a-z]{1,4})? ?(?:[-+]\d\d?:?(?:\d\d)?)?)?"
)
_YEAR, _FULL_YEAR = r"(?P<year>\d{4}|\d\d)", r"(?P<year>(?:19|20)\d\d)"
_SPELLINGS = (
    rf"(?P<year>\d{{4}})[-/. ]+(?P<month>\d\d?|{_NAME})[-/. ]+(?P<day>\d\d?)\.?{_TIME}",
    rf"(?P<one>\d\d?)[-/.] ?(?P<two>\d\d?)[-/.] ?{_YEAR}{_TIME}",
    rf"(?P<one>\d\d?) (?P<two>\d\d?) {_FULL_YEAR}{_TIME}",
    rf"(?P<day>\d\d?)[-/. ]*(?P<month>{_NAME})[-/., ]*{_YEAR}{_TIME}",
    rf"(?P<month>{_NAME})[-/. ]*(?P<day>\d\d?)[-/, ]+{_YEAR}{_TIME}",
    rf"{_FULL_YEAR}[-/ ](?P<month>\d\d|{_NAME})-?",
    rf"(?P<month>\d\d|{_NAME}\.?)[-/ ]{_FULL_YEAR}",
    rf"{_FULL_YEAR}(?P<month>0\d|1[0-2])(?:(?P<day>\d\d){_TIME})?",
    rf"{_FULL_YEAR}(?P<month>\d\d)(?P<day>\d\d)(?P<hour>\d\d)(?P<minute>\d\d)(?P<second>\d\d)?",
    rf"(?P<one>\d\d?)(?P<two>\d\d){_FULL_YEAR}",
)
_NUMBERS = ("year", "month", "day", "one", "two", "hour", "minute", "second")
_LAST_SHORT_YEAR = 68  # of this century, as POSIX has it


@dataclass(frozen=True)
class Dates:
    """Each text under both orders of day and month. NaN where an order makes no date of it."""

    day_first: Array
    month_first: Array
    short_year: Array

    @classmethod
    def of(cls, texts: pa.Array) -> "Dates":
        if not flags(pc.match_substring_regex(texts, r"\d\d")).any():  # as a year has
            no_day = np.full(len(texts), np.nan)
            return cls(no_day, no_day, np.zeros(len(texts), dtype=bool))
        part = _parts(texts)
        year, turnable = part["year"], ~np.isnan(part["one"])
        short = year < 100
        year = np.where(short, year + np.where(year > _LAST_SHORT_YEAR, 1900, 2000), year)
        hour, minute, second = (np.nan_to_num(part[name]) for name in ("hour", "minute", "second"))
        hour = np.where(np.isnan(part["half"]), hour, hour % 12 + part["half"])
        time = (hour + minute / 60 + second / 3600) / 24
        time[(hour > 24) | (minute > 59)] = np.nan
        found = []
        for day, month in (("one", "two"), ("two", "one")):
            days = np.where(turnable, part[day], np.nan_to_num(part["day"], nan=1))
            found.append(_days(year, np.where(turnable, part[month], part["month"]), days) + time)
        return cls(found[0], found[1], short)

    @property
    def valid(self) -> Array:
        return ~np.isnan(np.fmax(self.day_first, self.month_first))

    def days(self, order: Order) -> Array:
        return self.month_first if order == MONTH_FIRST else self.day_first

    def signs(self) -> dict[str, Array]:
        """The texts that say each thing of their column."""
        one, other = ~np.isnan(self.day_first), ~np.isnan(self.month_first)
        return {
            DAY_FIRST: one & ~other,
            MONTH_FIRST: other & ~one,
            EITHER_FIRST: one & other & (self.day_first != self.month_first),
            SHORT_YEAR: self.short_year & self.valid,
        }


def _parts(texts: pa.Array) -> dict[str, Array]:
    text = pc.utf8_trim_whitespace(pc.utf8_lower(texts.fill_null("")))
    part = {name: np.full(len(text), np.nan) for name in (*_NUMBERS, "half")}
    if flags(pc.match_substring_regex(text, r"[^\d\s:./t+z-]")).any():
        for pattern, plain in _ORNAMENTS:
            text = pc.replace_substring_regex(text, pattern, plain)
    text = pc.replace_substring_regex(text, r"^(\d{6,})\.0+$", r"\1")  # saved as a float
    unread = np.flatnonzero(flags(pc.match_substring_regex(text, r"\d\d")))
    for spelling in _SPELLINGS:
        if not len(unread):
            break
        found = pc.extract_regex(text.take(unread), f"^{spelling}$")
        matched = flags(found.is_valid())
        for field in found.type if matched.any() else ():
            written = pc.struct_field(found, field.name).filter(matched)
            part[field.name][unread[matched]] = _numbers(field.name, written)
        unread = unread[~matched]
    return part


def _numbers(name: str, written: pa.Array) -> Array:
    encoded = written.dictionary_encode()
    texts = encoded.dictionary
    if name == "half":
        texts = pc.replace_substring(pc.replace_substring(texts, "a", "0"), "p", "12")
    if name == "month" and not flags(pc.utf8_is_digit(texts)).all():
        for number, start in enumerate(_MONTHS, start=1):
            texts = pc.replace_substring_regex(texts, f"^({start}).*", str(number))
    texts = pc.if_else(pc.equal(texts, ""), pa.scalar(None, texts.type), texts)
    values = texts.cast(pa.float64()).to_numpy(zero_copy_only=False)
    return np.asarray(values[encoded.indices.to_numpy()])


def _days(year: Array, month: Array, day: Array) -> Array:
    sound = (month >= 1) & (month <= 12) & (year >= 1000)
    months = np.where(sound, 12 * (year - 1970) + month - 1, 0).astype(int).astype("datetime64[M]")
    first, following = ((months + k).astype("datetime64[D]").astype(int) for k in (0, 1))
    return np.where(sound & (day >= 1) & (day <= following - first), first + day - 1, np.nan)


def may_be_compact(values: Array) -> bool:
    """Whether most of these whole numbers could be dates with no separator, as 20211231 is."""
    if 2 * np.count_nonzero(values >= 190001) <= len(values):
        return False
    values = np.clip(values, 0, 1e15)
    start = values // 10 ** (np.floor(np.log10(np.maximum(values, 1))) - 5)
    year_first = (start // 100 >= 1900) & (start // 100 < 2100) & (start % 100 <= 12)
    year_last = (values % 10_000 >= 1900) & (values % 10_000 < 2100)
    return bool((year_first | year_last).mean() > 0.5)
