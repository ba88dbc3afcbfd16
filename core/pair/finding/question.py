"""From a question to its finding: the overall figure, the same for a population, or an effect."""

from ...errors import InputError
from ..model import Model
from .effect import effect
from .found import Found as Found
from .mean import mean_over, own_mean

COUNTED_BY = ("weights", "frequency", "trials")  # the rows of a population that has such a column


def find(
    model: Model,
    term: str | None = None,
    over: object = None,
    count: str | None = None,
    own_level: bool = False,
) -> Found:
    if term is not None and over is not None:
        raise InputError("A population is for the overall mean or rate. Drop it, or the term.")
    if count is not None and over is None:
        raise InputError("A count is a column of the population. Give that table too.")
    if term is not None:
        return effect(model, term)
    if over is None:
        return own_mean(model, own_level=bool(own_level))
    weighted_by = [model.arguments[role] for role in COUNTED_BY if role in model.arguments]
    return mean_over(model, over, weighted_by, count, bool(own_level))
