"""What `fit` returns."""

import warnings
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ..arrays import Array
from ..caching import cached
from ..columns.table import Table
from ..errors import InputError, quote
from ..figures.verdict_words import method_label, verdict_sentence
from ..inference.intervals import intervals
from ..inference.verdict import Outcome, held_out_errors, outcome
from ..rules.catalog import RULES
from . import tables
from .model import Model
from .tables import TABLES


@dataclass(frozen=True, eq=False)
class Verdict:
    """`table` has each method's held-out error, and its ratio to the small sample's own."""

    outcome: Outcome
    sentence: str
    table: pd.DataFrame

    def __str__(self) -> str:
        return self.sentence


@dataclass(frozen=True, eq=False)
class Fit:
    """A data enriched regression for the small sample's population."""

    coef: "pd.Series[float]"
    gamma: "pd.Series[float]"  # how far the big sample's coefficients are taken to differ
    rule: str | None  # None for a fixed λ
    lam: float | None  # None for a rule that has no single λ
    df: float
    tau: float
    n: int
    N: int
    notes: list[str]  # everything that was assumed, dropped or noticed
    warnings: list[str]  # those notes that call for a check of the data
    _model: Model = field(repr=False)

    @cached
    def path(self) -> pd.DataFrame:
        """λ, df, RSS, each criterion and the coefficients, from λ = 0 to pooling."""
        return tables.path(self._model)

    def predict(self, frame: object) -> Array:
        """One number for each row of a DataFrame or file, in order.

        A row with a gap gets NaN, and an unseen category its column's average effect. Both warn.
        """
        design = self._model.samples.design
        x, kept, problems = design.encode(Table.of(frame, "the table to predict"))
        _warn(problems)
        predictions = np.full(len(kept), np.nan)
        predictions[kept] = x @ self._model.solution.coef + design.centre[-1]
        return predictions

    def intervals(self, frame: object = None) -> pd.DataFrame:
        """95% intervals beside the small sample's classical ones, for the coefficients or for rows.

        For rows, `low` and `high` bound the mean response, and `new_…` a new observation.
        """
        if frame is None:
            design = self._model.samples.design
            table = intervals(
                self._model.solver, self._model.solution, design.to_raw, design.offset, False
            )
            return table.set_axis(self.coef.index)
        table, problems = row_intervals(self, Table.of(frame, "the table to predict"))
        _warn(problems)
        return table

    def verdict(self) -> Verdict:
        """Whether borrowing helped, by cross-validation on the small sample."""
        return self._verdict

    @cached
    def _verdict(self) -> Verdict:
        errors = held_out_errors(self._model.samples.problem, self._model.options)
        errors.insert(1, "label", [method_label(name) for name in errors["method"]])
        found = outcome(errors, self.n)
        return Verdict(found, verdict_sentence(found, errors, self.n), errors)

    def table(self, name: str) -> pd.DataFrame:
        """coefficients, effects, differences, ranges, residuals, singled_out or tuning."""
        if name not in TABLES:
            raise InputError(f"There is no table {quote(name)}. Choose from: {', '.join(TABLES)}.")
        return TABLES[name](self._model)

    def summary(self) -> str:
        """The fit as plain text."""
        terms = self._model.samples.design.terms
        table = self.table("coefficients").set_index("term").rename_axis(index=None)
        table[["95% low", "95% high"]] = self.intervals()[["low", "high"]].to_numpy()
        lines = [
            f"Data enriched regression of {terms.shown(terms.response)}: "
            f"n = {self.n:,}, N = {self.N:,}",
            borrowing(self),
            "",
            table.to_string(float_format="{:.6g}".format, na_rep="–"),
        ]
        return "\n".join(lines + ["", "Notes"] * bool(self.notes) + [f"- {n}" for n in self.notes])


def _warn(problems: list[str]) -> None:
    for problem in problems:
        warnings.warn(problem, stacklevel=3)


def model_of(result: Fit) -> Model:
    return result._model


def rule_label(result: Fit) -> str:
    return RULES[result.rule].label if result.rule else f"λ = {result.lam:.4g}".replace("inf", "∞")


def row_intervals(result: Fit, table: Table) -> tuple[pd.DataFrame, list[str]]:
    design = result._model.samples.design
    x, kept, problems = design.encode(table)
    found = intervals(result._model.solver, result._model.solution, x, design.centre[-1], True)
    found = found.set_axis(np.flatnonzero(kept).tolist()).reindex(range(len(kept)))
    return found.set_axis(table.frame.index), problems


def borrowing(result: Fit) -> str:
    """How much was borrowed, in a sentence."""
    d, label = len(result.coef), rule_label(result)
    chosen = ""
    if result.rule and result.lam is not None:
        chosen = f" (λ = {result.lam:.3g})".replace("inf", "∞")
    if result.df < 0:
        return f"{label} overshoots the big sample's fit: it borrows more than all of it."
    return (
        f"{label}{chosen}: the big sample carries {max(1 - result.df / d, 0):.0%} of the "
        f"weight, and the small one keeps {result.df:.1f} of {d} degrees of freedom."
    )
