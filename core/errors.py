"""The one error that bad input raises, the one warning, and the helpers that word them."""

import math
import numbers
from collections.abc import Collection, Iterable


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and the cure.

    Examples
    --------
    >>> try:
    ...     read_table(b"")
    ... except InputError as error:
    ...     print(error)
    There is no data in the file: it is empty. Choose another file.
    """


class TooLittle(InputError):
    """A big sample with nothing to fit. Among several, it is left out."""


class NoColumn(InputError):
    """A table lacks a column that was named."""

    def __init__(self, message: str, column: str = "", where: str = "") -> None:
        super().__init__(message)
        self.column, self.where = column, where


class DataWarning(UserWarning):
    """Issued when rows to predict hold a gap, an unseen category, another unit or a far value.

    Examples
    --------
    >>> import warnings
    >>> result = fit(*example("wages"), "wage", ["educ"])
    >>> with warnings.catch_warnings(action="ignore", category=DataWarning):
    ...     result.predict({"educ": [12, None]}).round(1)
    array([ 8., nan])
    """


def quote(text: object) -> str:
    """A user's text, cut short and set off from the sentence around it."""
    shown = " ".join(str(text).split())
    return f"“{shown if len(shown) <= 60 else shown[:57] + '…'}”"


def listing(items: Iterable[object], most: int = 8) -> str:
    names = [quote(item) for item in items]
    rest = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest


def capitalised(text: str) -> str:
    """Unlike `str.capitalize`, it leaves the other letters as they are."""
    return text[:1].upper() + text[1:]


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def real(name: str, value: object, *, zero: bool = False, infinite: bool = False) -> float:
    """`value` as a positive float; `zero` and `infinite` admit the two ends."""
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        number = float(value)
        if (number > 0 or (zero and number == 0)) and (infinite or math.isfinite(number)):
            return number
    wanted = "0 or more" if zero else "above 0"
    kind = "number" if infinite else "finite number"
    raise InputError(f"{name} must be a {kind}, {wanted}; got {quote(value)}.")


def whole(name: str, value: object, least: int = 1) -> int:
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        number = float(value)
        if number.is_integer() and number >= least:
            return int(number)
    raise InputError(f"{name} must be a whole number, {least} or more; got {quote(value)}.")


def share(name: str, value: object) -> float:
    if isinstance(value, numbers.Real) and 0 < float(value) < 1:
        return float(value)
    raise InputError(f"{name} must lie between 0 and 1, such as 0.95; got {quote(value)}.")


def one_of(what: str, name: object, known: Collection[str]) -> str:
    if not isinstance(name, str) or name not in known:
        raise InputError(f"There is no {what} {quote(name)}. Choose from: {', '.join(known)}.")
    return name
