"""Values in either sample that stand apart from both, and a row that dominates the fit."""

import itertools

import numpy as np

from ...columns.labels import Labels
from ...notes import Note, about, warning
from ...summaries.extremes import Extremes
from ...summaries.suspects import as_written, confirmed, set_apart
from .samples import Samples


def outliers(samples: Samples) -> list[Note]:
    pair, notes = samples.pair, []
    terms, big = pair.terms, samples.moments[1]
    for name in terms.modelled:
        held, feature = pair.small.values[name], ((name, None),)
        if isinstance(held, Labels) or feature not in big.features:
            continue
        known = Extremes(dict.fromkeys(big.range_of(name).tolist(), (1, 0)))
        ends = {
            "small": Extremes.of(held, pair.small.kept),
            "big": pair.big.sums.extremes.get(name, known),
        }
        if not all(own.found for own in ends.values()):
            continue
        logged = name in terms.logs
        splits = {
            "small": set_apart(ends["small"], len(held), logged),
            "big": set_apart(ends["big"], big.rows, logged),
        }
        for sample, other in itertools.permutations(splits):
            found = confirmed(name, ends[sample], splits[sample], splits[other], logged)
            notes += about(sample, found)
    named = {(note.sample, row) for note in notes for row in note.rows}
    return notes + [note for note in _dominating(samples) if ("small", *note.rows) not in named]


def _dominating(samples: Samples) -> list[Note]:
    """One row of the small sample with more squared error than all the others together."""
    problem, terms = samples.problem, samples.design.terms
    fits = problem.fits
    if fits.n < 10 or not fits.big_dof or terms.family.discrete:
        return []
    residuals = problem.y - problem.x @ (fits.basis @ fits.big)
    squares = (residuals - np.median(residuals)) ** 2
    worst = int(squares.argmax())
    others = squares.sum() - squares[worst]
    if squares[worst] <= max(others, 64 * others / fits.n, 36 * fits.b2, 1e-12 * problem.y.var()):
        return []
    value = as_written(problem.y[worst] + samples.design.centre[-1], terms.response in terms.logs)
    row = samples.small_rows[worst] + 1
    return about("small", [warning("dominates", terms.response, [row], value=float(value))])
