"""How a fit was made and what its response is called, as plain data."""

from dataclasses import dataclass

from ..columns.terms import Terms
from ..errors import quote
from ..families import Family
from .model import Model


@dataclass(frozen=True)
class Facts:
    terms: Terms
    event: tuple[str, ...]  # of a yes/no response; otherwise empty
    names: list[str]  # of the coefficients
    n: int
    N: int
    rule: str | None
    lam: float | None
    df: float
    tau: float
    tau_estimated: bool
    penalty: str
    target_rows: int | None
    free: list[str]
    pooled: list[str]
    criterion: str  # the rule whose criterion the tuning table holds

    @classmethod
    def of(cls, model: Model) -> "Facts":
        design, options, solver = model.samples.design, model.options, model.solver
        return cls(
            terms=design.terms,
            event=model.samples.pair.big.readings[design.terms.response].event[1:],
            names=design.names,
            n=solver.fits.n,
            N=solver.fits.N,
            rule=options.rule,
            lam=model.solution.lam,
            df=model.solution.df,
            tau=solver.tau,
            tau_estimated=options.tau is None,
            penalty=options.penalty,
            target_rows=None if options.target is None else len(options.target),
            free=[design.names[place] for place in options.free],
            pooled=[design.names[place] for place in options.pooled],
            criterion=model.shown_criterion.name,
        )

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

    @property
    def l1(self) -> bool:
        return self.penalty.endswith("l1")
