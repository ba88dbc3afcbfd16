"""A solved model: both samples, how to borrow, and the solution. It is plain data, and pickles."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array
from ..caching import Caching, cached
from ..columns.new_rows import read_new_rows
from ..columns.terms import Values, log_exposure
from ..notes import Note, Remarks, about, gravest_first
from ..rules.catalog import RULES
from ..rules.rule import CriterionRule
from ..solvers.joint_basis import JointBasis
from ..solvers.options import Options
from ..solvers.problem import Problem
from ..solvers.reweighting import Alone, Unsettled, alone, settle
from ..solvers.solver import Solution, Solver
from .arguments import choose_options
from .inference.intervals import Estimates, estimates, sandwich
from .prepare.samples import Samples


@dataclass(frozen=True, eq=False)
class Model(Caching):
    samples: Samples
    options: Options
    problem: Problem  # the working problem at the solution; of a linear model, the samples' own
    solution: Solution
    target_rows: Array | None  # the places of `options.target` in its table
    notes: list[Note]

    @classmethod
    def solve(cls, samples: Samples, target: object = None, **arguments: Any) -> "Model":
        """The part of `fit` that a new rule or λ repeats. It reads neither sample."""
        x, rows, notes = None, None, samples.notes
        if target is not None:
            aim = read_new_rows(samples.design, target, "the target", strict=True)
            aim.check_any()
            x, rows = aim.x, np.flatnonzero(aim.rows.kept)
            notes = gravest_first([*notes, *about("target", aim.notes)])
        options = choose_options(samples, target=x, **arguments)
        try:
            solver, solution = settle(samples.problem, options)
        except Unsettled:
            if units := [note for note in notes if note.kind == "check_units"]:
                raise Unsettled(f"The fit does not settle. {Remarks(units).each[0]}") from None
            raise
        return cls(samples, options, solver.problem, solution, rows, notes)

    @cached
    def solver(self) -> Solver:
        return Solver(self.problem, self.options)

    @cached
    def alone(self) -> Alone | None:
        """None for a linear model, whose solver has the small sample's own fit exactly."""
        return alone(self.samples.problem) if self.problem.family.reweighted else None

    def other_fit(self, options: Options) -> Array:
        return settle(self.samples.problem, options, self.solution.coef)[1].coef

    @cached
    def _own_fits(self) -> JointBasis:
        """With the small sample's residuals about its own fit."""
        if self.alone is None:
            return self.solver.fits
        return self.samples.problem.working(self.alone.coef).fits

    def estimates(
        self, functionals: Array, offset: Array | float, *, robust: bool = False
    ) -> Estimates:
        """Of `functionals` (m, d) on the link's scale. `robust` allows for unequal noise.

        Clusters always do. A fit that had to be stabilised has too few residuals to judge by alone.
        """
        own, other, steadied = self.alone, None, bool(self.alone and self.alone.stabilised)
        if self.samples.problem.clusters is not None:
            fits = self._own_fits
            assert fits.cluster_covariance is not None
            if steadied:
                other = fits.cluster_covariance
            else:
                coef = own.coef if own else fits.basis @ fits.small
                own = Alone(coef, fits.cluster_covariance, fits.s2, stabilised=False)
        elif robust and not steadied:
            other = sandwich(self._own_fits)
        return estimates(self.solver, self.solution, functionals, offset, own, other)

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

    def offset(self, values: Values) -> Array | float:
        """What is added to these rows' predictions on the link's scale."""
        design = self.samples.design
        return design.centre[-1] + log_exposure(design.terms, values)

    def means(self, values: Values, rows: int, coef: Array) -> Array:
        """The predictions for these rows, in the response's units."""
        x = self.samples.design.matrix(values, rows)
        return self.problem.family.mean(x @ coef + self.offset(values))

    @cached
    def three_fits(self) -> dict[str, Array]:
        """In working units. What one sample cannot estimate, it takes from the other."""
        fits = self.solver.fits
        small = self.other_fit(Options(lam=0.0))
        return {"small": small, "big": fits.basis @ fits.big, "enriched": self.solution.coef}

    @property
    def shown_criterion(self) -> CriterionRule:
        """The rule's own criterion, or cross-validation for a rule that has none."""
        rule = RULES.get(self.options.rule or "")
        if not self.problem.family.takes("cross-validation"):
            rule = RULES[self.problem.family.penalty_rule]
        elif not isinstance(rule, CriterionRule):
            rule = RULES["cv10" if self.options.l1 else "loo"]
        assert isinstance(rule, CriterionRule)
        return rule
