"""Signs that weights or an exposure are not what they are taken for, or that rows are copies."""

import re

import numpy as np
import pandas as pd

from ..columns.names import words_in
from ..columns.terms import Terms
from ..files.cells import Chunk, rows_in
from ..notes import Note, warning

IMPUTATION = re.compile(
    r"imputation( (n|no|num|number|id))?|imp( ?(n|no|num))?|implicate|mi m|mult"
)
_LOG = re.compile(r"(log|ln)\b.*|.*\b(log|ln)|(log|ln)(time|years|days|exposure|pop)\w*")
WEIGHTS_APART = 50  # times, with no weight in between
LARGEST_LOG = 25
FEWEST_COPIED = 20  # different rows


def odd_rows(chunk: Chunk, terms: Terms) -> list[Note]:
    """`terms` are in the chunk's spelling."""
    return [*_logged_exposure(chunk, terms), *_two_scales(chunk, terms)]


def _logged_exposure(chunk: Chunk, terms: Terms) -> list[Note]:
    """By its name, or since the counts follow its exponential far better than they do it."""
    if not terms.exposure:
        return []
    y, exposure = chunk[terms.response].numbers(), chunk[terms.exposure].numbers()
    known = (exposure > 0) & (y >= 0) & np.isfinite(y + exposure)
    y, exposure = y[known], exposure[known]
    if not y.any() or exposure.max() > LARGEST_LOG:
        return []
    as_given, undone = (
        terms.family.deviance(y, own * y.sum() / own.sum()).sum()
        for own in (exposure, np.exp(exposure))
    )
    telling = len(y) >= 10 and as_given > max(3 * undone, 3 * len(y))
    named = _LOG.fullmatch(words_in(terms.exposure))
    return [warning("logged_exposure", terms.exposure)] if named or telling else []


def _two_scales(chunk: Chunk, terms: Terms) -> list[Note]:
    weights = chunk[terms.weights].numbers() if terms.weights else np.zeros(0)
    weights = np.sort(weights[np.isfinite(weights) & (weights > 0)])
    steps = weights[1:] / weights[:-1]
    light = int(steps.argmax()) + 1 if len(steps) else 0
    if not light or steps.max() < WEIGHTS_APART or light < len(weights) / 10:
        return []
    factor = float(f"{np.median(weights[light:]) / np.median(weights[:light]):.1g}")
    return [warning("two_scales", terms.weights or "", heavy=len(weights) - light, factor=factor)]


def copies(chunk: Chunk, terms: Terms, *, whole: bool) -> list[Note]:
    """Stacked imputations; or, if the chunk is the `whole` table, rows that are all repeated."""
    for name, cells in chunk.items():
        if name not in terms.reserved and IMPUTATION.fullmatch(words_in(name)):
            sizes = np.bincount(cells.distinct[0])
            sizes = sizes if whole else sizes[:-1]  # the last may be cut short
            if len(sizes) > whole and sizes.min() == sizes.max() > 1:
                return [warning("imputations", name, size=len(cells.distinct[1]))]
    if not whole or terms.cluster or rows_in(chunk) < 2 * FEWEST_COPIED:
        return []
    joint = np.zeros(rows_in(chunk), int)
    for cells in chunk.values():
        codes = (
            pd.factorize(cells.content, use_na_sentinel=False)[0]
            if cells.typed
            else cells.distinct[0]
        )
        joint = pd.factorize(joint * len(joint) + codes)[0]
        if (np.bincount(joint) == 1).any():
            return []
    sizes = np.bincount(joint)
    times = int(np.gcd.reduce(sizes))
    return (
        [warning("copied_rows", times=times)] if times > 1 and len(sizes) >= FEWEST_COPIED else []
    )
