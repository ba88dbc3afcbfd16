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
    table : table or file
        The rows of all the groups. A file is streamed, and a Dask DataFrame will do too.
    group : str or list of str
        The column, or the columns, that say which group a row is in. There may be 5,000 groups.
    response : str
        The column to predict.
    predictors : list of str, optional
        By default, all the other usable columns. Give [] to compare only the groups' means.
    weights, categories, logs, products, gaps, missing, baseline : optional
        As for `fit`.
    family, event, exposure, trials, frequency, progress : optional
        As for `fit`. With `exposure` or `trials`, one row for each group is enough.

    Returns
    -------
    GroupFit
        Each group's coefficients, and its mean or rate.

    See Also
    --------
    Study : With question="groups", fills in the options and answers as the page does.

    Examples
    --------
    >>> schools = fit_groups(example("groups")[0], "School", "MathAch", [])
    >>> schools.groups.loc["2458", ["rows", "own_mean", "mean"]].round(1).tolist()
    [4.0, 18.0, 14.6]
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
