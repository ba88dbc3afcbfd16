"""Reading numbers as people write them, a whole column at a time."""

import string
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..arrays import Array

# Gaps in any column. The words below are gaps among numbers, and categories among categories.
GAP_MARKS = frozenset(
    {"", "n/a", "n.a.", "n.a", "nan", "-nan", "nat", "<na>", "null", "(null)", "\\n", "(blank)"}
    | {".", "..", "...", "-", "--", "---", "?", "#n/a", "#na", "#nv", "#n/d", "#div/0!", "#num!"}
    | {"#value!", "#ref!", "#name?", "#null!", "#wert!"}
)
GAP_WORDS = frozenset(
    {"na", "none", "nil", "missing", "unknown", "nd", "n.d.", "k.a.", "no data", "no answer"}
    | {"refused", "dk", "don't know", "dont know", "not applicable", "not available", ":", "*"}
    | {"prefer not to say", "suppressed", "**", "._"}
    | {"no response", "not answered", "not stated", "not asked", "not recorded", "not known"}
    | {"declined", "do not know", "not sure", "skipped", "prefer not to answer", "not reported"}
    | {f".{letter}" for letter in string.ascii_lowercase}  # Stata's and SAS's kinds of gap
)
_ANY_GAP = pa.array(sorted(GAP_MARKS | GAP_WORDS))
_COMMON_GAPS = pa.array(["NA", "N/A", "n/a", "NULL", "null", "None", ".", "-", "?", "#N/A"])

_RAISED_DIGIT = r"(\d)[²³¹⁰⁴-⁹₀-₉]"  # a power or a footnote: 10² is not 102
_TYPOGRAPHY = (("[\u2212\u2013\u2014]", "-"), ("\u2019", "'"), ("[\u200b\ufeff]", ""))
_HABITS = (
    ("=", '^="(.*)"$', r"\1"),  # keeps Excel from reformatting a cell
    ("'", "^'(.*)'$", r"\1"),
    (",-", r"(\d),--?(\D|$)", r"\1,00\2"),  # a price with no cents, and no minus
    (".-", r"(\d)\.--?(\D|$)", r"\1.00\2"),
)
_MONEY = r"[a-z]{0,2}\p{Sc}|eur|usd|gbp|chf|jpy|cny|inr|cad|aud|sek|nok|dkk|pln|kr\.?|zł|kč"
_LETTER = r"[a-z$%\x{a2}-\x{1fff}\x{20a0}-\x{20cf}\x{3040}-\x{d7ff}]"  # \pL compiles slowly
_NUMBER = (
    rf"^'?(?P<open>\()?(?P<sign>[-+])? ?(?P<money>{_MONEY})? ?(?P<sign2>[-+(])? ?"
    r"(?P<body>[.,]?\d(?:[\d.,' ]*[\d.,])?)(?P<power>e[-+]?\d+)? ?"
    rf"(?P<unit>{_LETTER}(?:{_LETTER}|[/.^23])*)?(?P<tail>-)?(?P<close>\))?$"
)
_STYLE = {
    ".": r"^(\d*|[1-9]\d{0,2}([, ']\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?$",
    ",": r"^(\d*|[1-9]\d{0,2}([. ']\d{3})+)(,\d*)?$",
}
_WORDS = r"[a-z\x{c0}-\x{d7ff}]{2}"
_LABELLED = (
    rf"^\(?(?P<number>-?\d\d?) ?[-=:.)(\[] ?{_WORDS}.*$",  # 7 - Very much
    rf"^{_WORDS}[^\d]*[(\[](?P<number>-?\d\d?)[)\]]$",  # Very much (7)
)
_AMOUNT = r"\d+(?:\.\d+)?"
_DURATIONS = (
    r"^(?P<minus>-)?(?:(?P<d>\d+) days?,? )?(?P<h>\d+):(?P<m>[0-5]\d)"
    r"(?::(?P<s>[0-5]\d(?:\.\d+)?))?$",
    rf"^(?P<minus>-)?p?(?:(?P<d>{_AMOUNT}) ?d(?:ays?)?,? ?)?t?"
    rf"(?:(?P<h>{_AMOUNT}) ?h(?:ours?|rs?)?,? ?)?(?:(?P<m>{_AMOUNT}) ?m(?:in(?:ute)?s?)?,? ?)?"
    rf"(?:(?P<s>{_AMOUNT}) ?s(?:ec(?:ond)?s?)?)?$",
)
_MINUTES = {"d": 1440, "h": 60, "m": 1, "s": 1 / 60}
TWO_WAYS = r"^[-+]?[1-9]\d{0,2}[.,]\d{3}$"
_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DATE = (
    r"^(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{2,4}|(19|20)\d\d-(0\d|1[0-2])|"
    rf"\d\d?[-. ]*{_MONTH}[-, ]*\d{{2,4}}|{_MONTH}[- ]\d\d?,? ?\d{{2,4}}|\d\d?:\d\d)([t :,].*)?$"
)


