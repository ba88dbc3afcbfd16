"""A solved model: both samples, how to borrow, and the solution. It is plain data, and pickles."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array
from ..caching import cached, without_cache
from ..columns.new_rows import read_new_rows
from ..columns.terms import Values
from ..errors import InputError
from ..notes import Note, about, gravest_first
from ..rules.catalog import RULES
from ..rules.rule import CriterionRule
from ..solvers.options import Options
from ..solvers.solver import Solution, Solver
from .arguments import choose_options
from .samples import Samples


@dataclass(frozen=True, eq=False)
class Model:
    samples: Samples
    options: Options
    solution: Solution
    target_rows: Array | None  # the places of `options.target` in its table
    notes: list[Note]

    @classmethod
    def solve(cls, samples: Samples, target: object = None, **arguments: Any) -> "Model":
        """The part of `fit` that a new rule or λ repeats. It reads neither sample."""
        x, rows, notes = None, None, samples.notes
        if target is not None:
            aim = read_new_rows(samples.design, target, "the target", strict=True)
            if not len(aim.x):
                raise InputError(f"There is no complete row in {aim.table.name}. Fill in its gaps.")
            x, rows = aim.x, np.flatnonzero(aim.rows.kept)
            notes = gravest_first([*notes, *about("target", aim.notes)])
        options = choose_options(samples, target=x, **arguments)
        return cls(samples, options, Solver(samples.problem, options).solve(), rows, notes)

    @cached
    def solver(self) -> Solver:
        return Solver(self.samples.problem, self.options)

    @property
    def gamma(self) -> Array:
        """In the data's units, and exactly 0 where the options or an L1 penalty make it so."""
        design, options, signs = self.samples.design, self.options, self.solution.signs
        gamma = design.to_raw @ self.solution.gamma
        gamma[list(options.pooled)] = 0
        if signs is not None and not options.on_predictions:
            vanished = signs == 0
            vanished[list(options.free)] = False
            centred = options.standardize and design.intercept and signs.any()
            if centred or options.free:  # then what vanished is the level at the average row
                vanished[0] = False
            gamma[np.flatnonzero(vanished)] = 0
        return gamma

    def means(self, x: Array, coef: Array) -> Array:
        """The predictions for these rows, in the response's units."""
        return x @ coef + self.samples.design.centre[-1]

    def observed(self, values: Values) -> Array:
        return np.asarray(values[self.samples.design.terms.response])

    def three_fits(self) -> dict[str, Array]:
        """In working units. What one sample cannot estimate, it takes from the other."""
        fits = self.solver.fits
        small = Solver(self.samples.problem, Options()).at(0.0).coef
        return {"small": small, "big": fits.basis @ fits.big, "enriched": self.solution.coef}

    @property
    def shown_criterion(self) -> CriterionRule:
        """The rule's own criterion, or cross-validation for a rule that has none."""
        rule = RULES.get(self.options.rule or "")
        if not isinstance(rule, CriterionRule):
            rule = RULES["cv10" if self.options.l1 else "loo"]
        assert isinstance(rule, CriterionRule)
        return rule

    def __getstate__(self) -> dict[str, Any]:
        return without_cache(self)
