"""`fit_groups`: every group of one table at once, each borrowing from the rest."""

from collections.abc import Iterable, Mapping, Sequence

from ..columns.terms import Terms
from ..drawing.origin import Origin
from ..files.source import as_source
from ..summaries.on_dask import is_dask
from ..summaries.passes import Progress
from .result import GroupFit
from .solving import solve_table


def fit_groups(
    table: object,
    group: str | Sequence[str],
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
    family: str = "linear",
    event: object = None,
    exposure: str | None = None,
    trials: str | None = None,
    frequency: str | None = None,
    progress: Progress | None = None,
) -> GroupFit:
    """Fit a model in every group, each borrowing from the rest as far as they are alike.

    Parameters
    ----------
    table : a table, a file (which is streamed) or a Dask DataFrame
    group : the column that says which group a row is in, or a list of columns that do so
        together; up to 5,000 groups
    response, predictors, weights, categories, logs, products : as for `fit`
    gaps, missing, baseline, family, event, frequency, progress : as for `fit`
    trials, exposure : as for `fit`. With either, one row a group is enough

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
        family=family,
        event=event,
        exposure=exposure,
        frequency=frequency,
        trials=trials,
    ).grouped_by(group)
    opened = table if is_dask(table) else as_source(table, "the table")
    return GroupFit(solve_table(opened, terms, progress, Origin.of(table=table)))
