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
    small : table or file
        The trusted sample. A table is a pandas, Polars or Arrow table, or a dict of columns. A file
        is a path, bytes, a file object or a `TableFile`.
    big : table, file, Summary, Published or list
        The sample to borrow from. It may also be a saved summary or a Dask DataFrame. A list holds
        up to 50 big samples, which may differ from each other. A `Published` model must come alone.
    response : str
        The column to predict.
    predictors : list of str, optional
        By default, the usable columns that both samples have. Give [] to compare only the means.
    rule : str, optional
        How to decide how much to borrow. The rules and the default are listed under Notes.
    lam : float, optional
        A fixed strength λ, in place of a rule. 0 ignores the big sample, and infinity pools both.
    penalty : {"prediction_l2", "coefficient_l2", "prediction_l1", "coefficient_l1"}
        What λ holds down: the differences between the samples' predictions or between their
        coefficients, either squared (l2) or absolute (l1).
    target : table or file, optional
        The rows whose predictions the penalty compares. By default, those of the small sample.
    free, pooled : list of str, optional
        The terms that borrow nothing, and the terms that are taken to be equal in both samples.
    tau : float or "estimate", default 1.0
        The weight of a big sample's row. "estimate" takes the small sample's residual variance
        divided by the big one's.
    weights : str, optional
        A column of survey weights. It is used in each sample that has it.
    standardize : bool, default True
        Whether the columns are centred and scaled before a coefficient penalty acts on them.
    intercept : bool, default True
        Whether the model has an intercept.
    seed : int, default 0
        The seed for the folds of cross-validation, and for simulations.
    categories : list of str, optional
        Columns to take as categories, exactly as they are written.
    logs : list of str, optional
        Columns to replace by their logarithm. The response may be one of them.
    products : list of (str, str), optional
        Pairs of columns to multiply. ("age", "age") gives a square.
    gaps : {"drop", "keep"}
        What to do with a row that lacks a predictor's value. "keep" adds a term for the gap.
    missing : list or dict, optional
        Codes that mean a missing value, such as [-999] or {"age": [-999]}.
    baseline : dict, optional
        The category that a column's others are compared with, such as {"region": "West"}.
    family : {"linear", "binary", "count"}
        "binary" fits a logistic model to a response with two values. "count" fits a Poisson model,
        and estimates its dispersion. A summary brings its own family.
    event : object, optional
        The value of a binary response whose chance is modelled. By default, yes or 1.
    exposure : str, optional
        The column that a count is in proportion to, such as the time observed.
    cluster : str, optional
        The column that says which rows belong to one person, household or school.
    frequency : str, optional
        The column that says how many identical rows each row stands for.
    trials : str, optional
        For a binary family, the column that the response counts events out of. Like `weights`,
        each of `cluster`, `frequency` and `trials` is used in each sample that has it.
    sources : str, optional
        A column of `big` that splits it into several big samples.
    progress : callable, optional
        Called with the fraction of the big sample that has been read.

    Returns
    -------
    Fit
        The coefficients, with methods for findings, predictions, checks and figures.

    Raises
    ------
    InputError
        If a table or an option cannot be used. The message says what to do.

    See Also
    --------
    Study : Starts from your question, fills in the options, and answers as the page does.

    Notes
    -----
    The default rule is "averaged" for a linear model. It is "recalibrated" for the other families,
    and for a `Published` model. Those two rules take no other penalty, no target, and no free or
    pooled terms. With any of these, the default is "cv10", or "aic" if the family is not linear.

    In this list, the gap is the difference between the two samples' own fits.

    - "averaged" borrows the level and the slopes at separate strengths.
    - "recalibrated" does that too, and rescales slopes that are all too steep or too flat.
    - "small_only" ignores the big sample.
    - "pooled" treats both samples as one.
    - "plugin" takes the gap for the true bias, and picks the λ that would then be best.
    - "plugin_simple" does the same, but ignores the variance of the big sample's fit.
    - "bapi" is "plugin", with both fits' noise first taken off the gap.
    - "bapi_simple" is "plugin_simple", with the small fit's noise first taken off the gap.
    - "bapi_unbiased" minimises an unbiased estimate of the error.
    - "weighting" blends the two fits, with one weight for all coefficients.
    - "weighting_bapi" does the same, with the noise first taken off the gap.
    - "aic", "aicc" and "bic" minimise the information criterion of that name.
    - "cv5", "cv10" and "loo" cross-validate, in 5 folds, in 10, or one row at a time.
    - "pretest" pools, unless a test at the 5% level finds that the samples differ.
    - "james_stein" shrinks toward the big sample's fit, and may overshoot it.
    - "james_stein_plus" does the same, but never overshoots.

    Examples
    --------
    >>> small, big = example("wages")
    >>> fit(small, big, "wage", ["educ", "exper"], logs=["wage"]).coef.round(2).to_dict()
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
