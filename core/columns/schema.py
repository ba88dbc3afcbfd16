"""The schema: which columns enter the model and what each one is, decided from both samples."""

import itertools
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

from ..errors import InputError, listing, quote
from ..families import LINEAR
from ..limits import CATEGORIES
from ..notes import Note, serious, warning
from .dates import Order
from .events import as_events
from .guessing import Habits, as_categories, as_numbers, can_be_numbers, guess_all
from .labels import key_of
from .matching import clash
from .missing import EVERY_COLUMN
from .names import look_up, require
from .reading import Reading
from .tally import Tally
from .terms import Terms
from .trends import as_trend, check_order, proved_order
from .unfit import UNNAMED


@dataclass(frozen=True)
class Schema:
    terms: Terms  # in the big sample's spelling, with the predictors settled
    readings: dict[str, Reading]  # of the big sample
    notes: list[Note] = field(compare=False)
    rows_seen: int = field(compare=False)  # when it was decided


@dataclass(frozen=True)
class Offer:
    """The columns that the small sample can supply, as it would read them alone."""

    name: str
    tallies: dict[str, Tally]
    readings: dict[str, Reading]
    has_trials: bool


@dataclass(frozen=True)
class Request:
    """What the user asked of a table. With a small sample, the table is the big one."""

    terms: Terms
    where: str
    decimal: str | None = None
    small: Offer | None = None
    among_several: bool = False  # big samples; one that is separated is then steadied

    def choose(self, columns: list[str]) -> list[str]:
        """The columns that the model may use."""
        if self.terms.predictors is None and self.small is None:
            return columns
        terms = resolve(self.terms, columns, self.where, roles_optional=self.small is not None)
        wanted = {*terms.needed, *terms.mentioned}
        if not terms.predictors:
            wanted |= set(self._counterparts(columns))
        return [name for name in columns if name in wanted]

    def _counterparts(self, columns: Collection[str]) -> dict[str, str]:
        """For each of these columns that the small sample has too, its name there."""
        offered = self.small.tallies if self.small else ()
        found = {look_up(name, columns, self.where): name for name in offered}
        return {own: name for own, name in found.items() if own is not None}

    def schema(self, tallies: Mapping[str, Tally], separator: str) -> Schema:
        terms = resolve(self.terms, tallies, self.where, roles_optional=self.small is not None)
        habits = Habits.of(tallies, separator, self.decimal)
        readings = guess_all(tallies, habits, terms.categories)
        shared = self._counterparts(tallies)
        clashes = {}
        for name, theirs in shared.items():
            assert self.small is not None
            tally, reading = self.small.tallies[theirs], self.small.readings[theirs]
            if name not in terms.categories:
                readings[name] = _heeding(name, reading, tally, readings[name], tallies[name])
            keys = None if readings[name].numeric else tallies[name].keys or ()
            clashes[name] = clash(name, reading, tally, keys, self.small.name)
        for name in (*numeric_roles(terms).values(), *terms.logs):
            numeric = readings[name].kind == "number" and readings[name].words != "ticks"
            if name not in terms.categories and not numeric and can_be_numbers(tallies[name]):
                readings[name] = as_numbers(name, tallies[name], habits)
        for name in terms.group_columns:
            own = as_categories(tallies[name], readings[name].spelling)
            readings[name] = replace(own, kind="category")
        if terms.family.takes("event") and not terms.trials:
            both, where = [tallies[terms.response]], self.where
            if self.small and not self.small.has_trials:
                both.append(self.small.tallies[shared[terms.response]])
                where = f"{self.where} and {self.small.name}"
            readings[terms.response] = as_events(terms.response, both, terms.event, where)
        notes = []
        if terms.predictors is None:
            usable = []
            for name in shared if self.small else tallies:
                why = readings[name].unfit or clashes.get(name)
                if name in terms.reserved:
                    continue
                if name in terms.mentioned or not why:
                    usable.append(name)
                elif not (readings[name].kind == "empty" and name.startswith(UNNAMED)):
                    notes.append(why)
            terms = replace(terms, predictors=tuple(name for name in tallies if name in usable))
        place = list(tallies).index
        notes.sort(key=lambda note: place(note.column))
        if self.small and not terms.predictors and len(shared) == 1 < len(self.small.tallies):
            notes.append(serious("one_shared_column", terms.response))
        for name in terms.predictors or ():
            if readings[name].kind == "date":
                readings[name] = as_trend(name, tallies[name], self._small_order(shared.get(name)))
        used = {name: readings[name] for name in terms.measured}
        notes += [note for how in used.values() for note in how.notes]
        naming = {terms.cluster, *terms.group_columns, *terms.categories}
        notes += [warning("blurred", n) for n in tallies if n in naming and tallies[n].blurred]
        return Schema(terms, used, notes, tallies[terms.response].rows)

    def _small_order(self, column: str | None) -> Order:
        return proved_order(self.small.tallies[column]) if self.small and column else ""

    def first_schema(self, tallies: Mapping[str, Tally], separator: str) -> Schema | None:
        """The schema that the first chunk suggests, unless it cannot be carried out."""
        resolve(self.terms, tallies, self.where, roles_optional=self.small is not None)
        try:
            schema = self.schema(tallies, separator)
            check(schema, tallies, self.where)
        except InputError:
            return None
        return schema

    def check_limits(self, tallies: Mapping[str, Tally], separator: str) -> None:
        """Refuse what is already past a limit, without reading on to the end of the file."""
        # The start of a file may hold only one of a yes/no response's values.
        schema = replace(self, terms=replace(self.terms, family=LINEAR)).schema(tallies, separator)
        kinds = {name: schema.readings[name].kind for name in schema.terms.modelled}
        if "text" in kinds.values() and not self.terms.family.takes("event"):
            check(schema, tallies, self.where)
        named = [name for name, kind in kinds.items() if kind == "category"]
        schema.terms.check_size({name: list(tallies[name].keys or ()) for name in named})


