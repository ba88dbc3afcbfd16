"""What `fit` returns."""

import os
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from ..arrays import Array
from ..caching import Caching, cached
from ..columns.new_rows import read_new_rows
from ..drawing.origin import Origin
from ..drawing.standalone import to_plotly
from ..errors import one_of, share
from ..files.writing import write_atomically
from ..notes import Remarks, Voice
from .borrowing import Borrowing
from .finding.question import find
from .inference.cost import Cost
from .inference.gain import Gain
from .inference.intervals import LEVEL
from .model import Model, solve
from .show import answer, report
from .show.finding import Finding, finding
from .show.plots import PLOTS, TERM_PLOTS
from .show.verdict import Verdict, verdict
from .tables import predictions
from .tables.catalog import table_of
from .tables.path import path
from .tables.terms import term_sensitivity


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Caching):
    """A data enriched regression for the small sample's population. `fit` makes one.

    It holds the small sample and a few rows of the big one. A pickled fit opens only in the release
    that made it.

    Attributes
    ----------
    coef : pandas.Series
        The coefficients, in the data's units. They are log odds for a binary response, and log
        rates for a count.
    gamma : pandas.Series
        How far the big sample's coefficients are estimated to lie from `coef`.
    rule : str or None
        The rule that decided how much to borrow. None if you fixed λ.
    lam : float or None
        The strength λ. None if the rule has no single λ.
    df : float
        The fit's degrees of freedom. The more it borrows, the fewer they are.
    tau : float
        The weight of a big sample's row.
    n, N : int
        The number of rows used from the small sample, and from the big one.
    notes : list of str
        Everything that was assumed, dropped or noticed.
    warnings : list of str
        The notes that call for a check of the data.

    Examples
    --------
    >>> small, big = example("wages")
    >>> result = fit(small, big, "wage", ["educ"])
    >>> result.n, result.N, result.verdict().outcome
    (60, 550, 'unclear')
    >>> result.predict({"educ": [12, 16]}).round(1)
    array([ 8. , 10.9])
    >>> result.report("wages.html")
    """

    coef: "pd.Series[float]"
    gamma: "pd.Series[float]"
    rule: str | None
    lam: float | None
    df: float
    tau: float
    n: int
    N: int
    notes: list[str]
    warnings: list[str]
    _model: Model = field(repr=False)

    @cached
    def details(self) -> pd.DataFrame:
        """The notes as a table, with each one's kind, severity, sample, column and text."""
        return self._model.remarks.table()

    @cached
    def path(self) -> pd.DataFrame:
        """A table of the coefficients, df and each criterion, as λ runs from 0 to pooling."""
        return path(self._model)

    def refit(self, **options: Any) -> "Fit":
        """Borrow in another way, without reading either sample again.

        Parameters
        ----------
        **options
            Any of `fit`'s `rule`, `lam`, `penalty`, `target`, `free`, `pooled`, `tau`,
            `standardize` and `seed`. One that you omit takes `fit`'s default, not this fit's value.

        Returns
        -------
        Fit
            A new fit. This one does not change.
        """
        old = self._model
        return fit_of(solve(old.samples, Borrowing.of(options), old.origin, old.on_columns))

    def predict(self, frame: object) -> Array:
        """Predict the mean, the chance or the expected count for each row.

        Parameters
        ----------
        frame : table or file
            The rows, with a column for each predictor.

        Returns
        -------
        numpy.ndarray
            One number for each row, in order. After a log of the response, it is on the log scale.

        Warns
        -----
        DataWarning
            If a row has a gap or a value in another unit, and so gets NaN. If it has an unseen
            category, which gets its column's average effect. If a value is far from those fitted.
        """
        new = read_new_rows(self._model.samples.design, frame)
        Remarks(new.notes).warn()
        return predictions.estimates(self._model, new)

    def intervals(
        self,
        frame: object = None,
        level: float = LEVEL,
        robust: bool = False,
        *,
        rows: object = None,
    ) -> pd.DataFrame:
        """Give intervals for the coefficients, or for the predictions of some rows.

        Parameters
        ----------
        frame : table or file, optional
            The rows to predict. Without them, the intervals are for the coefficients.
        level : float, default 0.95
            The confidence level.
        robust : bool, default False
            Whether to allow for noise that differs between rows. A coefficient that only the big
            sample can estimate then gets that sample's estimate and interval.
        rows : table or file, optional
            Another name for `frame`.

        Returns
        -------
        pandas.DataFrame
            The `estimate`, from `low` to `high`. For rows, those bound the mean response, and
            `new_low` and `new_high` bound one new case. The columns that start with `small` give
            the same from the small sample alone.
        """
        rows, level = frame if rows is None else rows, share("level", level)
        if rows is None:
            return self._model.intervals(level, robust)
        new = read_new_rows(self._model.samples.design, rows)
        Remarks(new.notes).warn()
        return predictions.row_intervals(self._model, new, level, robust)

    def predictions(self, rows: object, *, warn: bool = True, robust: bool = False) -> pd.DataFrame:
        """Put each row's prediction and its 95% intervals beside it.

        Parameters
        ----------
        rows : table or file
            The rows to predict.
        warn : bool, default True
            Whether to issue the warnings that `predict` does. Either way, the table lists them in
            `.attrs["warnings"]`.
        robust : bool, default False
            As for `intervals`.

        Returns
        -------
        pandas.DataFrame
            Your columns as they were written, then `prediction` and the bounds that `intervals`
            gives. After a log of the response, `median` and its bounds come before those, in the
            response's own units. Last, `prediction_note` says what is odd about a row.
        """
        new = read_new_rows(self._model.samples.design, rows)
        if warn:
            Remarks(new.notes).warn()
        return predictions.beside_rows(self._model, new, robust)

    def finding(
        self,
        term: str | None = None,
        *,
        over: object = None,
        count: str | None = None,
        own_level: bool = False,
    ) -> Finding:
        """Estimate the overall mean or rate, or one term's effect, and say it in a sentence.

        By default, the overall figure borrows the big sample's level, so a biased big sample can
        pull it off. The page and a `Study` do not borrow the level. To get their safer figure,
        pass `own_level=True`.

        Parameters
        ----------
        term : str, optional
            The term whose effect you want. By default, the finding is the overall figure.
        over : table or file, optional
            A table of the population to average over, in place of the small sample's rows.
        count : str, optional
            The column of `over` that says how many people each row stands for.
        own_level : bool, default False
            Whether the overall figure keeps the small sample's level. Without `over`, it is then
            that sample's plain mean.

        Returns
        -------
        Finding
            It has a `sentence`, and an `estimate` with a 95% interval from `low` to `high`, which
            allows for unequal noise. An effect is on the scale of `coef`. The overall figure is in
            the response's units, and after a log it is the geometric mean. Its `table` compares the
            fit with each sample alone, in the sentence's units.

        Examples
        --------
        >>> result = fit(*example("wages"), "wage", ["educ"])
        >>> round(result.finding().estimate, 1), round(result.finding(own_level=True).estimate, 1)
        (8.6, 8.8)
        """
        found = find(self._model, term, over, count, own_level)
        Remarks(found.notes).warn()
        return finding(self._model, found)

    def answer(self) -> str:
        """Say how the samples differ, what borrowing gains and risks, and which fit to use."""
        return answer.as_text(self._model)

    def gain(self) -> Gain:
        """Estimate what borrowing is worth. The estimate tends to flatter when n is large.

        Returns
        -------
        Gain
            Its `ratio` is the fit's squared error divided by the small sample's, with an 80% range
            from `low` to `high`. `rows` is how many rows the small sample is now worth. `error` is
            how far off a typical prediction is, and `small_error` is that without borrowing.
        """
        return self._model.gain

    def cost(self) -> Cost:
        """Simulate how much this way of borrowing can lose, over many sizes of bias.

        Returns
        -------
        Cost
            The highest squared error, divided by the small sample's. `along_gap` is for a bias
            shaped like the difference that was seen, and `worst` is for any direction tried.
            `safe_worst` is the worst for the rule "weighting". `allowed` is a 95% range for the
            relative bias, and `table` has the curves.
        """
        return self._model.cost

    def sensitivity(
        self, term: str, max_bias: object = None, *, robust: bool = False
    ) -> pd.DataFrame:
        """Give a 95% interval for one term that holds as long as the bias is within a bound.

        Parameters
        ----------
        term : str
            The term's name, as in `coef`.
        max_bias : float or list of float, optional
            The most by which the term may truly differ between the samples, in the coefficient's
            units. By default, a range of bounds is tried.
        robust : bool, default False
            Whether to allow for noise that differs between rows.

        Returns
        -------
        pandas.DataFrame
            For each `max_bias`, the `estimate` from `low` to `high`, and the `weight` that it puts
            on the small sample.
        """
        return term_sensitivity(self._model, term, max_bias, robust)

    def verdict(self) -> Verdict:
        """Check whether borrowing helped, by cross-validation on the small sample.

        Returns
        -------
        Verdict
            Its `outcome` is "helped", "hurt" or "unclear", and its `sentence` explains that. Its
            `table` has the held-out error of this fit and of its rivals.
        """
        return verdict(self._model)

    def table(self, name: str, term: str | None = None, *, robust: bool = False) -> pd.DataFrame:
        """Give the numbers behind a figure.

        Parameters
        ----------
        name : str
            - "coefficients": those of each sample alone, of both pooled, and of this fit.
            - "effects": the same per standard deviation or per category, with intervals.
            - "differences": the big sample's effects less the small one's.
            - "ranges": each column's lowest, mean and highest value in each sample.
            - "residuals": the fitted values and the residuals.
            - "singled_out": the terms or rows at which an L1 penalty lets the samples differ.
            - "tuning": the criterion for choosing λ, at each λ.
            - "calibration": predictions for held-out rows, beside what was observed.
            - "sources": how far each big sample is from the small one.
            - "data": the response against one predictor, with each fit's line.
        term : str, optional
            The predictor for "data". By default, the first.
        robust : bool, default False
            Whether the intervals of "effects" are robust, as in `intervals`.

        Returns
        -------
        pandas.DataFrame
            The table of that name.
        """
        return table_of(self._model, name, term, robust)

    def plot(self, name: str = "effects", term: str | None = None) -> Any:
        """Draw one figure.

        Parameters
        ----------
        name : str, default "effects"
            "effects", "differences", "ranges", "residuals", "tuning", "calibration", "sources" and
            "data" draw the `table` of that name. "coefficients" is another name for "effects".
            "finding", "cost", "sensitivity" and "verdict" draw what the method of that name gives.
        term : str, optional
            The term for "finding" or "sensitivity", or the predictor for "data".

        Returns
        -------
        plotly.graph_objects.Figure
            The figure of that name.
        """
        one_of("plot", name, [*PLOTS, *TERM_PLOTS])
        if name in TERM_PLOTS:
            return to_plotly(TERM_PLOTS[name](self._model, term))
        return to_plotly(PLOTS[name](self._model))

    def report(self, path: str | os.PathLike[str]) -> None:
        """Write the whole analysis as one HTML file, which needs nothing else to open.

        Parameters
        ----------
        path : str or path
            The file to write.
        """
        write_atomically(path, report.report(self._model))

    def summary(self) -> str:
        """Describe the fit in plain text, as `print` shows it."""
        return report.as_text(self._model)

    def __repr__(self) -> str:
        return self.summary()

    def _repr_html_(self) -> str:
        return report.as_html(self._model)


def fit_of(model: Model) -> Fit:
    design, facts = model.samples.design, model.facts
    return Fit(
        coef=pd.Series(design.raw(model.solution.coef), design.names, name="coef"),
        gamma=pd.Series(model.gamma, design.names, name="gamma"),
        rule=facts.rule,
        lam=facts.lam,
        df=facts.df,
        tau=facts.tau,
        n=facts.n,
        N=facts.N,
        notes=model.remarks.sentences,
        warnings=model.remarks.warnings,
        _model=model,
    )


def model_of(result: Fit, voice: Voice, origin: Origin | None = None) -> Model:
    """For a page or a command, which draws and words the fit itself."""
    return replace(result._model, voice=voice, origin=origin or result._model.origin)
