"""What `fit` returns."""

import os
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from ..arrays import Array
from ..caching import cached, without_cache
from ..drawing.standalone import to_plotly
from ..errors import one_of, share
from ..files.writing import write_atomically
from ..notes import Remarks
from .analysis import Analysis
from .call import Call
from .facts import Facts
from .inference.comparison import Comparison, compare_slopes
from .inference.cost import Cost, cost
from .inference.gain import Gain, gain
from .inference.held_out import Outcome, held_out_errors, outcome
from .inference.intervals import LEVEL
from .model import Model
from .show import summary
from .show.answer import answer
from .show.plots import PLOTS, TERM_PLOTS
from .show.report import report
from .show.verdict import method_label, verdict_sentence
from .tables import predictions
from .tables import terms as tables
from .tables.picture import picture
from .tables.terms import TABLES


@dataclass(frozen=True, eq=False)
class Verdict:
    """`table` has each method's held-out error, and its ratio to the small sample's own."""

    outcome: Outcome
    sentence: str
    table: pd.DataFrame

    def __str__(self) -> str:
        return self.sentence


@dataclass(frozen=True, eq=False, repr=False)
class Fit:
    """A data enriched regression for the small sample's population. `fit` makes one.

    It holds the small sample and a few rows of the big one, and it pickles.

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
    _call: Call = field(repr=False)

    @classmethod
    def _of(cls, model: Model, call: Call) -> "Fit":
        design, fits = model.samples.design, model.solver.fits
        return cls(
            coef=pd.Series(design.raw(model.solution.coef), design.names, name="coef"),
            gamma=pd.Series(model.gamma, design.names, name="gamma"),
            rule=model.options.rule,
            lam=model.solution.lam,
            df=model.solution.df,
            tau=model.solver.tau,
            n=fits.n,
            N=fits.N,
            notes=Remarks(model.notes).sentences,
            warnings=Remarks(model.notes).warnings,
            _model=model,
            _call=call,
        )

    @cached
    def _facts(self) -> Facts:
        return self._call.facts(self._model)

    @cached
    def details(self) -> pd.DataFrame:
        """The notes as a table: kind, severity (info, warning, serious), sample, column, text."""
        return Remarks(self._model.notes).table()

    @cached
    def path(self) -> pd.DataFrame:
        """λ, df, RSS, each criterion and the coefficients, from λ = 0 to pooling."""
        return tables.path(self._model)

    def refit(self, **options: Any) -> "Fit":
        """Borrow in another way, without reading either sample again.

        It takes `fit`'s rule, lam, penalty, target, free, pooled, tau, standardize and seed.
        Those that are not given have `fit`'s defaults, not this fit's values.

        >>> fit(small, big, "lwage").refit(rule="aicc").rule
        'aicc'
        """
        call = self._call.borrowing(options)
        return Fit._of(Model.solve(self._model.samples, **options), call)

    def predict(self, frame: object) -> Array:
        """For each row of a table or file, in order: its mean, probability or expected count.

        A row with a gap or another unit gets NaN, and an unseen category its column's average
        effect. These, and a value far outside what was fitted, issue a `DataWarning`.

        >>> fit(small, big, "lwage", ["educ"]).predict({"educ": [12, 16]}).round(1)
        array([2. , 2.2])
        """
        new = predictions.new_rows(self._model, frame)
        Remarks(new.notes).warn()
        return predictions.estimates(self._model, new)

    def intervals(
        self, frame: object = None, level: float = LEVEL, *, rows: object = None
    ) -> pd.DataFrame:
        """Intervals for the coefficients, or for `rows`, beside the small sample's classical ones.

        For rows, `low` and `high` bound the mean response, and `new_…` a new observation.
        The rows may be given as `frame` or as `rows`.

        >>> list(fit(small, big, "lwage").intervals(level=0.9).columns)
        ['estimate', 'low', 'high', 'small', 'small_low', 'small_high']
        """
        rows, level, model = frame if rows is None else rows, share("level", level), self._model
        if rows is not None:
            new = predictions.new_rows(model, rows)
            Remarks(new.notes).warn()
            return predictions.row_intervals(model, new, level)
        design = model.samples.design
        table = model.intervals(design.to_raw, design.offset, level=level)
        return table.set_axis(self.coef.index)

    def predictions(self, rows: object, *, warn: bool = True) -> pd.DataFrame:
        """The rows as they were written, followed by `prediction` and the 95% intervals.

        After a log of the response, `median` and `median_…` give them in its own units.
        `.attrs["warnings"]` lists what `predict` would warn of; `warn=False` issues none.

        >>> fit(small, big, "lwage", ["educ"]).predictions(b"id,educ\\n007,12\\n").id[0]
        '007'
        """
        new = predictions.new_rows(self._model, rows)
        if warn:
            Remarks(new.notes).warn()
        found = predictions.row_intervals(self._model, new, LEVEL)
        if self._facts.logged:
            found = predictions.in_own_units(found)
        table = predictions.beside(new, found)
        table.attrs = {"warnings": Remarks(new.notes).each}
        return table

    def answer(self) -> str:
        """What differs, what borrowing is worth, what it can cost and what to use: a line each.

        >>> print(fit(small, big, "lwage", rule="recalibrated").answer())  # doctest: +ELLIPSIS
        For rows like yours, the big sample's “lwage” runs ...
        """
        return "\n".join(answer(self).values())

    def gain(self) -> Gain:
        """An estimate of what borrowing is worth. It tends to flatter when n is large.

        Returns `.ratio`, the fit's squared error ÷ the small sample's, with an 80% range from
        `.low` to `.high`; and `.rows`, what the small sample's rows are now worth.

        >>> fit(small, big, "lwage").gain().rows > 60
        True
        """
        return self._gain

    @cached
    def _gain(self) -> Gain:
        return gain(self._model.solver, self._model.solution)

    def cost(self) -> Cost:
        """What this way of borrowing can cost, simulated for this design at many biases.

        Returns the highest squared error ÷ the small sample's: `.along_gap` for a bias shaped like
        the observed gap, and `.worst` in any direction tried. `.table` has the curves.

        >>> fit(small, big, "lwage", rule="pooled").cost().worst
        inf
        """
        return self._cost

    @cached
    def _cost(self) -> Cost:
        return cost(self._model.solver)

    def sensitivity(self, term: str, max_bias: object = None) -> pd.DataFrame:
        """A 95% interval for `term`, if the samples' true values differ by at most `max_bias`.

        `max_bias` is one bound or several, in the coefficient's units; None spans the useful range.
        Returns max_bias, estimate, low, high, and the weight on the small sample.

        >>> fit(small, big, "lwage").sensitivity("educ", [0, 1]).weight.round(1).tolist()
        [0.1, 1.0]
        """
        return tables.term_sensitivity(self._model, term, max_bias)

    @cached
    def _comparison(self) -> Comparison:
        return compare_slopes(self._model.solver.fits)

    @cached
    def _check(self) -> tuple[Outcome, float]:
        """The verdict without its rivals, which take most of its time."""
        errors = held_out_errors(self._model.samples.problem, self._model.options, rivals=False)
        return outcome(errors, self.n), float(errors["ratio"].iloc[0])

    def verdict(self) -> Verdict:
        """Whether borrowing helped, by cross-validation on the small sample.

        Returns `.outcome` ("helped", "hurt" or "unclear"), `.sentence` and `.table`.

        >>> fit(small, big, "lwage", ["educ"]).verdict().outcome
        'unclear'
        """
        return self._verdict

    @cached
    def _verdict(self) -> Verdict:
        errors = held_out_errors(self._model.samples.problem, self._model.options)
        errors.insert(1, "label", [method_label(name) for name in errors["method"]])
        found = outcome(errors, self.n)
        words = verdict_sentence(found, errors, self.n, self._facts.family.words.loss)
        return Verdict(found, words, errors)

    def table(self, name: str, term: str | None = None) -> pd.DataFrame:
        """The numbers behind a figure: coefficients, effects, differences, ranges, residuals,
        singled_out, tuning, calibration, or data, for which `term` names a predictor.

        >>> list(fit(small, big, "lwage").table("coefficients").columns)
        ['term', 'small', 'big', 'pooled', 'enriched']
        """
        one_of("table", name, [*TABLES, "data"])
        return picture(self._model, term) if name == "data" else TABLES[name](self._model)

    def plot(self, name: str = "effects", term: str | None = None) -> Any:
        """A Plotly figure: effects, cost, verdict, tuning, differences, ranges, residuals or
        calibration; or data or sensitivity, for the predictor or term that `term` names.

        >>> fit(small, big, "lwage").plot("residuals").layout.title.text
        'Residuals from the enriched fit'
        """
        one_of("plot", name, [*PLOTS, *TERM_PLOTS])
        own = Analysis(self)
        return to_plotly(TERM_PLOTS[name](own, term) if name in TERM_PLOTS else PLOTS[name](own))

    def report(self, path: str | os.PathLike[str]) -> None:
        """Write the whole analysis to `path`, as one HTML file that needs nothing else to open.

        >>> fit(small, big, "lwage").report(folder / "wages.html")
        """
        write_atomically(path, report(Analysis(self, self._call.origin)))

    def summary(self) -> str:
        """The fit as plain text.

        >>> print(fit(small, big, "lwage").summary().splitlines()[0])
        Data enriched regression of lwage: n = 60, N = 550
        """
        return summary.as_text(self)

    def __repr__(self) -> str:
        return self.summary()

    def _repr_html_(self) -> str:
        return summary.as_html(self)

    def __getstate__(self) -> dict[str, Any]:
        return without_cache(self)
