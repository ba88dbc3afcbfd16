"""The options on columns, which wait under Advanced."""

import itertools

import streamlit as st

from core import Study, describe
from core.drawing.menus import FAMILIES
from core.study.choices import GROUPS, SUBGROUPS, allowed_for, asked_about
from core.study.tables import Tables
from core.study.terms import family_of, is_category
from pages.widgets.memory import remember

from . import stated

MOST_PAIRED = 40  # predictors offered for products; their pairs fill a menu of 780
MEANINGS = {
    "cluster": "Rows with the same “{}” belong together",
    "frequency": "“{}” counts identical rows",
    "trials": "The response counts events out of “{}”",
}


def numeric(tables: Tables, study: Study) -> list[str]:
    """Of either sample, but for the response."""
    found = tables.big_columns["kind"].to_dict()
    found = {
        name: kind for name, kind in found.items() if name not in set(tables.columns["shared"])
    }
    kinds = tables.columns["kind"].to_dict() | found
    return [
        str(name) for name, kind in kinds.items() if kind == "number" and name != study.response
    ]


def ask_model(study: Study, tables: Tables) -> None:
    if study.trials:
        return
    family = family_of(study)
    names = [name for name in FAMILIES if not (study.stand_in and FAMILIES[name].takes("exposure"))]
    stated.one("Model", "family", names, family.name, format_func=lambda n: FAMILIES[n].words.menu)
    if family.takes("event") and study.event is not None:
        own = tables.joined_by(study.key, study.response).values(study.response)
        stated.one("The event", "event", own, study.event)


def ask_rows(study: Study, tables: Tables) -> None:
    """What a row stands for, and what is done with one that has a gap."""
    if allowed_for(study) or study.question == SUBGROUPS:
        words = {"drop": "Drop them", "keep": "Keep them"}
        label = "Rows with a gap in a predictor"
        stated.one(label, "gaps", words, study.gaps, format_func=words.get)
    if study.stand_in:
        return
    numbers = numeric(tables, study)
    every = dict.fromkeys([*tables.columns.index, *numbers, *tables.big_columns.index])
    roles = ["frequency", "trials"] if study.question == GROUPS else list(MEANINGS)
    choices = {
        MEANINGS[role].format(name): (role, name)
        for role in roles
        for name in (*(every if role == "cluster" else numbers), getattr(study, role))
        if name and name != study.response
    }

    def declare(said: list[str]) -> None:
        chosen = dict(choices[text] for text in said)
        for role in roles:
            if chosen.get(role) != (getattr(study, role) or None):
                declare_role(role, chosen.get(role))

    now = [text for text, (role, name) in choices.items() if getattr(study, role) == name]
    label, usual = "What a row stands for", "One independent case"
    stated.several(label, "_roles", choices, now, declare, placeholder=usual)
    tip = "Used in each sample that has this column."
    stated.optional("Survey weights", "weights", numbers, study.weights, help=tip)


def declare_role(role: str, column: str | None) -> None:
    if role == "trials":  # which says what the model is
        stated.state("family", None)
    stated.state(role, column)


def ask_terms(study: Study, tables: Tables) -> None:
    own = [] if study.question in (SUBGROUPS, GROUPS) else asked_about(study)
    predictors = [name for name in (*own, *allowed_for(study)) if name in tables.columns.index]
    numbers = [name for name in predictors if not is_category(study, tables, name)]
    logged = [study.response] if family_of(study).takes("log") and not study.stand_in else []
    if logged or numbers:
        logs = [name for name in study.logs if name in (*logged, *numbers)]
        stated.several("Take the log of", "logs", [*logged, *numbers], logs)
    if not predictors or study.stand_in:
        return
    pairs = {f"{name}²": [name, name] for name in numbers}
    pairs |= {f"{a} × {b}": [a, b] for a, b in itertools.combinations(predictors[:MOST_PAIRED], 2)}
    now = [text for text, pair in pairs.items() if sorted(pair) in map(sorted, study.products)]

    def multiply(chosen: list[str]) -> None:
        stated.state("products", [pairs[text] for text in chosen])

    stated.several("Add a square or a product", "products", pairs, now, multiply)


def ask_count(study: Study) -> None:
    kinds = remember("population", study.over, lambda: describe(study.over)["kind"])
    names = [name for name in kinds.index[kinds == "number"] if name not in allowed_for(study)]
    if names:
        words = {"": "One case"} | {
            name: f"As many as its “{name}”" for name in (study.count, *names) if name
        }
        label = "Each row of the population stands for"
        stated.one(label, "count", words, study.count, format_func=words.get)


def advanced(study: Study, tables: Tables) -> None:
    ask_model(study, tables)
    ask_rows(study, tables)
    ask_terms(study, tables)
    st.caption("Labels, categories, baselines and codes for no answer are in the codebook.")