def flags(cells: pa.Array) -> Array:
    known = cells.fill_null(False) if cells.null_count else cells
    return np.asarray(known.to_numpy(zero_copy_only=False))


def _floats(cells: pa.Array) -> Array:
    return np.asarray(pc.cast(cells, pa.float64()).to_numpy(zero_copy_only=False))


def _blank_out(cells: pa.Array, where: pa.Array) -> pa.Array:
    return pc.if_else(where, pa.scalar(None, cells.type), cells)


def plain_numbers(cells: pa.Array) -> tuple[Array, str] | None:
    """The values and their decimal mark, if each cell is a gap or a number with no decoration."""

    def attempt(some: pa.Array, mark: str, gaps: bool) -> Array:
        if gaps:
            some = _blank_out(some, pc.is_in(some, _COMMON_GAPS))
        if mark == ",":
            if pc.any(pc.match_substring(some, ".")).as_py():
                raise pa.ArrowInvalid("both marks")
            some = pc.replace_substring(some, ",", ".")
        return _floats(some)

    for mark, gaps in ((".", False), (".", True), (",", True)):
        with suppress(pa.ArrowInvalid):
            first = attempt(cells[:100], mark, gaps)  # fail cheaply
            return first if len(first) == len(cells) else attempt(cells, mark, gaps), mark
    return None


# Ways to write a number that mean what they seem to only in the company of others like them.
TRAILING_MINUS, BRACKETS, LABELLED, DURATION = "trailing minus", "brackets", "labelled", "duration"
OPEN_ENDED = "open-ended"  # a trailing dash that means “or less”


@dataclass(frozen=True)
class Parsed:
    """Each text, read under both decimal marks. NaN where a mark makes no sense of it."""

    point: Array
    comma: Array
    unit: Array  # letters after the number, or ""
    symbol: Array  # a currency or percent sign, or ""
    form: Array  # one of the ways above, or ""
    scale_point: Array  # the 7 of “7 - Very much”
    minutes: Array  # of 1:30, 1h 30m or 90 min
    gap: Array
    date: Array

    @property
    def number(self) -> Array:
        return ~(np.isnan(self.point) & np.isnan(self.comma))

    def values(self, decimal: str, unit: str | None, forms: Collection[str] = ()) -> Array:
        """A number in another unit than `unit` is NaN. None admits any unit."""
        first, second = (self.point, self.comma) if decimal == "." else (self.comma, self.point)
        values = np.where(np.isnan(first), second, first)
        if unit is not None:
            values = np.where((self.unit == "") | (self.unit == unit), values, np.nan)
        if DURATION in forms:
            values = np.where(np.isnan(self.minutes), values, self.minutes)
        if LABELLED in forms:
            values = np.where(self.form == LABELLED, self.scale_point, values)
        if OPEN_ENDED in forms:
            values = np.where(self.form == TRAILING_MINUS, -values, values)
        return values


