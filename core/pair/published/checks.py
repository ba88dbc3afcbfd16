"""Notes on how a published model fits the small sample's columns."""

import difflib

import numpy as np

from ...columns.design import Design
from ...columns.labels import GAP, label
from ...columns.terms import Feature
from ...notes import Note, Refusal, info, warning
from ...solvers.reweighting import alone
from ..inference.comparison import compare_slopes
from ..prepare.samples import Samples
from .information import Slopes
from .matching import NEAR, Match

OTHER_UNIT = 6  # times as large, or as small
CLEARLY = 2.5  # times, even at the near end of the small sample's interval


def category_notes(
    samples: Samples, listed: dict[Match, Feature], references: list[Match]
) -> list[Note]:
    """A listed category that the small sample lacks may be one of its others, spelled otherwise."""
    notes, own = [], samples.small.spellings()
    with_baseline = {part.column for match in references for part in match}
    for column in samples.design.levels:
        parts = {f[0][1]: m[0] for m, f in listed.items() if len(f) == 1 and f[0][0] == column}
        unlisted = [label(own[column][key]) for key in own[column].keys() - {GAP, *parts}]
        unlisted.sort()
        new = [part for key, part in parts.items() if key not in own[column]]
        for part in new:
            near = [name for name in unlisted if _is_near(str(part.level), name)]
            if near and (part.guessed or len(unlisted) > 1):
                nearest = [f"{column}[{name}]" for name in near]
                where = "the small sample"
                raise Refusal(info("unmatched", part.name, nearest=nearest, where=where))
        if new:
            tell = warning if any(part.guessed for part in new) else info
            notes.append(tell("new_categories", column, names=[part.level for part in new]))
        if parts and unlisted and column in with_baseline:
            names = [f"{column}[{name}]" for name in unlisted]
            notes += [info("paper_lacks", names=names)] if len(parts) > 1 else []
        elif parts and unlisted:
            tell = warning if len(unlisted) > 1 else info
            notes.append(tell("published_baseline", column, names=unlisted))
        elif len(parts) == len(samples.design.levels[column]) and column not in with_baseline:
            notes.append(info("unknown_baseline", column))
    return notes


def _is_near(one: str, other: str) -> bool:
    """Categories that differ in a number, as “30-39” and “40-49” do, are no misspellings."""
    one, other = sorted([one.casefold(), other.casefold()], key=len)
    if any(map(str.isdigit, one)):
        return False
    return other.startswith(one) or difflib.SequenceMatcher(None, one, other).ratio() > NEAR + 0.1


def lacking(design: Design, listed: list[Match]) -> list[Note]:
    used = {part.column for match in listed for part in match}
    names = [name for name in design.columns if name not in used]
    return [info("paper_lacks", names=names)] if names else []


def units(samples: Samples, slopes: Slopes) -> list[Note]:
    """Slopes of numeric columns that are many times the small sample's own, or a fraction of it."""
    problem, design, fits = samples.problem, samples.design, samples.problem.fits
    if fits.n < design.d + 5:
        return []
    if problem.family.reweighted:
        own = alone(problem)
        coef, covariance = own.coef, own.covariance
    else:
        to_z = fits.in_z(fits.basis)
        coef, covariance = fits.basis @ fits.small, fits.s2 * to_z @ to_z.T
    seen, notes = fits.estimable(design.to_raw, fits.in_small), []
    for feature, theirs, se in zip(slopes.features, slopes.coef, np.nan_to_num(slopes.se)):
        if any(key for _, key in feature) or feature not in design.features:
            continue
        at = design.features.index(feature) + 1
        if not seen[at] or len(np.unique(problem.x[:, at])) < 3:
            continue
        mine, reach = design.to_raw[at, at] * np.array([coef[at], 2 * covariance[at, at] ** 0.5])
        larger = abs(theirs) - 2 * se > CLEARLY * (abs(mine) + reach)
        smaller = abs(mine) - 1.5 * reach > CLEARLY * abs(theirs) > CLEARLY * 2 * se
        if (larger and abs(theirs) > OTHER_UNIT * abs(mine)) or (
            smaller and mine / theirs > OTHER_UNIT
        ):
            facts = {"theirs": float(theirs), "mine": float(mine), "reach": float(reach)}
            notes.append(warning("published_units", design.names[at], (), **facts))
    return notes


def direction(samples: Samples) -> list[Note]:
    """Slopes that run against the small sample's, taken together."""
    problem = samples.problem
    own = problem.working(alone(problem).coef) if problem.family.reweighted else problem
    return [warning("published_reversed")] if compare_slopes(own.fits).reversed else []
