"""The checked rows beside the rest, and the answer to each question."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from ...arrays import Array
from ...caching import Caching, cached
from ...columns.codebook import Codebook
from ...columns.table import Table
from ...columns.terms import Terms
from ...drawing.origin import Origin
from ...errors import InputError, quote
from ...notes import Note, Remarks, Voice
from ..facts import FEWEST_EVENTS, Naming
from ..finding.contrasts import contrast_of, place_of_effect, slope_of, step_of
from ..finding.found import ENDS, FITS, Found, Unit
from ..inference.intervals import LEVEL
from ..prepare.samples import Samples
from .chosen import AT_RANDOM, Strata, by_stand_in, by_truth
from .correction import Corrected, Unchecked, corrected, pulls_of, unchecked_fit, unseen_errors
from .labels import Scores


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
    terms: Terms  # the response's
    table: Table  # the checked rows, as written
    answers: tuple[str, ...]  # of a yes/no response: its two values, the event last
    samples: Samples  # in which the stand-in has the response's place
    y: Array
    scores: Scores | None
    notes: list[Note]
    origin: Origin
    arguments: dict[str, Any]
    checked: str  # how the checked rows were chosen
    strata: Strata | None  # if by the stand-in's value
    voice: Voice = "python"
    book: Codebook = field(default_factory=Codebook)

    @property
    def naming(self) -> Naming:
        return Naming(self.terms, self.answers[1:], book=self.book)

    @property
    def speaks_alone(self) -> bool:
        """Whether the stand-in by itself gives an answer."""
        return self.same_scale and not any(note.kind == "blank_stand_in" for note in self.notes)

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
            name, contrast = design.names[place], contrast_of(samples, place, self.naming.book)
            columns, slope = list(range(design.d)), slope_of(samples, place, contrast)
            unit = "coefficient" if contrast is None else "points" if yes_no else "difference"
        level = design.centre[-1] * slope[0]  # the working stand-in is centred
        x, other = samples.problem.x[:, columns], self._unchecked(columns, slope)
        pulls = self._pulls(x, slope, name)
        both = x, self.y, samples.problem.y, pulls
        unseen = unseen_errors(self.y, self.f, yes_no)
        fit = corrected(*both, other, unseen, self._learned)
        alone = corrected(*both, None, unseen if yes_no else 0.0, self._learned)
        rows = [self._ends(own, overall=term is None) for own in (fit, alone)] + [[np.nan] * 3]
        if self.checked != AT_RANDOM:
            rows[:2] = self._as_chosen(), [np.nan] * 3
        if other and self.speaks_alone:
            margin = stdtrit(other.rows - len(columns), 0.975) * np.sqrt(other.variance)
            rows[-1] = [other.estimate + level + side * margin for side in (0, -1, 1)]
        table = pd.DataFrame(rows, FITS, ENDS) * (step_of(contrast) if contrast else 1)
        table = table.clip(0, 1) if unit == "chance" else table
        estimate, low, high = table.iloc[0] if term is None else rows[0]
        return StandInEstimate(Found(estimate, low, high, table, unit, name, contrast), fit, alone)

    def _as_chosen(self) -> list[float]:
        if self.strata:
            return list(by_stand_in(self.strata, self.y, self.naming.is_chance))
        return list(by_truth(self.y, self.f, self.samples.moments[1], self.stand_in))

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
            variance, rows = (fit.variance, fit.n + fit.N) if 0 < rate < 1 else (0.0, fit.n)
            exact = self.naming.family.plain_interval(rate, variance, rows, fit.dof, LEVEL)
            low, high = min(low, exact[0]), max(high, exact[1])
        return [fit.estimate, float(low), float(high)]

    @property
    def few_events(self) -> bool:
        return self.naming.is_chance and min(self.y.sum(), (1 - self.y).sum()) < FEWEST_EVENTS
