"""A solved model: the samples and the solution. It is plain data, and pickles.

What follows from the two is worked out when it is first asked for, as some of it is slow.
"""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Array
from ..caching import Caching, cached
from ..columns.codebook import Codebook
from ..columns.new_rows import read_new_rows
from ..columns.terms import Values, log_exposure
from ..drawing.origin import Origin
from ..notes import Note, Remarks, Voice, about, gravest_first
from ..rules.catalog import RULES
from ..rules.rule import CriterionRule
from ..solvers.joint_basis import JointBasis
from ..solvers.options import Options
from ..solvers.problem import Problem
from ..solvers.reweighting import Alone, Unsettled, alone, settle
from ..solvers.solver import Solution, Solver
from .borrowing import Borrowing, choose_options
from .facts import Facts
from .inference.comparison import Comparison, compare_slopes
from .inference.cost import Cost, cost
from .inference.gain import Gain, gain
from .inference.held_out import held_out_errors
from .inference.intervals import LEVEL, Estimates, estimates, sandwich
from .prepare.samples import Samples


@dataclass(frozen=True, eq=False)
class Model(Caching):
    samples: Samples
    options: Options
    problem: Problem  # the working problem at the solution; of a linear model, the samples' own
    solution: Solution
    target_rows: Array | None  # the places of `options.target` in its table
    notes: list[Note]
    origin: Origin
    on_columns: dict[str, Any]  # the arguments that made the samples
    on_borrowing: dict[str, Any]  # and the others, less those at their defaults
    voice: Voice = "python"
    book: Codebook = field(default_factory=Codebook)

    @property
    def arguments(self) -> dict[str, Any]:
        """Of the call that repeats the fit, the tables and defaults aside."""
        return self.on_columns | self.on_borrowing

    @cached
    def facts(self) -> Facts:
        criterion = self.shown_criterion.name
        return Facts.of(self.samples, self.solver, self.solution, criterion, self.book)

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

    @property
    def remarks(self) -> Remarks:
        return Remarks(self.notes, self.voice)

    @property
    def serious(self) -> list[str]:
        """The warnings that void the verdict."""
        return self.remarks.serious

    def intervals(self, level: float = LEVEL, robust: bool = False) -> pd.DataFrame:
        design = self.samples.design
        found = self.estimates(design.to_raw, design.offset, robust=robust)
        return found.table(level, big_where_blind=robust).set_axis(design.names)

    @cached
    def gain(self) -> Gain:
        return gain(self.solver, self.solution)

    @cached
    def cost(self) -> Cost:
        return cost(self.solver)

    @cached
    def comparison(self) -> Comparison:
        return compare_slopes(self.solver.fits)

    @cached
    def held_out(self) -> pd.DataFrame:
        """Of this fit and the small sample's own. Their rivals would take most of the time."""
        return held_out_errors(self.samples.problem, self.options, rivals=False)

    @cached
    def held_out_rivals(self) -> pd.DataFrame:
        samples = self.samples
        more = samples.stated.rivals if samples.stated else None
        return held_out_errors(samples.problem, self.options, in_place_of_big=more)

    @cached
    def code(self) -> str:
        """Leaves the fit in a variable called `result`."""
        target = [] if self.options.target is None else ["target=target"]
        return self.origin.call("fit", ["small", "big", *target], self.arguments)


def solve(samples: Samples, asked: Borrowing, origin: Origin, on_columns: dict[str, Any]) -> Model:
    """The part of `fit` that a new rule or λ repeats. It reads neither sample."""
    x, rows, notes = None, None, samples.notes
    if asked.target is not None:
        aim = read_new_rows(samples.design, asked.target, "the target", strict=True)
        aim.check_any()
        x, rows = aim.x, np.flatnonzero(aim.rows.kept)
        notes = gravest_first([*notes, *about("target", aim.notes)])
    options = choose_options(samples, asked, x)
    try:
        solver, solution = settle(samples.problem, options)
    except Unsettled:
        if units := [note for note in notes if note.kind == "check_units"]:
            raise Unsettled(f"The fit does not settle. {Remarks(units).each[0]}") from None
        raise
    call = origin, on_columns, asked.unusual()
    return Model(samples, options, solver.problem, solution, rows, notes, *call)
