"""How one column divides the rows: by its categories, its few values, or bands with round edges."""

import math
import re
from dataclasses import dataclass, field

import numpy as np

from ...arrays import Array
from ...caching import cached
from ...columns.codebook import CURRENCIES, in_units
from ...columns.labels import GAP, Labels, Spelling, Spellings, in_order, label
from ...columns.matching import match_keys
from ...columns.reading import Column

FEW_VALUES = 6  # of a number, each of which is then a subgroup
UNEVEN = 0.25  # how far rounding may move an edge, as a share of one band's rows
MISSING = "missing"
Key = str | float  # GAP for a gap


def _padded(key: str) -> str:
    """Its whole numbers get one length, so that the alphabet sorts them by size."""
    return re.sub(r"(?<![\d.])\d+", lambda digits: digits[0].zfill(20), key)


@dataclass(frozen=True)
class Categories:
    levels: Spellings
    spelling: Spelling

    def divide(self, held: Column) -> tuple[Array, list[Key]]:
        """Each row's place in a list of keys."""
        assert isinstance(held, Labels)
        meant = match_keys(dict(zip(held.keys, held.texts)), self.levels, self.spelling)
        return held.codes, [meant[key] for key in held.keys]

    @cached
    def _order(self) -> list[str]:
        """As a reader would sort them: “5 to 9” before “10 to 14”. “01” and “1” pad alike."""
        padded = in_order([_padded(level) for level in self.levels])
        return sorted(self.levels, key=lambda level: (padded.index(_padded(level)), level))

    def rank(self, key: Key) -> float:
        return self._order.index(str(key))

    def name(self, key: Key) -> object:
        return label(self.levels[str(key)])


@dataclass(frozen=True)
class Values:
    words: dict[float, str] = field(default_factory=dict)  # that were read as these numbers

    def divide(self, held: Column) -> tuple[Array, list[Key]]:
        found, codes = np.unique(np.asarray(held), return_inverse=True)
        return codes, [GAP if math.isnan(value) else value for value in found.tolist()]

    def rank(self, key: Key) -> float:
        return math.inf if key == GAP else float(key)

    def name(self, key: Key) -> object:
        if isinstance(key, str):
            return MISSING
        return self.words.get(key, int(key) if key.is_integer() else key)


@dataclass(frozen=True)
class Bands(Values):
    """A band holds its lower edge."""

    edges: tuple[float, ...] = ()
    whole: bool = False
    dates: bool = False

    def divide(self, held: Column) -> tuple[Array, list[Key]]:
        values = np.asarray(held)
        bands = np.searchsorted(self.edges, values, side="right")
        return super().divide(np.where(np.isnan(values), np.nan, bands))

    def name(self, key: Key) -> object:
        if isinstance(key, str):
            return MISSING
        return self.with_unit(int(key), "")

    def with_unit(self, at: int, unit: str) -> str:
        def amount(edge: float) -> str:
            return in_units(self._text(edge), unit)

        if at == 0:
            return f"{'before' if self.dates else 'under'} {amount(self.edges[0])}"
        low = self.edges[at - 1]
        start = amount(low) if unit in CURRENCIES else self._text(low)
        if at == len(self.edges):
            end = "or later" if self.dates else "or more"
            if unit in (*CURRENCIES, "%"):
                return f"{amount(low)} {end}"
            return in_units(f"{start} {end}", unit)
        if not self.whole or self.edges[at] % 1 or low % 1:
            return f"{start} to under {amount(self.edges[at])}"
        high = self.edges[at] - 1
        return amount(low) if low == high else f"{start} to {amount(high)}"

    def _text(self, edge: float) -> str:
        if self.dates:
            return str(np.datetime64(int(edge), "D"))
        return format(edge + 0.0, ",.12g" if abs(edge) >= 1e4 else ".12g").replace("-", "−")


Cut = Categories | Values


def distinct(values: Array) -> int:
    return len(np.unique(values[~np.isnan(values)]))


def usual_bands(own: Array, weights: Array, both: Array, columns: int, *, dates: bool) -> Bands:
    """By the small sample's `own` values, or if those are too few, by some of `both` samples'."""
    if distinct(own) <= 2:
        own, weights = both, np.ones(len(both))
    return bands(np.floor(own) if dates else own, weights, 4 if columns == 1 else 3, dates=dates)


def bands(values: Array, weights: Array, wanted: int, *, dates: bool = False) -> Bands:
    """About `wanted` bands of about equal weight, with the roundest edges that allow it."""
    known = ~np.isnan(values)
    values, shares = values[known], weights[known] / weights[known].sum()
    whole = bool((values % 1 == 0).all())
    steps, at = np.unique(values, return_inverse=True)
    below = np.append(0, np.bincount(at, shares).cumsum())  # each distinct value, and then all
    edges = []
    for share in np.arange(1, wanted) / wanted:
        place = 1 + int(np.abs(below[1:-1] - share).argmin()) if len(steps) > 1 else 0
        for edge in _rounder_first(steps[place], np.ptp(steps), whole, dates):
            under = below[np.searchsorted(steps, edge)]
            if 0 < under < 1 - 1e-9 and abs(under - below[place]) <= UNEVEN / wanted:
                break
        edges.append(edge)
    rising = {np.searchsorted(steps, edge): float(edge) for edge in sorted(edges)}
    return Bands({}, tuple(rising.values()), whole, dates)


def _rounder_first(value: float, span: float, whole: bool, dates: bool) -> list[float]:
    """Round numbers beside the value, which itself comes last."""
    if dates:
        day = np.datetime64(int(value), "D")
        starts = [day.astype(f"datetime64[{unit}]") + step for unit in "YM" for step in (0, 1)]
        return [*(start.astype("datetime64[D]").astype(float) for start in starts), value]
    top = math.ceil(math.log10(span or 1))
    steps = [size * 10.0**power for power in range(top, top - 9, -1) for size in (1, 0.5, 0.2)]
    steps = [step for step in steps if step >= 1 or not whole]
    return [*(float(f"{round(value / step) * step:.12g}") for step in steps), value]
