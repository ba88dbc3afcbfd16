"""A published model's lines beside their matches, for a reader to check and correct."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from ...columns.table import Table
from ..published.lines import is_reference
from ..published.matching import ABSENT, Matcher, name_of
from ..published.model import Published, is_doubtful, renamed, settled

__all__ = ["Matches", "corrected", "is_doubtful", "matches", "settled"]
LACKED = "Not in my data"


class Matches(NamedTuple):
    found: dict[str, str | None]  # for each line, one of the choices; None if it is in doubt
    choices: dict[str, tuple[str, ...]]  # each with the columns that it needs
    nearest: dict[str, list[str]]  # of the lines in doubt


def matches(published: Published, small: object, reserved: Collection[str]) -> Matches:
    matcher = Matcher(Table.of(small, "the small sample"), reserved)
    lines = {term: matcher.match(term) for term in published.coef}
    taken = [match for match in lines.values() if match is not None]
    found = Matches({}, {LACKED: ()}, {})
    for match in [*matcher.choices(), *taken]:
        found.choices[name_of(match)] = tuple(part.column for part in match)
    for term, own in lines.items():
        if own is not None:
            found.found[term] = name_of(own)
            if any(part.guessed for part in own):
                found.found[term], found.nearest[term] = None, matcher.nearest(term, taken)[0]
            continue
        nearest, typo = matcher.nearest(term, taken)
        found.found[term] = LACKED
        if typo and not is_reference(published, term):
            found.found[term], found.nearest[term] = None, nearest
    return found


def corrected(published: Published, chosen: Mapping[str, str], N: int | None) -> Published:
    """With each line under the name of its choice."""
    names = {term: term + ABSENT if to == LACKED else to for term, to in chosen.items()}
    return renamed(published, names, N)
