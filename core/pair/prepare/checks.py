"""Notes on the data: things that a fit survives, and its reader should know."""

import numpy as np
import pandas as pd
from scipy.special import bdtrc, pdtrc, stdtr

from ...arrays import Array
from ...columns.labels import Labels, in_order, label
from ...families import Family
from ...notes import Note, about, info, serious, warning
from ...solvers.reweighting import alone
from ...summaries.moments import Moments
from ...summaries.row_sample import fingerprints
from .samples import Samples
from .sources import of_source

SATURATED = 0.6  # coefficients for each row of the small sample
STEADY = 0.5  # a column's spread, over its mean
FEWEST_FOR_A_RANGE = 10
SWAPS = (1, -1, 2, -2, 3, -3, 4, -4)


def warnings(samples: Samples, outliers: list[Note]) -> list[Note]:
    """An outlier explains odd residuals, so those then go unsaid."""
    n, d = samples.problem.fits.n, samples.design.d
    crowded = [serious("saturated", n=n, d=d)] if d >= max(SATURATED * n, 5) else []
    if samples.problem.family.discrete:
        shape = _separation(samples)
    else:
        shape = [] if outliers else _response(samples)
    return [*on_data(samples, outliers, samples.problem.family), *crowded, *shape]


def on_data(samples: Samples, outliers: list[Note], family: Family) -> list[Note]:
    """Those that hold whatever the model. An outlier explains odd units."""
    explained = {note.column for note in outliers}
    explained |= {samples.design.terms.response} if family.discrete else set()
    units = _source_units(samples) or _units(*samples.moments)
    n, N = samples.problem.fits.n, samples.problem.fits.N
    swapped = [serious("swapped", n=n, N=N)] if n >= 2 * N else []
    return [*(n for n in units if n.column not in explained), *_shared_rows(samples), *swapped]


def borrowed(samples: Samples) -> list[Note]:
    """What one sample cannot estimate."""
    fits, design, notes = samples.problem.fits, samples.design, []

    def hidden_from(seen: Array) -> list[str]:
        return np.array(design.names)[~fits.estimable(design.to_raw, seen)].tolist()

    if fits.n < design.d:
        notes.append(info("fewer_rows", n=fits.n, d=design.d))
    elif not fits.in_small.all():
        notes.append(info("small_blind", names=hidden_from(fits.in_small)))
    if not fits.in_big.all():
        notes.append(info("big_blind", names=hidden_from(fits.in_big)))
    if not fits.small_dof:
        notes.append(info("no_noise"))
    return notes


def _separation(samples: Samples) -> list[Note]:
    problem, design = samples.problem, samples.design
    if not alone(problem).stabilised:
        return []

    def at_an_end(y: Array) -> bool:
        return bool(len(y) and problem.family.variance(np.array(y.mean())) == 0)

    cells = [
        f"{name}[{label(design.levels[name][key])}]"
        for name, held in samples.small.values.items()
        if isinstance(held, Labels) and name in design.levels
        for key in in_order(design.levels[name])
        if at_an_end(problem.y[held.among({key})])
    ]
    if at_an_end(problem.y):
        return [warning("all_events" if problem.y[0] else "no_events", design.terms.response)]
    if cells:
        return [warning("flat_categories", names=cells)]
    slopes = problem.x[:, design.intercept :]
    pulls = np.abs(alone(problem).coef[design.intercept :]) * slopes.std(axis=0)
    blamed = [f[0][0] for f, pull in zip(design.features, pulls) if pull >= pulls.max() / 2]
    return [warning("separates", names=list(dict.fromkeys(blamed)))]


def _source_units(samples: Samples) -> list[Note]:
    """One source in other units would hide among the rest.

    Each is one more chance of a false alarm, so a small factor counts only in a steadier column.
    """
    small, notes = samples.moments[0], []
    for name, part in samples.sources.items():
        if part.rows >= FEWEST_FOR_A_RANGE:
            own = part.sums.moments.filled(samples.design.fills).select(small.features)
            found = _units(small, own, STEADY * 0.6)
            notes += [of_source(note, name) for note in found]
    return notes


def _units(small: Moments, big: Moments, most: float = STEADY) -> list[Note]:
    found = []
    for j, (feature, mine, theirs) in enumerate(zip(small.features, small.spread, big.spread)):
        name, key = feature[0]
        if len(feature) > 1 or key is not None or not mine or not theirs:
            continue
        factor = theirs / mine
        size = np.hypot(big.mean[j], theirs) / np.hypot(small.mean[j], mine)
        # A change of units multiplies the size and the spread alike; other populations seldom do.
        far = min(factor, size) > 8 or max(factor, size) < 1 / 8
        steady = mine < most * abs(small.mean[j]) and theirs < most * abs(big.mean[j])
        alike = steady and not 0.5 < size < 2 and 1 / 1.5 < factor / size < 1.5
        apart = small.low[j] > big.high[j] or small.high[j] < big.low[j]
        if far or alike or apart:
            ranges = [[float(own.low[j]), float(own.high[j])] for own in (small, big)]
            found.append(warning("check_units", name, small=ranges[0], big=ranges[1]))
    return found


