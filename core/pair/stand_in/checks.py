"""Whether the checked rows look like a random draw, and whether one of them looks mistyped."""

import numpy as np
from scipy.special import bdtr, bdtrc, kolmogorov, stdtr

from ...arrays import Array
from ...columns.table import Table, file_rows
from ...notes import Note, serious, warning
from ..prepare.samples import Samples
from .labels import Scores

FALSE_ALARM = 0.01  # over all the columns together
UNCOVERED = 0.25  # of the other rows, with a stand-in beyond every checked row's


def _chance_of_gap(samples: Samples, at: int) -> float:
    """Of so wide a gap between the means of one feature, were both samples drawn alike."""
    small, big = samples.moments
    both = small + big
    low, span = both.low[at], both.high[at] - both.low[at]
    if not span:
        return 1.0
    share = (both.mean[at] - low) / span
    if abs(both.spread[at] ** 2 / span**2 - share * (1 - share)) < 1e-9:  # it has two values
        ones = round(small.rows * (small.mean[at] - low) / span)
        return 2 * min(bdtr(ones, small.rows, share), bdtrc(ones - 1, small.rows, share))
    spread = max(both.spread[at], small.spread[at]) * np.sqrt(1 / small.rows + 1 / big.rows)
    return 2 * stdtr(small.rows - 1, -abs(small.mean[at] - big.mean[at]) / spread)


def _chance_of_shapes(own: Array, others: Array) -> float:
    """Kolmogorov and Smirnov's. It sees that only the middling cases were checked."""
    if not len(others):
        return 1.0
    every = np.append(own, others)
    mine, theirs = (
        np.searchsorted(np.sort(one), every, "right") / len(one) for one in (own, others)
    )
    return kolmogorov(np.abs(mine - theirs).max() / np.sqrt(1 / len(own) + 1 / len(others)))


def unlike(samples: Samples, scores: Scores | None) -> list[Note]:
    stand_in, features = samples.design.terms.response, samples.moments[0].features
    own = np.asarray(samples.small.values[stand_in])
    others = np.asarray(samples.rows.get("big", {}).get(stand_in, ()))
    chances = [(f[0][0], _chance_of_gap(samples, at)) for at, f in enumerate(features)][::-1]
    chances.append((stand_in, _chance_of_shapes(own, others)))
    names = list(dict.fromkeys(name for name, p in chances if p < FALSE_ALARM / len(chances)))
    beyond = np.mean((others < own.min()) | (others > own.max())) if len(others) else 0.0
    if scores and scores.unchecked:
        beyond = scores.unchecked.total() / samples.moments[1].rows
    if stand_in in names and (beyond > UNCOVERED or not np.ptp(own)):
        return [serious("never_checked", stand_in)]
    notes = [warning("not_random", stand_in, names=names)] if names else []
    if scores and scores.unchecked:
        labels = [scores.texts[key] for key in scores.unchecked]
        make = serious if beyond > UNCOVERED else warning
        notes.append(make("unchecked_labels", stand_in, labels=labels, share=float(beyond)))
    return notes


def mistyped(checked: Table, response: str, y: Array, f: Array, places: Array) -> list[Note]:
    """A response far outside the others, where its stand-in is not."""

    def far(values: Array, widths: float) -> Array:
        low, high = np.quantile(values, [0.2, 0.8])
        reach = widths * (high - low) or np.inf
        return (values < low - reach) | (values > high + reach)

    odd = np.flatnonzero(far(y, 8) & ~far(f, 1))
    if len(y) < 10 or not len(odd):
        return []
    rows = file_rows(checked.source, places[odd[:5]] + 1)
    return [warning("odd_check", response, rows, value=float(y[odd[0]]))]
