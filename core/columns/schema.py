"""Which columns of the big sample enter the model, and how each is read."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

from ..errors import InputError, listing, quote
from ..limits import CATEGORIES
from .names import look_up, require
from .tally import Reading, Tally, decide
from .terms import Terms


@dataclass(frozen=True)
class Plan:
    terms: Terms  # in the table's own spelling, with the predictors settled
    readings: dict[str, Reading]
    notes: list[str] = field(compare=False)


@dataclass(frozen=True)
class Request:
    """`offered` limits the default predictors to columns that the small sample can supply."""

    terms: Terms
    where: str
    decimal: str | None = None
    offered: tuple[str, ...] | None = None
    weights_optional: bool = False
    declared: tuple[str, ...] = ()  # columns that the small sample holds as categories

    def resolve(self, columns: Collection[str]) -> Terms:
        terms = self.terms.renamed(lambda name: require(name, columns, self.where))
        find = look_up if self.weights_optional else require
        weights = None if terms.weights is None else find(terms.weights, columns, self.where)
        if terms.response in (terms.predictors or ()) or terms.response == weights:
            raise InputError(
                f"{quote(terms.response)} is the response, so it cannot also be a predictor or "
                "the weights. Remove it from those."
            )
        return replace(terms, weights=weights)

    def plan(self, tallies: Mapping[str, Tally], separator: str) -> Plan:
        terms = self.resolve(tallies)
        declared = [look_up(name, tallies, self.where) or "" for name in self.declared]
        marked = [*terms.categories, *declared]
        readings = decide(tallies, separator=separator, decimal=self.decimal, categories=marked)
        notes = []
        if terms.predictors is None:
            offered = set(tallies)
            if self.offered is not None:
                offered = {look_up(name, tallies, self.where) or "" for name in self.offered}
            usable = []
            for name in (n for n in tallies if n not in (terms.response, terms.weights)):
                unfit = readings[name].unfit
                if name in terms.mentioned or (name in offered and not unfit):
                    usable.append(name)
                elif name in offered and not (readings[name].kind == "empty" and "Unnamed" in name):
                    notes.append(f"Left out {quote(name)}, which {unfit}.")
            terms = replace(terms, predictors=tuple(usable))
        for name in filter(None, (terms.response, terms.weights)):
            if name not in terms.categories and mostly_numbers(tallies[name]):
                readings[name] = replace(readings[name], kind="number")
        used = {name: readings[name] for name in (*terms.modelled, terms.weights) if name}
        notes += [f"{quote(name)} {note}" for name, how in used.items() for note in how.notes]
        return Plan(terms, used, notes)

    def first_plan(self, tallies: Mapping[str, Tally], separator: str) -> Plan | None:
        """The plan that the first chunk suggests, unless it cannot be carried out."""
        plan = self.plan(tallies, separator)
        try:
            check(plan, tallies, self.where)
        except InputError:
            return None
        return plan

    def check_limits(self, tallies: Mapping[str, Tally], separator: str) -> None:
        """Refuse what is already past a limit, without reading on to the end of the file."""
        plan = self.plan(tallies, separator)
        kinds = {name: how.kind for name, how in plan.readings.items()}
        if "text" in kinds.values():
            check(plan, tallies, self.where)
        named = [name for name, kind in kinds.items() if kind == "category"]
        plan.terms.check_size({name: list(tallies[name].keys or ()) for name in named})


def mostly_numbers(tally: Tally) -> bool:
    return tally.readable > tally.filled / 2


def check_number(name: str, tally: Tally, where: str, role: str) -> None:
    if not tally.filled:
        raise InputError(
            f"{quote(name)} is empty in {where}. Fill it in, or choose another column."
        )
    if not mostly_numbers(tally):
        words = sorted(tally.keys or (), key=lambda key: key[:1].isdigit())
        held = f"text such as {listing(words[:2])}" if words else "text"
        raise InputError(
            f"{role} must be numeric, but in {where} the column {quote(name)} holds {held}. "
            "Choose another column, or recode this one as numbers."
        )


def check(plan: Plan, tallies: Mapping[str, Tally], where: str) -> None:
    """Refuse a plan that cannot be carried out."""
    terms = plan.terms
    if stray := [name for name in terms.mentioned if name not in terms.modelled]:
        raise InputError(
            f"{quote(stray[0])} is named in categories, logs or products, but is no predictor. "
            "Add it to the predictors, or take it off that list."
        )
    if terms.response in terms.categories or any(terms.response in p for p in terms.products):
        raise InputError(
            f"The response {quote(terms.response)} cannot be a category or part of a product. "
            "Take it off that list."
        )
    for name, role in ((terms.response, "The response"), (terms.weights, "The weights")):
        if name:
            check_number(name, tallies[name], where, role)
    for name in terms.predictors or ():
        kind = plan.readings[name].kind
        problem = {
            "empty": "is empty. Fill it in, or leave it out",
            "date": "holds dates. Turn them into a number, such as the year, or leave it out",
            "text": f"is past the limit of {CATEGORIES} categories. Merge some, or leave it out",
        }.get(kind)
        if kind == "category" and (name in terms.logs or (name, name) in terms.products):
            problem = "holds categories, which have no log or square. Take it off that list"
        if problem:
            raise InputError(f"In {where}, the column {quote(name)} {problem}.")
