"""What `fit` returns."""

import warnings
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ..arrays import Array
from ..caching import cached
from ..data.table import Table
from ..errors import InputError, quote
from .intervals import intervals
from .path import path_table
from .tables import TABLES
from .tuning import Solution, Tuner
from .verdict import Verdict, judge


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
    _tuner: Tuner = field(repr=False)
    _solution: Solution = field(repr=False)

    @cached
    def path(self) -> pd.DataFrame:
        """λ, df, RSS, each criterion and the coefficients, from λ = 0 to pooling."""
        return path_table(self._tuner)

    def predict(self, frame: object) -> Array:
        """One number for each row of a DataFrame or file, in order.

        A row with a gap gets NaN, and an unseen category its column's average effect. Both warn.
        """
        design = self._tuner.samples.design
        x, kept, problems = design.encode(Table.of(frame, "the table to predict"))
        _warn(problems)
        predictions = np.full(len(kept), np.nan)
        predictions[kept] = x @ self._solution.coef + design.centre[-1]
        return predictions

    def intervals(self, frame: object = None) -> pd.DataFrame:
        """95% intervals beside the small sample's classical ones, for the coefficients or for rows.

        For rows, `low` and `high` bound the mean response, and `new_…` a new observation.
        """
        if frame is None:
            design = self._tuner.samples.design
            table = intervals(self._tuner, self._solution, design.to_raw, design.offset, False)
            return table.set_axis(self.coef.index)
        table, problems = row_intervals(self, Table.of(frame, "the table to predict"))
        _warn(problems)
        return table

    def verdict(self) -> Verdict:
        """Whether borrowing helped, by cross-validation on the small sample."""
        return self._verdict

    @cached
    def _verdict(self) -> Verdict:
        return judge(self._tuner.samples, self._tuner.method)

    def table(self, name: str) -> pd.DataFrame:
        """coefficients, effects, differences, ranges, residuals, singled_out or tuning."""
        if name not in TABLES:
            raise InputError(f"There is no table {quote(name)}. Choose from: {', '.join(TABLES)}.")
        return TABLES[name](self._tuner, self._solution)

    def summary(self) -> str:
        """The fit as plain text."""
        terms = self._tuner.samples.design.terms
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


def tuner_of(result: Fit) -> Tuner:
    return result._tuner


def row_intervals(result: Fit, table: Table) -> tuple[pd.DataFrame, list[str]]:
    design = result._tuner.samples.design
    x, kept, problems = design.encode(table)
    found = intervals(result._tuner, result._solution, x, design.centre[-1], True)
    found = found.set_axis(np.flatnonzero(kept).tolist()).reindex(range(len(kept)))
    return found.set_axis(table.frame.index), problems


def borrowing(result: Fit) -> str:
    """How much was borrowed, in a sentence."""
    d, method = len(result.coef), result._tuner.method
    chosen = ""
    if method.rule and result.lam is not None:
        chosen = f" (λ = {result.lam:.3g})".replace("inf", "∞")
    if result.df < 0:
        return f"{method.label} overshoots the big sample's fit: it borrows more than all of it."
    return (
        f"{method.label}{chosen}: the big sample carries {max(1 - result.df / d, 0):.0%} of the "
        f"weight, and the small one keeps {result.df:.1f} of {d} degrees of freedom."
    )
