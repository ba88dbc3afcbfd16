"""From the tables to the checked rows beside the rest, and the answer to each question."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from ...arrays import Array
from ...caching import Caching, cached
from ...columns.events import as_events, two_values
from ...columns.guessing import as_numbers
from ...columns.names import NO, look_up, require
from ...columns.rows import check_enough, usable_rows
from ...columns.schema import check_number
from ...columns.table import Table, in_file_rows
from ...columns.terms import Terms
from ...drawing.origin import Origin
from ...errors import InputError, quote
from ...families import LINEAR, family_taking
from ...files.source import Source, as_source
from ...notes import Note, Remarks, Voice, about, gravest_first, info
from ...summaries.contents import Contents
from ...summaries.passes import Progress
from ...summaries.summary import open_big
from ..facts import FEWEST_EVENTS, Naming
from ..finding.contrasts import contrast_of, place_of_effect, slope_of, step_of
from ..finding.found import ENDS, FITS, Found, Unit
from ..inference.intervals import LEVEL
from ..prepare.samples import Samples, in_working_units
from ..prepare.steps import prepare_rows
from . import checks
from .correction import Corrected, Unchecked, corrected, pulls_of, unchecked_fit
from .labels import Scores, scores_for
from .split import Rest, checked_rows, shared_rows, some_rows

_OTHERWISE_SAID = ("shared_rows", "swapped", "check_units", "one_shared_column", "recoded_pair")


@dataclass(frozen=True)
class StandInEstimate:
    found: Found  # its "big" is what the stand-in alone would have said
    fit: Corrected
    alone: Corrected

    @property
    def rows(self) -> float:
        """So many checked rows alone would be as precise."""
        ratio = self.alone.variance / self.fit.variance if self.fit.variance else 1.0
        return min(self.fit.n * ratio, float(self.fit.n + self.fit.N))


@dataclass(frozen=True, eq=False)
class StandInModel(Caching):
    naming: Naming  # of the response
    answers: tuple[str, ...]  # of a yes/no response: its two values, the event last
    samples: Samples  # in which the stand-in has the response's place
    y: Array
    scores: Scores | None
    notes: list[Note]
    origin: Origin
    arguments: dict[str, Any]
    voice: Voice = "python"

    @property
    def stand_in(self) -> str:
        return self.samples.design.terms.response

    @property
    def f(self) -> Array:
        return np.asarray(self.samples.small.values[self.stand_in])

    @property
    def N(self) -> int:
        return self.samples.problem.big.rows

    @property
    def remarks(self) -> Remarks:
        return Remarks(self.notes, self.voice)

    @property
    def code(self) -> str:
        return self.origin.call("fit_stand_in", ["small", "big"], self.arguments)

    @cached
    def same_scale(self) -> bool:
        """Whether the stand-in could have been taken for the response itself."""
        y, f, others = self.y, self.f, self.samples.moments[1]
        if np.cov(y, f)[0, 1] < 0 or (self.scores and len(self.scores.of_label) > 2):
            return False
        if self.naming.is_chance:
            return bool(0 <= others.low[-1] <= others.high[-1] <= 1)
        alike = y.std() / 3 < f.std() < 3 * y.std() and f.min() < y.max() and y.min() < f.max()
        return bool(alike and not self.scores)

    def answer(self, term: str | None = None) -> StandInEstimate:
        samples, design, yes_no = self.samples, self.samples.design, self.naming.is_chance
        name, contrast, columns, slope = None, None, [0], np.ones(1)
        unit: Unit = "chance" if yes_no else "level"
        if term is not None:
            place = place_of_effect(design, term)
            name, contrast = design.names[place], contrast_of(samples, place)
            columns, slope = list(range(design.d)), slope_of(samples, place, contrast)
            unit = "coefficient" if contrast is None else "points" if yes_no else "difference"
        level = design.centre[-1] * slope[0]  # the working stand-in is centred
        x, other = samples.problem.x[:, columns], self._unchecked(columns, slope)
        pulls = self._pulls(x, slope, name)
        both = x, self.y, samples.problem.y, pulls
        fit, alone = (corrected(*both, one, yes_no, self._learned) for one in (other, None))
        rows = [self._ends(own, overall=term is None) for own in (fit, alone)] + [[np.nan] * 3]
        if other and self.same_scale:
            margin = stdtrit(other.rows - len(columns), 0.975) * np.sqrt(other.variance)
            rows[-1] = [other.estimate + level + side * margin for side in (0, -1, 1)]
        table = pd.DataFrame(rows, FITS, ENDS) * (step_of(contrast) if contrast else 1)
        table = table.clip(0, 1) if unit == "chance" else table
        estimate, low, high = table.iloc[0] if term is None else rows[0]
        return StandInEstimate(Found(estimate, low, high, table, unit, name, contrast), fit, alone)

    @property
    def _learned(self) -> int:
        scores = self.scores
        return max(len(scores.of_label) - len(scores.unchecked) - 2, 0) if scores else 0

    def _unchecked(self, columns: list[int], slope: Array) -> Unchecked | None:
        design, rows = self.samples.design, self.samples.rows.get("big")
        some = np.empty((0, design.d + 1))
        if rows:
            f = np.asarray(rows[self.stand_in]) - design.centre[-1]
            some = np.column_stack([design.matrix(rows, len(f)), f])
        used, factor = [*columns, -1], self.samples.problem.big.factor
        return unchecked_fit(
            factor[:, used], self.N, some[:, used] if slope[1:].any() else some[:0, used], slope
        )

    def _pulls(self, x: Array, slope: Array, term: str | None) -> Array:
        if len(x) < np.linalg.matrix_rank(x) + 2 + self._learned:
            raise InputError(
                f"{len(x)} checked rows are too few for {x.shape[1]} coefficients and a stand-in. "
                "Check more rows, or take some predictors off."
            )
        pulls = pulls_of(x, slope)
        if pulls is None:
            raise InputError(
                f"The checked rows cannot estimate {quote(term)}: none of them has it, or its "
                "baseline, or other predictors fix it. Check some such rows, or choose another."
            )
        return pulls

    def _ends(self, fit: Corrected, overall: bool) -> list[float]:
        low, high = fit.estimate - fit.margin, fit.estimate + fit.margin
        if overall and self.few_events:  # then t's interval is too short on one side
            rate = float(np.clip(fit.estimate, 0, 1))
            exact = self.naming.family.plain_interval(
                rate, fit.variance, fit.n + fit.N if 0 < rate < 1 else fit.n, fit.dof, LEVEL
            )
            low, high = min(low, exact[0]), max(high, exact[1])
        return [fit.estimate, float(low), float(high)]

    @property
    def few_events(self) -> bool:
        return self.naming.is_chance and min(self.y.sum(), (1 - self.y).sum()) < FEWEST_EVENTS


def prepare_stand_in(
    small: object, big: object, terms: Terms, stand_in: str, guess: bool, progress: Progress | None
) -> StandInModel:
    """`terms` are the response's. With `guess`, its values decide whether it is a yes or no."""
    source = as_source(small, "the small sample" if big is not None else "the table")
    checked, places, size = checked_rows(source, terms.response, terms.missing)
    response, column = (require(n, checked.cells, checked.name) for n in (terms.response, stand_in))
    if len({response, column, *(terms.predictors or ())}) < 2 + len(terms.predictors or ()):
        raise InputError("The response, its stand-in and each predictor must be different columns.")
    rest = source if big is None else open_big(big)
    notes: list[Note] = []
    if isinstance(rest, Source) and _is_same(rest, source):
        rest = Rest.of(source, places)
    else:
        notes += [info("left_unchecked", response, size=size - len(places))] * (len(places) < size)
        if isinstance(rest, Source):
            shared, said = shared_rows(checked, rest, response, terms.missing)
            rest, notes = Rest.of(rest, shared), notes + said
    if isinstance(rest, Contents) and (roles := rest.terms.roles):
        raise InputError(f"A stand-in takes no {min(roles)}. Summarize the data again without.")

    y, terms, answers, said = _response(checked, replace(terms, response=response), guess)
    readable = np.flatnonzero(np.isfinite(y))
    checked, y, scores = some_rows(checked, readable), y[readable], None
    if isinstance(rest, Rest):
        scores = scores_for(checked.cells[column], column, rest, terms.missing, y, answers)
        rest = replace(rest, scores=scores)
    cells = {name: own for name, own in checked.cells.items() if name != response}
    cells = scores.put_in(cells) if scores else cells
    theirs = replace(terms, response=column, family=LINEAR, event=None, stands_in=True)
    theirs = replace(
        theirs, missing=tuple(own for own in terms.missing if not _names(own[0], response))
    )
    pair = prepare_rows(replace(checked, cells=cells), rest, theirs, progress, None)
    samples = in_working_units(replace(pair, terms=replace(pair.terms, family=LINEAR)))
    y, f = y[pair.small.places], np.asarray(pair.small.values[pair.terms.response])
    notes += [*said, *checks.unlike(samples, scores), *_own(pair.notes), *samples.design_notes]
    notes += checks.mistyped(checked, response, y, f, pair.small.places)
    samples = replace(samples, fingerprints=None, parts=())
    arguments = {"response": response, "stand_in": column} | terms.arguments()
    arguments["family"], naming = terms.family.name, Naming(terms, answers[1:])
    origin = (
        Origin.of(small=small, big=big)
        if big is not None
        else Origin.of(small=small).given(big=None)
    )
    return StandInModel(
        naming, answers, samples, y, scores, gravest_first(notes), origin, arguments
    )


