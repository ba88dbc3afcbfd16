"""Checks what a person stated or typed into a study's file, and makes plain data of it."""

import difflib
import math
import numbers
from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any

import numpy as np

from ..columns.missing import missing_codes
from ..drawing import edits
from ..errors import InputError, one_of, quote, real, whole
from ..families import FAMILIES
from ..files.cells import cell_text
from ..pair.stand_in.chosen import WAYS
from ..rules.catalog import data_rules
from ..solvers.options import PENALTIES
from .choices import FIELDS, QUESTIONS, TABLES, Guess

Check = Callable[[str, Any], Any]  # from a value's name and the value, to its plain form
OTHER_NAMES = {"predictors": "adjust", "group": "by", "predict": "rows"}  # as in `fit` and others


def _wrong(name: str, wanted: str, value: object) -> InputError:
    return InputError(f"In the study, {quote(name)} must be {wanted}; got {quote(value)}.")


def text(name: str, value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, str | numbers.Integral):
        raise _wrong(name, "text", value)
    return str(value)


def _flag(name: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise _wrong(name, "true or false", value)
    return bool(value)


def _number(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float | np.integer | np.floating):
        raise _wrong(name, "a number", value)
    if not -1e100 < value < 1e100:
        raise _wrong(name, "a finite number", value)
    return value.item() if isinstance(value, np.generic) else value


def _cell(name: str, value: object) -> object:
    value = value.item() if isinstance(value, np.generic) else value
    if not isinstance(value, str | int | float) or value != value:
        raise _wrong(name, "one of a column's values", value)
    return value


def _optional(check: Check) -> Check:
    return lambda name, value: None if value is None else check(name, value)


def _among(known: Collection[str]) -> Check:
    return lambda name, value: one_of(name, value, known)


def list_of(check: Check) -> Check:
    """A lone value counts as a list of one."""

    def checked(name: str, value: Any) -> list[Any]:
        is_lone = isinstance(value, str | Mapping) or not isinstance(value, Iterable)
        return [check(name, item) for item in ([value] if is_lone else value)]

    return checked


def _by_name(check: Check) -> Check:
    def checked(name: str, value: object) -> dict[str, Any]:
        if not isinstance(value, Mapping):
            raise _wrong(name, "a record of names and values", value)
        return {cell_text(key): check(f"{name}: {key}", item) for key, item in value.items()}

    return checked


def record(checks: Mapping[str, Check], needed: Collection[str] = ()) -> Check:
    def checked(name: str, value: object) -> dict[str, Any]:
        given = _by_name(lambda _, item: item)(name, value)
        for key in given:
            _check_known(key, checks, f"The study's {quote(name)}")
        if lacked := [key for key in needed if given and given.get(key) is None]:
            raise InputError(f"The study's {quote(name)} needs {quote(lacked[0])}. Add it.")
        return {key: _optional(checks[key])(f"{name}: {key}", item) for key, item in given.items()}

    return checked


def _without_blanks(check: Check) -> Check:
    return lambda name, value: {k: x for k, x in check(name, value).items() if x is not None}


def _check_known(key: str, known: Collection[str], whose: str) -> None:
    if key not in known:
        near = difflib.get_close_matches(key, known, 1)
        cure = f"Did you mean {quote(near[0])}?" if near else f"It takes {', '.join(known)}."
        raise InputError(f"{whose} has no field {quote(key)}. {cure}")


def _names(name: str, value: object) -> list[str]:
    return list(dict.fromkeys(list_of(text)(name, value)))


def _pair(name: str, value: object) -> list[str]:
    if isinstance(value, str) or len(pair := list_of(text)(name, value)) != 2:
        raise _wrong(name, "a list of pairs of columns", value)
    return pair


def _edges(name: str, value: object) -> list[float]:
    return sorted(set(list_of(_number)(name, value)))


def _labels(name: str, value: object) -> dict[str, str]:
    """A plain list gives only the order."""
    if not isinstance(value, Mapping):
        value = {code: cell_text(code) for code in list_of(_cell)(name, value)}
    return _by_name(text)(name, value)


def _missing(name: str, value: object) -> object:
    missing_codes(value)  # which words a wrong code
    return (_by_name(list_of(_cell)) if isinstance(value, Mapping) else list_of(_cell))(name, value)


def _lam(name: str, value: object) -> float:
    return math.inf if value == "inf" else real(name, value, zero=True, infinite=True)


def _guess(name: str, value: object) -> Guess:
    if isinstance(value, Guess):
        return value
    parts = {"field": _among(FIELDS), "value": lambda _, own: own, "reason": text, "matters": _flag}
    found = record(parts | {"alternatives": list_of(lambda _, own: own)})(name, value)
    if not found.get("field") or not found.get("reason"):
        raise _wrong(name, "records with a field, a value and a reason", value)
    others = [
        _optional(CHECKS[found["field"]])(name, own) for own in found.get("alternatives") or ()
    ]
    matters = found.get("matters") is not False
    return Guess(found["field"], found.get("value"), found["reason"], others, matters)


_ENTRY: dict[str, Check] = {
    "label": text,
    "unit": text,
    "per": real,
    "kind": _among(("number", "category")),
    "missing": list_of(_cell),
    "values": _labels,
}
_LINE = {"term": text, "column": text, "per": _number, "estimate": _number, "error": _number}
_GRID: dict[str, Check] = dict.fromkeys(("ratios", "reversed", "probit"), _flag)
_GRID |= {"rows": list_of(record(_LINE)), "N": whole, "warnings": list_of(text)}
_COLUMN = _without_blanks(record({"kind": text, "values": list_of(text)}, ["kind"]))
_SEEN = _without_blanks(record({"columns": list_of(text), "used": _by_name(_COLUMN)}))

CHECKS: dict[str, Check] = {
    **dict.fromkeys(TABLES, lambda _, table: table),
    **dict.fromkeys(("response", "effect", "term", "within", "count", "stand_in", "key"), text),
    **dict.fromkeys(("sources", "exposure", "trials", "frequency", "cluster", "weights"), text),
    **dict.fromkeys(("by", "adjust", "unshared", "categories", "logs", "free", "pooled"), _names),
    **dict.fromkeys(("randomised", "own_level", "intercept", "standardize"), _flag),
    "question": _among(QUESTIONS),
    "bands": _by_name(_edges),
    "control": _cell,
    "checked": _among(WAYS),
    "split": _without_blanks(record({"column": text, "small": _cell}, ["column"])),
    "recode": _by_name(_without_blanks(record({"factor": _number, "shift": _number}))),
    "published": record(_GRID),
    "family": _among(FAMILIES),
    "event": _cell,
    "products": list_of(_pair),
    "gaps": _among(("drop", "keep")),
    "missing": _missing,
    "baseline": _by_name(_cell),
    "rule": _among([rule.name for rule in data_rules()]),
    "lam": _lam,
    "penalty": _among(PENALTIES),
    "tau": lambda name, value: value if value == "estimate" else real(name, value),
    "seed": lambda name, value: whole(name, value, 0),
    "codebook": _by_name(_without_blanks(record(_ENTRY))),
    "figures": lambda _, own: edits.checked(own),
    "dismissed": _names,
    "guesses": list_of(_guess),
    "seen": _by_name(_SEEN),
}


def checked(stated: Mapping[str, Any]) -> dict[str, Any]:
    """Under the fields' own names. None says nothing, and is left out."""
    found = {}
    for given, value in stated.items():
        name = OTHER_NAMES.get(given, given)
        _check_known(name, FIELDS, "A study")
        if value is not None:
            found[name] = CHECKS[name](name, value)
    return found
