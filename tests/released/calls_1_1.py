"""Calls that cover what release 1.1.0 added to the interface, each reduced to plain data.

answers_1_1.json holds what that release returned for them, and summaries_1_1/ the files that it
saved. Both are frozen. Sentences are left out, since their wording is no part of the interface.
"""

import contextlib
import inspect
import io
import json
import warnings
from dataclasses import asdict
from pathlib import Path

import numpy as np

import core
from core import Summary, TableFile, curves, describe, fit, fit_groups, read_table
from core.cli import main

from .calls import BIG, EXAMPLES, NEW, SMALL, UNTIDY, WEIGHTED, members

SAVED = Path(__file__).with_name("summaries_1_1")
SCHOOLS = EXAMPLES / "groups" / "table.csv"
TABLES = ("coefficients", "effects", "differences", "ranges", "residuals", "tuning", "calibration")


def with_gaps(frame):
    return frame.assign(age=frame.age.mask(frame.index % 7 == 0, -999))


def as_answers(frame):
    return frame.assign(y=np.where(frame.y > 8.6, "yes", "no"))


def as_counts(frame):
    years = 1 + frame.index % 3
    return frame.assign(y=(np.exp(frame.y / 3 - 2.5) * years).round() * (frame.index % 4), t=years)


def with_weights(frame):
    return frame.assign(w=1 + frame.index % 5)


# For each model: what is done to a table, and the options that go with it.
MODELS = {
    "linear": (lambda frame: frame, {"logs": ["y"], "products": [("age", "region")]}),
    "gaps": (with_gaps, {"gaps": "keep", "missing": [-999], "baseline": {"region": "west"}}),
    "weighted": (with_weights, {"weights": "w"}),
    "binary": (as_answers, {"family": "binary", "event": "no"}),
    "weighted_binary": (
        lambda f: with_weights(as_answers(f)),
        {"family": "binary", "weights": "w"},
    ),
    "count": (as_counts, {"family": "count", "exposure": "t"}),
}


def save_summaries():
    """How summaries_1_1/ was made."""
    for name, (change, options) in MODELS.items():
        core.summarize(change(BIG), "y", **options).save(SAVED / f"{name}.json")


def estimates(result, rows):
    found = members(result, "coef", "gamma", "rule", "lam", "df", "tau", "n", "N")
    return found | {
        "kinds": result.details[["kind", "severity", "sample", "column"]].to_numpy().tolist(),
        "predict": result.predict(rows),
        "predictions": result.predictions(rows),
        "intervals": result.intervals(level=0.9),
        "row intervals": result.intervals(rows=rows),
    }


def judged(result, rows):
    cost = members(result.cost(), "along_gap", "worst", "safe_worst", "allowed", "table")
    return estimates(result, rows) | {
        "gain": asdict(result.gain()),
        "cost": cost,
        "verdict": members(result.verdict(), "outcome", "table"),
        "sensitivity": result.sensitivity("age", [0, 0.01, 1]),
        "path": result.path,
        "tables": {name: result.table(name) for name in TABLES},
        "data": result.table("data", "age"),
    }


def modelled(name, reduce, **borrowing):
    change, options = MODELS[name]
    return reduce(fit(change(SMALL), change(BIG), "y", **options, **borrowing), change(NEW))


def from_saved(name):
    change, options = MODELS[name]
    summary = Summary.load(SAVED / f"{name}.json")
    result = fit(change(SMALL), summary, "y", weights=options.get("weights"), lam=2)
    return members(summary, "N") | members(result, "coef", "gamma", "n", "N")


def groups(table, *columns, **options):
    result = fit_groups(table, *columns, **options)
    with warnings.catch_warnings(action="ignore", category=core.DataWarning):
        predicted = result.predictions(read_table(table)[:4])
    found = members(result, "coef", "alone", "common", "groups", "held_out", "path")
    return found | {"predictions": predicted}


def described():
    columns = ["kind", "values", "levels", "gaps", "family", "shared", "suggested"]
    return describe(TableFile(UNTIDY), UNTIDY, "price")[columns]


def command(line):
    printed = io.StringIO()
    with contextlib.chdir(EXAMPLES), contextlib.redirect_stdout(printed):
        status = main(f"{line} --json".split())
    found = json.loads(printed.getvalue())
    wordy = {key: type(found.pop(key)).__name__ for key in ("answer", "notes") if key in found}
    return {"status": status, "json": found, "wordy": wordy}


def signatures():
    """For each parameter: its place if it can be given by position, and its default."""
    functions = [core.fit, core.fit_groups, core.summarize, describe, core.suggest_predictors]
    functions += [TableFile, curves.story]
    for result in (core.Fit, core.GroupFit):
        public = (member for name, member in inspect.getmembers(result) if name[0] != "_")
        functions += filter(inspect.isfunction, public)
    return {
        function.__qualname__: {
            name: [None if one.kind == one.KEYWORD_ONLY else place, repr(one.default)]
            for place, (name, one) in enumerate(inspect.signature(function).parameters.items())
        }
        for function in functions
    }


CALLS = {
    **{
        f"{name}, recalibrated": lambda name=name: modelled(name, judged, rule="recalibrated")
        for name in ("linear", "weighted", "binary", "count")
    },
    **{f"{name}, default": lambda name=name: modelled(name, estimates) for name in MODELS},
    **{f"{name}, fixed": lambda name=name: modelled(name, estimates, lam=2) for name in MODELS},
    **{f"{name}, saved": lambda name=name: from_saved(name) for name in MODELS},
    "binary, free level": lambda: modelled("binary", estimates, free=["Intercept"]),
    "refit": lambda: estimates(fit(*WEIGHTED, "y", weights="w").refit(rule="bic", tau=2), NEW),
    "groups": lambda: groups(SCHOOLS, "School", "MathAch"),
    "groups, means": lambda: groups(SCHOOLS, "School", "MathAch", []),
    "groups, options": lambda: groups(
        WEIGHTED[1], "region", "y", weights="w", logs=["income"], products=[("age", "age")]
    ),
    "describe": described,
    "suggest": lambda: core.suggest_predictors(SMALL.assign(id=SMALL.index), BIG, "y"),
    "story": lambda: [
        curves.story(name, 1.5, 0.4, seed=3) for name in ("points", "lines", "errors")
    ],
    "command, binary": lambda: command(
        "fit insurance/small.csv insurance/big.csv --response insurance --family binary"
    ),
    "command, groups": lambda: command(
        "fit-groups groups/table.csv --group School --response MathAch --predictors SES"
    ),
    "signatures": signatures,
}
