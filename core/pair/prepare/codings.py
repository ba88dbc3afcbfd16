"""The same name in both samples, and another coding: other codes, or an exposure's other unit."""

import re
from collections.abc import Mapping

import numpy as np

from ...columns.labels import Spellings, label
from ...columns.rows import Rows
from ...columns.terms import Terms
from ...notes import Note, warning
from ...summaries.contents import Contents
from ...summaries.extremes import Extremes
from ...summaries.partial_summary import matrix_of
from ...summaries.scales import LONGEST, Shares, counts_of, stray_codes

MISSED = 4  # rows that a sample would have of a value, if it coded the column as the other does
LEAST_FACTOR = 4.5  # between rates, before a unit is suspected; a week has 7 days
FACTORS = (7, 12, 24, 30, 52, 100, 365, 1000, 10_000, 100_000, 1_000_000)


def coding_notes(terms: Terms, rows: Rows, big: Contents) -> list[Note]:
    notes, levels = [], rows.spellings()
    for name in terms.modelled:
        if name in levels:
            mine, theirs = _as_numbers(levels[name]), _as_numbers(big.sums.levels[name])
            notes += _recoded(name, mine, rows.cases, theirs, big.rows)
        elif name not in terms.logs and _may_be_a_scale(big.sums.extremes.get(name)):
            ends = Extremes.in_rows(rows, name), big.sums.extremes[name]
            found = stray_codes(name, ends, rows.cases + big.rows)
            if not found and not (name == terms.response and terms.family.discrete):
                found = _recoded(name, counts_of(ends[0]), rows.cases, counts_of(ends[1]), big.rows)
            notes += found
    return notes + _exposure(terms, rows, big)


def _may_be_a_scale(ends: Extremes | None) -> bool:
    return ends is not None and min(ends.found, default=np.inf) in range(-LONGEST, LONGEST)


def _as_numbers(levels: Spellings) -> dict[float, int]:
    named = {label(own): own.total() for key, own in levels.items() if key}
    if not all(re.fullmatch(r"-?\d+", text) for text in named):
        return {}
    return {float(text): size for text, size in named.items()}


def _recoded(name: str, small: Shares, n: int, big: Shares, N: int) -> list[Note]:
    """Each sample lacks an end of the other's scale; or the small one leaves a closed scale."""
    values = sorted({*small, *big})
    if not small or len(big) < 2 or any(value % 1 or abs(value) > LONGEST + 1 for value in values):
        return []

    def missed(own: Mapping[float, int], size: int, other: Shares, other_size: int) -> float:
        """How many of a sample's rows would hold the values that lie beyond its own."""
        whole = len(own) <= 2
        beyond = [v for v in other if v not in own and (whole or not min(own) < v < max(own))]
        return size * sum(other[value] for value in beyond) / other_size

    in_small, in_big = missed(small, n, big, N), missed(big, N, small, n)
    two_valued = len(big) == 2 and len(small) <= 2
    shifted = max(small) - max(big) == min(small) - min(big) in (-1, 1)
    if two_valued:
        differs = in_big >= MISSED
    elif shifted:
        differs = min(2 * in_small, in_big) >= MISSED and in_small + in_big >= 4 * MISSED
    else:
        closed = sum(big.values()) >= 0.9 * N and min(big.values()) >= N / 50
        differs = closed and in_big >= max(N / 10, 5 * MISSED)
    if not differs:
        return []
    ranges = [[int(min(own)), int(max(own))] for own in (small, big)]
    kind = "recoded_pair" if two_valued and len(small) == 2 else "recoded"
    return [warning(kind, name, small=ranges[0], big=ranges[1])]


def _exposure(terms: Terms, rows: Rows, big: Contents) -> list[Note]:
    """Another unit moves the rate by a factor, and the exposures by as much the other way."""
    if not terms.exposure or big.working is None:
        return []
    features = [
        f for f in big.working.moments.features if {n for n, _ in f} <= set(terms.modelled[1:])
    ]
    fit = big.working.moments.select([*features, terms.outcome])
    scale = np.where(fit.spread[:-1] > 0, fit.spread[:-1], 1)
    coef = np.linalg.lstsq(fit.factor[:, :-1] / scale, fit.factor[:, -1], rcond=1e-8)[0] / scale
    x = np.clip(matrix_of(rows, features), fit.low[:-1], fit.high[:-1])
    rates = terms.family.mean(fit.mean[-1] + (x - fit.mean[:-1]) @ coef)
    cases = np.ones(len(rows)) if rows.counts is None else rows.counts
    expected = cases @ (rates * np.asarray(rows.values[terms.exposure]))
    events = cases @ np.asarray(rows.values[terms.response])
    # Both are logs of how many times larger the small sample's numbers for its exposure are.
    by_rate = np.log(expected / max(events, 0.5))
    # The big sample's exposures are not kept. They are its counts over its rates, about log-normal.
    spread = ((fit.factor[:, :-1] @ coef) ** 2).sum() / fit.weight
    theirs = np.log(big.sums.moments.select([terms.outcome]).mean[0]) - fit.mean[-1] + spread / 2
    by_size = np.log(np.average(np.asarray(rows.values[terms.exposure]), weights=cases)) - theirs
    if abs(by_rate) < np.log(LEAST_FACTOR) or by_size / by_rate < 0.5:
        return []
    size = abs(by_rate + by_size) / 2 if abs(by_rate - by_size) < np.log(2) else abs(by_rate)
    factor = min(FACTORS, key=lambda factor: abs(np.log(factor) - size))
    larger, smaller = ("small", "big") if by_rate > 0 else ("big", "small")
    return [
        warning("exposure_units", terms.exposure, factor=factor, larger=larger, smaller=smaller)
    ]
