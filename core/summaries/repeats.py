"""A column that names a person, a household or a school, whose rows are not independent."""

import re
from collections.abc import Callable, Collection
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import fdtrc

from ..arrays import Array
from ..columns.codes import names_a_quantity
from ..columns.names import ONES, words_in
from ..files.cells import Cells, Chunk

_PLACES = (
    "school|classroom|teacher|doctor|hospital|clinic|practice|ward|site|cent(er|re)|village|"
    "community|firm|company|store|shop|branch|plant|farm|herd|litter|plot|team|county|district|region|"
    "state|country|city|town"
)
_CODE = "( ?(id|no|nr|num|number|code|name|key))?"
IDENTIFIER = re.compile(
    rf"(.* )?(id|uuid|({ONES}|{_PLACES}|class)id)( \d+)?|[phsu]id|id .*|({ONES}){_CODE}"
)
_PLACE = re.compile(rf"({_PLACES}){_CODE}")
_KIND = re.compile(r"(.* )?(sub)?(grade|rating|tier|band|category|type)")  # of row, and no unit


class Demands(NamedTuple):
    """What must hold before a column is called a cluster."""

    clusters: int
    chance: float  # that independent rows would be as alike within clusters
    repeated: float  # the share of rows that repeat an earlier one's value
    inflation: float  # of a mean's variance
    smoothness: float  # of numbers: the most that neighbouring values' means may be correlated


# The less a column's name says, the more its rows have to.
OF_IDENTIFIERS = Demands(4, 0.2, 0.15, 1.1, np.inf)
OF_PLACES = Demands(5, 0.01, 0.3, 1.3, 0.4)
OF_OTHERS = Demands(15, 1e-5, 0.3, 2.0, 0.25)
FARTHEST_NOISE = 2.5  # standard deviations; so that one odd row makes no cluster


class Repeats(NamedTuple):
    column: str
    clusters: int
    rows: int


def cluster_column(
    chunk: Chunk, columns: Collection[str], residuals: Callable[[], Array]
) -> Repeats | None:
    """Of these columns, the one within whose values the residuals are most alike.

    `residuals` gives one for each row of the chunk, with NaN for a row that has none.
    """
    found, noise = [], None
    for name in columns:
        demands = _demands(name)
        if demands is None or (codes := _repeating(chunk[name], demands)) is None:
            continue
        noise = _trimmed(residuals()) if noise is None else noise
        known = (codes >= 0) & ~np.isnan(noise)
        _, at, sizes = np.unique(codes[known], return_inverse=True, return_counts=True)
        if len(sizes) < demands.clusters or len(sizes) > (1 - demands.repeated) * len(at):
            continue
        means = np.bincount(at, noise[known]) / sizes
        chance, inflation, within = _alike(noise[known], means, sizes)
        if chance > demands.chance or inflation < demands.inflation:
            continue
        numbers = None if name.casefold().endswith("id") else chunk[name].plain
        if numbers and _is_quantity(numbers[0][known], sizes, demands):
            continue
        if numbers and _is_smooth(means, sizes, demands):
            continue
        found.append((-demands.chance, within, Repeats(name, len(sizes), len(at))))
    return min(found)[2] if found else None


def _demands(name: str) -> Demands | None:
    words = words_in(name)
    if IDENTIFIER.fullmatch(words):
        return OF_IDENTIFIERS
    if _PLACE.fullmatch(words):
        return OF_PLACES
    return None if names_a_quantity(words) or _KIND.fullmatch(words) else OF_OTHERS


def _repeating(cells: Cells, demands: Demands) -> Array | None:
    """A code for each row, in the order of the numbers if it holds those; and −1 for a gap."""
    if cells.plain:
        values = cells.plain[0]
        if (np.round(values) != values)[~np.isnan(values)].any():
            return None
        codes = pd.factorize(values, sort=True)[0]
    else:
        codes = cells.distinct[0]
    if not demands.clusters <= codes.max() + 1 <= (1 - demands.repeated) * len(codes):
        return None
    if cells.plain:
        return codes
    if demands is OF_OTHERS and (cells.parsed.date | cells.parsed.number).mean() > 0.5:
        return None
    return np.where(cells.gaps(), -1, codes)


def _trimmed(residuals: Array) -> Array:
    known = residuals[~np.isnan(residuals)]
    if not len(known):
        return residuals
    reach = FARTHEST_NOISE * known.std()
    return np.clip(residuals, known.mean() - reach, known.mean() + reach)


def _alike(noise: Array, means: Array, sizes: Array) -> tuple[float, float, float]:
    """By an analysis of variance: its p-value, the design effect, and the variance within."""
    rows, clusters = len(noise), len(sizes)
    total, apart = rows * noise.var(), sizes @ (means - noise.mean()) ** 2
    if not total:
        return 1.0, 1.0, 0.0
    between = apart / (clusters - 1)
    within = max(total - apart, np.finfo(float).eps * total) / (rows - clusters)
    met_size = sizes @ sizes / rows  # of the cluster that a row finds itself in
    shared = (between - within) * (clusters - 1) / (rows - met_size)
    inflation = 1 + (met_size - 1) * shared / (shared + within) if shared > 0 else 1.0
    return float(fdtrc(clusters - 1, rows - clusters, between / within)), inflation, within


def _is_quantity(values: Array, sizes: Array, demands: Demands) -> bool:
    """Whether numbers fall as a quantity's do, such as a family's size or years at school."""
    unevenness, centred = (sizes**2).mean() / sizes.mean() ** 2, sizes - sizes.mean()
    if demands is OF_OTHERS:  # a unit's rows stand together, or each unit has as many
        together = np.count_nonzero(np.diff(values)) < 1.2 * len(sizes)
        return bool(unevenness > (1.6 if together else 1.1))
    one_heap = centred[1:] @ centred[:-1] > 0.3 * (centred @ centred)
    return bool(values.max() < 20 and unevenness > 1.4 and (one_heap or values.min() > 1))


def _is_smooth(means: Array, sizes: Array, demands: Demands) -> bool:
    """A quantity's means follow a line, or their neighbours. A code's do not."""
    centred, places = means - np.average(means, weights=sizes), np.linspace(-1, 1, len(means))
    line = np.polyval(np.polyfit(places, centred, 1, w=np.sqrt(sizes)), places)
    total, by_chance = sizes @ centred**2, 2 / len(means)
    neighbours = np.sqrt(sizes[1:] * sizes[:-1]) @ (centred[1:] * centred[:-1])
    return bool(max(neighbours / total, sizes @ line**2 / total - by_chance) > demands.smoothness)
