"""Whether the checked rows look like a random draw, and whether one of them looks mistyped."""

import numpy as np
from scipy.special import bdtr, bdtrc, kolmogorov, stdtr

from ...arrays import Array
from ...columns.table import Table, file_rows
from ...notes import Note, serious, warning
from ..prepare.samples import Samples
from .chosen import FEW_VALUES, Strata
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


def _only_marks(samples: Samples, at: int) -> bool:
    """Whether a column has one value in the checked rows, and another in all the rest."""
    return all(one.low[at] == one.high[at] for one in samples.moments)


def markers(samples: Samples) -> set[str]:
    """The predictors that only say which rows were checked."""
    columns = [feature[0][0] for feature in samples.moments[0].features[:-1]]
    return set(columns) - {name for at, name in enumerate(columns) if not _only_marks(samples, at)}


def unlike(samples: Samples, scores: Scores | None) -> list[Note]:
    stand_in, features = samples.design.terms.response, samples.moments[0].features
    own = np.asarray(samples.small.values[stand_in])
    others = np.asarray(samples.rows.get("big", {}).get(stand_in, ()))
    idle = markers(samples)
    tested = [at for at, feature in enumerate(features) if feature[0][0] not in idle]
    chances = [(features[at][0][0], _chance_of_gap(samples, at)) for at in tested[::-1]]
    chances.append((stand_in, _chance_of_shapes(own, others)))
    names = list(dict.fromkeys(name for name, p in chances if p < FALSE_ALARM / len(chances)))

    beyond = np.mean((others < own.min()) | (others > own.max())) if len(others) else 0.0
    labels, share = _unchecked(samples, scores, own, others)
    beyond = share if scores and labels else beyond
    if stand_in in names and (beyond > UNCOVERED or not np.ptp(own)):
        return [serious("never_checked", stand_in)]
    notes = [warning("not_random", stand_in, names=names)] if names else []
    if labels:
        make = serious if scores and share > UNCOVERED else warning
        notes.append(make("unchecked_labels", stand_in, labels=labels, share=share))
    return notes


def _unchecked(
    samples: Samples, scores: Scores | None, own: Array, others: Array
) -> tuple[list[str], float]:
    """The labels or few values that no checked row has, and their share of the other rows."""
    if scores:
        labels = [scores.texts[key] for key in scores.unchecked]
        return labels, scores.unchecked.total() / samples.moments[1].rows
    lacked = others[~np.isin(others, own)]
    if len(np.unique(others)) > FEW_VALUES or not len(lacked):
        return [], 0.0
    return [f"{value:g}" for value in np.unique(lacked)], len(lacked) / len(others)


def uncovered(samples: Samples, scores: Scores | None, strata: Strata) -> list[Note]:
    """Of rows that were chosen by the stand-in's value."""
    if not (share := strata.left_out):
        return []
    stand_in = samples.design.terms.response
    own, others = (np.asarray(samples.rows[sample][stand_in]) for sample in ("small", "big"))
    labels = _unchecked(samples, scores, own, others)[0]
    labels = labels or [f"values outside {own.min():g} to {own.max():g}"]
    make = serious if share > UNCOVERED else warning
    return [make("uncovered", stand_in, labels=labels, share=share)]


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
