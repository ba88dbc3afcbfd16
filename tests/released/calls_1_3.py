"""Calls that cover what releases 1.2.0 and 1.3.0 added to the interface, as plain data.

answers_1_3.json holds what 1.3.0 returned for them, and is frozen. Sentences are left out, since
their wording is no part of the interface.
"""

import inspect

import numpy as np
import pandas as pd

import core
from core import Published, Scenario, curves, fit, fit_groups, fit_stand_in, fit_subgroups
from tests.samples import draw, pair

from .calls import EXAMPLES, NEW, members
from .calls_1_1 import as_answers, as_counts, command, with_gaps, with_weights

SMALL, BIG = pair(n=90, N=900, shift=0.3)
ENDS = ("estimate", "low", "high", "table")
PAPER = {"Intercept": 2.1, "age": 0.11, "income": 4e-5, "region[north]": 0.1, "region[west]": 0.9}
PRINTED = "age 0.11*** (0.01)\nregion: west 0.9*** (0.2)\nConstant 4.3 (0.4)\nN 800"
RATIOS = "Odds ratio  95% CI\nage 1.21 (1.15 to 1.27)\nregion west 3.10 (2.00 to 4.80)"
CELLS = pd.DataFrame({"region": ["east", "north", "west"], "people": [10, 30, 60]})


def with_households(frame):
    return frame.assign(home=frame.index // 3)


def subgroups(change, by, **options):
    return fit_subgroups(change(SMALL), change(BIG), "y", by, **options).table


def with_stand_in(kind):
    """One table, in which every tenth row was checked."""
    table = draw(1200, 5)
    seen = table.y + 0.4 + np.random.default_rng(6).normal(0, 0.6, len(table))
    table["f"] = {
        "number": seen.round(2),
        "yes or no": np.where(seen > 9, "yes", "no"),
        "score": (seen / 16).round(2),
        "labels": np.select([seen < 8.5, seen < 10], ["low", "middle"], "high"),
    }[kind]
    table = table if kind == "number" else as_answers(table)
    return table.assign(y=table.y.where(table.index % 10 == 0))


def stand_in(kind, apart=False):
    table = with_stand_in(kind)
    tables = (table.dropna(), table[table.y.isna()].drop(columns="y")) if apart else (table, None)
    result = fit_stand_in(*tables, "y", "f", ["age", "region"])
    asked = {str(term): members(result.finding(term), *ENDS) for term in (None, "age")}
    return members(result, "rows", "n", "N") | asked


def findings(result, *terms):
    found = members(result, "coef", "rule", "df", "n", "N")
    found |= {term: members(result.finding(term), *ENDS) for term in terms}
    return found | {
        "mean": members(result.finding(), *ENDS),
        "own level": members(result.finding(own_level=True), *ENDS),
        "robust": result.intervals(robust=True),
    }


def population(own_level):
    result = fit(SMALL, BIG, "y", ["region"])
    return members(result.finding(over=CELLS, count="people", own_level=own_level), *ENDS)


def batting():
    table = EXAMPLES / "batting" / "table.csv"
    result = fit_groups(table, "Batter", "Hits", [], family="binary", trials="At-bats")
    return {"groups": result.groups, "funnel": result.funnel(), "wide": result.funnel(widened=True)}


def without_words(line):
    found = command(line)
    found["json"].pop("sentence", None)
    found["json"].get("finding", {}).pop("sentence", None)
    return found


def signatures():
    functions = [fit_subgroups, fit_stand_in, Published, Published.read, core.Fit.finding]
    functions += [fit, fit_groups, curves.drawn_rule, curves.frontier]
    return {
        function.__qualname__: {
            name: [None if one.kind == one.KEYWORD_ONLY else place, repr(one.default)]
            for place, (name, one) in enumerate(inspect.signature(function).parameters.items())
        }
        for function in functions
    }


CALLS = {
    "subgroups": lambda: subgroups(pd.DataFrame.copy, ["region", "age"]),
    "subgroups, logs": lambda: subgroups(with_weights, "region", logs=["y"], weights="w"),
    "subgroups, gaps": lambda: subgroups(with_gaps, "age", gaps="keep", missing=[-999]),
    "subgroups, binary": lambda: subgroups(as_answers, "region", family="binary", event="no"),
    "subgroups, count": lambda: subgroups(as_counts, "region", family="count", exposure="t"),
    "subgroups, clusters": lambda: subgroups(with_households, "region", cluster="home"),
    **{
        f"stand-in, {kind}": lambda kind=kind: stand_in(kind)
        for kind in ("number", "yes or no", "score", "labels")
    },
    "stand-in, two tables": lambda: stand_in("number", apart=True),
    "published": lambda: findings(fit(SMALL, Published(PAPER), "y"), "age"),
    "published, errors": lambda: findings(
        fit(SMALL, Published(PAPER, {"age": 0.01, "income": 1e-5}, N=700), "y"), "region[west]"
    ),
    "published, read": lambda: members(Published.read(PRINTED), "coef", "se", "N"),
    "published, ratios": lambda: findings(
        fit(as_answers(SMALL), Published.read(RATIOS, ratios=True), "y", family="binary"), "age"
    ),
    "several big samples": lambda: findings(
        fit(SMALL, [BIG[:300], BIG[300:], draw(200, 9, 1.0)], "y", rule="recalibrated"), "age"
    ),
    "clusters": lambda: findings(
        fit(with_households(SMALL), BIG, "y", ["age"], cluster="home"), "age"
    ),
    "population": lambda: population(own_level=False),
    "population, own level": lambda: population(own_level=True),
    "predictions": lambda: fit(SMALL, BIG, "y", logs=["y"]).predictions(NEW, robust=True),
    "rates of groups": batting,
    "drawn rule": lambda: curves.drawn_rule(Scenario(d=3), [0, 1, 2, 4], [1, 0.8, 0.3, 0.1]),
    "frontier": lambda: curves.frontier(Scenario(d=2)).round(3),
    "command, subgroups": lambda: without_words(
        "fit-subgroups wages/small.csv wages/big.csv --response lwage --by educ female"
    ),
    "command, stand-in": lambda: without_words(
        "fit-stand-in stories/small.csv stories/big.csv --response raters --stand-in model_rating"
    ),
    "command, published": lambda: without_words(
        "fit published/small.csv published/table.txt --published --response lwage --finding educ"
    ),
    "signatures": signatures,
}
