"""Everything that is chosen in a study, as plain data."""

from dataclasses import dataclass, field, fields
from typing import Any

from ..columns.codebook import Codebook
from ..columns.missing import MissingCodes, missing_codes
from ..columns.terms import ROLES, names

OVERALL, SUBGROUPS, EFFECT, PREDICTIONS, GROUPS = QUESTIONS = (
    "overall",
    "subgroups",
    "effect",
    "predictions",
    "groups",
)
TABLES = ("small", "big", "over", "rows", "target")
OWN_BIG = "big"  # as `over`: the big sample's rows are the population
ON_BORROWING = ("rule", "lam", "penalty", "free", "pooled", "tau", "standardize", "seed")


@dataclass(frozen=True)
class Guess:
    """What `Study.propose` filled in, and why.

    Attributes
    ----------
    field : str
        The study's field.
    value : object
        What that field was set to.
    reason : str
        Why, in a sentence.
    alternatives : list
        Other values that would make sense.
    matters : bool
        Whether it is shown beside the answer.

    Examples
    --------
    >>> guess = Study.propose(*example("wages"), response="union").guesses[0]
    >>> guess.field, guess.value, guess.alternatives
    ('family', 'binary', ['linear'])
    """

    field: str
    value: Any
    reason: str
    alternatives: list[Any]
    matters: bool = True


@dataclass(frozen=True, kw_only=True)
class Choices:
    """The docstring of `Study` says what each field means."""

    small: Any = field(default=None, compare=False, repr=False)
    big: Any = field(default=None, compare=False, repr=False)
    over: Any = field(default=None, compare=False, repr=False)
    rows: Any = field(default=None, compare=False, repr=False)
    target: Any = field(default=None, compare=False, repr=False)

    response: str
    question: str = OVERALL
    by: list[str] = field(default_factory=list)
    within: str = ""
    bands: dict[str, list[float]] = field(default_factory=dict)
    effect: str | None = None
    control: Any = None
    term: str | None = None
    randomised: bool = False
    adjust: list[str] = field(default_factory=list)
    count: str = ""
    own_level: bool = True
    stand_in: str | None = None
    checked: str | None = None
    key: str = ""

    split: dict[str, Any] = field(default_factory=dict)
    sources: str | None = None
    recode: dict[str, dict[str, float]] = field(default_factory=dict)
    unshared: list[str] = field(default_factory=list)
    published: dict[str, Any] = field(default_factory=dict)

    family: str | None = None  # until it is known what a count is out of
    event: Any = None
    exposure: str | None = None
    trials: str | None = None
    frequency: str | None = None
    cluster: str | None = None
    weights: str | None = None
    categories: list[str] = field(default_factory=list)
    logs: list[str] = field(default_factory=list)
    products: list[list[str]] = field(default_factory=list)
    gaps: str = "drop"
    missing: Any = None
    baseline: dict[str, Any] = field(default_factory=dict)
    intercept: bool = True

    rule: str | None = None
    lam: float | None = None
    penalty: str = "prediction_l2"
    free: list[str] = field(default_factory=list)
    pooled: list[str] = field(default_factory=list)
    tau: float | str = 1.0
    standardize: bool = True
    seed: int = 0

    codebook: dict[str, dict[str, Any]] = field(default_factory=dict)
    figures: dict[str, dict[str, Any]] = field(default_factory=dict)
    dismissed: list[str] = field(default_factory=list)
    guesses: list[Guess] = field(default_factory=list, repr=False)
    seen: dict[str, Any] = field(default_factory=dict, repr=False)

    @property
    def predictors(self) -> list[str]:
        """Another name for `adjust`."""
        return self.adjust


FIELDS = [one.name for one in fields(Choices)]
USUAL = vars(Choices(response=""))


def book_of(study: Choices) -> Codebook:
    return Codebook(study.codebook)


def is_over_big(study: Choices) -> bool:
    return isinstance(study.over, str) and study.over == OWN_BIG


def tables_of(study: Choices) -> dict[str, Any]:
    """By role, those that it has. A published model is in the study itself, and no table."""
    within = {"over": is_over_big(study), "big": study.published}
    tables = {role: getattr(study, role) for role in TABLES if not within.get(role)}
    return {role: table for role, table in tables.items() if table is not None}


def is_plain_mean(study: Choices) -> bool:
    """Whether it asks for the small sample's own mean or rate, which borrows nothing."""
    return study.question == OVERALL and study.over is None and study.own_level


def allowed_for(study: Choices) -> list[str]:
    """The columns of `adjust` that this question reads."""
    if is_plain_mean(study) or study.question == SUBGROUPS:
        return []
    taken = {study.response, study.stand_in, study.exposure, *asked_about(study), *roles_of(study)}
    return [name for name in study.adjust if name not in taken]


def regresses(study: Choices) -> bool:
    """Whether a rule of borrowing has a say in the answer."""
    if study.question == GROUPS or study.stand_in:
        return False
    if study.question == EFFECT:
        return not (study.randomised and study.own_level)
    return study.question == PREDICTIONS or bool(allowed_for(study))


def asked_about(study: Choices) -> list[str]:
    """The columns that the question itself names."""
    if study.question == EFFECT:
        return [study.effect] if study.effect else []
    within = [study.within] if study.within and study.question == GROUPS else []
    return [*within, *study.by] if study.question in (SUBGROUPS, GROUPS) else []


def roles_of(study: Choices) -> list[str]:
    return [name for role in ROLES if (name := getattr(study, role))]


def used_columns(study: Choices) -> list[str]:
    """All that this question reads."""
    named = [study.response, study.stand_in, *asked_about(study), *allowed_for(study)]
    return list(names(filter(None, [*named, study.exposure, *roles_of(study)])))


def codes_for_gaps(study: Choices) -> MissingCodes:
    """Those of `missing`, and of the codebook."""
    own = {name: entry.get("missing", ()) for name, entry in study.codebook.items()}
    merged: dict[str, tuple[str, ...]] = {}
    for name, codes in missing_codes(study.missing) + missing_codes(own):
        merged[name] = merged.get(name, ()) + codes
    return missing_codes(merged)
