"""`fit_groups` and `GroupFit`: every group of one table at once, each borrowing from the rest."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Array
from ..caching import cached, without_cache
from ..columns.terms import Terms, one_name
from ..drawing.standalone import to_plotly
from ..errors import one_of
from ..files.source import as_source
from ..files.writing import write_atomically
from ..notes import Remarks
from ..pair.call import arguments_of, origin_of
from ..pair.facts import Origin
from ..pair.tables.predictions import beside
from ..summaries.cluster import is_dask
from ..summaries.stream import Progress
from . import tables
from .analysis import GroupAnalysis, GroupFacts
from .inference import held_out_errors
from .model import GroupModel, solve_table
from .show import plots, words
from .show.report import as_html, report


@dataclass(frozen=True, eq=False, repr=False)
class GroupFit:
    """A linear fit for each group of a table. `fit_groups` makes one, and it pickles.

    Attributes
    ----------
    coef : a row of coefficients for each group
    alone : the same, from each group's own rows only; NaN where those cannot tell
    common : the coefficients that the groups are drawn toward
    groups : each group's `rows`, the share that it `borrowed`, and its adjusted `mean` from `low`
        to `high`; `own_mean` is that from its own rows. The intervals cover 95% of the groups on
        average, and fewer of the far-out ones
    notes, warnings : as for a `Fit`

    Examples
    --------
    >>> fit_groups(schools, "School", "MathAch", ["SES"]).coef.shape
    (50, 2)
    """

    coef: pd.DataFrame
    alone: pd.DataFrame
    common: "pd.Series[float]"
    groups: pd.DataFrame
    notes: list[str]
    warnings: list[str]
    _model: GroupModel = field(repr=False)
    _facts: GroupFacts = field(repr=False)
    _origin: Origin = field(repr=False)

    @cached
    def held_out(self) -> pd.DataFrame:
        """Cross-validated error at each strength: 0 is each alone, 1 this fit, and inf pooling."""
        return held_out_errors(self._model.folds)

    @cached
    def path(self) -> pd.DataFrame:
        """Each group's adjusted mean, with a column for each of those strengths."""
        return tables.path(self._model)

    def answer(self) -> str:
        """How much the groups differ, and how well the fit predicts held-out rows: a line each.

        >>> fit_groups(schools, "School", "MathAch").answer().startswith("The 50 groups")
        True
        """
        return "\n".join(words.answer(self).values())

    def predict(self, rows: object) -> Array:
        """One number for each row, by its group's fit. An unseen group gets the common fit.

        That issues a `DataWarning`, as does all that `Fit.predict` warns of.

        >>> len(fit_groups(schools, "School", "MathAch").predict(schools.head()))
        5
        """
        _, estimates, notes = tables.predict(self._model, rows)
        Remarks(notes).warn()
        return estimates

    def predictions(self, rows: object, *, warn: bool = True) -> pd.DataFrame:
        """The rows as they were written, followed by `prediction`, as `Fit.predictions` has it."""
        new, estimates, notes = tables.predict(self._model, rows)
        table = beside(new, pd.DataFrame({"estimate": estimates}, index=new.table.index))
        table.attrs = {"warnings": Remarks(notes).each}
        if warn:
            Remarks(notes).warn()
        return table

    def plot(self, name: str = "shrinkage") -> Any:
        """A Plotly figure: shrinkage, strength or ranking."""
        return to_plotly(plots.PLOTS[one_of("plot", name, plots.PLOTS)](GroupAnalysis(self)))

    def report(self, path: str | os.PathLike[str]) -> None:
        """Write the whole analysis to `path`, as one HTML file that needs nothing else to open."""
        write_atomically(path, report(GroupAnalysis(self, self._origin)))

    def __repr__(self) -> str:
        return words.as_text(self)

    def _repr_html_(self) -> str:
        return as_html(self)

    def __getstate__(self) -> dict[str, Any]:
        return without_cache(self)


def fit_groups(
    table: object,
    group: str,
    response: str,
    predictors: Iterable[str] | None = None,
    *,
    weights: str | None = None,
    categories: Iterable[str] | None = (),
    logs: Iterable[str] | None = (),
    products: Iterable[Sequence[str]] | None = (),
    gaps: str = "drop",
    missing: object = None,
    baseline: Mapping[str, object] | None = None,
    progress: Progress | None = None,
) -> GroupFit:
    """Fit a linear model in every group, each borrowing from the rest as far as they are alike.

    Parameters
    ----------
    table : a table, a file (which is streamed) or a Dask DataFrame
    group : the column that says which group a row is in; up to 5,000 groups
    response, predictors, weights, categories, logs, products : as for `fit`
    gaps, missing, baseline, progress : as for `fit`

    Returns
    -------
    A `GroupFit`. Bad input raises `InputError`.

    Examples
    --------
    >>> list(fit_groups(schools, "School", "MathAch").groups.columns)
    ['rows', 'borrowed', 'own_mean', 'mean', 'low', 'high']
    """
    terms = Terms.of(
        response,
        predictors,
        weights=weights,
        categories=categories,
        logs=logs,
        products=products,
        gaps=gaps,
        missing=missing,
        baseline=baseline,
    )
    terms = replace(terms, group=one_name(group, "group"))
    model = solve_table(table if is_dask(table) else as_source(table, "the table"), terms, progress)
    index, columns = pd.Index(model.names, name=model.design.terms.group), model.design.names
    return GroupFit(
        coef=pd.DataFrame(model.raw(model.solution.coef), index, columns),
        alone=pd.DataFrame(tables.lone_coefficients(model), index, columns),
        common=pd.Series(np.ravel(model.raw(model.solution.common)), columns, name="common"),
        groups=tables.overview(model).set_axis(index),
        notes=Remarks(model.notes).sentences,
        warnings=Remarks(model.notes).warnings,
        _model=model,
        _facts=tables.facts(model, {"group": terms.group} | arguments_of(terms)),
        _origin=origin_of({"table": table}),
    )
