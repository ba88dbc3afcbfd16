"""`fit`: two samples in, a Fit out."""

from collections.abc import Iterable, Mapping, Sequence

from ..columns.terms import Terms
from ..drawing.origin import Origin
from ..errors import InputError
from ..summaries.passes import Progress
from .borrowing import Borrowing
from .model import solve
from .prepare.steps import prepare
from .published.model import Published
from .published.samples import prepare_published
from .result import Fit, fit_of


def fit(
    small: object,
    big: object,
    response: str,
    predictors: Iterable[str] | None = None,
    *,
    rule: str | None = None,
    lam: float | None = None,
    penalty: str = "prediction_l2",
    target: object = None,
    free: Iterable[str] | None = (),
    pooled: Iterable[str] | None = (),
    tau: float | str = 1.0,
    weights: str | None = None,
    standardize: bool = True,
    intercept: bool = True,
    seed: int = 0,
    categories: Iterable[str] | None = (),
    logs: Iterable[str] | None = (),
    products: Iterable[Sequence[str]] | None = (),
    gaps: str = "drop",
    missing: object = None,
    baseline: Mapping[str, object] | None = None,
    family: str = "linear",
    event: object = None,
    exposure: str | None = None,
    cluster: str | None = None,
    frequency: str | None = None,
    trials: str | None = None,
    sources: str | None = None,
    progress: Progress | None = None,
) -> Fit:
    """Regress `response` in the small sample, borrowing from the big one.

    Parameters
    ----------
    small : the trusted sample: a pandas, Polars or Arrow table, a dict of columns, or a file
    big : the same, or a `Summary`, a saved one, or a Dask DataFrame; or a list of up to 50
        of these, which are kept apart; or one `Published` model
    response : the column to predict
    predictors : None takes the usable columns that both have, and [] compares their means
    rule : what chooses how much to borrow. None is "averaged", or "cv10" with another penalty,
        a target, or free or pooled terms. For the other families, it is "recalibrated" or "aic".
        For a `Published`, "recalibrated" takes the place of "averaged"
    lam : a fixed strength from 0 (the small sample alone) to infinity (pooling), in place of a rule
    penalty : "prediction_l2", "coefficient_l2", "prediction_l1" or "coefficient_l1"
    target : the rows on which a prediction penalty acts
    free, pooled : terms that borrow nothing, and terms that are equal in both samples
    tau : the big sample's weight, or "estimate" for the ratio of residual variances
    weights : a column of survey weights, used in each sample that has it
    standardize : whether coefficient penalties act on centred and scaled columns
    intercept : whether the model has one
    seed : for the folds of cross-validation
    categories, logs : columns to take as categories, exactly as written; columns to take the log of
    products : pairs of columns to multiply; ("age", "age") is a square
    gaps : "drop" a row whose predictor has a gap, or "keep" it, with a term for the gap
    missing : codes for a gap, such as [-999] or {"age": [-999]}
    baseline : the reference category of a column, such as {"region": "West"}
    family : "linear"; "binary", for a logistic model of a two-valued response; or "count", for a
        Poisson model with estimated dispersion. A summary brings its own
    event : the value of a binary response whose probability is modelled; by default yes, or 1
    exposure : a column that a count is in proportion to, such as the time observed
    cluster : the column that says which rows are one person, household or school
    frequency : the column that says how many identical rows each row stands for
    trials : with family="binary", the column that the response counts events out of. Like the
        weights, each of these three is used in each sample that has it
    sources : the column of `big` that splits it into several big samples
    progress : called with the fraction of the big sample that has been read

    Returns
    -------
    A `Fit`. Bad input raises `InputError`.

    Examples
    --------
    >>> fit(small, big, "lwage", ["educ", "exper"]).coef.round(2).to_dict()
    {'Intercept': 0.39, 'educ': 0.1, 'exper': 0.02}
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
        cluster=cluster,
        intercept=intercept,
    )
    borrowing = Borrowing(rule, lam, penalty, target, free, pooled, tau, standardize, seed)
    if isinstance(big, list | tuple) and any(isinstance(one, Published) for one in big):
        raise InputError("A published model cannot join a list of big samples. Give it alone.")
    if isinstance(big, Published):
        if sources is not None:
            raise InputError("A published model has no rows to split into sources. Omit that.")
        samples = prepare_published(small, big, terms)
        origin = Origin.of(small=small).given(big=big)
    else:
        samples = prepare(small, big, terms, progress, sources)
        origin = Origin.of(small=small, big=big)
    arguments = terms.arguments() | ({} if sources is None else {"sources": sources})
    return fit_of(solve(samples, borrowing, origin, arguments))
