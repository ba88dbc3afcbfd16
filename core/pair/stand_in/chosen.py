"""The overall figure when the checked rows are no random draw."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.special import ndtri, stdtrit

from ...arrays import Array
from ...columns.rows import Rows
from ...columns.terms import Terms
from ...errors import InputError, quote
from ...summaries.contents import Contents
from ...summaries.moments import Moments
from ..prepare.samples import Samples

AT_RANDOM, BY_STAND_IN, BY_TRUTH = WAYS = ("at_random", "by_stand_in", "by_truth")
FEW_VALUES = 12  # of a stand-in, each of which is then a stratum
ROWS_A_BAND, MOST_BANDS = 8, 20
Z = float(ndtri(0.975))


@dataclass(frozen=True)
class Strata:
    """The stand-in's values or bands. Stratum j starts at `starts[j]`."""

    starts: Array
    of_checked: Array  # each checked row's stratum
    sizes: Array  # of all rows

    @property
    def covered(self) -> Array:
        return np.bincount(self.of_checked, minlength=len(self.starts)) > 0

    @property
    def left_out(self) -> float:
        """The share of all rows that lie where none was checked."""
        return float(self.sizes[~self.covered].sum() / self.sizes.sum())


def _counts(starts: Array, terms: Terms, rows: Rows) -> Array:
    places = np.searchsorted(starts, np.asarray(rows.values[terms.response]), "right") - 1
    return np.bincount(places, minlength=len(starts))


def strata_of(samples: Samples) -> Strata:
    name, (others,) = samples.terms.response, samples.parts
    if isinstance(others, Contents):
        raise InputError("A summary cannot count the stand-in's values. Give the rows themselves.")
    own, some = (np.asarray(samples.rows[sample][name]) for sample in ("small", "big"))
    values = np.unique(own)
    has_few = len(np.union1d(values, some)) <= FEW_VALUES
    if has_few:  # each value, and then all that lies between it and the next
        inner = np.column_stack([values, np.nextafter(values, np.inf)]).ravel()
    else:
        bands = int(np.clip(len(own) // ROWS_A_BAND, 1, MOST_BANDS))
        lows = np.quantile(own, np.arange(bands) / bands, method="lower")
        inner = np.append(np.unique(lows), np.nextafter(values[-1], np.inf))
    starts = np.append(-np.inf, inner)
    of_checked = np.searchsorted(starts, own, "right") - 1
    sizes = others.revisit(partial(_counts, starts)) + np.bincount(of_checked, None, len(starts))
    for end, next_to in () if has_few else ((0, 1), (-1, -2)):
        if sizes[end] <= sizes[next_to]:  # a few rows lie past the last checked one by chance
            sizes[next_to], sizes[end] = sizes[next_to] + sizes[end], 0
    return Strata(starts, of_checked, sizes)


def by_stand_in(strata: Strata, y: Array, yes_no: bool) -> tuple[float, float, float]:
    """The checked mean in each stratum, weighted by its share of the rows that are covered."""
    at = np.unique(strata.of_checked, return_inverse=True)[1]
    sizes, n = strata.sizes[strata.covered], np.bincount(at)
    shares, means = sizes / sizes.sum(), np.bincount(at, y) / n
    squares = np.bincount(at, (y - means[at]) ** 2)
    # One made-up row in each stratum varies as all do, lest rows that agree claim certainty.
    noise = (squares + (0.25 if yes_no else y.var())) / n
    estimate, parts = float(shares @ means), shares**2 * noise / n
    variance = parts.sum() + shares @ (means - estimate) ** 2 / sizes.sum()
    dof = variance**2 / (parts**2 / n).sum()  # Satterthwaite's
    margin = float(stdtrit(dof, 0.975) * np.sqrt(variance))
    return estimate, estimate - margin, estimate + margin


def by_truth(y: Array, f: Array, others: Moments, name: str) -> tuple[float, float, float]:
    """Rogan and Gladen's (q − f)/(h − f), with Fieller's interval.

    q is the stand-in's mean in the other rows; h and f are its means among the true yes and no.
    """
    if not np.ptp(y):
        raise InputError("Rows chosen by the true answer need both answers. Check some of each.")
    ends = [min(f.min(), others.low[-1]), max(f.max(), others.high[-1])]

    def mean_and_variance(values: Array) -> tuple[float, float]:
        padded = np.append(values, ends)  # with one made-up row of each kind
        return values.mean(), padded.var() / len(padded)

    (hit, of_hit), (miss, of_miss) = (mean_and_variance(f[y == answer]) for answer in (1, 0))
    q, of_q = others.mean[-1], others.spread[-1] ** 2 / others.rows
    rates = np.linspace(0, 1, 10_001)
    variances = of_q + rates**2 * of_hit + (1 - rates) ** 2 * of_miss
    allowed = rates[(q - rates * hit - (1 - rates) * miss) ** 2 <= Z**2 * variances]
    if hit == miss or not len(allowed):
        raise InputError(
            f"No rate of true answers would make {quote(name)} run as it does in the other rows, "
            "or every rate would. It errs differently there, or says nothing: check rows at random."
        )
    return float(np.clip((q - miss) / (hit - miss), 0, 1)), allowed[0], allowed[-1]