def _heeding(
    name: str, small: Reading, small_tally: Tally, big: Reading, big_tally: Tally
) -> Reading:
    """The big sample's reading, once it allows for what the small one declares or shows."""
    if big_tally.declared or big.kind in ("empty", "date"):
        return big
    if small.spelling == "declared":
        texts = (small_tally.texts or frozenset[str]()) - {""}
        distinct = len({key_of(text, "loose") for text in texts} - {""}) == len(texts)
        return as_categories(big_tally, "loose" if distinct else "named")
    if small.spelling == "keys" and big.kind == "category":
        return replace(big, spelling="keys")
    if small.spelling.endswith("codes") and big.kind == "number" and big_tally.keys is not None:
        return replace(as_categories(big_tally, small.spelling), unfit=big.unfit)
    if small.kind == "number" and big_tally.keys and big_tally.keys <= {"checked", "unchecked"}:
        return as_numbers(name, big_tally, Habits())
    if small.spelling == "signs" and big.spelling == "loose":
        return replace(big, spelling="signs")
    if big.words == "ticks" and len(small_tally.keys or ()) > 1 and not can_be_numbers(small_tally):
        return as_categories(big_tally, "loose")
    return big


def resolve(terms: Terms, columns: Collection[str], where: str, *, roles_optional: bool) -> Terms:
    """The terms in this table's spelling."""
    own = terms.renamed(lambda name: require(name, columns, where))
    find = look_up if roles_optional else require
    own = own.with_roles({role: find(name, columns, where) for role, name in own.roles.items()})
    if own.response in (*(own.predictors or ()), own.weights, own.exposure, *own.group_columns):
        raise InputError(
            f"{quote(own.response)} is the response, so it cannot also be a predictor, "
            "the weights, the exposure or the group. Remove it from those."
        )
    parts = {"response": own.response} | own.roles
    for one, other in itertools.combinations(parts, 2):
        if parts[one] == parts[other]:
            raise InputError(
                f"{quote(parts[one])} cannot be both the {one} and the {other}. Give it as one."
            )
    for name, _ in own.missing:
        if name != EVERY_COLUMN and not roles_optional:
            require(name, columns, where)
    return own


def numeric_roles(terms: Terms) -> dict[str, str]:
    """The columns that have to hold numbers, by what a message calls each."""
    parts = {"response": terms.response, **terms.roles, "exposure": terms.exposure}
    return {f"The {role}": name for role, name in parts.items() if name and role != "cluster"}


def check_number(name: str, tally: Tally, where: str, role: str) -> None:
    if not tally.filled:
        raise InputError(
            f"{quote(name)} is empty in {where}. Fill it in, or choose another column."
        )
    if not can_be_numbers(tally):
        words = sorted(tally.keys or (), key=lambda key: (key[:1].isdigit(), key))
        held = f"text such as {listing(words[:2])}" if words else "text"
        raise InputError(
            f"{role} must be numeric, but in {where} the column {quote(name)} holds {held}. "
            "Choose another column, or recode this one as numbers."
        )


def check_distinct(names: Collection[str], tallies: Mapping[str, Tally], where: str) -> None:
    if repeated := [name for name in names if tallies[name].repeated]:
        raise InputError(
            f"The column name {listing(repeated)} occurs more than once in {where}. "
            "Give each column its own name."
        )


def check(schema: Schema, tallies: Mapping[str, Tally], where: str) -> None:
    """Refuse a schema that cannot be carried out."""
    terms = schema.terms
    check_distinct(terms.needed, tallies, where)
    known = (*terms.modelled, *(name for name in terms.group_columns if name in terms.categories))
    if stray := [name for name in terms.mentioned if name not in known]:
        raise InputError(
            f"{quote(stray[0])} is named in categories, logs, products or baseline, but is no "
            "predictor. Add it to the predictors, or take it off that list."
        )
    if terms.response in terms.categories or any(terms.response in p for p in terms.products):
        raise InputError(
            f"The response {quote(terms.response)} cannot be a category or part of a product. "
            "Take it off that list."
        )
    if (
        terms.response in terms.logs and not terms.family.takes("log")
    ) or terms.exposure in terms.logs:
        raise InputError(
            f"A {terms.family.words.model} model takes no log of the response or the "
            "exposure. Take it off that list."
        )
    for role, name in numeric_roles(terms).items():
        if schema.readings[name].words != "event":
            check_number(name, tallies[name], where, role)
        if not schema.readings[name].numeric:
            raise InputError(f"{role} {quote(name)} cannot be a category. Take it off that list.")
    for name in terms.predictors or ():
        kind = schema.readings[name].kind
        check_order(name, schema.readings[name], tallies[name], where)
        problem = {
            "empty": "is empty. Fill it in, or leave it out",
            "text": f"is past the limit of {CATEGORIES} categories. Merge some, or leave it out",
        }.get(kind)
        if kind == "category" and (name in terms.logs or (name, name) in terms.products):
            problem = "holds categories, which have no log or square. Take it off that list"
        if schema.readings[name].dates and name in terms.logs:
            problem = "holds dates, which have no log. Take it off that list"
        if problem:
            raise InputError(f"In {where}, the column {quote(name)} {problem}.")