def _names(column: str, response: str) -> bool:
    return bool(column and look_up(column, [response], ""))


def _is_same(one: Source, other: Source) -> bool:
    if isinstance(one.content, pd.DataFrame) or isinstance(other.content, pd.DataFrame):
        return one.content is other.content
    return (one.content, one.sheet) == (other.content, other.sheet)


class _Response(NamedTuple):
    y: Array  # of each checked row, with NaN where it cannot be read
    terms: Terms  # with the family settled
    answers: tuple[str, ...]
    notes: list[Note]


def _response(checked: Table, terms: Terms, guess: bool) -> _Response:
    name, cells = terms.response, checked.cells[terms.response]
    tally = checked.tallies[name]
    values = two_values([tally]) or []
    none_has_it = len(values) == 1 and values[0] in NO and terms.event is None
    if guess and (len(values) == 2 or none_has_it or not tally.mostly_numbers):
        terms = replace(terms, family=family_taking("event"))
    if terms.family.takes("event") and none_has_it:
        event = ("0", "1") if tally.mostly_numbers else ("no", "yes")
        return _Response(np.zeros(len(cells)), terms, event, [])
    if terms.family.takes("event"):
        reading = as_events(name, [tally], terms.event, checked.name)
    else:
        check_number(name, tally, checked.name, "The response")
        reading = as_numbers(name, tally, checked.habits)
    y = reading.numbers(cells)
    rows = usable_rows(
        {name: cells}, {name: y}, Terms(name, ()), checked.name, len(y), strict=False
    )
    check_enough(len(rows), checked.name, rows.dropped)
    if not reading.event and not np.ptp(y[rows.kept]):
        raise InputError(f"{quote(name)} is the same in every checked row. Check more rows.")
    notes = in_file_rows(checked.source, [*reading.notes, *rows.dropped.notes(terms)])
    return _Response(np.where(rows.kept, y, np.nan), terms, reading.event, about("small", notes))


def _own(notes: Iterable[Note]) -> list[Note]:
    """What a row stands for cannot be declared here, so the cure is another."""
    kept = [note for note in notes if note.kind not in _OTHERWISE_SAID]
    return [replace(n, kind="not_plain_rows") if "argument" in n.facts else n for n in kept]
