"""A randomised trial with outside controls, which only say who was likely to do well anyway.

The big sample's prediction for each row is its score. Random assignment balances any such score
between the arms on average, however wrong it is, so allowing for it can add no bias (Schuler and
others, 2022). The effect is a difference in means, by least squares on the arm and that score.
"""

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from ..arrays import Array
from ..columns.codebook import Codebook
from ..columns.design import baseline_key
from ..columns.labels import GAP, Labels, in_order, label
from ..columns.names import require
from ..columns.table import Table
from ..columns.terms import Terms
from ..drawing.origin import Origin
from ..errors import InputError, listing, quote
from ..notes import Note, Remarks, Voice, warning
from ..summaries.passes import Progress
from .facts import FEWEST_EVENTS, Naming
from .finding.found import ENDS, Contrast, Found, Unit
from .inference.intervals import LEVEL
from .prepare.samples import Samples, in_working_units
from .prepare.steps import prepare_rows
from .published.model import Published
from .published.samples import prepare_published
from .subgroups.totals import parts_of

MOST_ARMS = 8
_OF_NO_HARM = ("swapped", "check_units", "only_in_big", "only_in_small", "saturated", "approximate")


@dataclass(frozen=True, eq=False)
class Trial:
    samples: Samples  # whose predictors make up the score
    column: str
    arms: list[str]  # the control first
    arm: Array  # each row's place among them; −1 for a row with none
    notes: list[Note]
    origin: Origin = field(default_factory=lambda: Origin(""))
    voice: Voice = "python"
    book: Codebook = field(default_factory=Codebook)

    @property
    def naming(self) -> Naming:
        terms = self.samples.terms
        return Naming(terms, self.samples.big.readings[terms.response].event[1:], book=self.book)

    @property
    def remarks(self) -> Remarks:
        return Remarks(self.notes, self.voice)

    @property
    def score(self) -> Array:
        problem = self.samples.problem
        factor = problem.big.factor
        return problem.x @ np.linalg.lstsq(factor[:, :-1], factor[:, -1], rcond=1e-8)[0]

    def totals(self, arm: int) -> tuple[int, float]:
        """Its cases, and their plain mean or rate."""
        counts, weights, exposure, y = (part[self.arm == arm] for part in self._parts)
        return int(counts.sum()), float((counts * weights) @ y / ((counts * weights) @ exposure))

    @property
    def _parts(self) -> tuple[Array, Array, Array, Array]:
        return parts_of(self.samples.terms, self.samples.small)

    def effect(self, arm: int) -> Found:
        """In its table, "enriched" is with the score, and "small" the plain difference."""
        ends = np.array([self._difference(arm, self.score), self._difference(arm, None)])
        naming = self.naming
        unit: Unit = "points" if naming.is_chance else "ratio" if naming.logged else "difference"
        table = pd.DataFrame(np.exp(ends) if naming.logged else ends, ["enriched", "small"], ENDS)
        contrast = Contrast("category", self.column, level=self.arms[arm], baseline=self.arms[0])
        estimate, low, high = ends[0].tolist()
        return Found(estimate, low, high, table, unit, f"{self.column}[{self.arms[arm]}]", contrast)

    def _difference(self, arm: int, score: Array | None) -> list[float]:
        known = self.arm >= 0
        counts, weights, exposure, y = (part[known] for part in self._parts)
        x = np.eye(len(self.arms))[self.arm[known]]
        if score is not None and score[known].std() > 1e-9 * y.std():
            x = np.column_stack([x, (score[known] - score[known].mean()) / score[known].std()])
        clusters = self.samples.small.clusters
        step = np.eye(x.shape[1])[arm] - np.eye(x.shape[1])[0]
        rows = x, y / exposure, weights * exposure, counts
        estimate, variance, dof = contrast_of_means(
            *rows, step, None if clusters is None else clusters[known]
        )
        if self.naming.family.discrete:
            variance = max(variance, self._least_variance(arm))
        margin = stdtrit(dof, (1 + LEVEL) / 2) * np.sqrt(variance)
        return [estimate, estimate - margin, estimate + margin]

    def _least_variance(self, arm: int) -> float:
        """An arm with hardly an event would claim no noise. Each then gets a made-up event and a
        made-up miss (Agresti and Caffo, 2000)."""
        counts, _, exposure, y = self._parts
        sizes, events = (
            np.array([(counts * part)[self.arm == one].sum() for one in (0, arm)])
            for part in (exposure, y)
        )
        rarer = np.minimum(events, sizes - events) if self.naming.is_chance else events
        sizes = sizes + 2 * exposure.mean()
        variances = self.naming.family.variance((events + 1) / sizes) / sizes
        return float(variances.sum()) if rarer.min() < FEWEST_EVENTS else 0.0


