"""How a fit was made and what its response is called, as plain data."""

from dataclasses import dataclass

from ..columns.terms import Terms
from ..errors import quote
from ..families import Family
from ..solvers.options import Options
from .model import Model


@dataclass(frozen=True)
class Facts:
    terms: Terms
    event: tuple[str, ...]  # of a yes/no response; otherwise empty
    names: list[str]  # of the coefficients
    n: int
    N: int
    options: Options  # as asked; the next three are as they came out
    lam: float | None
    df: float
    tau: float
    criterion: str  # the rule whose criterion the tuning table holds

    @classmethod
    def of(cls, model: Model) -> "Facts":
        design, solution, fits = model.samples.design, model.solution, model.solver.fits
        event = model.samples.pair.big.readings[design.terms.response].event[1:]
        found = solution.lam, solution.df, model.solver.tau, model.shown_criterion.name
        return cls(design.terms, event, design.names, fits.n, fits.N, model.options, *found)

    @property
    def rule(self) -> str | None:
        return self.options.rule

    @property
    def family(self) -> Family:
        return self.terms.family

    @property
    def predictors(self) -> tuple[str, ...]:
        return self.terms.predictors or ()

    @property
    def logged(self) -> bool:
        return self.terms.response in self.terms.logs

    @property
    def outcome(self) -> str:
        """The response as it stands in the model, with its event."""
        return " = ".join([self.terms.shown(self.terms.response), *self.event])

    @property
    def scale(self) -> str:
        """What the coefficients are differences in."""
        return self.family.words.scale.format(self.outcome)

    @property
    def predicted(self) -> str:
        return self.family.words.predicted.format(self.outcome)

    @property
    def quantity(self) -> str:
        named = quote(" = ".join([self.terms.response, *self.event]))
        return self.family.words.quantity.format(named)

    @property
    def multiplies(self) -> bool:
        """Whether a difference on the model's scale is a percentage on the user's."""
        return self.logged or bool(self.family.words.ratio)

    @property
    def average(self) -> str:
        return "median" if self.logged else self.family.words.average
