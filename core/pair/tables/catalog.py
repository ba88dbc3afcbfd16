"""A model's tables, by the names that `Fit.table` takes."""

import pandas as pd

from ...drawing.numbers import Numbers
from ...errors import one_of
from ..model import Model
from . import diagnosis, path, terms
from .calibration import calibration
from .picture import picture
from .sources import sources

TABLES = {
    "coefficients": terms.coefficients,
    "effects": terms.effects,
    "differences": terms.differences,
    "ranges": diagnosis.ranges,
    "residuals": diagnosis.residuals,
    "singled_out": diagnosis.singled_out,
    "tuning": path.tuning,
    "calibration": calibration,
    "sources": sources,
}


def table_of(
    model: Model, name: str, term: str | None = None, robust: bool = False
) -> pd.DataFrame:
    one_of("table", name, [*TABLES, "data"])
    if name == "effects":
        return terms.effects(model, robust)
    return picture(model, term) if name == "data" else TABLES[name](model)


def numbers_of(model: Model, name: str, term: str | None = None) -> Numbers:
    """With the code that gives them."""
    asked = repr(name) if term is None else f"{name!r}, {term!r}"
    return Numbers(table_of(model, name, term), f"{model.code}\ntable = result.table({asked})")
