"""What the visitor came to find out: the overall mean or rate, one effect, or predictions."""

from dataclasses import dataclass

import pandas as pd
import streamlit as st

from core import TableFile
from pages.widgets import kept, uploads
from pages.widgets.uploads import Upload

from .data import Data

MEAN, EFFECT, PREDICTIONS = "The overall mean or rate", "One predictor's effect", "Predictions"
WITH_ROWS = (TableFile, pd.DataFrame)
OWN_ROWS, BIG_ROWS, UPLOADED = "Your rows", "The big sample's rows", "A table of the population"


@dataclass(frozen=True, eq=False)
class Question:
    kind: str
    predictor: str | None = None
    over: TableFile | pd.DataFrame | None = None
    over_code: str = ""  # the expression for that table
    rows: Upload | None = None  # to predict
    waiting: str = ""  # for what the visitor has still to give


def ask(data: Data, columns: list[str]) -> Question:
    kinds = [MEAN, EFFECT, PREDICTIONS] if columns else [MEAN]
    kind = kept.one("What do you want to know?", kinds, f"question_{data.scope}", 0, st.radio)
    if kind == EFFECT:
        label, key = "The predictor", f"asked_{data.scope}"
        predictor = kept.one(label, columns, key, placeholder="Choose one")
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
        return Question(MEAN, waiting="Add the table of the population.")
    return Question(MEAN)


def _table(role: str, label: str, holds: str) -> Upload | None:
    return uploads.table(role, label, holds, "It needs the predictors only.")
