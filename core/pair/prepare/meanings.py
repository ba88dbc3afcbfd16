"""What the small sample's rows and columns may stand for, though no option says so."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ...arrays import Array
from ...columns.events import two_values
from ...columns.names import look_up
from ...columns.reading import Reading
from ...columns.rows import Rows
from ...columns.table import Table
from ...columns.terms import Terms, log_exposure
from ...files.cells import rows_in
from ...notes import Note, Refusal, about, serious
from ...summaries.counted import trials_column
from ...summaries.partial_summary import features_in, matrix_of
from ...summaries.undeclared import LOOKED_AT, opening, undeclared

_ON_VALUES = ("check_units", "dwarfs", "sentinel", "sentinel_somewhere")
_ON_CODES = ("recoded", "recoded_pair", "stray_codes")


def check_two_answers(small: Table, own: Terms) -> None:
    """A yes/no response with more values may count the events among so many trials."""
    values = two_values([small.tallies[own.response]])
    if (values is None or len(values) > 2) and (column := trials_column(opening(small.cells), own)):
        facts = {"argument": "trials", "response": own.response, "where": small.name}
        raise Refusal(replace(serious("needs_trials", column), facts=facts))


def undeclared_in_small(small: Table, own: Terms, terms: Terms, rows: Rows) -> list[Note]:
    """`own` are the asked terms in the small sample's spelling, and `terms` those of the rows."""
    spelled = {name: look_up(name, small.cells, small.name) or name for name in terms.modelled[1:]}
    categorical = [spelled[name] for name in rows.spellings()]
    chunk = opening(small.cells)
    found = undeclared(
        chunk,
        replace(own, predictors=tuple(spelled.values())),
        [name for name in chunk if name not in categorical],
        lambda: _residuals(terms, rows[rows.places < LOOKED_AT], rows_in(chunk)),
    )
    return about("small", found)


def _residuals(terms: Terms, rows: Rows, size: int) -> Array:
    """For each row of the table, from least squares whatever the family: a rough fit will do."""
    matrix = matrix_of(rows, features_in(terms, rows))
    found = np.full(size, np.nan)
    if len(matrix) <= matrix.shape[1] + 2:
        return found
    matrix[:, -1] /= np.exp(log_exposure(terms, rows.values))
    cases = np.ones(len(rows)) if rows.counts is None else rows.counts
    matrix -= np.average(matrix, axis=0, weights=cases)
    matrix /= np.where(matrix.any(axis=0), np.linalg.norm(matrix, axis=0), 1)
    weighted = matrix * np.sqrt(cases)[:, None]
    coef = np.linalg.lstsq(weighted[:, :-1], weighted[:, -1], rcond=1e-8)[0]
    places, at = np.unique(rows.places, return_inverse=True)
    residuals = matrix[:, -1] - matrix[:, :-1] @ coef
    found[places] = np.bincount(at, cases * residuals) / np.bincount(at, cases)
    return found


def said_once(notes: list[Note], readings: Mapping[str, Reading]) -> list[Note]:
    """Where two notes have one cause, the one that names it stays. Dates are told of as dates."""
    explained = {note.column for note in notes if note.kind in _ON_CODES}
    big_is_counted = any(
        n.sample == "big" and n.facts.get("argument") == "frequency" for n in notes
    )
    kept: list[Note] = []
    for note in notes:
        if note.kind.startswith("undeclared_"):
            told = any(other.kind == note.kind for other in kept)
        elif note.kind in _ON_VALUES and readings[note.column].dates:
            kept.append(replace(note, kind="other_period" if "big" in note.facts else "odd_date"))
            continue
        elif note.kind in _ON_VALUES:
            told = note.column in explained and note.kind != "dwarfs"
        else:
            told = note.kind == "swapped" and big_is_counted
        if not told:
            kept.append(note)
    return kept