def _shared_rows(samples: Samples) -> list[Note]:
    """Coarse data repeats by chance. Rows with their responses swapped measure how often."""
    problem = samples.problem
    columns, response, n = samples.terms.modelled, samples.terms.response, len(problem.y)
    if samples.fingerprints is None or not len(samples.fingerprints.prints):
        return []
    if _are_copies(*samples.moments):
        return [serious("shared_rows", size=n, n=n, columns=list(columns))]
    if len(columns) == 1:
        return []
    if {"frequency", "trials"} & {*samples.small_roles, *samples.big.terms.roles}:
        return []  # two tables of counts list the same combinations by nature
    own = np.asarray(samples.small.values[response])
    order = np.argsort(problem.x @ (problem.fits.basis @ problem.fits.big), kind="stable")
    predictors, versions = fingerprints(samples.small.values, columns[1:]), []
    for step in (0, *SWAPS):  # swap among rows with similar predictions
        swapped = np.empty(n)
        swapped[order] = np.roll(own[order], step)
        versions.append(fingerprints({response: swapped}, (response,), predictors))
    prints = np.array(versions)
    found = pd.Series(prints.ravel()).isin(samples.fingerprints.prints).to_numpy().reshape(-1, n)
    changed = prints[1:] != prints[0]  # a swap between equal responses shows nothing
    hits, by_chance = ((some & changed).sum() / len(SWAPS) for some in (found[0], found[1:]))
    # That no swap matches shows only that chance is small. How small depends on the data's grain.
    size = int(found[0].sum())
    if len(samples.fingerprints.prints) > 2 * size or len(np.unique(own)) < n:
        by_chance += 1 / len(SWAPS)
    if hits < 0.5 or (by_chance and pdtrc(round(hits) - 1, by_chance) > 0.001):
        return []
    # Where the big sample's rows often equal each other, the small one's may equal them too.
    if bdtrc(size - 1, n, samples.fingerprints.twins) > 0.001:
        return []
    return [serious("shared_rows", size=size, n=n, columns=list(columns))]


def _are_copies(small: Moments, big: Moments) -> bool:
    """Of one yes or no alone, equal totals come about by chance."""
    own, theirs = (np.append(one.mean, one.spread) for one in (small, big))
    telling = len(own) > 2 or not {small.low[0], small.high[0]} <= {0, 1}
    return telling and small.rows == big.rows and np.allclose(own, theirs, rtol=1e-9, atol=0)


def _response(samples: Samples) -> list[Note]:
    design, name = samples.design, samples.design.terms.response
    y = np.asarray(samples.rows["small"][name]) - design.centre[-1]
    big = samples.rows.get("big", {})
    big_y = np.asarray(big.get(name, ())) - samples.design.centre[-1]
    big_x = samples.design.matrix(big, len(big_y)) if big else samples.problem.x[:0]
    if len(np.unique(np.append(y, big_y))) <= 2:
        return [warning("binary_response", name)]
    lowest_anywhere = samples.moments[0].low[-1] <= samples.moments[1].low[-1]
    if lowest_anywhere and (floor := float((y == y.min()).mean())) >= 0.25 and len(y) >= 20:
        return [warning("floor", name, share=floor)]
    fits = samples.problem.fits
    for sample, x, response, theta in (
        ("small", design.matrix(samples.rows["small"], len(y)), y, fits.small),
        ("big", big_x, big_y, fits.big),
    ):
        if kind := _misfit(x, response, x @ (fits.basis @ theta)):
            has_a_log = min(own.low[-1] for own in samples.moments) > 0
            if kind == "skewed_up" and (name in design.terms.logs or not has_a_log):
                kind = "skewed_down"  # whose cure is no log
            return about(sample, [warning(kind, name)])
    return []


def _misfit(x: Array, response: Array, fitted: Array) -> str | None:
    (rows, d), residual = x.shape, response - fitted
    if rows < d + 15 or residual.std() <= 1e-9 * response.std():
        return None
    residual = (residual - residual.mean()) / residual.std()
    if abs(skew := np.mean(residual**3)) > max(1.5, 4 * np.sqrt(6 / rows)):
        return "skewed_up" if skew > 0 else "skewed_down"
    if fitted.std() <= 1e-9 * response.std():
        return None
    # Ramsey's test, on the squared fitted values.
    line = np.vander((fitted - fitted.mean()) / fitted.std(), 3)
    bend = line[:, 0] - line[:, 1:] @ np.linalg.lstsq(line[:, 1:], line[:, 0], rcond=None)[0]
    share = (bend @ residual) ** 2 / (rows * max(bend @ bend, 1e-9))
    t = np.sqrt(share * (rows - d - 1) / max(1 - share, 1e-12))
    return "curved" if share > 0.05 and stdtr(rows - d - 1, -t) < 0.0005 else None
