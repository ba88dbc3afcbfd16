"""Values in either sample that stand apart from both, and a row that dominates the fit."""

import itertools

import numpy as np

from ...columns.labels import Labels
from ...notes import Note, about, warning
from ...solvers.folds import Fold
from ...summaries.extremes import Extremes
from ...summaries.suspects import as_written, confirmed, set_apart
from .samples import Samples

STEERS = 0.2  # of the mean count


def outliers(samples: Samples) -> list[Note]:
    terms, big, notes = samples.terms, samples.moments[1], []
    for name in terms.modelled:
        held, feature = samples.small.values[name], ((name, None),)
        if isinstance(held, Labels) or feature not in big.features:
            continue
        known = Extremes(dict.fromkeys(big.range_of(name).tolist(), (1, 0)))
        ends = {
            "small": Extremes.in_rows(samples.small, name),
            "big": samples.big.sums.extremes.get(name, known),
        }
        if not all(own.found for own in ends.values()):
            continue
        logged = name in terms.logs
        splits = {
            "small": set_apart(ends["small"], samples.small.cases, logged),
            "big": set_apart(ends["big"], big.rows, logged),
        }
        for sample, other in itertools.permutations(splits):
            found = confirmed(name, ends[sample], splits[sample], splits[other], logged)
            notes += about(sample, found)
    named = {(note.sample, row) for note in notes for row in note.rows}
    heavy = _steering(samples) if terms.family.discrete else _dominating(samples)
    return notes + [note for note in heavy if ("small", *note.rows) not in named]


def _dominating(samples: Samples) -> list[Note]:
    """One row of the small sample with more squared error than all the others together."""
    problem, terms = samples.problem, samples.design.terms
    fits = problem.fits
    if fits.n < 10 or not fits.big_dof:
        return []
    residuals = problem.y - problem.x @ (fits.basis @ fits.big)
    middle = np.quantile(residuals, 0.5, weights=fits.counts, method="inverted_cdf")
    squares = (residuals - middle) ** 2
    worst = int(squares.argmax())
    others = fits.counts @ squares - squares[worst]
    if squares[worst] <= max(others, 64 * others / fits.n, 36 * fits.b2, 1e-12 * problem.y.var()):
        return []
    value = as_written(problem.y[worst] + samples.design.centre[-1], terms.response in terms.logs)
    row = samples.small.places[worst] + 1
    return about("small", [warning("dominates", terms.response, [row], value=float(value))])


def _steering(samples: Samples) -> list[Note]:
    """One count that is further off than all the others together, and that raises their mean."""
    problem, family = samples.problem, samples.problem.family
    if problem.fits.n < 10 or not family.estimates_dispersion:
        return []
    expected = family.mean(problem.linked(problem.start))
    squares = (problem.y - expected) ** 2 / family.variance(expected)
    worst = int(squares.argmax())
    others = problem.without(Fold(np.array([worst]), 1 / problem.cases[[worst]]))
    mean = np.average(problem.y, weights=problem.row_weights)
    fall = 1 - np.average(others.y, weights=others.row_weights) / mean if mean else 0
    if fall < STEERS or 2 * squares[worst] <= problem.cases @ squares or problem.y[worst] < 5:
        return []
    facts = {"value": float(problem.y[worst]), "fall": float(fall)}
    row = samples.small.places[worst] + 1
    return about("small", [warning("steers", samples.design.terms.response, [row], **facts)])
