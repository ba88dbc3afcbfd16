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

    It holds the small sample and a few rows of the big one, and it pickles within one release.

    Attributes
    ----------
    coef : the coefficients, in the data's units; log odds or log rates in those families
    gamma : how far the big sample's coefficients are taken to differ
    rule, lam : what chose the strength (None for a fixed λ), and λ (None if there is no single one)
    df, tau, n, N : degrees of freedom; the big sample's weight; the rows used of each sample
    notes : everything that was assumed, dropped or noticed
    warnings : those notes that call for a check of the data

    Examples
    --------
    >>> result = fit(small, big, "lwage", ["educ", "exper"])
    >>> result.n, list(result.coef.index)
    (60, ['Intercept', 'educ', 'exper'])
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
        """The notes as a table: kind, severity (info, warning, serious), sample, column, text."""
        return self._model.remarks.table()

    @cached
    def path(self) -> pd.DataFrame:
        """λ, df, RSS, each criterion and the coefficients, from λ = 0 to pooling."""
        return path(self._model)

    def refit(self, **options: Any) -> "Fit":
        """Borrow in another way, without reading either sample again.

        It takes `fit`'s rule, lam, penalty, target, free, pooled, tau, standardize and seed.
        Those that are not given have `fit`'s defaults, not this fit's values.

        >>> fit(small, big, "lwage").refit(rule="aicc").rule
        'aicc'
        """
        old = self._model
        return fit_of(solve(old.samples, Borrowing.of(options), old.origin, old.on_columns))

    def predict(self, frame: object) -> Array:
        """For each row of a table or file, in order: its mean, probability or expected count.

        A row with a gap or another unit gets NaN, and an unseen category its column's average
        effect. These, and a value far outside what was fitted, issue a `DataWarning`.

        >>> fit(small, big, "lwage", ["educ"]).predict({"educ": [12, 16]}).round(1)
        array([2. , 2.2])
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
        """Intervals for the coefficients, or for `rows`, beside the small sample's classical ones.

        For rows, `low` and `high` bound the mean response, and `new_…` a new observation.
        The rows may be given as `frame` or as `rows`. `robust` allows for unequal noise, and gives
        a coefficient that only the big sample informs that sample's estimate and interval.

        >>> list(fit(small, big, "lwage").intervals(level=0.9).columns)
        ['estimate', 'low', 'high', 'small', 'small_low', 'small_high']
        """
        rows, level = frame if rows is None else rows, share("level", level)
        if rows is None:
            return self._model.intervals(level, robust)
        new = read_new_rows(self._model.samples.design, rows)
        Remarks(new.notes).warn()
        return predictions.row_intervals(self._model, new, level, robust)

    def predictions(self, rows: object, *, warn: bool = True, robust: bool = False) -> pd.DataFrame:
        """The rows as they were written, followed by `prediction` and the 95% intervals.

        After a log of the response, `median` and `median_…` come first, in its own units. The last
        column, `prediction_note`, says in words what is odd about a row.
        `.attrs["warnings"]` lists what `predict` would warn of; `warn=False` issues none.

        >>> fit(small, big, "lwage", ["educ"]).predictions(b"id,educ\\n007,12\\n").id[0]
        '007'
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
        """The overall mean or rate, or one `term`'s effect, with an interval and in a sentence.

        Returns `.estimate`, `.low`, `.high`, `.sentence` and `.table`. A term's numbers are on the
        scale of `coef`, and the mean's on the response's own; after a log it is the geometric mean.
        The mean is over the small sample's rows, or over the table `over` of the population's,
        whose column `count` says how many people each row stands for. With `own_level`, as on the
        page, only slopes are borrowed: the safer choice for one overall number.
        The 95% intervals allow for unequal noise.

        >>> print(fit(small, big, "lwage", ["educ"]).finding())  # doctest: +ELLIPSIS
        The mean of “lwage” is about 2.0... (95% interval: ...). Your 60 rows alone say ...
        """
        found = find(self._model, term, over, count, own_level)
        Remarks(found.notes).warn()
        return finding(self._model, found)

    def answer(self) -> str:
        """What differs, what borrowing is worth, what it can cost and what to use: a line each.

        >>> print(fit(small, big, "lwage", rule="recalibrated").answer())  # doctest: +ELLIPSIS
        For rows like yours, the big sample's “lwage” runs ...
        """
        return answer.as_text(self._model)

    def gain(self) -> Gain:
        """An estimate of what borrowing is worth. It tends to flatter when n is large.

        Returns `.ratio`, the fit's squared error ÷ the small sample's, with an 80% range from
        `.low` to `.high`; and `.rows`, what the small sample's rows are now worth.

        >>> fit(small, big, "lwage").gain().rows > 60
        True
        """
        return self._model.gain

    def cost(self) -> Cost:
        """What this way of borrowing can cost, simulated for this design at many biases.

        Returns the highest squared error ÷ the small sample's: `.along_gap` for a bias shaped like
        the observed gap, and `.worst` in any direction tried. `.table` has the curves.

        >>> fit(small, big, "lwage", rule="pooled").cost().worst
        inf
        """
        return self._model.cost

    def sensitivity(
        self, term: str, max_bias: object = None, *, robust: bool = False
    ) -> pd.DataFrame:
        """A 95% interval for `term`, if the samples' true values differ by at most `max_bias`.

        `max_bias` is one bound or several, in the coefficient's units; None spans the useful range.
        Returns max_bias, estimate, low, high, and the weight on the small sample.

        >>> fit(small, big, "lwage").sensitivity("educ", [0, 1]).weight.round(1).tolist()
        [0.1, 1.0]
        """
        return term_sensitivity(self._model, term, max_bias, robust)

    def verdict(self) -> Verdict:
        """Whether borrowing helped, by cross-validation on the small sample.

        Returns `.outcome` ("helped", "hurt" or "unclear"), `.sentence` and `.table`.

        >>> fit(small, big, "lwage", ["educ"]).verdict().outcome
        'unclear'
        """
        return verdict(self._model)

    def table(self, name: str, term: str | None = None, *, robust: bool = False) -> pd.DataFrame:
        """The numbers behind a figure: coefficients, effects, differences, ranges, residuals,
        singled_out, tuning, calibration, or data, for which `term` names a predictor.

        >>> list(fit(small, big, "lwage").table("coefficients").columns)
        ['term', 'small', 'big', 'pooled', 'enriched']
        """
        return table_of(self._model, name, term, robust)

    def plot(self, name: str = "effects", term: str | None = None) -> Any:
        """A Plotly figure: effects, cost, verdict, tuning, differences, ranges, residuals or
        calibration; or finding, data or sensitivity, for the predictor or term that `term` names.

        >>> fit(small, big, "lwage").plot("residuals").layout.title.text
        'Residuals from the enriched fit'
        """
        one_of("plot", name, [*PLOTS, *TERM_PLOTS])
        if name in TERM_PLOTS:
            return to_plotly(TERM_PLOTS[name](self._model, term))
        return to_plotly(PLOTS[name](self._model))

    def report(self, path: str | os.PathLike[str]) -> None:
        """Write the whole analysis to `path`, as one HTML file that needs nothing else to open.

        >>> fit(small, big, "lwage").report(folder / "wages.html")
        """
        write_atomically(path, report.report(self._model))

    def summary(self) -> str:
        """The fit as plain text.

        >>> print(fit(small, big, "lwage").summary().splitlines()[0])
        Data enriched regression of lwage: n = 60, N = 550
        """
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
