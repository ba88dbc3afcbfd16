"""Calls that cover the released interface, each reduced to plain data.

answers.json holds what release 1.0.0 returned for them. It is frozen: add a file beside it for a
later release, and never record it again.
"""

import contextlib
import inspect
import io
import json
import math
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import core
from core import Scenario, Summary, curves, fit, read_table, risk, summarize
from core.cli import main
from tests.samples import csv, draw, pair

EXAMPLES = Path(__file__).parents[2] / "examples"
SMALL, BIG = pair(shift=0.3)
NEW = draw(4, 77)
WEIGHTED = [
    frame.assign(w=np.random.default_rng(len(frame)).uniform(1, 5, len(frame)).round(2))
    for frame in (SMALL, BIG)
]
RULES = [
    *("averaged", "small_only", "pooled", "plugin", "plugin_simple", "bapi", "bapi_simple"),
    *("bapi_unbiased", "weighting", "weighting_bapi", "aic", "aicc", "bic", "cv5", "cv10", "loo"),
    *("pretest", "james_stein", "james_stein_plus"),
]
OPTIONS = {
    "default": {},
    "means": {"predictors": []},
    "chosen": {"predictors": ["region", "age"]},
    "lam": {"lam": 2.5},
    "pooling": {"lam": math.inf},
    "coefficient_l2": {"penalty": "coefficient_l2"},
    "raw units": {"penalty": "coefficient_l2", "standardize": False, "lam": 40},
    "prediction_l1": {"penalty": "prediction_l1", "lam": 0.5},
    "coefficient_l1": {"penalty": "coefficient_l1", "lam": 8},
    "target": {"target": BIG[:20]},
    "free": {"free": ["Intercept"], "rule": "aicc"},
    "pooled terms": {"pooled": ["region"], "rule": "plugin"},
    "tau": {"tau": 0.2},
    "tau estimated": {"tau": "estimate", "rule": "bic"},
    "categories": {"predictors": ["age", "decade"], "categories": ["decade"]},
    "logs": {"logs": ["y", "income"]},
    "products": {"products": [("age", "age"), ("income", "region")]},
    "seed": {"rule": "cv5", "seed": 7},
}
UNTIDY = (
    "Homes\n\n;price;area;town;lift;seen;ID\n"
    + "".join(
        f"{k};{k * 7 % 13 + 1}.{k:03},50 €;{k * 3 % 11 + 60},5 m²;{['Ely', 'Rye', 'Hove'][k % 3]};"
        f"{['yes', 'no'][k % 2]};2024-01-{k + 1:02};{100 + k}\n"
        for k in range(24)
    )
    + "24;n/a;<5;-;no;2024-02-01;124\n\nSource: agents\n"
).encode("cp1252")


