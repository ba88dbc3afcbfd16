"""A published model's lines, checked against the small sample; and the terms that they call for."""

from dataclasses import dataclass, replace

from ...columns.table import Table
from ...columns.terms import Terms, names
from ...errors import InputError, listing, quote
from ...notes import Note, Refusal, info, warning
from .matching import ABSENT, Match, Matcher, name_of
from .model import Published, is_reference


@dataclass(frozen=True)
class Lines:
    slopes: dict[str, Match]  # by the published name
    references: list[Match]  # categories that are listed, as the baseline
    rounded: list[Match]  # whose slopes are not known
    level: float | None  # the intercept, if it holds for the model that is fitted
    terms: Terms
    notes: list[Note]


def lines_of(published: Published, small: Table, asked: Terms) -> Lines:
    """`asked` is in the small sample's spelling."""
    matcher = Matcher(small, asked.reserved, asked.categories)
    found = {term: matcher.match(term) for term in published.coef}
    matched = {term: match for term, match in found.items() if match is not None}
    _check_distinct(matched)
    stray = [term for term in found if term not in matched and not is_reference(published, term)]
    notes = []
    for term in stray:
        nearest, typo = matcher.nearest(term, list(matched.values()))
        if typo or not any(matched.values()):
            raise Refusal(info("unmatched", term, nearest=nearest, where=small.name))
        kind = "lacked_near" if nearest and not term.endswith(ABSENT) else "lacked"
        notes.append(warning(kind, term.removesuffix(ABSENT), nearest=nearest))
    predictors = asked.predictors
    if predictors is None:
        named = [part.column for match in matched.values() for part in match]
        predictors = names([*named, *asked.mentioned])
        predictors = tuple(name for name in predictors if name != asked.response)
    slopes, references, rounded, unused = {}, [], {}, []
    for term, match in matched.items():
        if any(part.column not in predictors for part in match):
            unused += [] if is_reference(published, term) else [term]
        elif published.se.get(term) == 0:
            rounded[term] = match
        elif is_reference(published, term) and any(part.level for part in match):
            references.append(match)
        elif match:
            slopes[term] = match
    notes += [warning("not_chosen", names=unused)] if unused else []
    notes += [warning("rounded_away", names=list(rounded))] if rounded else []
    level = next((published.coef[term] for term, match in matched.items() if not match), None)
    if level is None and not stray and not unused:
        notes.append(info("no_level"))
    level = None if stray or unused or rounded else level
    if level is None and not slopes:
        raise InputError(
            "The published model says nothing on these predictors, so there is nothing to borrow. "
            "Choose some that it has."
        )
    kept = [*slopes.values(), *references, *rounded.values()]
    terms = _terms(replace(asked, predictors=predictors), kept)
    return Lines(slopes, references, list(rounded.values()), level, terms, notes)


def _check_distinct(matched: dict[str, Match]) -> None:
    seen: dict[tuple[str, ...], str] = {}
    for term, match in matched.items():
        first = seen.setdefault(tuple(sorted(part.name for part in match)), term)
        if first != term:
            raise InputError(
                f"The published terms {listing([first, term])} both mean {quote(name_of(match))}. "
                "Rename one of them, or remove it."
            )


def _terms(asked: Terms, matches: list[Match]) -> Terms:
    parts = [part for match in matches for part in match]
    logs = names([*asked.logs, *(part.column for part in parts if part.log)])
    categories = names([*asked.categories, *(p.column for p in parts if p.level is not None)])
    for part in parts:
        if (part.column in logs, part.column in categories) != (part.log, part.level is not None):
            raise InputError(
                f"The published model has {quote(part.name)}, but that column also enters as a log "
                "or as categories. Use one form of it, or add a column for the other."
            )
    products = [(match[0].column, match[1].column) for match in matches if len(match) == 2]
    terms = replace(asked, logs=logs, categories=categories, products=(*asked.products, *products))
    return terms.renamed(str)  # which leaves each product once