def contrast_of_means(
    x: Array, y: Array, weights: Array, counts: Array, step: Array, clusters: Array | None
) -> tuple[float, float, float]:
    """step'(least squares of y on x); its HC2 variance, or over `clusters` the jackknife's; and the
    degrees of freedom. Each row stands for `counts` cases, each with its `weights`."""

    def inverse(kept: Array) -> Array:
        return np.linalg.pinv(x.T * (kept * counts * weights) @ x, 1e-10, hermitian=True)

    def coef(kept: Array) -> Array:
        return inverse(kept) @ (x.T @ (kept * counts * weights * y))

    every = np.ones(len(y))
    fitted, dof = coef(every), counts.sum() - x.shape[1]
    if clusters is None:
        leverages = weights * np.einsum("ij,jk,ik->i", x, inverse(every), x)
        moves = x @ inverse(every) @ step * weights * (y - x @ fitted)
        variance = counts @ (moves**2 / np.maximum(1 - leverages, 1e-4))
    else:
        moves = np.array([step @ (coef(clusters != one) - fitted) for one in np.unique(clusters)])
        variance, dof = moves @ moves * (1 - 1 / len(moves)), len(moves) - x.shape[1]
    if dof < 1:
        raise InputError("The trial has too few rows or clusters to measure its noise. Add some.")
    return float(step @ fitted), float(variance), float(dof)


def prepare_trial(
    small: Table,
    big: object,
    terms: Terms,
    column: str,
    control: str,
    sources: str | None = None,
    progress: Progress | None = None,
) -> Trial:
    """`terms` have the columns known beforehand. A gap in those costs the trial no row."""
    terms = replace(terms, keep_gaps=True)
    if isinstance(big, Published):
        samples = prepare_published(small.source, big, terms)
        notes = samples.notes
    else:
        # With no big sample there is no score, and the trial's own rows can fill that place.
        pair = prepare_rows(small, small.source if big is None else big, terms, progress, sources)
        plain = in_working_units(replace(pair, terms=replace(pair.terms, family=Terms.family)))
        samples, notes = replace(plain, terms=pair.terms, parts=()), pair.notes
    column = require(column, small.cells, small.name)
    labels = Labels.of(small.without(terms.missing).cells[column])[samples.small.places]
    levels = {key: own for key, own in labels.spellings().items() if key != GAP}
    texts = {key: label(levels[key]) for key in in_order(levels)}
    if not 2 <= len(levels) <= MOST_ARMS:
        raise InputError(
            f"A trial has 2 to {MOST_ARMS} arms, but {quote(column)} has "
            f"{listing(texts.values(), 3) or 'no value'}. Choose the column that names the arms."
        )
    keys = list(dict.fromkeys([baseline_key(column, control, {column: levels}), *texts]))
    arm = np.array([keys.index(key) if key in keys else -1 for key in labels.keys])[labels.codes]
    notes = [note for note in notes if note.kind not in _OF_NO_HARM]
    if big is None:
        notes = [note for note in notes if note.sample != "big" and note.kind != "shared_rows"]
    if lost := int((arm < 0).sum()):
        notes.append(warning("no_arm", column, size=lost))
    trial = Trial(samples, column, [texts[key] for key in keys], arm, notes)
    if lone := [name for at, name in enumerate(trial.arms) if trial.totals(at)[0] < 2]:
        raise InputError(f"The arm {quote(lone[0])} has one row only. Correct it, or remove it.")
    return trial
