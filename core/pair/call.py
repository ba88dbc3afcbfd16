"""The record of a call to `fit`, from which the report writes the Python that repeats it."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from ..columns.missing import EVERY_COLUMN
from ..columns.terms import Terms, names
from ..errors import InputError, listing
from ..files.source import TableFile
from .facts import Facts, Origin
from .model import Model

BORROWING: dict[str, Any] = {
    "rule": None,
    "lam": None,
    "penalty": "prediction_l2",
    "target": None,
    "free": [],
    "pooled": [],
    "tau": 1.0,
    "standardize": True,
    "seed": 0,
}


@dataclass(frozen=True)
class Call:
    origin: Origin
    model: dict[str, Any]  # the arguments that are not at their defaults
    options: dict[str, Any]

    @classmethod
    def of(cls, small: object, big: object, terms: Terms) -> "Call":
        return cls(origin_of({"small": small, "big": big}), arguments_of(terms), {})

    def borrowing(self, options: Mapping[str, Any]) -> "Call":
        if unknown := options.keys() - BORROWING.keys():
            raise InputError(f"refit cannot change {listing(sorted(unknown))}. Call fit again.")
        chosen = {}
        for name, given in options.items():
            value = given.item() if isinstance(given, np.generic) else given
            if name in ("free", "pooled"):
                value = list(names(value))
            plain = isinstance(value, str | int | float | list)
            if name != "target" and plain and value != BORROWING[name]:
                chosen[name] = value
        return replace(self, options=chosen)

    def facts(self, model: Model) -> Facts:
        design, options = model.samples.design, model.options
        return Facts(
            column=design.terms.response,
            logged=design.terms.response in design.terms.logs,
            family=design.terms.family,
            event=model.samples.pair.big.readings[design.terms.response].event[1:],
            predictors=design.terms.predictors or (),
            intercept=design.intercept,
            keep_gaps=design.terms.keep_gaps,
            penalty=options.penalty,
            free=tuple(design.names[place] for place in options.free),
            pooled=tuple(design.names[place] for place in options.pooled),
            target_rows=None if options.target is None else len(options.target),
            tau_estimated=options.tau is None,
            criterion=model.shown_criterion.name,
            arguments=self.model | self.options,
        )


def origin_of(tables: Mapping[str, object]) -> Origin:
    """A file is known by its name alone, so that a report shows no one's folders."""
    files = {role: name for role, table in tables.items() if (name := _file_name(table))}
    lines = [
        f"{role} = {_file_code(table)}" if role in files else f"# {role} is your own table."
        for role, table in tables.items()
    ]
    return Origin("\n".join(lines), {role.title(): name for role, name in files.items()})


def arguments_of(terms: Terms) -> dict[str, Any]:
    codes = {column: list(own) for column, own in terms.missing}
    found: dict[str, Any] = {"response": terms.response}
    if terms.predictors is not None:
        found["predictors"] = list(terms.predictors)
    options = {
        "weights": terms.weights,
        "categories": list(terms.categories),
        "logs": list(terms.logs),
        "products": list(terms.products),
        "gaps": "keep" if terms.keep_gaps else None,
        "missing": codes[EVERY_COLUMN] if list(codes) == [EVERY_COLUMN] else codes,
        "baseline": dict(terms.baseline),
        "family": terms.family.name,
        "event": terms.event,
        "exposure": terms.exposure,
    }
    found |= {name: value for name, value in options.items() if value}
    if terms.family.name == Terms.family.name:
        del found["family"]
    return found if terms.intercept else found | {"intercept": False}


def _file_name(table: object) -> str:
    given = table.source if isinstance(table, TableFile) else table
    return Path(given).name if isinstance(given, str | os.PathLike) else ""


def _file_code(table: object) -> str:
    options = ("sheet", "decimal", "encoding") if isinstance(table, TableFile) else ()
    words = [f"{name}={value!r}" for name in options if (value := getattr(table, name))]
    name = repr(_file_name(table))
    return f"TableFile({name}, {', '.join(words)})" if words else name