def plain(value):
    if isinstance(value, pd.DataFrame):
        some = value.iloc[:: max(len(value) // 8, 1)]
        columns = {str(name): plain(column.tolist()) for name, column in some.items()}
        return {"rows": len(value), "index": plain(some.index.tolist()), "columns": columns}
    if isinstance(value, pd.Series):
        return plain(value.to_dict())
    if isinstance(value, dict):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [plain(item) for item in value]
    if isinstance(value, float):
        return float(f"{value:.10g}") if math.isfinite(value) else str(value)
    return value


def members(result, *names):
    return {name: getattr(result, name) for name in names}


def brief(result, rows=NEW):
    found = members(result, "coef", "gamma", "rule", "lam", "df", "tau", "n", "N", "notes")
    return found | {"predict": result.predict(rows), "intervals": result.intervals()}


def whole(result, rows=NEW):
    tables = ["coefficients", "effects", "differences", "ranges", "residuals", "singled_out"]
    return brief(result, rows) | {
        "warnings": result.warnings,
        "path": result.path,
        "row intervals": result.intervals(frame=rows),
        "tables": {name: result.table(name) for name in [*tables, "tuning"]},
    }


def with_options(name):
    frames = [SMALL, BIG, NEW]
    if name == "categories":
        frames = [frame.assign(decade=(frame.age // 20).clip(1, 2)) for frame in frames]
    return whole(fit(*frames[:2], "y", **OPTIONS[name]), frames[2])


def example(name, response):
    small, big = (EXAMPLES / name / f"{role}.csv" for role in ("small", "big"))
    result = fit(small, big, response)
    verdict = members(result.verdict(), "outcome", "sentence", "table")
    return brief(result, read_table(small)[:3]) | verdict


def saved_summary():
    options = {"logs": ["income"], "products": [("age", "region")]}
    added = summarize(BIG[:150], "y", **options) + summarize(BIG[150:], "y", **options)
    with tempfile.TemporaryDirectory() as folder:
        added.save(Path(folder, "big.json"))
        loaded = Summary.load(Path(folder, "big.json"))
    return members(loaded, "N", "notes") | {"fit": brief(fit(SMALL, loaded, "y"))}


def weighted():
    result = fit(*WEIGHTED, "y", weights="w", lam=1.5)
    return brief(result) | {"cv": fit(*WEIGHTED, "y", weights="w", rule="cv5").coef}


def untidy():
    table = read_table(UNTIDY)
    summary = summarize(UNTIDY, "price")
    return {"table": table, "notes": table.attrs["notes"], "summary": summary.notes, "N": summary.N}


def command(flags):
    printed = io.StringIO()
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for name, frame in (("small", SMALL), ("big", BIG), ("new", NEW)):
            Path(f"{name}.csv").write_text(csv(frame))
        with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(io.StringIO()):
            status = main(f"fit small.csv big.csv --response y {flags}".split())
    if "--json" in flags:
        return {"status": status, "json": json.loads(printed.getvalue())}
    return {"status": status, "csv": pd.read_csv(io.StringIO(printed.getvalue()))}


def signatures():
    """For each parameter: its place if it can be given by position, and its default."""
    functions = [core.fit, core.read_table, core.summarize, core.risk, core.Scenario]
    functions += [core.Fit.predict, core.Fit.intervals, core.Fit.table, Summary.save, Summary.load]
    functions += [getattr(curves, name) for name in curves.__all__]
    return {
        function.__qualname__: {
            name: [None if one.kind == one.KEYWORD_ONLY else place, repr(one.default)]
            for place, (name, one) in enumerate(inspect.signature(function).parameters.items())
        }
        for function in functions
    }


ONE, FIVE = Scenario(40, 300, 2, 3), Scenario(40, 300, 2, 3, 5)
SPIKED = Scenario(40, 300, 2, 3, 4, "spiked")
CALLS = {
    **{f"rule {r}": lambda r=r: brief(fit(SMALL, BIG, "y", rule=r)) for r in RULES},
    **{
        f"rule {r}, three rows": lambda r=r: brief(fit(SMALL[:3], BIG, "y", rule=r))
        for r in ("averaged", "aicc", "loo", "weighting")
    },
    **{f"option {name}": lambda name=name: with_options(name) for name in OPTIONS},
    "no intercept": lambda: brief(fit(SMALL, BIG, "y", intercept=False)),
    "missed category": lambda: whole(fit(SMALL[SMALL.region != "west"], BIG, "y")),
    "weights": weighted,
    "wages": lambda: example("wages", "lwage"),
    "schools": lambda: example("schools", "MathAch"),
    "earnings": lambda: example("earnings", "re78"),
    "saved summary": saved_summary,
    "untidy file": untidy,
    "command": lambda: command("--json --verdict --predict new.csv"),
    "command, flags": lambda: command("--json --lam inf --logs age --product age income --tau 2"),
    "command, csv": lambda: command("--predict new.csv --rule aicc --predictors age region"),
    "signatures": signatures,
    "exact risk, d = 1": lambda: risk(ONE, 1.5).set_index("rule").to_dict(),
    "exact risk, d = 5": lambda: risk(FIVE, 0.5).set_index("rule").to_dict(),
    "simulated risk": lambda: risk(SPIKED, 1, replicates=250).set_index("rule").to_dict(),
    "tradeoff": lambda: curves.tradeoff(FIVE, 1.5),
    "repeated_samples": lambda: curves.repeated_samples(FIVE, 1.5, 0.4, seed=2),
    "worth": lambda: curves.worth(FIVE, 1.5, "N"),
    "standings": lambda: curves.standings(FIVE, 1.5, ["pooled", "bic", "cv5"]),
    "gap_weights": lambda: curves.gap_weights(FIVE, ["weighting", "pretest", "aicc"], h=2),
    "penalty_moves": lambda: curves.penalty_moves(ONE, 1.5),
    "penalty_risk": lambda: curves.penalty_risk(ONE, 1.5),
    "stein_risk": lambda: curves.stein_risk(ONE, [2, 6], h=0.5),
    "stein_map": lambda: curves.stein_map(300, 2),
    "eigenvalues": lambda: curves.eigenvalues(SPIKED, seed=1),
    "one_design": lambda: curves.one_design(SPIKED, 1.5, seed=1),
    "table1": lambda: curves.table1(replicates=250),
}
