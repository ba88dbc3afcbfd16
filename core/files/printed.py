"""A table of coefficients, as a paper or a program prints it.

Each line is cut into a label and the numbers that follow it. `printed_columns` says what those
numbers are, and `printed_heading` what the text around them tells of the model.
"""

import math
import re
from collections import Counter
from typing import NamedTuple

from ..errors import InputError, listing, quote
from ..notes import Note, info
from .printed_columns import PrintedLine, Term, Value, read_columns, several
from .printed_heading import Heading, effect_coded, read_heading
from .printed_text import plain_lines
from .printed_words import (
    FOOTER,
    INTERCEPT,
    OTHER_THINGS,
    REFERENCE,
    SEVERAL,
    ratios_in,
    roles_in,
    size_in,
)
from .source import Source

UNDER = ": "  # joins a heading to a line below it
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_VALUE = re.compile(rf"([(\[]?)[<>]?({_NUMBER})[a-c]?[.,;]?[)\]]?[,;]?")
_WHOLE = re.compile(r"[<>]?\d+(-\d+)?\+? (?![(\[]).*\.\d")
_CONTRAST = re.compile(r"\w\.[LQC]$|\[[SHD]\.")
_FILLER = re.compile(r"(?i)[-.,;±]+|to|n\.?s\.?|n/?a|nan|\[?\(?\.?\)?\]?")


class Printed(NamedTuple):
    terms: list[Term]
    N: int | None
    ratios: bool | None  # None if the table does not say
    heading: Heading
    notes: list[Note]


def read_printed(source: Source, ratios: bool | None = None) -> Printed:
    """`ratios` is the user's word, which holds against the table's."""
    texts = plain_lines(source)
    start, roles = _header(texts)
    header = texts[start - 1] if start else ""
    lines, end = _body(texts[start:], roles)
    around = "\n".join([*texts[:start], *texts[start + end :]])
    for thing, clue in OTHER_THINGS.items():
        if said := re.search(clue, "\n".join(texts)):
            raise InputError(
                f"It says {quote(said[said.lastindex or 0])}, so {source.name} holds {thing}. Give "
                "the coefficients of one model. If that is about something else, remove it."
            )
    if not any(line.values for line in lines):
        raise InputError(
            f"There is no coefficient in {source.name}. Give each term a line: its name, its "
            "estimate and any standard error, such as “age 0.12 (0.03)”."
        )
    levels = [text for text in texts if _is_term(text) and INTERCEPT.fullmatch(_line(text).label)]
    again = len(levels) > 1 and [text.split() for text in texts if roles].count(header.split()) > 1
    if again or roles.count("estimate") > 1 or SEVERAL.search("\n".join(texts[: start + end])):
        raise several(source.name)
    words = [line.label for line in lines if not line.values]  # a title among them, if no header
    if len(by_cell := _roles_by_cell(header)) == max(len(line.values) for line in lines):
        roles = by_cell if "estimate" in by_cell else roles
    # The role “ratio” is a second column, beside the estimates.
    stated = False if "ratio" in roles else ratios_in(header)
    likeliest = ratios_in(around) if ratios is None else ratios
    scales = [stated] if stated is not None and ratios is None else [likeliest, False, True]
    terms, shown, notes = read_columns(source.name, _under_headings(lines), roles, around, scales)
    if twice := [name for name, size in Counter(t.label for t in terms).items() if size > 1]:
        raise InputError(
            f"In {source.name}, {listing(twice)} stands on more than one line. Keep one model, "
            "and give each of its terms a name of its own."
        )
    if ratios is None:
        ratios = False if shown is None and any(term.low < 0 for term in terms) else shown
    heading = read_heading("\n".join([around, *words]), header)
    estimated = sum(not math.isnan(term.estimate) for term in terms)
    terms, columns = _as_differences(source.name, terms, effect_coded(around), bool(ratios))
    notes += [info("effect_coded", names=columns)] if columns else []
    return Printed(terms, size_in(around, estimated), ratios, heading, notes)


def _as_differences(
    name: str, terms: list[Term], omitted: dict[str, str], ratios: bool
) -> tuple[list[Term], list[str]]:
    """Effects that sum to 0, as differences from the category that each column has `omitted`."""
    if odd := [term.label for term in terms if _CONTRAST.search(term.label)]:
        raise InputError(
            f"In {name}, {listing(odd, 3)} is a contrast among categories, and no difference from "
            "a baseline. Print the model with treatment contrasts."
        )
    done = []
    for column, level in omitted.items() if not ratios else ():  # ratios are printed as differences
        own = [term for term in terms if term.label.startswith(f"{column} ")]
        if any(
            re.search(rf"\*{re.escape(column)}\b|\b{re.escape(column)}\*", t.label) for t in terms
        ):
            raise InputError(f"In {name}, a product uses effect coding. Refit it with PARAM=REF.")
        if not own:
            continue
        last = -sum(term.estimate for term in own)
        wider = math.sqrt(2 + 2 / len(own))  # if the categories are of a size
        moved = {t.label: Term(t.label, t.estimate - last, t.se * wider) for t in own}
        moved |= {
            t.label: Term(t.label, t.estimate + last) for t in terms if t.label == "Intercept"
        }
        terms = [*(moved.get(term.label, term) for term in terms), Term(f"{column} {level}")]
        done.append(column)
    return terms, done


