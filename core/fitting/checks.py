"""Warnings about the data: things that a fit survives, and its reader should know."""

import numpy as np
import pandas as pd
from scipy.special import stdtr

from ..arrays import Array
from ..columns.terms import Values
from ..errors import count, listing, quote
from ..files.cells import Labels
from .samples import Samples

SENTINELS = (-99, -999, -9999, 9999, 99999, 999999)


def warnings(samples: Samples) -> list[str]:
    guesses = [note for note in samples.notes if "” is ambiguous: " in note or "” mixes " in note]
    checks = (_lost_rows, _columns, _shared_rows, _response, _categories)
    return guesses + [warning for check in checks for warning in check(samples)]


def borrowed_notes(samples: Samples) -> list[str]:
    """What one sample cannot estimate."""
    fits, design, notes = samples.problem.fits, samples.design, []
    if fits.n < design.d:
        notes.append(
            f"The small sample has fewer rows ({fits.n}) than coefficients ({design.d}), so what "
            "it cannot estimate is borrowed from the big sample."
        )
    elif not fits.in_small.all():
        blind = np.array(design.names)[~fits.estimable(design.to_raw, fits.in_small)]
        notes.append(
            f"The small sample alone cannot estimate {listing(blind)}, because a column is "
            "constant or collinear there. That part is borrowed from the big sample."
        )
    if not fits.in_big.all():
        blind = np.array(design.names)[~fits.estimable(design.to_raw, fits.in_big)]
        notes.append(f"The big sample alone cannot estimate {listing(blind)}.")
    if not fits.small_dof:
        notes.append("The small sample's noise level cannot be measured: the big one's is used.")
    return notes


def _lost_rows(samples: Samples) -> list[str]:
    kept = samples.pair.small.kept
    if kept.mean() >= 0.75:
        return []
    return [
        f"Only {kept.sum():,} of the small sample's {len(kept):,} rows could be used. The notes "
        "say why; leaving out a column with many gaps would keep more."
    ]


def _columns(samples: Samples) -> list[str]:
    small, big = samples.moments
    found = []
    for j, (feature, mine, theirs) in enumerate(zip(small.features, small.spread, big.spread)):
        name, key = feature[0]
        if len(feature) > 1 or key is not None:
            continue
        for sample, moments, sd in (("small", small, mine), ("big", big, theirs)):
            for end in (moments.low[j], moments.high[j]):
                other = big if moments is small else small
                alone = abs(end) > 3 * max(abs(other.low[j]), abs(other.high[j]))
                if end in SENTINELS and alone and abs(end - moments.mean[j]) > 2 * sd:
                    found.append(
                        f"{quote(name)} reaches {end:.0f} in the {sample} sample. If that is a "
                        "code for a missing value, empty those cells."
                    )
        if not mine or not theirs:
            continue
        factor = theirs / mine
        sizes = [np.hypot(m.mean[j], sd) for m, sd in ((small, mine), (big, theirs))]
        size = sizes[1] / sizes[0]
        # A change of units multiplies the size and the spread alike; other populations seldom do.
        far = min(factor, size) > 8 or max(factor, size) < 1 / 8
        steady = mine < 0.5 * abs(small.mean[j]) and theirs < 0.5 * abs(big.mean[j])
        alike = steady and not 0.5 < size < 2 and 1 / 1.5 < factor / size < 1.5
        apart = small.low[j] > big.high[j] or small.high[j] < big.low[j]
        if far or alike or apart:
            found.append(
                f"Check the units of {quote(name)}: it runs from {small.low[j]:.4g} to "
                f"{small.high[j]:.4g} in the small sample, and from {big.low[j]:.4g} to "
                f"{big.high[j]:.4g} in the big one."
            )
    return found


def _fingerprints(values: Values, columns: tuple[str, ...], rows: int) -> Array:
    prints = np.zeros(rows, dtype=np.uint64)
    for name in columns:
        held = values[name]
        if isinstance(held, Labels):
            hashed = pd.util.hash_array(np.array(held.keys, dtype=object))[held.codes]
        else:
            hashed = pd.util.hash_array(held + 0.0)
        prints = prints * np.uint64(1_000_003) ^ hashed
    return prints


