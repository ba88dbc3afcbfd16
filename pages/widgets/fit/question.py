"""What the visitor came to find out: an overall figure, a breakdown, one effect, or predictions."""

from dataclasses import dataclass

import pandas as pd
import streamlit as st

from core import TableFile
from pages.widgets import kept, settings, uploads
from pages.widgets.uploads import Upload

from .data import Data

MEAN, SUBGROUPS = "The overall mean or rate", "The same, by subgroup"
EFFECT, PREDICTIONS = "One predictor's effect", "Predictions"
WITH_ROWS = (TableFile, pd.DataFrame)
OWN_ROWS, BIG_ROWS, UPLOADED = "Your rows", "The big sample's rows", "A table of the population"


@dataclass(frozen=True, eq=False)
class Question:
    kind: str
    predictor: str | None = None
    by: tuple[str, ...] = ()
    over: TableFile | pd.DataFrame | None = None
    over_code: str = ""  # the expression for that table
    rows: Upload | None = None  # to predict, or of the population
    waiting: str = ""  # for what the visitor has still to give


def turn_to(scope: str, kind: str, over: str | None = None) -> None:
    kept.chosen()[f"question_{scope}"] = kind
    if over:
        kept.chosen()[f"over_{scope}"] = over


def _opening(data: Data) -> str:
    """A link that says how to borrow is about the regression, which subgroups do without."""
    return SUBGROUPS if data.by and not settings.any_chosen("rule", "penalty", "lam") else MEAN


def ask(data: Data, columns: list[str], treatments: list[str]) -> Question:
    """`treatments` are columns that the big sample lacks, as a registry lacks a trial's."""
    kinds, key = (
        [MEAN, SUBGROUPS, EFFECT, PREDICTIONS] if columns or treatments else [MEAN],
        f"question_{data.scope}",
    )
    kept.chosen().setdefault(key, _opening(data))
    kind = kept.one("What do you want to know?", kinds, key, 0, st.radio)
    if kind == SUBGROUPS:
        by = kept.several(
            "Subgroups by",
            columns,
            f"by_{data.scope}",
            data.by,
            placeholder="One to three columns",
            max_selections=3,
            help="A number is cut into a few bands.",
        )
        waiting = "" if by else "Choose the columns that divide the rows into subgroups."
        return Question(kind, by=tuple(by), waiting=waiting)
    if kind == EFFECT:
        label, key = "The predictor", f"asked_{data.scope}"
        predictor = kept.one(label, [*columns, *treatments], key, placeholder="Choose one")
        return Question(kind, predictor, waiting="" if predictor else "Choose the predictor.")
    if kind == PREDICTIONS:
        rows = _table("new", "Rows to predict", "the rows to predict")
        return Question(kind, rows=rows, waiting="" if rows else "Add the rows to predict.")
    return _population(data)


def _population(data: Data) -> Question:
    places = [OWN_ROWS, *([BIG_ROWS] if isinstance(data.big, WITH_ROWS) else []), UPLOADED]
    tip = "A table of the population's predictors takes out the luck of who is in your sample."
    place = kept.one("Averaged over", places, f"over_{data.scope}", 0, help=tip)
    if place == BIG_ROWS and isinstance(data.big, WITH_ROWS):
        return Question(MEAN, over=data.big, over_code="big")
    if place == UPLOADED:
        if table := _table("population", "The population", "the population"):
            return Question(MEAN, over=table.file, over_code=table.code(), rows=table)
        return Question(MEAN, waiting="Upload the table of the population, under your question.")
    return Question(MEAN)


def _table(role: str, label: str, holds: str) -> Upload | None:
    return uploads.table(role, label, holds, "It needs the predictors only.")