def _line(text: str, columns: int = 0) -> PrintedLine:
    """The values are the numbers at the end. `columns` is how many the header names."""
    text = re.sub(r"^\t+(?=[^\t]*[^\W\deE])", " ", text.rstrip())
    indent = len(text) - len(text.lstrip(" "))
    text, reference = REFERENCE.subn(" ", text)
    first, tab, rest = text.partition("\t")
    if not tab:
        first, _, rest = text.strip().partition(" ")
    half_open = re.fullmatch(r"\(.*\]|\[.*\)", first.strip())  # a category that R has cut
    if (
        re.fullmatch(rf"\s*[(\[] ?{_NUMBER}[^a-df-zA-DF-Z]*(to [^a-zA-Z]*)?", text)
        and not half_open
    ):
        first, rest = "", text
    words = rest.split()
    for cut in range(len(words) + 1):
        tail = _value_words(" ".join(words[cut:]))
        closes = re.match(r"[^(\[]*\)", " ".join(words[cut:]))  # a bracket that the label opened
        # In “Stage 2 0.31”, the whole number belongs to the label.
        labels = first and not tab and len(tail) != columns and _WHOLE.match(" ".join(words[cut:]))
        if not closes and not labels and all(map(_VALUE.fullmatch, tail)):
            break
    label = " ".join([*first.split(), *words[:cut]]).removesuffix(":")
    stars = " ".join(words[cut:]).lstrip("* ").count("*")
    return PrintedLine(label, [_value(word) for word in tail], indent, bool(reference), stars)


def _value_words(tail: str) -> list[str]:
    tail = re.sub(r"(?i)[*†‡§]+|95% ?CI:?|\bp ?(?=[<=])|=|\bs\.?e\.?:?", " ", tail)
    tail = re.sub(r"(?<=\d)(-|,|;| - )(?=[-\d.])|(?<=\d)(?=[(\[])", " ", tail)
    tail = re.sub(r"(?<=[(\[<>]) +| +(?=[)\]])", "", tail)
    return [word for word in tail.split() if not _FILLER.fullmatch(word)]


def _value(word: str) -> Value:
    found = _VALUE.fullmatch(word)
    assert found
    digits, _, power = found[2].lower().partition("e")
    rounding = 0.5 * 10.0 ** min(int(power or 0) - len(digits.partition(".")[2]), 300)
    return Value(float(found[2]), rounding, bool(found[1]), word.rstrip(",;").endswith((")", "]")))


def _header(texts: list[str]) -> tuple[int, list[str]]:
    """Where the terms start, and what each of their numbers is. A title names fewer columns."""
    start, best = 0, list[str]()
    last = max((at for at, text in enumerate(texts) if _is_term(text)), default=0)
    for at, text in enumerate(texts[:last]):
        roles = roles_in(text)
        if "estimate" in roles and len(set(roles)) >= len(set(best)) and not _is_term(text):
            start, best = at + 1, roles
        elif best and _is_term(text) and len(set(best)) > 1:
            break
    return start, best


def _roles_by_cell(header: str) -> list[str]:
    """Where tabs part the cells, one with an unknown name still stands for a column."""
    cells = [cell for cell in header.split("\t")[1:] if cell.strip()]
    return roles_in("\t".join(cell if roles_in(cell) else "df" for cell in cells))


def _is_term(text: str) -> bool:
    text = re.sub(r"\[0\.0\d+ *\t? *0\.9\d+\]|\d+\.5 ?%", "", text)
    return bool(re.search(r"\.\d", text) and _line(text).values) and not FOOTER.match(text)


def _body(texts: list[str], roles: list[str]) -> tuple[list[PrintedLine], int]:
    """The lines down to the statistics at the foot, and where those start."""
    lines: list[PrintedLine] = []
    for end, text in enumerate(texts):
        if FOOTER.match(text):
            if any(line.values for line in lines):
                return lines, end
            continue
        if re.search(r"( +NA){2}", text):  # R could not estimate it
            continue
        line = _line(text, len(roles)) if re.search(r"\w", text) else PrintedLine("")
        if (
            "wald" in roles
            and len(line.values) == 3 < len(roles)
            and line.values[1].rounding == 0.5
        ):
            continue  # the test of a whole column: its statistic, degrees of freedom and p
        above = next((own for own in lines[::-1] if own.label), None)
        if line.values and not line.label and above:
            above.values += line.values
            above.stars += line.stars
        elif line.label or not line.values:
            lines.append(line)
    return lines, len(texts)


def _under_headings(lines: list[PrintedLine]) -> list[PrintedLine]:
    """The lines that are terms. A heading holds until a blank line, or the end of an indent."""
    found, heading, depth = [], "", 0
    for line in lines:
        if not line.values and not line.reference:
            heading, depth = re.sub(r"\s*\(.*\)$", "", line.label), -1 - line.indent
            continue
        if depth < 0:  # the first line below a heading shows whether such lines are indented
            depth = line.indent if line.indent > -1 - depth else 0
        elif line.indent < depth and not heading.islower():
            heading = ""
        heading = "" if heading == "Coefficients" else heading
        line.label = f"{heading}{UNDER}{line.label}" if heading else line.label
        found.append(line)
    return found
