"""How a fit was made and what its response is called, as plain data."""

from dataclasses import dataclass, field

from ..columns.codebook import Codebook
from ..columns.terms import Terms
from ..errors import count
from ..families import Family
from ..solvers.options import Options
from ..solvers.solver import Solution, Solver
from .inference.held_out import FEWEST_ROWS
from .prepare.samples import Samples

UNITS = {"cluster": "cluster", "trials": "trial", "frequency": "case"}
FEWEST_EVENTS = 5
NOTHING = 1e-6  # degrees of freedom


@dataclass(frozen=True)
class Naming:
    """What a response, and an estimate of it, are called."""

    terms: Terms
    event: tuple[str, ...]  # of a yes/no response; otherwise empty
    book: Codebook = field(default_factory=Codebook, kw_only=True)

    @property
    def is_chance(self) -> bool:
        return self.family.takes("event")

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
        return f"log({self.named})" if self.logged else self.named

    @property
    def scale(self) -> str:
        """What the coefficients are differences in."""
        return self.family.words.scale.format(self.outcome)

    @property
    def predicted(self) -> str:
        return self.family.words.predicted.format(self.outcome)

    @property
    def named(self) -> str:
        """The response in its own units, with its event."""
        return self.book.outcome(self.terms.response, *self.event)[0]

    @property
    def said(self) -> str:
        """The same, for a sentence."""
        return self.book.outcome(self.terms.response, *self.event)[1]

    @property
    def measured_in(self) -> str:
        return "" if self.is_chance else self.book.unit(self.terms.response)

    @property
    def quantity(self) -> str:
        return self.family.words.quantity.format(self.said)

    @property
    def measure(self) -> str:
        """What the overall finding is; {} stands for the response."""
        return "geometric mean of {}" if self.logged else self.family.words.measure

    def estimand(self, *, titled: bool = False) -> str:
        """The overall finding's name, for a sentence or a title: “mean hourly wage”."""
        flows = not self.family.discrete and not self.said.startswith("“")
        measure = self.measure.replace(" of ", " ") if flows else self.measure
        return measure.format(self.named if titled else self.said)

    @property
    def multiplies(self) -> bool:
        """Whether a difference on the model's scale is a percentage on the user's."""
        return self.logged or bool(self.family.words.ratio)

    @property
    def average(self) -> str:
        return "median" if self.logged else self.family.words.average


@dataclass(frozen=True)
class Facts(Naming):
    names: list[str]  # of the coefficients
    dates: list[str]  # the predictors that are counted in days from 1970
    n: int  # cases, like N
    N: int
    published: bool  # the big sample is only a table of coefficients
    N_assumed: bool  # a published model gave none
    sources: int  # the big samples that make up N
    units: int  # the small sample's independent ones
    unit: str  # what one is called
    options: Options  # as asked; the next three are as they came out
    lam: float | None
    df: float
    tau: float
    noise: float  # a single case's variance about its mean; of a count, for a mean of 1
    events: int  # the rows with an event, or those without if they are the rarer kind of two
    mostly_events: bool
    borrows_nothing: bool
    criterion: str  # the rule whose criterion the tuning table holds

    @classmethod
    def of(
        cls, samples: Samples, solver: Solver, solution: Solution, criterion: str, book: Codebook
    ) -> "Facts":
        design, fits = samples.design, solver.fits
        event = samples.big.readings[design.terms.response].event[1:]
        problem = samples.problem
        events = round(problem.cases[problem.family.events(problem.y)].sum())
        mostly_events = problem.family.takes("event") and 2 * events > fits.n
        roles = samples.small_roles
        unit = next((word for role, word in UNITS.items() if role in roles), "row")
        return cls(
            terms=design.terms,
            event=event,
            book=book,
            names=design.names,
            dates=[name for name, how in design.columns.items() if how.reading.dates],
            n=fits.n,
            N=fits.N,
            published=samples.stated is not None,
            N_assumed=any(note.kind == "assumed_size" for note in samples.notes),
            sources=len(samples.sources) or 1,
            units=problem.units,
            unit=unit,
            options=solver.options,
            lam=solution.lam,
            df=solution.df,
            tau=solver.tau,
            noise=fits.s2,
            events=fits.n - events if mostly_events else events,
            mostly_events=mostly_events,
            borrows_nothing=solution.df > len(design.names) - NOTHING,
            criterion=criterion,
        )

    @property
    def size(self) -> str:
        """The small sample, counted in its independent units."""
        return count(self.units, self.unit)

    @property
    def big_size(self) -> str:
        return "unknown" if self.N_assumed else f"{self.N:,}"

    @property
    def few_events(self) -> bool:
        return self.family.discrete and self.events < FEWEST_EVENTS

    @property
    def too_few(self) -> bool:
        """For any check of the borrowing to mean something."""
        return self.units < FEWEST_ROWS or self.few_events

    @property
    def rule(self) -> str | None:
        return self.options.rule
