"""Columns that may say how many cases a row stands for: a frequency, or a number of trials."""

import re
from collections.abc import Iterable

import numpy as np
import pandas as pd

from ..arrays import Array
from ..columns.names import words_in
from ..columns.terms import Terms
from ..files.cells import Cells, Chunk

FREQUENCY = re.compile(
    r"(.* )?(n|counts?|freq|frequency|fweight|nobs|num|number|cases|people|persons|respondents|"
    r"total|tally|anzahl|häufigkeit|effectifs?|nombre|frecuencia|aantal)( .*)?"
)
TRIALS = re.compile(
    r"(.* )?(n|trials?|attempts?|attempted|tries|treated|tested|tests|examined|exposed|screened|"
    r"sampled|inspected|enrolled|invited|sent|sown|planted|at risk|at bats|out of|denom|"
    r"denominator|sample size)( .*)?|total|size|m|num|number"
)
_WEIGHT = re.compile(r".*(weight|wgt|wght|wt|gewicht|poids|peso|factor|expansion).*|p?w\d*")
# How many rows would show the contrary by chance, before none doing so is a sign:
# in a column with a telling name, and in any other.
TWINS_NAMED, TWINS_UNNAMED = 1.5, 8
EXCESSES_UNNAMED = 10
FEWEST_ROWS = 4
FEW_ANSWERS = 7


def _counts(cells: Cells) -> Array | None:
    """The column's numbers, if they are whole and from 0. A gap is NaN."""
    if not cells.plain and not any(cells.text(row)[:1].isdigit() for row in range(len(cells))[:5]):
        return None  # words, which are slow to parse
    values = cells.numbers()
    known = values[~np.isnan(values)]
    whole = (
        len(known) >= 0.9 * len(values) and (known >= 0).all() and (known == known.round()).all()
    )
    return values if whole and len(known) and np.isfinite(known).all() else None


def _free(chunk: Chunk, terms: Terms) -> list[str]:
    """The columns with no role, that are not named as survey weights are."""
    named = (name for name in chunk if name not in terms.reserved)
    return [n for n in named if not _WEIGHT.fullmatch(words_in(n)) or words_in(n) == "fweight"]


def _codes(cells: Cells) -> Array:
    return (
        pd.factorize(cells.plain[0], use_na_sentinel=False)[0] if cells.plain else cells.distinct[0]
    )


def _repeats(columns: Iterable[Array], size: int) -> int:
    """How many rows equal an earlier one in all these columns."""
    joint = np.zeros(size, dtype=int)
    for codes in columns:
        joint = pd.factorize(joint * size + codes)[0]
    return int(size - joint.max() - 1)


def frequency_column(chunk: Chunk, terms: Terms) -> str | None:
    """One that counts distinct rows: but for it, no two are alike, where many would be by chance.

    The response has to be among what tells the rows apart, or they may be an experiment's cells.
    """
    response = _codes(chunk[terms.response])
    size = len(response)
    if (
        size < FEWEST_ROWS
        or 2 * (response.max() + 1) > size
        or FREQUENCY.fullmatch(words_in(terms.response))
    ):
        return None
    named = [name for name in _free(chunk, terms) if FREQUENCY.fullmatch(words_in(name))]
    # Failing a name: a tabulation puts its count last, and has a response with few answers.
    last = [name for name in _free(chunk, terms) if name == list(chunk)[-1]]
    candidates = named + last if response.max() < FEW_ANSWERS else named
    codes = _classifiers(chunk, terms) if candidates else {}
    for name in candidates:
        others = {other: own for other, own in codes.items() if other != name}
        chance = np.prod([((np.bincount(own) / size) ** 2).sum() for own in others.values()])
        if size * (size - 1) / 2 * chance < (TWINS_NAMED if name in named else TWINS_UNNAMED):
            continue
        counts = _counts(chunk[name])
        if (
            counts is None
            or np.nanmax(counts) < 2
            or not (name in named or _vary_as_counts(counts))
        ):
            continue
        but_response = (own for other, own in others.items() if other != terms.response)
        if not _repeats(others.values(), size) and _repeats(but_response, size) >= size / 10:
            return name
    return None


def _classifiers(chunk: Chunk, terms: Terms) -> dict[str, Array]:
    """Codes of the columns that may tell rows apart: no row number, and no count as a share."""
    found = {}
    for name, cells in chunk.items():
        codes, fraction = _codes(cells), bool(cells.plain) and _counts(cells) is None
        if name in terms.modelled or not (fraction or codes.max() + 1 == len(codes)):
            found[name] = codes
    return found


def _vary_as_counts(values: Array) -> bool:
    """Widely, as measurements seldom do; and not in step with the rows, as their numbers do."""
    known = values[~np.isnan(values)]
    rising = (np.diff(known) > 0).mean() > 0.9
    return bool(len(np.unique(known)) >= 4 and known.std() > 0.3 * known.mean() and not rising)


def trials_column(chunk: Chunk, terms: Terms) -> str | None:
    """One that the response never exceeds, where its name or the odds against that are telling."""
    events = _counts(chunk[terms.response])
    if events is None or len(events) < FEWEST_ROWS or np.nanmax(events) < 2:
        return None
    found = []
    for name in _free(chunk, terms):
        trials = _counts(chunk[name])
        if trials is None or (events > trials).any() or not (events < trials).any():
            continue
        named = bool(TRIALS.fullmatch(words_in(name)))
        known = (trials > 0) & ~np.isnan(events)
        own = events[known], trials[known]
        if terms.family.takes("event") or (
            known.mean() > 0.9 and _is_binomial(*own) and (named or _is_tight(*own))
        ):
            found.append((not named, float(np.nanmean(trials)), name))
    return min(found)[2] if found else None


def _is_binomial(events: Array, trials: Array) -> bool:
    """Events vary at least by chance, and grow with the trials where those differ much."""
    chance = events.sum() / trials.sum()
    squares = ((events - chance * trials) ** 2 / trials).mean()
    grows = np.cov(events, trials)[0, 1] > 0.3 * chance * trials.var()
    return bool(
        squares > 0.4 * chance * (1 - chance) and (grows or trials.std() < 0.4 * trials.mean())
    )


def _is_tight(events: Array, trials: Array) -> bool:
    """Whether the events run from no trial to all, and would often exceed another row's."""
    excesses = np.searchsorted(np.sort(trials), events).sum() / len(trials)
    full = (events == trials) & (trials > 1)
    return bool(excesses >= EXCESSES_UNNAMED and full.mean() >= 0.02 and (events == 0).any())
