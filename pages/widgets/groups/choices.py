"""The group, response and predictors, and the fit that they give."""

import math
from dataclasses import dataclass
from typing import Any

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core import GroupFit, describe, fit_groups, suggest_predictors
from core.drawing.in_force import worded
from core.drawing.menus import FAMILIES
from core.errors import quote
from core.groups.model import GroupModel
from core.groups.result import model_of
from core.groups.show.hindsight import Hindsight
from pages.widgets import columns as options
from pages.widgets import kept
from pages.widgets.frame import scroll_to_answer
from pages.widgets.memory import remember

from . import guesses
from .family import choose_family
from .tables import Given, choose_table

DISCRETE = [name for name, family in FAMILIES.items() if family.discrete]
IN_VIEW = ("trials", "exposure")


@dataclass(frozen=True, eq=False)
class Chosen:
    result: GroupFit
    model: GroupModel
    guesses: list[str]  # what the page chose by itself
    in_force: list[str]  # the options that are folded away
    example: str  # its name; empty for the visitor's own table
    hindsight: Hindsight | None


def choose_fit(progress: DeltaGenerator, said: list[str]) -> Chosen | str:
    """The fit, or a sentence on what is still to choose. Each guess is added to `said`."""
    given = choose_table()
    if isinstance(given, str):
        return given
    columns = remember("group_columns", given.key, lambda: describe(given.table))
    group = _column("Group", list(columns.index), given)
    usable = (columns["kind"] == "number") | columns["family"].isin(DISCRETE)
    response = _column("Response", [n for n in columns.index[usable] if n != group], given)
    if group is None or response is None:
        return "Choose the column that names each row's group, and the response."
    scroll_to_answer((given.key, group, response))
    arguments = _arguments(given, columns, group, response, said)

    def solve() -> Chosen:
        with options.reading(progress, "Reading the table") as report:
            result = fit_groups(given.table, **arguments, progress=report)
        model = model_of(result, "page", given.origin)
        folded = {name: value for name, value in model.arguments.items() if name not in IN_VIEW}
        example, used = given.key if given.about else "", [*worded(folded), *given.in_force]
        return Chosen(result, model, said, used, example, _hindsight(given, model))

    return remember("group_fit", (given.key, arguments, said), solve)


def _column(label: str, names: list[str], given: Given) -> str | None:
    known = given.about.get(label.lower())
    index = names.index(known) if known in names else None
    chosen: str | None = kept.one(label, names, f"{label.lower()}_{given.scope}", index)
    return chosen


def _arguments(
    given: Given, columns: pd.DataFrame, group: str, response: str, said: list[str]
) -> dict[str, Any]:
    scope, study = given.scope, given.study
    others = [name for name in columns.index if name not in (group, response)]
    numeric = [name for name in others if columns["kind"][name] == "number"]
    terms, guessed = choose_family(given, columns, response, numeric)
    said += guessed
    out_of = terms.get("trials") or terms.get("exposure")
    others, numeric = ([name for name in names if name != out_of] for names in (others, numeric))
    labels = [name for name in others if columns["values"][name] >= 2]
    labels = [name for name in labels if name not in numeric or guesses.names_places(name)]
    twins = remember(
        "namesakes",
        (given.key, group, labels),
        lambda: guesses.namesakes(given.rows, group, labels),
    )
    within = _within(others, f"{study}_{group}", twins, said) if twins else ""
    others = [name for name in others if name != within]

    def suggest() -> list[str]:
        return suggest_predictors(given.table, given.table, response)

    # Beside a total, other columns are mostly other totals, or the rate itself.
    suggested = [] if out_of else remember("group_advice", (given.key, response), suggest)
    predictors = kept.several(
        "Predictors",
        others,
        f"predictors_{scope}_{response}{'_out_of' if out_of else ''}",
        default=[name for name in suggested if name in others],
        placeholder="None: compare as they are",
        help="Groups are compared as if all had the same mix of these.",
    )
    with st.expander("Advanced"):
        within = within if twins else _within(others, f"{study}_{group}", None, said)
        terms["frequency"] = kept.one(
            "Rows stand for this many cases", numeric, f"frequency_{study}", placeholder="One each"
        )
        terms["weights"] = options.weights_option(numeric, study)
        taken = (within, terms["frequency"], terms["weights"])
        predictors = [name for name in predictors if name not in taken]
        terms |= options.gap_options([response, *predictors], study)
        logged = response if FAMILIES[terms["family"]].takes("log") else None
        terms |= options.term_options(columns, logged, predictors, study)
    if terms["gaps"] == "auto":
        complete = math.prod(1 - columns["gaps"][predictors])
        terms["gaps"] = "keep" if complete < 0.9 else "drop"
        said += [options.KEPT] if terms["gaps"] == "keep" else []
    named = {"group": [within, group] if within else group, "response": response}
    return named | {"predictors": predictors} | terms


def _within(others: list[str], scope: str, twins: guesses.Within | None, said: list[str]) -> str:
    choices = ["", *others]
    within: str = kept.one(
        "The groups lie within",
        choices,
        f"within_{scope}",
        choices.index(twins.column) if twins and twins.likely else 0,
        format_func=lambda name: name or "Nothing",
        help="If names repeat, as counties' do from one state to the next.",
    )
    if twins and within in ("", twins.column):
        said.append(twins.split() if within else twins.merged())
    elif within:
        said.append(f"Groups are told apart by {quote(within)} too.")
    return within


def _hindsight(given: Given, model: GroupModel) -> Hindsight | None:
    """For an example that knows what happened later, as long as it is fitted as intended."""
    about, facts = given.about, model.facts
    fitted = facts.group, facts.response, facts.trials, facts.predictors
    if "later" not in about or fitted != (about["group"], about["response"], about["out_of"], ()):
        return None
    assert isinstance(given.table, pd.DataFrame)
    later = given.table.set_index(about["group"])[about["later"]]
    return Hindsight(model, later, f"later = table.set_index({facts.group!r})[{later.name!r}]")
