"""The names under a header of two rows, such as a survey's questions above their answers."""

import itertools
import re
from collections import Counter

from .cells import tidy

# What survey tools write below a question that has one column.
_ANSWER = re.compile(
    r"(open[- ]ended )?(response|answer)|antwort|antwoord|réponse|respuesta|resposta|risposta", re.I
)
_OTHER = re.compile(r"other\b|comment", re.I)  # a further column of such a question
_QUESTION = re.compile(r"[?？]|:$|(\S+ ){3}")  # as opposed to a heading of a word or two


class Name(str):
    """A column's name that the header spells another way too. `alias` also finds the column."""

    alias = ""

    def __str__(self) -> str:
        return self  # so that str(name) keeps the alias


def holds_answers(rows: list[list[str]]) -> bool:
    """Whether the second row has “Response” below a question, and no later row has it there."""
    if len(rows) < 2 or not _is_survey(pairs := _pairs(*rows[:2])):
        return False
    return any(
        above and _ANSWER.fullmatch(own) and not any(row[at:][:1] == [own] for row in rows[2:])
        for at, (above, own) in enumerate(pairs)
    )


def joined_names(upper: list[str], lower: list[str]) -> list[str]:
    """The lower row's names. Where one is blank or not unique, the heading above it joins in.

    In a survey, each column keeps its question, and that name is its alias.
    """
    pairs = _pairs(upper, lower)
    times, is_survey = Counter(own for _, own in pairs), _is_survey(pairs)
    names, heading, answered = [], "", False
    for above, own in pairs:
        heading = above or heading
        joined = f"{heading} {own}".strip()
        plain = own if times[own] == 1 else joined
        if above:
            answered = is_survey and bool(_ANSWER.fullmatch(own))
        if not own:
            names.append(above)
        elif above and answered:
            names.append(_aliased(above, plain))
        elif is_survey and _QUESTION.search(heading) and (not answered or _OTHER.match(own)):
            names.append(_aliased(joined, plain))
        else:
            names.append(plain)
    return names


def _pairs(upper: list[str], lower: list[str]) -> list[tuple[str, str]]:
    return [(tidy(a), tidy(b)) for a, b in itertools.zip_longest(upper, lower, fillvalue="")]


def _is_survey(pairs: list[tuple[str, str]]) -> bool:
    """One “Response” among names, below a plain heading, is a variable of that name."""
    if any(mark in above for above, _ in pairs for mark in "?？"):
        return True
    answers = [own for _, own in pairs if _ANSWER.fullmatch(own)]
    named_above = any(above and not own for above, own in pairs)
    return len(answers) > 1 or any(named_above or " " in answer for answer in answers)


def _aliased(text: str, alias: str) -> Name:
    name = Name(text)
    name.alias = alias
    return name