def _shared_rows(samples: Samples) -> list[str]:
    """Coarse data repeats by chance. Rows with their responses swapped measure how often."""
    pair, n = samples.pair, len(samples.problem.y)
    columns, response = pair.terms.modelled, pair.terms.response
    parts = [part for part in pair.glimpse.suspects if len(part[response])]
    if not parts or len(columns) == 1:
        return []
    big = np.concatenate([_fingerprints(p, columns, len(p[response])) for p in parts])
    own = np.asarray(pair.small.values[response])
    order = np.argsort(
        samples.problem.x @ (samples.problem.fits.basis @ samples.problem.fits.big), kind="stable"
    )
    versions = []
    for step in (0, 1, -1, 2, -2):  # swap among rows with similar predictions
        swapped = np.empty(n)
        swapped[order] = np.roll(own[order], step)
        versions.append(_fingerprints({**pair.small.values, response: swapped}, columns, n))
    hits = pd.Series(np.concatenate(versions)).isin(big).to_numpy().reshape(-1, n).sum(axis=1)
    chance = hits[1:].mean()
    coarse = len(np.unique(versions[0])) < n or len(np.unique(own)) < n
    if hits[0] <= chance + 3 * np.sqrt(chance * (1 - chance / n)) + 2 * coarse:
        return []
    return [
        f"{count(int(hits[0]), 'row')} of the small sample's {n:,} also occur in the big sample. "
        "If they are the same cases, remove them from the big one: duplicates make borrowing look "
        "better than it is."
    ]


def _response(samples: Samples) -> list[str]:
    name, y = quote(samples.design.terms.response), samples.problem.y
    big_x, big_y = samples.big_rows
    start = f"A linear model may suit {name} badly:"
    if len(np.unique(np.append(y, big_y))) <= 2:
        return [
            f"{start} it is binary, so predictions can leave its range. Consider a logistic fit."
        ]
    lowest_anywhere = samples.moments[0].low[-1] <= samples.moments[1].low[-1]
    if lowest_anywhere and (floor := (y == y.min()).mean()) >= 0.25 and len(y) >= 20:
        return [f"{start} {floor:.0%} of the small sample sits at its lowest value."]
    fits = samples.problem.fits
    for sample, x, response, theta in (
        ("small", samples.problem.x, y, fits.small),
        ("big", big_x, big_y, fits.big),
    ):
        rows, d = x.shape
        fitted = x @ (fits.basis @ theta)
        residual = response - fitted
        if rows < d + 15 or residual.std() <= 1e-9 * response.std():
            continue
        residual = (residual - residual.mean()) / residual.std()
        if abs(skew := np.mean(residual**3)) > max(1.5, 4 * np.sqrt(6 / rows)):
            cure = "A log may help" if skew > 0 else "Look for outliers"
            return [f"{start} the {sample} sample's residuals are very skewed. {cure}."]
        if fitted.std() > 1e-9 * response.std():  # Ramsey's test, on the squared fitted values
            line = np.vander((fitted - fitted.mean()) / fitted.std(), 3)
            bend = (
                line[:, 0] - line[:, 1:] @ np.linalg.lstsq(line[:, 1:], line[:, 0], rcond=None)[0]
            )
            share = (bend @ residual) ** 2 / (rows * max(bend @ bend, 1e-9))
            t = np.sqrt(share * (rows - d - 1) / max(1 - share, 1e-12))
            if share > 0.05 and stdtr(rows - d - 1, -t) < 0.0005:
                return [f"{start} the {sample} sample's residuals curve. Try a log or a square."]
    return []


def _categories(samples: Samples) -> list[str]:
    pair = samples.pair
    return [
        f"The samples share no category of {quote(name)}. If they spell the same ones "
        "differently, make the spellings agree."
        for name, levels in pair.small.spellings().items()
        if not levels.keys() & pair.big.levels[name].keys()
    ]
