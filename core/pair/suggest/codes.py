"""Whole numbers that name places, people or kinds. A slope on such a code means nothing."""

import re

import numpy as np
from scipy.special import fdtrc

from ...arrays import Array
from ...columns.codes import names_a_quantity
from ...columns.names import ONES, PLACES

# The name may end in a word for a code, and in the mark of a survey's wave.
_NAME = re.compile(rf"({ONES}|{PLACES})[\W_]?(code|cd|no|nr|num|number)?[\W_]?(k|\d+)?", re.I)
_COUNTED = re.compile(r"(child|family|hh|worker|employee)[\W_\d]*", re.IGNORECASE)  # how many
_SHORT_ID = re.compile(r"(p|s|u|pt|pat|subj|case|resp|hh|rec)_?(id|no|nr|num)", re.IGNORECASE)
_MEASURED = re.compile(r"time|year|month|week|day|date|dose|trend", re.IGNORECASE)
FEWEST_NUMBERED = 30
FEWEST_LEVELS, ROWS_EACH = 10, 5
CURVE = 0.25  # of what the levels explain: a curve that explains less has missed the point
BEYOND_CHANCE = 1e-6


def numbers_rows(name: str, values: Array) -> bool:
    """Whole numbers that never repeat, where a measurement over their range often would."""
    values = values[np.isfinite(values)]
    if len(values) < FEWEST_NUMBERED or (values % 1).any() or _MEASURED.search(name):
        return False
    repeats, by_chance = (
        len(values) - len(np.unique(values)),
        len(values) ** 2 / 2 / (np.ptp(values) + 1),
    )
    return bool(repeats <= min(by_chance, len(values)) / 100 and by_chance > 10) or (
        bool(_SHORT_ID.fullmatch(name)) and repeats < len(values) / 2
    )


def is_code(name: str, values: Array, response: Array) -> bool:
    """By its name, or as a numbering whose values matter while neighbours are not alike.

    Amounts do that too, where people round them; but they skip numbers.
    """
    known = np.isfinite(values)
    levels, at, sizes = np.unique(values[known], return_inverse=True, return_counts=True)
    if len(levels) < 3 or (levels % 1).any():
        return False
    if _NAME.fullmatch(name) and not _COUNTED.fullmatch(name):
        return True
    numbering = levels[0] in (0, 1) and np.ptp(levels) < len(levels) and not names_a_quantity(name)
    if not numbering or not FEWEST_LEVELS <= len(levels) <= len(at) / ROWS_EACH:
        return False
    y = response[known] - response[known].mean()
    means = np.bincount(at, y) / sizes
    by_level, spare = sizes @ means**2, len(y) - len(levels)
    noise = (y @ y - by_level) / spare
    if (
        noise <= 0
        or fdtrc(len(levels) - 1, spare, by_level / (len(levels) - 1) / noise) > BEYOND_CHANCE
    ):
        return False
    places = np.linspace(-1, 1, len(levels))
    curve = np.polyval(np.polyfit(places, means, 4, w=np.sqrt(sizes)), places)
    alike = np.corrcoef(means[1:], means[:-1])[0, 1] > 0.5  # as a season's or an hour's are
    return bool(sizes @ curve**2 < CURVE * by_level and not alike)
