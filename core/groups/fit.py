"""`fit_groups`: every group of one table at once, each borrowing from the rest."""

from collections.abc import Iterable, Mapping, Sequence

from ..columns.terms import Terms
from ..drawing.origin import Origin
from ..files.source import as_source
from ..summaries.on_dask import is_dask
from ..summaries.stream import Progress
from .model import solve_table
from .result import GroupFit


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
    terms = Terms.among(locals()).grouped_by(group)
    model = solve_table(table if is_dask(table) else as_source(table, "the table"), terms, progress)
    named = list(terms.group_columns) if len(terms.group_columns) > 1 else terms.group
    return GroupFit(model, Origin.of(table=table), {"group": named} | terms.arguments())
