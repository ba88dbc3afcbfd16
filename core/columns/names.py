"""When two spellings are the same column, or the same category."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import suppress
from decimal import Decimal

from ..errors import InputError, NoColumn, listing, quote
from ..files.cells import tidy
from ..files.encoding import CODE_PAGES

_TYPOGRAPHY = str.maketrans(
    "\u2018\u2019\u201c\u201d\u2013\u2014\u2212", "''\"\"---", "\u200b\ufeff"
)
# A plain word, or a number with no zero to spare. Most texts are, and need no more than lower case.
_OWN_KEY = re.compile(r"[A-Za-z]\w*|0|-?[1-9][0-9]*|-?(0|[1-9][0-9]*)\.[0-9]*[1-9]", re.ASCII)
_YES = ("true", "t", "yes", "y", "1", "wahr", "vrai", "verdadero", "ja", "oui", "checked")
_NO = ("false", "f", "no", "n", "0", "falsch", "faux", "falso", "nein", "non", "unchecked")
YES, NO, OPPOSITES = set(_YES), set(_NO), dict(zip(_YES + _NO, _NO + _YES))
# What a column's numbers may name, as patterns: one who has several rows, or a place of many.
ONES = (
    "subject|subj|participant|respondent|patient|person|individual|child|student|pupil|worker|"
    "employee|customer|client|user|household|hh|family|cluster|psu|animal"
)
PLACES = (
    "school|class|classroom|teacher|doctor|physician|interviewer|hospital|clinic|practice|ward|"
    "site|cent(er|re)|village|commune|community|municipality|tract|borough|neighbou?rhood|firm|"
    "company|store|shop|branch|plant|farm|herd|litter|plot|team|group|system|stratum|strata|"
    "county|district|region|province|state|country|city|town"
)
SIGNS = {"+": "1", "-": "0"}  # as answers
NEARLY_WHOLE = 1e-6  # as 2.9999999 is
SAS_ZERO = 16.0**-65  # what pandas makes of a 0 in SAS's transport files


def category_key(text: str) -> str:
    """Equal for spellings that differ in case, spacing or typography, or as 1, 01, 1.0 and 1E+0 do.

    A day is also equal to its midnight, which is how a typed date is spelled.
    """
    if _OWN_KEY.fullmatch(text):
        return text.lower()
    key = tidy(unicodedata.normalize("NFKC", text).translate(_TYPOGRAPHY)).casefold()
    if len(key) > 2 and key[0] == key[-1] == "'":
        key = key[1:-1]
    if not key.removeprefix("-")[:1].isdecimal():  # neither a day nor a number
        return key.removesuffix(".") or key
    key = re.sub(r"^(\d{4}-\d\d-\d\d)[t ]00:00:00(\.0+)?$", r"\1", key)
    key = re.sub(r"^5\.3976\d*e-0?79$", "0", key)  # SAS_ZERO
    if re.fullmatch(r"-?\d([.,]\d*)?e[-+]\d{1,3}", key):  # with no sign, as in 2E3, it may be a key
        key = f"{Decimal(key.replace(',', '.')).normalize():f}"
    if number := re.fullmatch(r"(-?)0*(\d+)(?:[.,](?:00?|0{4,}))?", key):  # 1.000 may be a thousand
        return number[1] * (number[2] != "0") + number[2]
    return key.removesuffix(".") or key


def answer_key(text: str) -> str:
    key = category_key(text)
    return SIGNS.get(key, key)


def column_key(name: str) -> str:
    """Also equal across dots and underscores in place of spaces, and NumPy's leading #."""
    return re.sub(r"^#|(?<=\D)[\s_.-]+|[\s_]+(?=\D)", "", category_key(name)) or name


def words_in(name: str) -> str:
    """`patientID`, `Patient_id` and `patient id` alike."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=\d)", " ", name)
    return " ".join(re.findall(r"[^\W_]+", spaced.casefold()))


def _respellings(text: str) -> Iterator[str]:
    """What `text` would have been, had its file's code page been guessed otherwise."""
    if text.isascii():
        return
    for wrong in ("utf-8", *CODE_PAGES):
        for right in ("utf-8", *CODE_PAGES):
            with suppress(UnicodeError):
                yield text.encode(wrong).decode(right)


def matches(text: str, known: Iterable[str], key: Callable[[str], str]) -> list[str]:
    keys: dict[str, list[str]] = {}
    for name in known:
        if name == text:
            return [name]
        keys.setdefault(key(name), []).append(name)
    if key(text) in keys:
        return keys[key(text)]
    return next((keys[key(other)] for other in _respellings(text) if key(other) in keys), [])


def look_up(name: object, columns: Collection[str], where: str) -> str | None:
    """The column that `name` means, or None."""
    if name in columns:
        return str(name)
    found = matches(str(name), columns, column_key)
    if not found:  # under a header of two rows, a column has an alias
        keys = {column_key(str(name)), column_key(getattr(name, "alias", str(name)))}
        found = [own for own in columns if column_key(getattr(own, "alias", own)) in keys]
    if len(found) > 1:
        raise InputError(
            f"In {where}, {quote(name)} could mean any of {listing(found)}. Rename one of them."
        )
    return found[0] if found else None


def require(name: object, columns: Collection[str], where: str) -> str:
    found = look_up(name, columns, where)
    if found is None:
        raise NoColumn(
            f"There is no column {quote(name)} in {where}. Choose from {listing(columns, 20)}, "
            "or rename the column.",
            str(name),
            where,
        )
    return found


def yes_or_no(keys: Collection[str]) -> bool:
    return bool(keys) and set(keys) <= YES | NO
