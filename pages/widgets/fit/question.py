"""What the visitor came to find out, and what only they know about it."""

from dataclasses import replace

import streamlit as st

from core import InputError, Study
from core.errors import listing
from core.study.choices import (
    EFFECT,
    OVERALL,
    OWN_BIG,
    PREDICTIONS,
    SUBGROUPS,
    allowed_for,
    book_of,
)
from core.study.proposing import MOST_ARMS, arms_of
from core.study.tables import Tables
from core.study.terms import family_of
from pages.widgets import uploads
from pages.widgets.study import options, stated
from pages.widgets.study.answer import explain_absences
from pages.widgets.study.editing import Given

QUESTIONS = {
    OVERALL: "The overall mean or rate",
    SUBGROUPS: "The same, by subgroup",
    EFFECT: "One predictor's effect",
    PREDICTIONS: "Predictions",
}
CHECKED = {
    "at_random": "At random",
    "by_stand_in": "By the stand-in's value, such as all that it flagged and some others",
    "by_truth": "By the true answer, such as 50 known passes and 50 known fails",
}
UPLOADED = "table"
POPULATIONS = {
    "": "Your rows",
    OWN_BIG: "The big sample's rows",
    UPLOADED: "A table of the population",
}


def ask_response(tables: Tables) -> str | None:
    """Numbers come first, and last those that the big sample lacks."""
    columns = tables.columns
    if not any(columns["shared"]):
        raise InputError(
            f"The samples share no column: the small one has {listing(columns.index, 4)}, and the "
            f"big one has {listing(tables.big_columns.index, 4)}. Give matching columns the same "
            "name."
        )
    ranks = {
        name: (not tables.in_big(str(name)), kind != "number")
        for name, kind in columns["kind"].items()
    }
    if tables.is_lone:
        ranks = {name: (gaps < 0.1, False) for name, gaps in columns["gaps"].items()}
    if only := tables.only_response:
        stated.current().setdefault("response", only)
    names, value = sorted(ranks, key=ranks.__getitem__), stated.current().get("response")
    chosen: str | None = stated.one(
        "Response", "response", names, value, placeholder="Choose what to study"
    )
    return chosen


def ask_stand_in(study: Study, tables: Tables) -> None:
    own = tables.joined_by(study.key, study.response)
    names = [name for name in own.shared if name not in (study.response, study.key)]
    tip = "A self-report, a cheap test or a model's label, which the unchecked rows have too."
    stated.one("Which column stands in for it?", "stand_in", names, study.stand_in, help=tip)
    ways = list(CHECKED)[: 3 if family_of(study).takes("event") else 2]
    label = "How were the checked rows chosen?"
    stated.one(label, "checked", ways, study.checked, st.radio, format_func=CHECKED.get)


def ask_question(study: Study, given: Given, tables: Tables) -> Given | str:
    """Gives the tables, with any that the question adds; or what is still to choose."""
    own = tables.joined_by(study.key, study.response)
    others = own.columns.drop([study.response, study.stand_in, study.key], errors="ignore")
    shared = list(others.index[others["shared"] != ""])
    arms = list(others.index[(others["shared"] == "") & others["values"].between(2, MOST_ARMS)])
    idle = PREDICTIONS if study.stand_in else SUBGROUPS if study.published else ""
    kinds = [kind for kind in QUESTIONS if kind != idle] if shared or arms else [OVERALL]
    label = "What do you want to know?"
    stated.one(label, "question", kinds, study.question, st.radio, format_func=QUESTIONS.get)
    if study.question == SUBGROUPS:
        more = {"placeholder": "One to three columns", "max_selections": max(3, len(study.by))}
        by = stated.several("Subgroups by", "by", shared, study.by, None, **more)
        return given if by else "Choose the columns that divide the rows into subgroups."
    if study.question == EFFECT:
        stated.one(
            "The predictor", "effect", [*shared, *arms], study.effect, placeholder="Choose one"
        )
        if study.effect is None:
            return "Choose the predictor."
        _ask_comparison(study, own)
        return given
    if study.question == PREDICTIONS:
        rows = uploads.table(
            "rows", "Rows to predict", "the rows to predict", "It needs the predictors only."
        )
        if rows is None:
            return "Add the rows to predict." if uploads.is_awaited("rows") else given
        return given.with_upload("rows", rows, "Rows to predict")
    return given if study.stand_in else _ask_population(given, tables)


def _ask_comparison(study: Study, tables: Tables) -> None:
    column, arms = study.effect or "", arms_of(study, tables)

    def named(value: object) -> str:
        return book_of(study).value(column, value)

    if 2 <= len(tables.values(column)) <= MOST_ARMS:
        answers = {False: "No, or I am not sure", True: "Yes: it is a trial"}
        label = "Was this assigned at random?"
        stated.one(
            label, "randomised", answers, study.randomised, st.radio, format_func=answers.get
        )
    if arms:
        label = "The control arm" if study.randomised else "Compared with"
        stated.one(label, "control", arms, study.control, format_func=named)
    if len(others := [value for value in arms if value != study.control]) > 1:
        stated.one("Lead with", "term", others, study.term or others[0], format_func=named)


def _ask_population(given: Given, tables: Tables) -> Given | str:
    places = [place for place in POPULATIONS if place != OWN_BIG or tables.has_big_rows]
    place = stated.one(
        "Averaged over",
        "over",
        places,
        stated.current().get("over", ""),
        changed=lambda new: stated.state("over", new or None),
        format_func=POPULATIONS.get,
        help="A table of the population's predictors takes out the luck of who is in your sample.",
    )
    if place != UPLOADED:
        return given
    table = uploads.table(
        "over", "The population", "the population", "It needs the predictors only."
    )
    if table is None:
        return "Upload the table of the population, under your question."
    return given.with_upload("over", table, "Population")


def ask_columns(study: Study, tables: Tables) -> None:
    """Those that the question reads besides its own."""
    own = tables.joined_by(study.key, study.response)
    if family_of(study).takes("exposure"):
        tip = "A column that the count is in proportion to, such as the time observed."
        stated.optional(
            "Exposure", "exposure", options.numeric(own, study), study.exposure, help=tip
        )
    if study.question == OVERALL and stated.current().get("over") == UPLOADED:
        options.ask_count(study)
    every = allowed_for(replace(study, adjust=own.shared))
    if every and not study.published:
        label = "Allow for" if study.question == EFFECT else "Predictors"
        stated.several(label, "adjust", every, allowed_for(study), placeholder="Nothing")
        if study.question != EFFECT:
            explain_absences(study, own)
