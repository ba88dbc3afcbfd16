"""From the small sample and a published model to checked samples, like any others."""

from dataclasses import replace

import numpy as np

from ...columns.schema import resolve
from ...columns.table import Table
from ...columns.terms import Terms
from ...errors import InputError
from ...notes import Refusal, gravest_first, info
from ..prepare.align import align
from ..prepare.samples import Samples, in_working_units
from ..prepare.steps import checked
from . import checks
from .information import Slopes, in_design, rebuilt
from .lines import lines_of
from .model import Published, notes_of, settled
from .outline import outline
from .rivals import Stated
from .translate import translated

ASSUMED_SIZE = 10  # times the small sample's, if none is published
HOPELESS = 100  # a spread of predictions, on the link's scale, from which no fit settles
_ON_ROWS = ("swapped", "big_blind", "only_in_big")  # notes that would speak of the outline


def prepare_published(small: object, published: Published, asked: Terms) -> Samples:
    if not asked.intercept:
        raise InputError("With a published model the fit needs its intercept. Keep it.")
    table, published = Table.of(small, "the small sample"), settled(published, asked.family)
    asked = resolve(asked, table.cells, table.name, roles_optional=False)
    published = translated(published, table.without(asked.missing), asked)
    lines = lines_of(published, table.without(asked.missing), asked)
    matches = [*lines.slopes.values(), *lines.references]
    contents, features = outline(table, lines.terms, matches)
    samples = in_working_units(align(table, contents, lines.terms, None))
    design, problem = samples.design, samples.problem

    slopes = Slopes(
        features[: len(lines.slopes)],
        np.array([published.coef[term] for term in lines.slopes]),
        np.array([published.se.get(term, np.nan) for term in lines.slopes]),
    )
    coef = in_design(slopes.features, design) @ slopes.coef
    coef[0] += (lines.level or 0) - design.centre[-1]
    stated = Stated(coef, lines.level is not None)
    N = published.N or ASSUMED_SIZE * round(problem.cases.sum())
    big = rebuilt(problem, design, slopes, coef, stated.level_known, N)
    samples = checked(replace(samples, problem=replace(problem, big=big), stated=stated), table)

    units = checks.units(samples, slopes)
    if units and problem.family.reweighted and problem.linked(coef).std() > HOPELESS:
        raise Refusal(units[0])
    notes = [
        info("published", basis="its standard errors and " if any(published.se.values()) else ""),
        *([] if published.N else [info("assumed_size", N=N)]),
        *notes_of(published),
        *lines.notes,
        *checks.category_notes(samples, dict(zip(matches, features)), lines.references),
        *checks.lacking(design, [*lines.slopes.values(), *lines.rounded]),
        *units,
        *checks.direction(samples),
        *(note for note in samples.notes if note.sample != "big" and note.kind not in _ON_ROWS),
    ]
    mine, theirs = samples.moments
    unseen = replace(theirs, low=theirs.low * np.nan, high=theirs.high * np.nan)
    return replace(samples, moments=(mine, unseen), notes=gravest_first(notes))