def _normalised(texts: pa.Array) -> pa.Array:
    text = texts.fill_null("")
    if not flags(pc.string_is_ascii(text)).all():
        text = pc.utf8_normalize(pc.replace_substring_regex(text, _RAISED_DIGIT, r"\1^?"), "NFKC")
        for pattern, plain in _TYPOGRAPHY:
            text = pc.replace_substring_regex(text, pattern, plain)
    for clue, pattern, plain in _HABITS:
        if flags(pc.match_substring(text, clue)).any():
            text = pc.replace_substring_regex(text, pattern, plain)
    return pc.utf8_trim_whitespace(pc.replace_substring_regex(pc.utf8_lower(text), r"\s+", " "))


def _parts(text: pa.Array, pattern: str) -> dict[str, pa.Array]:
    """Each named group of the pattern; "" where it took no part."""
    found = pc.extract_regex(text, pattern)
    return {field.name: pc.struct_field(found, field.name).fill_null("") for field in found.type}


def _amounts(digits: pa.Array) -> Array:
    return _floats(_blank_out(digits, pc.equal(digits, "")))


def _durations(text: pa.Array) -> tuple[Array, Array]:
    """Each text in minutes, and whether it has several parts, as only a duration has."""
    minutes, compound = np.full(len(text), np.nan), np.zeros(len(text), dtype=bool)
    if not flags(pc.match_substring_regex(text, r"\d:\d|\d ?[dhms]")).any():
        return minutes, compound
    for pattern in _DURATIONS:
        part = _parts(text, pattern)
        amounts = np.array([_amounts(part[name]) * size for name, size in _MINUTES.items()])
        given = (~np.isnan(amounts)).sum(axis=0)
        sign = np.where(flags(pc.equal(part["minus"], "-")), -1, 1)
        minutes = np.where(given > 0, sign * np.nansum(amounts, axis=0), minutes)
        compound |= given > 1
    return minutes, compound


def parse(texts: pa.Array) -> Parsed:
    text = _normalised(texts)
    gap = flags(pc.is_in(text, _ANY_GAP))
    if not flags(pc.match_substring_regex(text, r"\d|inf|∞")).any():
        nan, blank = np.full(len(text), np.nan), np.full(len(text), "", dtype=object)
        return Parsed(nan, nan, blank, blank, blank, nan, nan, gap, np.zeros_like(gap))
    part = _parts(text, _NUMBER)

    def has(name: str, value: str) -> Array:
        return flags(pc.equal(part[name], value))

    bracket = has("open", "(") | has("sign2", "(")
    sound = (bracket == has("close", ")")) & ~has("body", "")
    sign = np.where(bracket | has("sign", "-") | has("sign2", "-") | has("tail", "-"), -1.0, 1.0)
    endless = flags(pc.match_substring_regex(text, r"^[-+]?(inf|infinity|∞)$"))
    read = {}
    for mark, style in _STYLE.items():
        valid = sound & flags(pc.match_substring_regex(part["body"], style))
        digits = pc.replace_substring_regex(part["body"], rf"[^\d{mark}]", "")
        digits = pc.binary_join_element_wise(
            pc.replace_substring(digits, ",", "."), part["power"], pa.scalar("", digits.type)
        )
        read[mark] = np.where(endless, np.inf, sign * _floats(_blank_out(digits, pa.array(~valid))))

    date = flags(pc.match_substring_regex(text, _DATE))
    scale_point = np.fmax(*(_amounts(_parts(text, pattern)["number"]) for pattern in _LABELLED))
    labelled = ~np.isnan(scale_point) & ~date
    minutes, compound = _durations(text)
    form = np.full(len(text), "", dtype=object)
    form[sound & bracket] = BRACKETS
    form[sound & has("tail", "-")] = TRAILING_MINUS
    form[labelled] = LABELLED
    form[compound] = DURATION
    unit, money = (part[name].to_numpy(zero_copy_only=False) for name in ("unit", "money"))
    is_symbol = flags(pc.match_substring_regex(part["unit"], f"^(%|{_MONEY})$"))
    return Parsed(
        point=np.where(labelled | compound, np.nan, read["."]),
        comma=np.where(labelled | compound, np.nan, read[","]),
        unit=np.where(is_symbol, "", unit),
        symbol=np.where(is_symbol, unit, money),
        form=form,
        scale_point=scale_point,
        minutes=minutes,
        gap=gap,
        date=date & ~compound,
    )
